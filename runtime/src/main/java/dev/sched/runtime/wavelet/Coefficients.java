package dev.sched.runtime.wavelet;

import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The Haar coefficients of all truncated signals of a problem, numbered signal by signal. */
public final class Coefficients {
  /**
   * A signal to truncate.
   *
   * @param variables its variables' indices, in the order of the transform
   * @param prices in the same order; empty if none are named
   */
  public record Series(int[] variables, Haar basis, double[] prices) {}

  private final Problem problem;
  private final List<Series> series;
  private final boolean together;
  private final int[] offsets;
  private final double[] spans;

  /** Signals that are refined together need the same basis. */
  public Coefficients(Problem problem, List<Series> series, boolean together) {
    this.problem = problem;
    this.series = series;
    this.together = together;
    offsets = new int[series.size() + 1];
    for (int signal = 0; signal < series.size(); signal++) {
      offsets[signal + 1] = offsets[signal] + series.get(signal).basis().size();
    }
    spans = series.stream().mapToDouble(this::span).toArray();
  }

  public Problem problem() {
    return problem;
  }

  public List<Series> series() {
    return series;
  }

  public int size() {
    return offsets[series.size()];
  }

  /** The number of a signal's first coefficient. */
  public int offset(int signal) {
    return offsets[signal];
  }

  public int signal(int coefficient) {
    int found = Arrays.binarySearch(offsets, coefficient);
    return found >= 0 ? found : -found - 2;
  }

  public Haar.Wavelet wavelet(int coefficient) {
    int signal = signal(coefficient);
    return series.get(signal).basis().wavelet(coefficient - offsets[signal]);
  }

  /** The width of a coefficient's signal, by which signals of different units are compared. */
  double span(int coefficient) {
    return spans[signal(coefficient)];
  }

  public BitSet means() {
    BitSet means = new BitSet();
    IntStream.range(0, size()).filter(index -> wavelet(index).isMean()).forEach(means::set);
    return means;
  }

  public BitSet all() {
    BitSet all = new BitSet();
    all.set(0, size());
    return all;
  }

  /** The coefficients of one number per variable of the problem. */
  public double[] of(double[] point) {
    return series.stream()
        .map(
            x ->
                x.basis()
                    .transform(Arrays.stream(x.variables()).mapToDouble(at -> point[at]).toArray()))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** Their sizes, as shares of their signals' widths. */
  double[] sizes(double[] point) {
    double[] sizes = of(point);
    Arrays.setAll(sizes, index -> Math.abs(sizes[index]) / span(index));
    return sizes;
  }

  /** The nearest point whose inactive coefficients are zero. */
  double[] project(double[] point, BitSet active) {
    double[] kept = of(point);
    Arrays.setAll(kept, index -> active.get(index) ? kept[index] : 0);
    double[] projected = point.clone();
    for (int signal = 0; signal < series.size(); signal++) {
      Series x = series.get(signal);
      double[] values =
          x.basis().invert(Arrays.copyOfRange(kept, offsets[signal], offsets[signal + 1]));
      for (int entry = 0; entry < values.length; entry++) {
        projected[x.variables()[entry]] = values[entry];
      }
    }
    return projected;
  }

  /** The coefficients that are active or inactive as one with this one, itself included. */
  int[] mates(int coefficient) {
    int own = coefficient - offsets[signal(coefficient)];
    return together
        ? IntStream.range(0, series.size()).map(signal -> offsets[signal] + own).toArray()
        : new int[] {coefficient};
  }

  /** One coefficient of each group of mates among the candidates, the highest score first. */
  int[] ranked(BitSet candidates, double[] scores) {
    double[] joint = new double[size()];
    candidates.stream()
        .forEach(
            at ->
                joint[at] =
                    Arrays.stream(mates(at))
                        .mapToDouble(mate -> scores[mate] * scores[mate])
                        .sum());
    return candidates.stream()
        .filter(index -> mates(index)[0] == index)
        .boxed()
        .sorted(Comparator.comparingDouble(index -> -joint[index]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** The set, with ranked coefficients added for as long as it stays within the count. */
  BitSet grown(BitSet active, int[] ranked, int count) {
    BitSet grown = (BitSet) active.clone();
    int size = grown.cardinality();
    for (int index : ranked) {
      if (!grown.get(index) && size + group() <= count) {
        Arrays.stream(mates(index)).forEach(grown::set);
        size += group();
      }
    }
    return grown;
  }

  /** How many coefficients come and go at once. */
  int group() {
    return together ? series.size() : 1;
  }

  BitSet others(BitSet taken) {
    BitSet others = all();
    others.andNot(taken);
    return others;
  }

  private double span(Series x) {
    return Arrays.stream(x.variables())
        .mapToObj(problem.variables()::get)
        .mapToDouble((Variable variable) -> variable.upper() - variable.lower())
        .filter(width -> Double.isFinite(width) && width > 0)
        .max()
        .orElse(1);
  }
}
