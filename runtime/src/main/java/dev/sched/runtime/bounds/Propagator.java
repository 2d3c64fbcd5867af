package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.solve.Control;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Tightens a box by forward and reverse interval propagation, without losing a feasible point. Safe
 * across threads.
 */
public final class Propagator {
  private static final double CURVE_PRECISION = 1e-5;
  private static final double ROUGH_PRECISION = 0.05;
  private static final int LONG_TAPE = 40;
  private static final int MOST_REMEMBERED = 10_000;
  private static final double FADE = 1e-7;
  private static final int MOST_TERMS = 160;

  private final Problem problem;
  private final Graph graph;
  private final Bases bases;
  private final Incidence incidence;
  private final BitSet cancelling;
  private final Control control;
  private final Arcs arcs = new Arcs();
  private final AtomicReferenceArray<@Nullable Arc> arcOf;
  private final Map<Stretch, Interval> curveRanges = new ConcurrentHashMap<>();

  private record Stretch(Arc arc, Interval x, boolean whole) {}

  public Propagator(Problem problem) {
    this(problem, Control.within(Double.POSITIVE_INFINITY));
  }

  /** A propagator that leaves the box as far as it has got when the control says to stop. */
  public Propagator(Problem problem, Control control) {
    this.problem = problem;
    this.control = control;
    graph = problem.graph();
    bases = new Bases(graph);
    incidence = new Incidence(problem);
    arcOf = new AtomicReferenceArray<>(graph.size());
    cancelling = Cancellation.states(graph, bases);
  }

  /** Bounds on every node that hold at every feasible point; null if there is provably none. */
  public static @Nullable Box bounds(Problem problem) {
    Box box = Box.declared(problem);
    return new Propagator(problem).tighten(box, Double.POSITIVE_INFINITY) ? box : null;
  }

  /**
   * Tightens the box in place, keeping every feasible point whose objective is at most the cutoff.
   *
   * @return false if there is none
   */
  public boolean tighten(Box box, double cutoff) {
    Sweep sweep = new Sweep(this, box, cutoff);
    sweep.touchAll();
    return sweep.run();
  }

  /** As {@link #tighten}, for a box that was tight until the bounds of these nodes changed. */
  public boolean tightenAfter(Box box, double cutoff, int... changed) {
    Sweep sweep = new Sweep(this, box, cutoff);
    for (int node : changed) {
      sweep.touch(node);
    }
    return sweep.run();
  }

  public Problem problem() {
    return problem;
  }

  public Bases bases() {
    return bases;
  }

  public Incidence incidence() {
    return incidence;
  }

  public boolean shouldStop() {
    return control.shouldStop();
  }

  /** The states of which an expansion can be tighter than intervals alone. */
  BitSet cancelling() {
    return cancelling;
  }

  /** An expansion for one pass through the graph. */
  Expansion expansion(Box box) {
    return new Expansion(graph, bases, box, FADE, MOST_TERMS);
  }

  /** The node's range from its operands, and for a curve, from its base. */
  Interval range(int node, Box box) {
    Interval natural = Operations.range(graph, node, box);
    if (!bases.isJoin(node) || natural.isEmpty()) {
      return natural;
    }
    int base = bases.of(node);
    Interval x = box.get(base);
    if (x.isBounded()) {
      return x.width() == 0 ? natural : natural.intersect(curveRange(node, base, x));
    }
    Polynomial polynomial = Polynomial.of(graph, node, base);
    if (polynomial == null || !polynomial.core().isBounded()) {
      return natural;
    }
    Interval near = x.intersect(polynomial.core());
    Interval inner = near.isEmpty() ? Interval.EMPTY : curveRange(node, base, near);
    return natural.intersect(inner.hull(polynomial.beyondCore(x)));
  }

  private Interval curveRange(int node, int base, Interval x) {
    Arc arc = arcOf.get(node);
    if (arc == null) {
      arc = arcs.of(new Tape(graph, base, node), x);
      arcOf.set(node, arc);
    }
    boolean whole = incidence.isWhole(base);
    double precision = arc.tape().length() > LONG_TAPE ? ROUGH_PRECISION : CURVE_PRECISION;
    if (curveRanges.size() > MOST_REMEMBERED) {
      curveRanges.clear();
    }
    return curveRanges.computeIfAbsent(
        new Stretch(arc, x, whole),
        key -> shouldStop() ? Interval.ENTIRE : key.arc.range(0, x, whole, precision));
  }
}
