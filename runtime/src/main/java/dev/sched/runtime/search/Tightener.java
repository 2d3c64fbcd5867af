package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.relax.Relaxation;
import dev.sched.runtime.search.NodeLp.Solved;
import java.util.Arrays;
import java.util.BitSet;

/** Shrinks a box with the help of its linear program (Ryoo and Sahinidis, 1996). */
final class Tightener {
  /** A pass is left out if it would solve more programs than this, times their rows. */
  private static final double LARGEST_PASS = 1e5;

  /** All passes together take at most this many iterations, times their rows. */
  private static final long MOST_WORK = 5_000_000;

  /** A pass ends after this many programs in a row that gain next to nothing. */
  private static final int MOST_MISSES = 10;

  private final Context context;
  private final NodeLp lp;
  private final int[] targets;
  private long work;

  Tightener(Context context, NodeLp lp) {
    this.context = context;
    this.lp = lp;
    int[] arguments =
        context.relaxation().terms().stream()
            .filter(term -> !term.isConvex(context.root(), context.relaxation().pressure()))
            .flatMapToInt(term -> Arrays.stream(term.arguments()))
            .map(context.formulation().propagator().bases()::of)
            .distinct()
            .sorted()
            .toArray();
    Graph graph = context.problem().graph();
    int[] variables = Arrays.stream(arguments).filter(x -> graph.op(x) == Op.VARIABLE).toArray();
    boolean fewInner = arguments.length - variables.length <= context.problem().variables().size();
    targets = fewInner ? arguments : variables;
  }

  /** A node can leave its bound only so far before its reduced cost uses up the room. */
  boolean byReducedCosts(Box box, double[] reducedCosts, double room, double cutoff) {
    if (!Double.isFinite(room) || room < 0) {
      return true;
    }
    boolean held = context.witness().isIn(box, cutoff);
    double allowance = room * (1 + 1e-6) + 1e-12 * Math.abs(cutoff);
    BitSet changed = new BitSet();
    for (int node = 0; node < reducedCosts.length; node++) {
      double cost = reducedCosts[node];
      double reach = allowance / Math.abs(cost);
      // The bound from which the program measured, which the box may have moved from since.
      double from =
          cost > 0 ? lp.session().program().lower(node) : lp.session().program().upper(node);
      if (reach < 0.95 * box.width(node) && Double.isFinite(from) && reach < 1e9) {
        Interval kept = new Interval(-reach, reach).plus(from).intersect(box.get(node));
        box.set(node, kept.lower(), kept.upper());
        changed.set(node);
      }
    }
    context.witness().checkBox(held, box, "reduced costs");
    return changed.isEmpty() || context.propagate(box, cutoff, changed.stream().toArray());
  }

  /** Minimises and maximises each argument of a nonlinear term that is not seen at its bound. */
  boolean byOptimising(Box box, double[] point, double cutoff) {
    if ((double) targets.length * lp.session().program().rows() > LARGEST_PASS) {
      return true;
    }
    Affine objective = context.problem().objective();
    if (cutoff < Double.POSITIVE_INFINITY && !objective.isConstant()) {
      lp.session().addRow(Relaxation.row(objective, Double.NEGATIVE_INFINITY, cutoff));
    }
    lp.session().preferPrimal(true);
    boolean left = optimiseAll(box, point, cutoff);
    lp.session().preferPrimal(false);
    lp.truncate(lp.cuts().size());
    lp.minimize(objective);
    return left;
  }

  private boolean optimiseAll(Box box, double[] point, double cutoff) {
    BitSet reached = new BitSet();
    markReached(box, point, reached);
    lp.confine(box);
    int misses = 0;
    for (int end = 0; end < 2 * targets.length && misses < MOST_MISSES; end++) {
      if (work > MOST_WORK || context.control().shouldStop()) {
        break;
      }
      int node = targets[end % targets.length];
      int sign = end < targets.length ? 1 : -1;
      if (reached.get(end) || box.width(node) < 1e-6 * (1 + Math.abs(point[node]))) {
        continue;
      }
      lp.minimize(Affine.of(node).times(sign));
      work -= lp.work();
      Solved solved = lp.solve();
      work += lp.work();
      boolean held = context.witness().isIn(box, cutoff);
      Interval kept =
          new Interval(solved.bound(), Double.POSITIVE_INFINITY)
              .times(sign)
              .intersect(box.get(node));
      if (kept.isEmpty()) {
        context.witness().checkBox(held, null, "optimising a bound");
        return false;
      }
      misses = kept.width() > 0.98 * box.width(node) ? misses + 1 : 0;
      if (!kept.equals(box.get(node))) {
        box.set(node, kept.lower(), kept.upper());
        context.witness().checkBox(held, box, "optimising a bound");
        if (!context.propagate(box, cutoff, node)) {
          return false;
        }
        lp.confine(box);
      }
      if (solved.hasPoint()) {
        markReached(box, solved.values(), reached);
      }
    }
    return true;
  }

  private void markReached(Box box, double[] point, BitSet reached) {
    for (int i = 0; i < targets.length; i++) {
      int node = targets[i];
      double near = Double.isFinite(box.width(node)) ? 0.02 * box.width(node) : 0;
      if (point[node] <= box.lower(node) + near) {
        reached.set(i);
      }
      if (point[node] >= box.upper(node) - near) {
        reached.set(targets.length + i);
      }
    }
  }
}
