package dev.sched.cli;

import dev.sched.api.fit.FitRequest;
import dev.sched.api.fit.FitRequest.Columns;
import dev.sched.api.fit.FitRequest.Kind;
import dev.sched.api.fit.FitRequest.Shape;
import dev.sched.api.load.RequestException;
import dev.sched.data.SeriesAddress;
import dev.sched.runtime.identify.Criterion;
import dev.sched.runtime.identify.HwOrders;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;

/** The options that say what to fit, and to which record. */
final class FitFlags {
  private static final Map<Kind, List<String>> ONLY_FOR =
      Map.of(
          Kind.HW, List.of("shape", "poles", "zeros", "delay", "hammerstein", "wiener"),
          Kind.FSR, List.of("values"),
          Kind.CURVE, List.of("segments"));

  private FitFlags() {}

  static Options options() {
    return new Options()
        .addOption(Flags.valued("input", "COLUMN", "an input, by name or number; may be repeated"))
        .addOption(Flags.valued("output", "COLUMN", "the output"))
        .addOption(
            Flags.valued(
                "kind",
                "KIND",
                "hw (Hammerstein-Wiener, the default), fsr (step response) or curve"))
        .addOption(
            Flags.valued("step", "TIME", "the block's sample time; finer samples are averaged"))
        .addOption(
            Flags.valued("criterion", "NAME", "bic (the default) or aic, to choose the orders"))
        .addOption(
            Flags.valued(
                "shape", "SHAPE", "hw: polynomial, piecewise, parallel or auto (the default)"))
        .addOption(Flags.valued("poles", "N", "hw: fix the number of poles"))
        .addOption(Flags.valued("zeros", "N", "hw: fix the number of zeros"))
        .addOption(Flags.valued("delay", "N", "hw: fix the delay, in samples"))
        .addOption(
            Flags.valued("hammerstein", "N", "hw: fix the input function's degree or segments"))
        .addOption(Flags.valued("wiener", "N", "hw: fix the output function's degree or segments"))
        .addOption(Flags.valued("values", "N", "fsr: fix the length of the response"))
        .addOption(Flags.valued("segments", "N", "curve: fix the number of segments"))
        .addOption(Flags.valued("holdout", "SHARE", "the share kept back for testing (30%)"))
        .addOption(Flags.valued("validate", "FILE", "test on this record instead"))
        .addOption(Flags.valued("validate-input", "COLUMN", "an input of the record to test on"))
        .addOption(Flags.valued("validate-output", "COLUMN", "the output of the record to test on"))
        .addOption(Flags.valued("initial", "VALUE", "each input's steady value before the horizon"))
        .addOption(Flags.valued("name", "NAME", "the block's name"));
  }

  static FitRequest request(CommandLine line) {
    Kind kind = Flags.choice(line, "kind", Kind.HW);
    for (Kind other : Kind.values()) {
      for (String option : ONLY_FOR.getOrDefault(other, List.of())) {
        if (other != kind && line.hasOption(option)) {
          throw new RequestException("--" + option + " does not apply to this --kind of block");
        }
      }
    }
    if (line.hasOption("hammerstein")
        && Flags.choice(line, "shape", Shape.AUTO) == Shape.PARALLEL) {
      throw new RequestException("--hammerstein does not apply to --shape parallel");
    }
    double holdout = Flags.share(line, "holdout", 0.3);
    if (holdout > 0.9) {
      throw Flags.wrong(
          "holdout", String.valueOf(Flags.text(line, "holdout")), "a share from 0 to 90%");
    }
    Columns training =
        columns(Flags.onlyAddress(line), Flags.all(line, "input"), Flags.text(line, "output"));
    HwOrders orders =
        new HwOrders(
            order(line, "poles", 1, 8),
            order(line, "zeros", 0, 12),
            order(line, "delay", 0, 10_000),
            order(line, "hammerstein", 1, 12),
            order(line, "wiener", 1, 12),
            HwOrders.Form.POLYNOMIAL);
    int size = kind == Kind.FSR ? order(line, "values", 1, 1000) : order(line, "segments", 1, 40);
    return new FitRequest(
        training,
        validation(line, training),
        new FitRequest.Structure(
            kind,
            Flags.choice(line, "shape", Shape.AUTO),
            Flags.choice(line, "criterion", Criterion.BIC),
            orders,
            size),
        holdout,
        Flags.seconds(line, "step", 0),
        initial(line),
        Flags.text(line, "name"));
  }

  private static @Nullable Columns validation(CommandLine line, Columns training) {
    String file = Flags.text(line, "validate");
    List<String> inputs = Flags.all(line, "validate-input");
    String output = Flags.text(line, "validate-output");
    if (file != null) {
      return columns(
          SeriesAddress.parse(file),
          inputs.isEmpty() ? training.inputs() : inputs,
          output == null ? training.output() : output);
    }
    if (inputs.isEmpty() != (output == null)) {
      throw new RequestException(
          "give both --validate-input and --validate-output, or a file with --validate");
    }
    return output == null ? null : new Columns(training.file(), training.options(), inputs, output);
  }

  private static Columns columns(
      SeriesAddress address, List<String> inputs, @Nullable String output) {
    return new Columns(
        address.file(), address.options(), inputs, output == null ? address.column() : output);
  }

  private static List<Double> initial(CommandLine line) {
    List<Double> values = new ArrayList<>();
    for (String text : Flags.all(line, "initial")) {
      if (!text.matches("-?[0-9]{0,20}\\.?[0-9]{1,20}([eE][+-]?[0-9])?")) {
        throw Flags.wrong("initial", text, "a plain number, in the unit of the input's column");
      }
      values.add(Double.parseDouble(text));
    }
    return values;
  }

  private static int order(CommandLine line, String name, int least, int most) {
    String text = Flags.text(line, name);
    if (text == null) {
      return HwOrders.FREE;
    }
    int value = text.matches("[0-9]{1,6}") ? Integer.parseInt(text) : -1;
    if (value < least || value > most) {
      throw Flags.wrong(name, text, "a whole number from " + least + " to " + most);
    }
    return value;
  }
}
