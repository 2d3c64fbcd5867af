package dev.sched.runtime.identify;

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

/**
 * Identifies a Hammerstein-Wiener model. From the best of a few simple structures it moves to a
 * neighbouring one for as long as that lowers the criterion.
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

  /**
   * A fitted model, in the samples' own units.
   *
   * @param score the criterion; comparable among results for the same samples
   * @param tried how many structures were fitted
   */
  public record Result(HwModel model, HwOrders orders, double score, int tried) {}

  private final Samples samples;
  private final HwOrders request;
  private final HwOrders most;
  private final Criterion criterion;
  private final Control control;
  private final Map<HwOrders, Fit> fits = new LinkedHashMap<>();

  private HwSearch(Samples samples, HwOrders request, Criterion criterion, Control control) {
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
            request.piecewise());
  }

  /** Fits the orders that the request fixes, and chooses the free ones. Stops early if told to. */
  public static Result fit(
      Samples measured, HwOrders request, Criterion criterion, Control control) {
    List<Scale> ranges = Arrays.stream(measured.inputs()).map(Scale::of).toList();
    Scale output = Scale.of(measured.output());
    double[][] inputs = new double[ranges.size()][];
    Arrays.setAll(inputs, i -> ranges.get(i).in(measured.inputs()[i]));
    Samples scaled = new Samples(inputs, output.in(measured.output()));
    Samples head = scaled.head(SEARCH_SAMPLES);
    boolean telling =
        head.measured() > SEARCH_SAMPLES / 4
            && Arrays.stream(head.inputs()).allMatch(u -> spansRange(u));
    HwSearch search = new HwSearch(telling ? head : scaled, request, criterion, control);
    HwOrders orders = search.descend();
    Fit fit = new HwRefinement(search.fitOf(orders).model(), scaled).run(FINAL_EVALUATIONS);
    double score =
        criterion.score(fit.squares(), scaled.measured(), orders.parameters(inputs.length));
    return new Result(
        unscaled(fit.model(), ranges, output, inputs), orders, score, search.fits.size());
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
    double[][] numerators = new double[inputs.length][];
    for (int i = 0; i < inputs.length; i++) {
      StaticMap map = model.hammersteins().get(i);
      double width =
          Scale.of(map.values(inputs[i])).radius() * (map.value(1) < map.value(-1) ? -1 : 1);
      StaticMap natural = map.rescaled(ranges.get(i), new Scale(0, 1 / width));
      maps.add(
          natural instanceof StaticMap.Piecewise curve
              ? curve.covering(ranges.get(i).out(-1), ranges.get(i).out(1))
              : natural);
      numerators[i] = Arrays.stream(model.numerators()[i]).map(b -> b * width / size).toArray();
    }
    return new HwModel(
        maps,
        numerators,
        model.denominator(),
        model.delay(),
        model.wiener().rescaled(new Scale(0, 1 / size), output));
  }

  private HwOrders descend() {
    int curve = Math.min(3, most.hammerstein());
    for (int delay : likelyDelays()) {
      for (int[] shape :
          new int[][] {
            {1, 0, 1, 1}, {2, 1, 1, 1}, {2, 1, curve, 1}, {2, 1, 1, 3}, {2, 1, curve, 2}
          }) {
        HwOrders orders =
            request.completed(new HwOrders(shape[0], shape[1], delay, shape[2], shape[3], false));
        if (fits.isEmpty() || (!fits.containsKey(orders) && isWorthTrying(orders))) {
          attempt(orders, HwStarts.cold(samples, orders).model(), 2 * TRIAL_EVALUATIONS);
        }
      }
    }
    List<HwOrders> visited = new ArrayList<>();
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
    return best();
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
      HwOrders simple = new HwOrders(1, 0, delay, Math.min(2, most.hammerstein()), 1, false);
      double squares = new HwRefinement(HwStarts.cold(few, simple).model(), few).run(5).squares();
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
    Fit fit = new HwRefinement(start, samples).run(evaluations);
    fits.merge(orders, fit, (old, other) -> other.squares() < old.squares() ? other : old);
  }

  private Fit fitOf(HwOrders orders) {
    return Objects.requireNonNull(fits.get(orders));
  }

  private double score(HwOrders orders) {
    return criterion.score(
        fitOf(orders).squares(), samples.measured(), orders.parameters(samples.inputs().length));
  }

  private HwOrders best() {
    return fits.keySet().stream().min(Comparator.comparingDouble(this::score)).orElseThrow();
  }
}
