package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.relax.Blame;
import org.jspecify.annotations.Nullable;

/** Bounds the objective from below on a box. Serves one thread. */
interface Bounder extends AutoCloseable {
  /** What a box hands down to the boxes within it, so that they need not start afresh. */
  interface Legacy {
    long bytes();
  }

  /**
   * The outcome of a relaxation.
   *
   * @param bound +infinity if the box holds no feasible point
   * @param values the relaxation's value for each node; empty if it has none
   * @param prices what the objective pays for a unit of error in each node
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Bounding(double bound, double[] values, double[] prices, @Nullable Legacy legacy) {
    static Bounding only(double bound) {
      return new Bounding(bound, new double[0], new double[0], null);
    }

    boolean hasPoint() {
      return values.length > 0;
    }
  }

  /** Bounds the box. The listener hears of the relaxation's points, and may find better ones. */
  Bounding bound(Box box, @Nullable Legacy legacy, boolean thorough, Progress listener);

  /** Told of a relaxation that is still being tightened. */
  interface Progress {
    void reached(double bound, double[] values);

    /** A value for each variable, which may be feasible. */
    void found(double[] point);
  }

  /** Charges the error of the last relaxation to the nodes whose width allows it. */
  void blame(Box box, Bounding bounding, Blame blame);

  /** A quick bound for a box within the one that was bounded last. */
  double probe(Box box);

  /**
   * Shrinks the box that was bounded last, keeping all points up to the cutoff.
   *
   * @param thorough whether to spend a linear program on each bound
   * @return false if no such point is left
   */
  boolean shrink(Box box, double cutoff, boolean thorough);

  @Override
  void close();
}
