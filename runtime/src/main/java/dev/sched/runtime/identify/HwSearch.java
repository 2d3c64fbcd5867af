package dev.sched.runtime.identify;

import dev.sched.runtime.identify.HwOrders.Form;
import dev.sched.runtime.identify.HwRefinement.Fit;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Identifies a Hammerstein-Wiener model. From the best of a few simple structures it moves to a
 * neighbouring one for as long as that lowers the criterion.
 *
 * <p>The criteria assume independent errors, but a simulation's errors on a real plant drift
 * slowly, and then every further parameter seems to pay. So the number of samples is divided by the
 * correlation length of the best model's errors, and the search goes on while that shortens.
 */
public final class HwSearch {
  private static final int MOST_POLES = 4;
  private static final int MOST_ZEROS = 3;
  private static final int MOST_DELAY = 200;
  private static final int MOST_DEGREE = 5;
  private static final int MOST_SEGMENTS = 6;
  private static final int SAMPLES_PER_PARAMETER = 4;
  private static final int SEARCH_SAMPLES = 8000;
  private static final int TRIAL_EVALUATIONS = 30;
  private static final int FINAL_EVALUATIONS = 200;

  /** A fitted model, in the samples' own units. */
  public record Result(HwModel model, HwOrders orders) {}

  private final Samples samples;
  private final Saturation limits;
  private final HwOrders request;
  private final HwOrders most;
  private final Criterion criterion;
  private final Control control;
  private final Map<HwOrders, Fit> fits = new LinkedHashMap<>();
  private final List<HwOrders> visited = new ArrayList<>();
  private double correlationLength = 1;

  private HwSearch(
      Samples samples, Saturation limits, HwOrders request, Criterion criterion, Control control) {
    this.limits = limits;
    this.samples = samples;
    this.request = request;
    this.criterion = criterion;
    this.control = control;
    int order = request.piecewise() ? MOST_SEGMENTS : MOST_DEGREE;
    // An input with two levels shows nothing of a curve between them.
    long levels =
        Arrays.stream(samples.inputs())
            .mapToLong(u -> Arrays.stream(u).distinct().count())
            .min()
            .orElse(2);
    int delay = Math.min(MOST_DELAY, samples.size() / 8);
    most =
        new HwOrders(
            MOST_POLES,
            MOST_ZEROS,
            delay,
            (int) Math.max(1, Math.min(order, levels - 1)),
            order,
            request.form());
  }

  /**
   * Fits the orders that a request fixes, and chooses the free ones. Stops early if told to.
   *
   * @param requests one for each shape to try
   */
  public static Result fit(
      Samples measured, List<HwOrders> requests, Criterion criterion, Control control) {
    List<Scale> ranges = Arrays.stream(measured.inputs()).map(Scale::of).toList();
    Scale output = Scale.of(measured.output());
    double[][] inputs = new double[ranges.size()][];
    Arrays.setAll(inputs, i -> ranges.get(i).in(measured.inputs()[i]));
    Samples scaled = new Samples(inputs, output.in(measured.output()));
    Saturation limits = Saturation.of(scaled);
    Samples head = scaled.head(SEARCH_SAMPLES);
    boolean telling =
        head.measured() > SEARCH_SAMPLES / 4
            && Arrays.stream(head.inputs()).allMatch(u -> spansRange(u));
    List<HwSearch> searches =
        requests.stream()
            .map(
                request ->
                    new HwSearch(
                        branched(telling ? head : scaled, request),
                        limits,
                        request,
                        criterion,
                        control))
            .toList();
    int[] delays = searches.get(0).likelyDelays();
    searches.forEach(each -> each.begin(delays));
    HwSearch search = searches.get(0);
    double length = Double.POSITIVE_INFINITY;
    for (double left = search.correlationLengthLeft();
        left < 0.9 * length;
        left = search.correlationLengthLeft()) {
      length = left;
      search = bestOf(searches, length);
    }
    HwOrders orders = search.best();
    Fit fit =
        new HwRefinement(search.fitOf(orders).model(), branched(scaled, orders), limits)
            .run(FINAL_EVALUATIONS);

    return new Result(
        unscaled(unbranched(fit.model(), inputs.length), ranges, output, inputs), orders);
  }

  /** The parallel form is searched as a model whose further inputs are the squares. */
  private static Samples branched(Samples samples, HwOrders orders) {
    if (orders.form() != Form.PARALLEL) {
      return samples;
    }
    Stream<double[]> squares =
        Arrays.stream(samples.inputs())
            .map(input -> Arrays.stream(input).map(u -> u * u).toArray());
    return new Samples(
        Stream.concat(Arrays.stream(samples.inputs()), squares).toArray(double[][]::new),
        samples.output());
  }

  /** Moves the squaring into the Hammerstein functions of the further branches. */
  private static HwModel unbranched(HwModel model, int inputs) {
    List<StaticMap> maps = new ArrayList<>(model.hammersteins());
    for (int i = inputs; i < maps.size(); i++) {
      StaticMap line = maps.get(i);
      maps.set(
          i, new StaticMap.Polynomial(Scale.UNIT, new double[] {line.value(0), 0, line.slope(0)}));
    }
    return new HwModel(
        maps,
        model.numerators(),
        model.denominator(),
        model.delay(),
        model.wiener(),
        model.limits());
  }

  private static HwSearch bestOf(List<HwSearch> searches, double correlationLength) {
    for (HwSearch search : searches) {
      search.correlationLength = correlationLength;
      search.descend();
    }
    return searches.stream()
        .min(Comparator.comparingDouble(search -> search.score(search.best())))
        .orElseThrow();
  }

  private double correlationLengthLeft() {
    double[] simulated = fitOf(best()).model().simulate(samples.inputs());
    return Criterion.correlationLength(LeastSquares.errors(samples.output(), simulated));
  }

  private static boolean spansRange(double[] scaled) {
    return Arrays.stream(scaled).anyMatch(u -> u < -0.8)
        && Arrays.stream(scaled).anyMatch(u -> u > 0.8);
  }

  /** Back in the samples' units, with the gains shared out so that w and z are near 1 in size. */
  private static HwModel unscaled(
      HwModel model, List<Scale> ranges, Scale output, double[][] inputs) {
    double size = Scale.of(model.linear(inputs)).radius();
    List<StaticMap> maps = new ArrayList<>();
    double[][] numerators = new double[model.numerators().length][];
    for (int branch = 0; branch < numerators.length; branch++) {
      int i = branch % inputs.length;
      StaticMap map = model.hammersteins().get(branch);
      double width =
          Scale.of(map.values(inputs[i])).radius() * (map.value(1) < map.value(-1) ? -1 : 1);
      StaticMap natural = map.rescaled(ranges.get(i), new Scale(0, 1 / width));
      maps.add(
          natural instanceof StaticMap.Piecewise curve
              ? curve.covering(ranges.get(i).out(-1), ranges.get(i).out(1))
              : natural);
      numerators[branch] =
          Arrays.stream(model.numerators()[branch]).map(b -> b * width / size).toArray();
    }
    return new HwModel(
        maps,
        numerators,
        model.denominator(),
        model.delay(),
        model.wiener().rescaled(new Scale(0, 1 / size), output),
        new Saturation(output.out(model.limits().low()), output.out(model.limits().high())));
  }

  private void begin(int[] delays) {
    int curve = Math.min(3, most.hammerstein());
    for (int delay : delays) {
      for (int[] shape :
          new int[][] {
            {1, 0, 1, 1},
            {2, 1, 1, 1},
            {2, 1, curve, 1},
            {2, 0, 1, 3},
            {2, 1, 1, 3},
            {2, 1, curve, 2}
          }) {
        HwOrders orders =
            request.completed(
                new HwOrders(shape[0], shape[1], delay, shape[2], shape[3], request.form()));
        if (fits.isEmpty() || (!fits.containsKey(orders) && isWorthTrying(orders))) {
          attempt(orders, HwStarts.cold(samples, orders).model(), 2 * TRIAL_EVALUATIONS);
        }
      }
    }
  }

  private void descend() {
    for (HwOrders best = best(); !visited.contains(best); best = best()) {
      visited.add(best);
      attempt(best, HwStarts.cold(samples, best).model(), TRIAL_EVALUATIONS);
      attempt(best, fitOf(best).model(), FINAL_EVALUATIONS);
      for (HwOrders next : best.neighbours(request, most)) {
        if (isWorthTrying(next)) {
          attempt(next, HwStarts.warm(fitOf(best).model(), samples, next), TRIAL_EVALUATIONS);
        }
      }
      control.report(new Control.Progress(score(best()), Double.NEGATIVE_INFINITY, fits.size()));
    }
  }

  /** One sample, and the delay at which a simple model fits best. */
  private int[] likelyDelays() {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    Samples few =
        samples.head(SEARCH_SAMPLES / 4).measured() > SEARCH_SAMPLES / 8
            ? samples.head(SEARCH_SAMPLES / 4)
            : samples;
    for (int delay = 0;
        request.delay() == HwOrders.FREE && delay <= most.delay();
        delay += 1 + delay / 8) {
      HwOrders simple =
          new HwOrders(1, 0, delay, Math.min(2, most.hammerstein()), 1, Form.POLYNOMIAL);
      double squares =
          new HwRefinement(HwStarts.cold(few, simple).model(), few, limits).run(5).squares();
      if (squares < least) {
        least = squares;
        best = delay;
      }
    }
    return IntStream.of(best, Math.min(1, best)).distinct().toArray();
  }

  private boolean isWorthTrying(HwOrders orders) {
    return !control.shouldStop()
        && SAMPLES_PER_PARAMETER * orders.parameters(samples.inputs().length) <= samples.measured();
  }

  private void attempt(HwOrders orders, HwModel start, int evaluations) {
    Fit fit = new HwRefinement(start, samples, limits).run(evaluations);
    fits.merge(orders, fit, (old, other) -> other.squares() < old.squares() ? other : old);
  }

  private Fit fitOf(HwOrders orders) {
    return Objects.requireNonNull(fits.get(orders));
  }

  private double score(HwOrders orders) {
    return criterion.score(
        fitOf(orders).squares(),
        samples.measured(),
        orders.parameters(samples.inputs().length),
        correlationLength);
  }

  private HwOrders best() {
    return fits.keySet().stream().min(Comparator.comparingDouble(this::score)).orElseThrow();
  }
}
