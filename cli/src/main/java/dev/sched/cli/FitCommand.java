package dev.sched.cli;

import dev.sched.api.fit.Comparison;
import dev.sched.api.fit.FitDrawing;
import dev.sched.api.fit.FitRequest;
import dev.sched.api.fit.Fitted;
import dev.sched.api.fit.Fitter;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.text.Wording;
import dev.sched.runtime.solve.Control;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;

/** {@code sched fit}. */
final class FitCommand implements Command {
  private static final int FORMAT = 1;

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
    return FitFlags.options()
        .addOption(Flags.valued("time-limit", "TIME", "stop the search for orders after this time"))
        .addOption(
            Flags.valued("out", "FILE", "write the block there, and its drawing beside it as .svg"))
        .addOption(Flags.flag("json", "print the result as one JSON object"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    FitRequest request = FitFlags.request(line);
    Path out = outFile(line);
    Control control =
        new Control(
            Flags.seconds(line, "time-limit", Double.POSITIVE_INFINITY),
            terminal.interrupted(),
            progress -> {});
    Fitted fit = Fitter.fit(request, control);
    Exit exit = fit.stopped() ? Exit.LIMIT : Exit.DONE;
    fit.warnings().forEach(terminal::warn);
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
              out, AtomicFiles.text(fit.text()),
              drawing, AtomicFiles.text(FitDrawing.svg(fit))));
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
