package dev.sched.cli;

import dev.sched.api.load.Feed;
import dev.sched.api.load.RequestException;
import dev.sched.api.output.Provenance;
import dev.sched.api.roll.Roll;
import dev.sched.api.roll.RollOptions;
import dev.sched.api.roll.RollReport;
import dev.sched.api.state.Periods;
import dev.sched.compiler.model.Period;
import dev.sched.data.SeriesAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;

/** {@code sched roll}. */
final class RollCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "roll",
        "MODEL --window SPAN --advance SPAN [options]",
        "Run a long period window by window; with --out, a killed run resumes.",
        "sched roll plant.sched --length 12months --window 14days --advance 7days --out year");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Flags.valued("window", "SPAN", "how far each solve looks ahead, as in 48h"))
        .addOption(Flags.valued("advance", "SPAN", "how much of each is carried out, as in 24h"))
        .addOption(
            Flags.valued("forecast", "NAME=FILE[#COLUMN]", "plan on this in place of a series"))
        .addOption(
            Flags.valued("actual", "NAME=FILE[#COLUMN]", "settle on this in place of a series"))
        .addOption(Flags.valued("known", "SPAN", "each window sees the actual data this far"))
        .addOption(
            Flags.valued("foresight", "TIME", "for one solve of the whole period; 0 skips it"))
        .addOptions(new SolveCommand().options());
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    Period window = span(line, "window");
    Period advance = span(line, "advance");
    if (window == null || advance == null) {
      throw new RequestException("say how to roll, as in --window 48h --advance 24h");
    }
    String out = Flags.text(line, "out");
    RollOptions options =
        new RollOptions(
            window,
            advance,
            span(line, "known"),
            Feed.of(Flags.addresses(line, "forecast")),
            Feed.of(Flags.addresses(line, "actual")),
            Flags.seconds(line, "foresight", Double.NaN),
            out == null ? null : Path.of(out));
    ProgressLog log = new ProgressLog(terminal);
    return SolveCommand.run(
        line,
        terminal,
        provenance -> record(line, provenance),
        (loaded, task) -> Roll.solve(loaded, options, task, entry -> log.say(progress(entry))));
  }

  private static Provenance record(CommandLine line, Provenance solved) {
    Provenance all = solved;
    for (String name : List.of("window", "advance", "known")) {
      String text = Flags.text(line, name);
      all = text == null ? all : all.withSetting(name, text);
    }
    for (String kind : List.of("forecast", "actual")) {
      for (Map.Entry<String, SeriesAddress> file : Flags.addresses(line, kind).entrySet()) {
        all = all.withInput(kind, file.getKey(), file.getValue());
      }
    }
    return all;
  }

  private static String progress(RollReport.Entry entry) {
    return "window " + entry.number() + " of " + entry.of() + ": done up to " + entry.kept();
  }

  private static @Nullable Period span(CommandLine line, String name) {
    String text = Flags.text(line, name);
    return text == null ? null : Periods.period(text, "--" + name);
  }
}
