package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Jet;
import dev.sched.runtime.bounds.Tape;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.interval.Interval;
import java.util.stream.IntStream;

/** Encloses a sum of curves of one base, and its derivatives, over a whole range. */
final class Curvature {
  private static final int PIECES = 12;

  private Curvature() {}

  static Jet enclose(Graph graph, int base, Affine curves, Interval range) {
    if (!range.isBounded()) {
      return new Jet(Interval.ENTIRE, Interval.ENTIRE, Interval.ENTIRE);
    }
    Tape tape =
        new Tape(graph, base, IntStream.range(0, curves.size()).map(curves::node).toArray());
    Jet all = new Jet(Interval.EMPTY, Interval.EMPTY, Interval.EMPTY);
    double from = range.lower();
    for (int piece = 1; piece <= PIECES; piece++) {
      double to = piece == PIECES ? range.upper() : range.lower() + piece * range.width() / PIECES;
      Jet[] jets = tape.enclose(new Interval(from, to));
      Jet sum = Jet.constant(curves.constant());
      for (int i = 0; i < jets.length; i++) {
        sum = sum.plus(curves.coefficient(i), jets[i]);
      }
      all =
          new Jet(
              all.value().hull(sum.value()),
              all.slope().hull(sum.slope()),
              all.curvature().hull(sum.curvature()));
      from = to;
    }
    return all;
  }
}
