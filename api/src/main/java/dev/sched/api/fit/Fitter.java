package dev.sched.api.fit;

import dev.sched.api.fit.FitRequest.Kind;
import dev.sched.api.load.RequestException;
import dev.sched.api.text.Wording;
import dev.sched.data.DataException;
import dev.sched.runtime.identify.Samples;
import dev.sched.runtime.identify.Scale;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns measurements into a block, and tests it on samples that the fit has not seen. */
public final class Fitter {
  private static final int LEAST_SAMPLES = 16;
  private static final double LEAST_EXPLAINED = 0.95;

  private final FitRequest request;
  private final boolean dynamic;
  private final List<String> warnings = new ArrayList<>();

  private Fitter(FitRequest request) {
    this.request = request;
    this.dynamic = request.structure().kind() != Kind.CURVE;
  }

  /** Fits a block. If the control says stop, the best one so far is returned, with a warning. */
  public static Fitted fit(FitRequest request, Control control) {
    return new Fitter(request).run(control);
  }

  private Fitted run(Control control) {
    Recording data = read();
    Samples all = data.samples();
    int[] held = request.validation() == null ? heldRows(all) : new int[0];
    int[] used =
        IntStream.range(0, all.size()).filter(row -> Arrays.binarySearch(held, row) < 0).toArray();
    Comparison part = new Comparison(all.inputs(), all.output(), all.output()).part(used);
    Samples training = new Samples(part.inputs(), part.measured());
    data.requireUsable(training, leastSamples());
    Candidate model = Candidate.fit(training, request.structure(), control);
    boolean stopped = control.shouldStop();
    if (stopped) {
      warnings.add("the search was stopped early; other orders may fit better");
    }
    Comparison whole = new Comparison(all.inputs(), all.output(), model.simulate(all.inputs()));
    Comparison fit = whole.part(used);
    Comparison test =
        request.validation() != null
            ? validate(model, data, request.validation())
            : whole.part(held);
    test = test.count() == 0 ? null : test;
    judge(data, fit, test);
    if (!request.initial().isEmpty()) {
      model = model.restingAt(request.initial().stream().mapToDouble(value -> value).toArray());
    }
    String unit = data.output().unit() == null ? "" : data.output().unit();
    List<String> remarks = new ArrayList<>(List.of(model.structure() + "."));
    remarks.add(
        "RMS error "
            + Wording.quantity(fit.rmse(), unit)
            + " on the fitted samples"
            + (test == null
                ? "."
                : ", " + Wording.quantity(test.rmse(), unit) + " on held-out ones."));
    return new Fitted(
        model.text(new BlockText(data, training, request.name(), remarks)),
        model.structure(),
        data.inputs().stream().map(Recording.Signal::column).toList(),
        data.output().column(),
        unit,
        dynamic ? data.seconds() : 0,
        fit,
        test,
        warnings,
        stopped);
  }

  private int leastSamples() {
    FitRequest.Structure structure = request.structure();
    var orders = structure.orders();
    int fixed =
        IntStream.of(orders.poles(), orders.zeros(), orders.hammerstein(), orders.wiener())
            .map(n -> Math.max(n, 1))
            .sum();
    return switch (structure.kind()) {
      case HW -> Math.max(LEAST_SAMPLES, 3 * fixed + Math.max(0, orders.delay()));
      case FSR -> Math.max(4, structure.size() + 2);
      case CURVE -> Math.max(2, structure.size() + 1);
    };
  }

  private Recording read() {
    Recording data = Recording.read(request.training(), dynamic);
    int inputs = data.inputs().size();
    if (inputs > 1 && request.structure().kind() != Kind.HW) {
      throw new RequestException("only --kind hw takes several inputs");
    }
    if (!request.initial().isEmpty() && request.initial().size() != inputs) {
      throw new RequestException("give --initial once for each input");
    }
    if (dynamic && request.step() == 0 && data.seconds() == 0) {
      warnings.add(
          data.file() + " states no sample time, so 1 s was taken; give the real one with --step");
      return data.every(1);
    }
    return dynamic && request.step() > 0 ? data.every(request.step()) : data;
  }

  /**
   * The end of a record in time; of a curve's points, some from all over, but not the outermost.
   */
  private int[] heldRows(Samples all) {
    int size = all.size();
    double share = request.holdout();
    if (dynamic) {
      return IntStream.range(size - (int) Math.round(share * size), size).toArray();
    }
    List<Integer> sorted =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> all.inputs()[0][row]))
            .toList();
    return IntStream.range(1, size < LEAST_SAMPLES ? 0 : size - 1)
        .filter(k -> (int) ((k + 1) * share) > (int) (k * share))
        .map(sorted::get)
        .sorted()
        .toArray();
  }

  private Comparison validate(Candidate model, Recording data, FitRequest.Columns columns) {
    Recording other = Recording.read(columns, dynamic);
    Samples samples = (dynamic ? other.every(data.seconds()) : other).samples();
    if (samples.measured() == 0) {
      throw new DataException(other.file() + ": there are no samples to validate on");
    }
    boolean sameUnits =
        other.inputs().size() == data.inputs().size() && agree(other.output(), data.output());
    for (int i = 0; sameUnits && i < data.inputs().size(); i++) {
      sameUnits = agree(other.inputs().get(i), data.inputs().get(i));
    }
    if (!sameUnits) {
      throw new DataException(
          other.file() + ": the columns to validate on differ in number or unit from those fitted");
    }
    return new Comparison(
        samples.inputs(), samples.output(), model.startingAs(samples).simulate(samples.inputs()));
  }

  private static boolean agree(Recording.Signal a, Recording.Signal b) {
    return a.unit() == null || b.unit() == null || a.unit().equals(b.unit());
  }

  private void judge(Recording data, Comparison fit, @Nullable Comparison test) {
    if (dynamic && data.seconds() != Math.rint(data.seconds())) {
      warnings.add(
          "a model's steps are whole seconds; to use the block, fit it with such a --step");
    }
    double explained = (test == null ? fit : test).explained();
    if (explained < LEAST_EXPLAINED) {
      warnings.add(
          "the block explains only "
              + Wording.percent(explained)
              + " of the output's variance"
              + (test == null ? "" : " on held-out samples"));
    }
    if (test == null) {
      warnings.add("no samples were held out, so the error on new ones may be larger");
      return;
    }
    for (int i = 0; i < data.inputs().size(); i++) {
      Scale range = Scale.of(fit.inputs()[i]);
      if (Arrays.stream(test.inputs()[i]).anyMatch(value -> Math.abs(range.in(value)) > 1.1)) {
        warnings.add(
            "held-out values of `"
                + data.inputs().get(i).column()
                + "` lie outside the range that was fitted");
      }
    }
  }
}
