package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.search.Bounder.Bounding;
import dev.sched.runtime.search.Brancher.Choice;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread of a search: takes the best node, and plunges from it while that looks promising. */
final class Worker implements AutoCloseable {
  private static final int MOST_ROOT_PASSES = 12;
  private static final int MOST_PASSES = 3;

  /** A box that has lost this much of some variable's range is bounded again before it is split. */
  private static final double WORTH_A_PASS = 0.25;

  /** A plunge ends where the bound has risen by this share of the search's gap. */
  private static final double PLUNGE = 0.4;

  /** A split that closes less of the gap has gained nothing. */
  private static final double STALLED = 1e-3;

  /** On a smaller graph, a point that is proven at the root is still improved by a local solve. */
  private static final int WORTH_POLISHING = 20_000;

  private final Search search;
  private final Context context;
  private final Incumbent incumbent;
  private final Frontier frontier;
  private final Bounder bounder;
  private final Brancher brancher;
  private final Heuristics heuristics;

  /** The bound at which the frontier counts this thread's node. */
  private double held;

  Worker(Search search, Bounder bounder, Heuristics heuristics) {
    this.search = search;
    this.bounder = bounder;
    this.heuristics = heuristics;
    context = search.context();
    incumbent = context.incumbent();
    frontier = search.frontier();
    brancher = new Brancher(context, search.candidates(), search.pseudocosts(), bounder);
  }

  void run() {
    for (Node node = frontier.take(); node != null; node = frontier.take()) {
      held = node.bound();
      while (node != null) {
        if (search.shouldStop()) {
          frontier.discard(node.bound());
          frontier.stop();
          break;
        }
        node = process(node);
      }
      frontier.release(held);
    }
  }

  /** Closes the node or splits it; returns the child to go on with, if any. */
  private @Nullable Node process(Node node) {
    if (closes(node.bound())) {
      return null;
    }
    search.countNode();
    Box box = node.box(context.root());
    Split split = node.split();
    Bounding bounding =
        context.propagate(box, cutoff(node), split == null ? new int[0] : new int[] {split.node()})
            ? bound(node, box)
            : Bounding.only(Double.POSITIVE_INFINITY);
    double bound = bounding.bound();
    if (split != null && Double.isFinite(node.parentBound())) {
      double gain = Math.min(bound - node.parentBound(), incumbent.shortfall(node.parentBound()));
      search.pseudocosts().observe(split, node.up(), gain);
    }
    if (closes(bound)) {
      return null;
    }
    List<Split> splits = brancher.called(box, bounding);
    if (splits.isEmpty() && bounding.hasPoint()) {
      heuristics.insist(box, bounding.values());
      if (closes(bound)) {
        return null;
      }
    }
    if (split != null && bound - node.parentBound() < STALLED * incumbent.shortfall(bound)) {
      splits = search.candidates().withoutSlivers(box, splits);
    }
    boolean hopeless = bound == Double.NEGATIVE_INFINITY && search.provesUnbounded();
    Choice choice = hopeless ? null : brancher.choose(box, bound, splits, cutoff(node));
    if (choice == null) {
      heuristics.fromCorners(box);
      search.abandon(box, bound);
      return null;
    }
    return branch(node, box, bounding, choice);
  }

  /** Bounds and shrinks the box in turns. */
  private Bounding bound(Node node, Box box) {
    boolean root = node.depth() == 0;
    Bounder.Legacy legacy = node.legacy();
    double bound = node.bound();
    for (int pass = 1; ; pass++) {
      boolean witnessed = context.witness().isIn(box, Double.POSITIVE_INFINITY);
      Bounding found = bounder.bound(box, legacy, root, new Listener(box));
      context.witness().checkBound(witnessed, found.bound(), "a relaxation");
      bound = Math.max(bound, incumbent.roundedUp(found.bound()));
      Bounding bounding = new Bounding(bound, found.values(), found.prices(), found.legacy());
      if (found.hasPoint()
          && (bound < incumbent.cutoff() || (root && box.size() < WORTH_POLISHING))) {
        heuristics.fromRelaxation(box, found.values());
      }
      if (bound >= incumbent.cutoff() || context.control().shouldStop()) {
        return bounding;
      }
      Box before = box.copy();

      if (!context.propagate(box, cutoff(node)) || !bounder.shrink(box, cutoff(node), root)) {
        return Bounding.only(Double.POSITIVE_INFINITY);
      }
      if (pass == (root ? MOST_ROOT_PASSES : MOST_PASSES)
          || !(root ? shrunk(before, box) : excludes(box, found.values()))) {
        return bounding;
      }
      legacy = found.legacy();
    }
  }

  private final class Listener implements Bounder.Progress {
    private final Box box;

    Listener(Box box) {
      this.box = box;
    }

    @Override
    public void reached(double bound, double[] values) {
      if (bound > held) {
        frontier.exchange(held, bound);
        held = bound;
      }
      if (search.wantsEarlyPoint()) {
        heuristics.fromRelaxation(box, values);
      }
      search.report();
    }

    @Override
    public void found(double[] point) {
      heuristics.fromPoint(point);
    }
  }

  private boolean shrunk(Box before, Box box) {
    for (Variable variable : context.problem().variables()) {
      int node = variable.node();
      if (search.candidates().isNonlinear(variable)
          && box.width(node) < (1 - WORTH_A_PASS) * before.width(node)) {
        return true;
      }
    }
    return false;
  }

  private boolean excludes(Box box, double[] values) {
    for (int i = 0; values.length > 0 && i < context.problem().variables().size(); i++) {
      int node = context.problem().variables().get(i).node();
      double distance = Math.abs(box.get(node).clamp(values[node]) - values[node]);
      if (distance > 1e-6 + 0.05 * box.width(node)) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Node branch(Node node, Box box, Bounding bounding, Choice choice) {
    Node.Patch patch = new Node.Patch(context.root(), box);
    Split split = choice.split();
    Node[] children = new Node[2];
    for (int side = 0; side < 2; side++) {
      double bound = incumbent.roundedUp(side == 0 ? choice.downBound() : choice.upBound());
      children[side] =
          new Node(
              patch,
              split,
              side == 1,
              bounding.bound(),
              bound,
              node.depth() + 1,
              bounding.legacy());
    }
    boolean up =
        (incumbent.exists() || !split.fractional())
            ? choice.upGain() < choice.downGain()
            : split.units(true) < 0.7;
    if (children[up ? 1 : 0].bound() >= incumbent.cutoff()) {
      up = !up;
    }
    Node next = children[up ? 1 : 0];
    Node other = children[up ? 0 : 1];
    if (!closes(other.bound())) {
      frontier.add(other);
    }
    double best = frontier.bound();
    boolean open = !Double.isFinite(next.bound()) || !box.get(split.node()).isBounded();
    if (open
        || (incumbent.exists() && next.bound() > best + PLUNGE * (incumbent.cutoff() - best))) {
      frontier.add(next);
      return null;
    }
    frontier.exchange(held, next.bound());
    held = next.bound();
    return next;
  }

  /**
   * The objective above which points may be dropped. The root drops only those that are no better
   * than the best, so that a problem solved there gets its true bound.
   */
  private double cutoff(Node node) {
    double cutoff = node.depth() == 0 ? incumbent.objective() : incumbent.cutoff();
    frontier.discard(incumbent.roundedUp(cutoff));
    return cutoff;
  }

  private boolean closes(double bound) {
    boolean closes = bound >= incumbent.cutoff();
    if (closes) {
      frontier.discard(incumbent.roundedUp(bound));
    }
    return closes;
  }

  @Override
  public void close() {
    bounder.close();
  }
}
