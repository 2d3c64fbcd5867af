package dev.sched.cli;

import dev.sched.api.load.Feed;
import dev.sched.api.load.Request;
import dev.sched.compiler.check.Overrides;
import java.nio.file.Path;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** The options that change a model: its data, its params and its horizon. */
final class ModelFlags {
  private ModelFlags() {}

  static Options options() {
    return new Options()
        .addOption(Flags.valued("data", "NAME=FILE[#COLUMN]", "read a series from this file"))
        .addOption(Flags.valued("set", "NAME=VALUE", "change a param, as in beta=0.4h"))
        .addOption(Flags.valued("from", "DATE", "start at 2024-05-12 or 2024-05-12T06:00"))
        .addOption(Flags.valued("length", "SPAN", "run for 24h or 7days"));
  }

  static Request request(CommandLine line, Path model) {
    Overrides overrides =
        new Overrides(
            Flags.pairs(line, "set"), Flags.text(line, "from"), Flags.text(line, "length"));
    return new Request(model, overrides, Feed.of(Flags.addresses(line, "data")));
  }
}
