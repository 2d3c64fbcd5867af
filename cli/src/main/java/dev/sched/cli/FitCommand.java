package dev.sched.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sched.api.fit.Comparison;
import dev.sched.api.fit.FitDrawing;
import dev.sched.api.fit.FitRequest;
import dev.sched.api.fit.FitRequest.Columns;
import dev.sched.api.fit.FitRequest.Kind;
import dev.sched.api.fit.FitRequest.Shape;
import dev.sched.api.fit.Fitted;
import dev.sched.api.fit.Fitter;
import dev.sched.api.load.RequestException;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.solve.Wording;
import dev.sched.data.SeriesAddress;
import dev.sched.runtime.identify.Criterion;
import dev.sched.runtime.identify.HwOrders;
import dev.sched.runtime.solve.Control;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;

/** {@code sched fit}. */
final class FitCommand implements Command {
  private static final int FORMAT = 1;
  private static final Map<String, Kind> ONLY_FOR =
      Map.of(
          "shape",
          Kind.HW,
          "poles",
          Kind.HW,
          "zeros",
          Kind.HW,
          "delay",
          Kind.HW,
          "hammerstein",
          Kind.HW,
          "wiener",
          Kind.HW,
          "values",
          Kind.FSR,
          "segments",
          Kind.CURVE);

  @Override
  public Help help() {
    return new Help(
        "fit",
        "FILE [options]",
        "Fit a block to measured inputs and outputs.",
        "sched fit trial.csv --input feed --output power --out power.sched");
  }

  @Override
  public Options options() {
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
        .addOption(Flags.valued("name", "NAME", "the block's name"))
        .addOption(Flags.valued("time-limit", "TIME", "stop the search for orders after this time"))
        .addOption(
            Flags.valued("out", "FILE", "write the block there, and its drawing beside it as .svg"))
        .addOption(Flags.flag("json", "print the result as one JSON object"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    FitRequest request = request(line);
    Path out = outFile(line);
    Control control =
        new Control(
            Flags.seconds(line, "time-limit", Double.POSITIVE_INFINITY),
            terminal.interrupted(),
            progress -> {});
    Fitted fit = Fitter.fit(request, control);
    Exit exit = fit.stopped() ? Exit.LIMIT : Exit.DONE;
    fit.warnings().forEach(warning -> terminal.err().println("warning: " + warning));
    boolean json = line.hasOption("json");
    PrintStream summary = json || out == null ? terminal.err() : terminal.out();
    summary.println(
        fit.output() + " from " + String.join(", ", fit.inputs()) + ": " + fit.structure());
    summary.println("  fitted    " + describe(fit.training(), fit.unit()));
    if (fit.heldOut() != null) {
      summary.println("  held out  " + describe(fit.heldOut(), fit.unit()));
    }
    if (out != null) {
      Path drawing = Path.of(out.toString().replaceFirst("\\.sched$", ".svg"));
      AtomicFiles.write(
          Map.of(
              out, stream -> stream.write(fit.text().getBytes(UTF_8)),
              drawing, stream -> stream.write(FitDrawing.svg(fit).getBytes(UTF_8))));
      summary.println("  wrote     " + out + " and " + drawing);
    }
    if (json) {
      terminal.json(json(fit));
    } else if (out == null) {
      terminal.out().print(fit.text());
    }
    return exit;
  }

  private static @Nullable Path outFile(CommandLine line) {
    String text = Flags.text(line, "out");
    if (text != null && !text.endsWith(".sched")) {
      throw Flags.wrong("out", text, "a file name that ends in .sched");
    }
    return text == null ? null : Path.of(text);
  }

  private static FitRequest request(CommandLine line) {
    Kind kind = Flags.choice(line, "kind", Kind.HW);
    ONLY_FOR.forEach(
        (option, needed) -> {
          if (line.hasOption(option) && needed != kind) {
            throw new RequestException("--" + option + " does not apply to this --kind of block");
          }
        });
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
        columns(DataCommand.address(line), all(line, "input"), Flags.text(line, "output"));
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
    List<String> inputs = all(line, "validate-input");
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
    for (String text : all(line, "initial")) {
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

  private static List<String> all(CommandLine line, String name) {
    return line.hasOption(name) ? List.of(line.getOptionValues(name)) : List.of();
  }

  private static String describe(Comparison part, String unit) {
    return "RMS error "
        + Wording.quantity(part.rmse(), unit)
        + ", "
        + Wording.percent(part.explained())
        + " of the variance explained, "
        + Wording.count(part.count(), "sample");
  }

  private static Map<String, @Nullable Object> json(Fitted fit) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("format", FORMAT);
    json.put("structure", fit.structure());
    json.put("unit", fit.unit());
    json.put("step", fit.seconds() > 0 ? fit.seconds() : null);
    json.put("fitted", errors(fit.training()));
    json.put("heldOut", fit.heldOut() == null ? null : errors(fit.heldOut()));
    json.put("warnings", fit.warnings());
    json.put("block", fit.text());
    return json;
  }

  private static Map<String, Object> errors(Comparison part) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("rmse", part.rmse());
    json.put("explained", part.explained());
    json.put("samples", part.count());
    return json;
  }
}
