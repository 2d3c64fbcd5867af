package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.relax.Blame;
import dev.sched.runtime.relax.Cut;
import dev.sched.runtime.relax.Cuts;
import dev.sched.runtime.relax.Term;
import dev.sched.runtime.search.NodeLp.Solved;
import dev.sched.runtime.search.NodeLp.Start;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Bounds a box by a linear program, adding cuts in rounds for as long as they pay. */
final class LpBounder implements Bounder {
  private static final int MOST_ROUNDS = 12;
  private static final int MOST_THOROUGH_ROUNDS = 200;
  private static final int ROUNDS_BETWEEN_PURGES = 5;

  /** A round that closes less of the gap is idle. */
  private static final double IDLE = 0.08;

  private static final double IDLE_IF_THOROUGH = 0.02;

  private final Context context;
  private final NodeLp lp;
  private final Tightener tightener;
  private @Nullable Start last;
  private @Nullable SubgradientBound subgradient;
  private double lastBound;
  private double[] lastReducedCosts = {};

  LpBounder(Context context) {
    this.context = context;
    lp = new NodeLp(context);
    tightener = new Tightener(context, lp);
  }

  @Override
  public Bounding bound(Box box, @Nullable Legacy legacy, boolean thorough, Progress listener) {
    Incumbent incumbent = context.incumbent();
    last = null;
    begin(box, legacy instanceof Start start ? start : null);
    double bound = box.range(context.problem().objective()).lower();
    int idleRounds = 0;
    for (int round = 1; ; round++) {
      Solved solved = lp.solve();
      if (solved.unbounded()) {
        solved = solveOpenEnded(box);
      }
      double gain = solved.bound() - bound;
      bound = Math.max(bound, solved.bound());
      if (!solved.hasPoint()) {
        return Bounding.only(bound < incumbent.cutoff() ? Math.max(bound, withoutLp(box)) : bound);
      }
      if (thorough) {
        listener.reached(bound, solved.values());
      }
      double idle = (thorough ? IDLE_IF_THOROUGH : IDLE) * incumbent.shortfall(bound);
      idleRounds = round == 1 || gain > idle ? 0 : idleRounds + 1;
      boolean more =
          bound < incumbent.cutoff()
              && idleRounds < (thorough ? 4 : 1)
              && round < (thorough ? MOST_THOROUGH_ROUNDS : MOST_ROUNDS);
      List<Cut> cuts = more ? separate(box, solved.values()) : List.of();
      if (cuts.isEmpty() || context.control().shouldStop()) {
        return finish(solved, bound);
      }
      if (round % ROUNDS_BETWEEN_PURGES == 0 && lp.cuts().size() > box.size() && gain > 0) {
        lp.load(lp.binding(solved, 1e-6));
      }
      lp.add(cuts);
    }
  }

  /** Where the linear program has failed, splitting must still be able to close the box. */
  private double withoutLp(Box box) {
    if (subgradient == null) {
      subgradient = new SubgradientBound(context.problem());
    }
    return subgradient.of(box);
  }

  private void begin(Box box, @Nullable Start start) {
    lp.confine(box);
    if (start == null) {
      lp.truncate(0);
    } else {
      lp.load(start);
    }
    lp.add(separate(box, start == null ? null : start.point()));
  }

  /** The cuts that separate the point, or without one, an outline of every term. */
  private List<Cut> separate(Box box, double @Nullable [] point) {
    Cuts cuts = collector(box, point);
    for (Term term : context.relaxation().terms()) {
      if (point == null) {
        term.outline(box, cuts);
      } else {
        term.separate(box, point, cuts);
      }
      if (!term.isCheap() && context.control().shouldStop()) {
        break;
      }
    }
    context.witness().checkCuts(box, cuts.found());
    return cuts.found();
  }

  private Cuts collector(Box box, double @Nullable [] point) {
    double negligible = Math.max(1e-8, Math.min(1e-4, 0.01 * context.settings().gap()));
    return new Cuts(box, context.relaxation().pressure(), point, negligible);
  }

  /** Cuts at ever more distant points, until the program is bounded; else a point, but no bound. */
  private Solved solveOpenEnded(Box box) {
    Solved fenced = new Solved(Double.NEGATIVE_INFINITY, new double[0], new double[0], true);
    for (double reach = 10; reach < 1e9; reach *= 10) {
      Box fence = box.copy();
      for (int node = 0; node < box.size(); node++) {
        double centre = box.get(node).clamp(0);
        fence.set(
            node,
            Double.isFinite(box.lower(node)) ? box.lower(node) : centre - reach,
            Double.isFinite(box.upper(node)) ? box.upper(node) : centre + reach);
      }
      lp.confine(fence);
      Solved near = lp.solve();
      lp.confine(box);
      if (near.hasPoint()) {
        List<Cut> cuts = separate(box, near.values());
        lp.add(cuts);
        Solved open = lp.solve();
        if (!open.unbounded()) {
          return open;
        }
        fenced = new Solved(Double.NEGATIVE_INFINITY, near.values(), new double[0], true);
      }
    }
    double[] duals = new double[lp.session().program().rows()];
    return new Solved(Double.NEGATIVE_INFINITY, fenced.values(), duals, true);
  }

  private Bounding finish(Solved solved, double bound) {
    lastBound = solved.bound();
    lastReducedCosts = lp.reducedCosts(solved);
    last = lp.binding(solved, 0);
    return new Bounding(bound, solved.values(), lp.prices(solved, lastReducedCosts), last);
  }

  @Override
  public void blame(Box box, Bounding bounding, Blame blame) {
    context.relaxation().terms().forEach(term -> term.blame(box, bounding.values(), blame));
  }

  @Override
  public double probe(Box box) {
    double bound = box.range(context.problem().objective()).lower();
    if (last == null) {
      return bound;
    }
    begin(box, last);
    return Math.max(bound, lp.solve().bound());
  }

  @Override
  public boolean shrink(Box box, double cutoff, boolean thorough) {
    if (last == null) {
      return true;
    }
    return tightener.byReducedCosts(box, lastReducedCosts, cutoff - lastBound, cutoff)
        && (!thorough || tightener.byOptimising(box, last.point(), cutoff));
  }

  @Override
  public void close() {
    lp.close();
  }
}
