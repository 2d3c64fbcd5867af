package dev.sched.runtime.memory;

import dev.sched.runtime.bounds.Jet;
import dev.sched.runtime.bounds.Tape;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.interval.Interval;
import java.util.Arrays;

/**
 * A sum of curves of one argument, with the first weight 1. Equal at steps that differ in price.
 */
final class Wiener {
  /** Weights are cut to this many of their 52 bits, so that round-off does not tell them apart. */
  private static final int KEPT_BITS = 40;

  private final Tape tape;
  private final double[] weights;

  Wiener(Graph graph, int argument, Affine curves) {
    int[] nodes = new int[curves.size()];
    weights = new double[nodes.length];
    long last = 1L << (52 - KEPT_BITS);
    for (int term = 0; term < nodes.length; term++) {
      nodes[term] = curves.node(term);
      long bits = Double.doubleToLongBits(curves.coefficient(term) / curves.coefficient(0));
      weights[term] = Double.longBitsToDouble((bits + last / 2) & -last);
    }
    tape = new Tape(graph, argument, nodes);
  }

  double value(double x) {
    double[] values = tape.values(x);
    double sum = 0;
    for (int term = 0; term < values.length; term++) {
      sum += weights[term] * values[term];
    }
    return sum;
  }

  /** Encloses the sum and its derivatives. */
  Jet enclose(Interval x) {
    Jet[] jets = tape.enclose(x);
    Jet sum = Jet.constant(0);
    for (int term = 0; term < jets.length; term++) {
      sum = sum.plus(weights[term], jets[term]);
    }
    return sum;
  }

  /** The most that the cut of the weights and the rounding of a value amount to on a range. */
  double roundOff(Interval x) {
    Jet[] jets = tape.enclose(x);
    double size = 0;
    for (int term = 0; term < jets.length; term++) {
      size += Math.abs(weights[term]) * jets[term].value().magnitude();
    }
    return Math.scalb(size, 2 - KEPT_BITS);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Wiener that
        && Arrays.equals(weights, that.weights)
        && tape.equals(that.tape);
  }

  @Override
  public int hashCode() {
    return 31 * tape.hashCode() + Arrays.hashCode(weights);
  }
}
