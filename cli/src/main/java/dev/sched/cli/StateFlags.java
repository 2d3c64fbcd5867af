package dev.sched.cli;

import dev.sched.api.load.Request;
import dev.sched.api.load.RequestException;
import dev.sched.api.output.Provenance;
import dev.sched.api.state.MeasuredValues;
import dev.sched.api.state.Start;
import dev.sched.api.state.StateFile;
import dev.sched.compiler.state.PlantState;
import dev.sched.data.SeriesAddress;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;

/** The options that start a run from a saved state, and that save the next. */
final class StateFlags {
  private StateFlags() {}

  static Options starting() {
    return new Options()
        .addOption(Flags.valued("state", "FILE", "start from this saved state, at its time"))
        .addOption(
            Flags.valued(
                "measured", "NAME=VALUE", "overwrite an entry of the state, as in tank=55t"));
  }

  static Options options() {
    return starting()
        .addOption(
            Flags.valued(
                "state-at",
                "TIME",
                "when --out saves the state: 24h or a date (default: the end)"));
  }

  /** Checks the command's one MODEL, starts it from the state, and shows its warnings. */
  static Start load(CommandLine line, Terminal terminal) {
    Request request = ModelFlags.request(line, Flags.onlyArgument(line, "MODEL file"));
    Start start = Start.of(request, state(line));
    terminal.report(start.loaded().warnings());
    return start;
  }

  static @Nullable PlantState state(CommandLine line) {
    String file = Flags.text(line, "state");
    PlantState state = file == null ? null : StateFile.read(Path.of(file));
    for (Map.Entry<String, String> measured : Flags.pairs(line, "measured").entrySet()) {
      if (state == null) {
        throw new RequestException("--measured changes a state, so it needs --state FILE");
      }
      state = MeasuredValues.apply(state, measured.getKey(), measured.getValue());
    }
    return state;
  }

  /** Adds the state, if there is one, to what a result was made from. */
  static Provenance record(CommandLine line, Provenance provenance) {
    String file = Flags.text(line, "state");
    return file == null
        ? provenance
        : provenance
            .withInput("state", null, new SeriesAddress(Path.of(file), null, Map.of()))
            .withSetting("measured", Flags.pairs(line, "measured"));
  }

  /** The seconds at which to save the state; null for the end. */
  static @Nullable Long moment(CommandLine line, Start start) {
    String text = Flags.text(line, "state-at");
    if (text != null && !line.hasOption("out")) {
      throw new RequestException(
          "--state-at says when --out saves the state, so it needs --out DIR");
    }
    return text == null ? null : start.moment(text, "--state-at");
  }
}
