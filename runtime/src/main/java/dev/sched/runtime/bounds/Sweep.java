package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Rounding;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One run of the propagator: rounds of forward, constraint and reverse passes over what changed.
 */
final class Sweep {
  private static final int MOST_ROUNDS = 12;

  /** A smaller gain, as a share of the width, is kept but not passed on. */
  private static final double WORTH_PASSING_ON = 0.01;

  /** Data is rounded: a constraint may be missed by this share of its terms. */
  private static final double DATA_ERROR = 1e-12;

  private static final double NEARLY_WHOLE = 1e-9;

  /** Bounds that chase each other towards infinity stop here. */
  private static final double HUGE = 1e100;

  private final Propagator propagator;
  private final Problem problem;
  private final Graph graph;
  private final Incidence incidence;
  private final BitSet cancelling;
  private final Box box;
  private final double cutoff;
  private final BitSet forward = new BitSet();
  private final BitSet reverse = new BitSet();
  private final BitSet rows = new BitSet();
  private boolean fresh;
  private boolean stale;
  private boolean empty;

  Sweep(Propagator propagator, Box box, double cutoff) {
    this.propagator = propagator;
    this.box = box;
    this.cutoff = cutoff;
    problem = propagator.problem();
    graph = problem.graph();
    incidence = propagator.incidence();
    cancelling = propagator.cancelling();
    rows.set(problem.constraints().size());
  }

  void touchAll() {
    forward.set(0, graph.size());
    reverse.set(0, graph.size());
    rows.set(0, problem.constraints().size());
    fresh = true;
  }

  void touch(int node) {
    empty |= box.get(node).isEmpty();
    reverse.set(node);
    touchUsers(node);
  }

  /** Dynamics are expanded last, and first too where nothing is known of their states yet. */
  boolean run() {
    settle(fresh, MOST_ROUNDS);
    if (stale && !cancelling.isEmpty()) {
      settle(true, MOST_ROUNDS / 3);
    }
    return !empty;
  }

  private void settle(boolean expand, int rounds) {
    for (int round = 0; round < rounds && !empty; round++) {
      if (round > 0 && forward.isEmpty() && rows.isEmpty() && reverse.isEmpty()) {
        break;
      }
      boolean expands = expand && round == 0 && !cancelling.isEmpty();
      stale = !expands && (stale || !forward.isEmpty());
      passForward(expands ? propagator.expansion(box) : null);
      if (propagator.shouldStop()) {
        break;
      }
      for (int row = rows.nextSetBit(0); row >= 0 && !empty; row = rows.nextSetBit(row + 1)) {
        enforce(row);
        rows.clear(row);
      }
      for (int node = reverse.length() - 1; node >= 0 && !empty; ) {
        passBack(node);
        reverse.clear(node);
        node = reverse.previousSetBit(node);
      }
    }
  }

  private void passForward(@Nullable Expansion expansion) {
    if (expansion != null) {
      forward.or(cancelling);
    }
    int visits = 0;
    for (int node = forward.nextSetBit(0);
        node >= 0 && !empty;
        node = forward.nextSetBit(node + 1)) {
      Interval range = propagator.range(node, box);
      if (expansion != null && cancelling.get(node)) {
        range = range.intersect(expansion.visit(node));
        expansion.release(node);
      }
      narrow(node, range, false);
      if (++visits % 0x4000 == 0 && propagator.shouldStop()) {
        break;
      }
    }
    forward.clear();
  }

  private void enforce(int row) {
    if (row == problem.constraints().size()) {
      if (cutoff < Double.POSITIVE_INFINITY) {
        confine(problem.objective(), Double.NEGATIVE_INFINITY, cutoff);
      }
      return;
    }
    Constraint constraint = problem.constraints().get(row);
    Interval guard = box.range(constraint.guard());
    // A guard is 0 or 1, so that any positive value means 1.
    if (guard.lower() > NEARLY_WHOLE) {
      confine(constraint.form(), constraint.lower(), constraint.upper());
    } else if (Operations.mayHold(guard) && rulesOut(constraint)) {
      confine(constraint.guard(), Double.NEGATIVE_INFINITY, 0);
    }
  }

  private boolean rulesOut(Constraint constraint) {
    Affine form = constraint.form();
    Interval range = box.range(form);
    if (range.lower() <= constraint.upper() && range.upper() >= constraint.lower()) {
      return false;
    }
    double sign = range.lower() > constraint.upper() ? 1 : -1;
    double size = 0;
    for (int term = 0; term < form.size(); term++) {
      size += Math.abs(least(sign * form.coefficient(term), form.node(term)));
    }
    double miss = Math.max(range.lower() - constraint.upper(), constraint.lower() - range.upper());
    return miss > DATA_ERROR * size;
  }

  private void passBack(int node) {
    Interval result = box.get(node);
    int first = graph.arity(node) > 0 ? graph.operand(node, 0) : node;
    int second = graph.arity(node) > 1 ? graph.operand(node, 1) : node;
    switch (graph.op(node)) {
      case AFFINE -> {
        Interval natural = Operations.range(graph, node, box);
        if (natural.lower() < result.lower() || natural.upper() > result.upper()) {
          confine(graph.form(node), result.lower(), result.upper());
        }
      }
      case PRODUCT -> {
        narrow(first, box.get(first).factorOf(result, box.get(second)), true);
        narrow(second, box.get(second).factorOf(result, box.get(first)), true);
      }
      case QUOTIENT -> {
        narrow(first, result.times(box.get(second)), true);
        narrow(second, box.get(second).factorOf(box.get(first), result), true);
      }
      case FUNCTION, POWER ->
          narrow(first, Operations.univariate(graph, node).preimage(result, box.get(first)), true);
      case CURVE ->
          narrow(first, Operations.preimage(graph.curve(node), result, box.get(first)), true);
      case MAX -> passBackMax(node, result);
      case SELECT -> passBackSelect(node, result);
      default -> {}
    }
  }

  private void passBackMax(int node, Interval result) {
    int contenders = 0;
    int contender = node;
    for (int position = 0; position < graph.arity(node); position++) {
      int operand = graph.operand(node, position);
      narrow(operand, new Interval(Double.NEGATIVE_INFINITY, result.upper()), true);
      if (box.upper(operand) >= result.lower()) {
        contenders++;
        contender = operand;
      }
    }
    if (contenders == 1) {
      narrow(contender, result, true);
    }
  }

  private void passBackSelect(int node, Interval result) {
    int condition = graph.operand(node, 0);
    int then = graph.operand(node, 1);
    int otherwise = graph.operand(node, 2);
    boolean mayHold =
        Operations.mayHold(box.get(condition)) && !box.get(then).intersect(result).isEmpty();
    boolean mayFail =
        Operations.mayFail(box.get(condition)) && !box.get(otherwise).intersect(result).isEmpty();
    if (!mayHold || !mayFail) {
      empty |= mayHold == mayFail;
      narrow(condition, mayHold ? new Interval(1 - NEARLY_WHOLE, 2) : new Interval(-1, 0), true);
      narrow(mayHold ? then : otherwise, result, true);
    }
  }

  private void confine(Affine form, double lower, double upper) {
    cap(form, 1, upper);
    cap(form, -1, -lower);
  }

  /** Tightens each term from sign * form <= limit. */
  private void cap(Affine form, double sign, double limit) {
    if (limit == Double.POSITIVE_INFINITY || empty) {
      return;
    }
    double room = limit - sign * form.constant();
    double size = Math.abs(limit) + Math.abs(form.constant());
    int open = -1;
    for (int term = 0; term < form.size(); term++) {
      double least = least(sign * form.coefficient(term), form.node(term));
      if (least >= -HUGE) {
        room -= least;
        size += Math.abs(least);
      } else if (open >= 0) {
        return;
      } else {
        open = term;
      }
    }
    if (form.size() == 1 && form.constant() == 0 && Math.abs(form.coefficient(0)) == 1) {
      // A plain bound stays exact, unless only rounding sets it against the other one.
      Interval x = box.get(form.node(0)).times(sign * form.coefficient(0));
      if (x.lower() <= limit) {
        narrow(
            form.node(0), new Interval(x.lower(), limit).times(sign * form.coefficient(0)), true);
        return;
      }
    }
    room += (DATA_ERROR + form.size() * Rounding.EPSILON) * size;
    if (open < 0 && (room < 0 || limit == Double.NEGATIVE_INFINITY)) {
      empty = true;
      return;
    }
    for (int term = Math.max(0, open); term < (open < 0 ? form.size() : open + 1); term++) {
      double weight = sign * form.coefficient(term);
      int node = form.node(term);
      if (open >= 0 || Math.abs(weight) * box.width(node) > room) {
        double end = (room + (open < 0 ? least(weight, node) : 0)) / weight;
        narrow(
            node,
            weight > 0
                ? new Interval(Double.NEGATIVE_INFINITY, end)
                : new Interval(end, Double.POSITIVE_INFINITY),
            true);
      }
    }
  }

  private double least(double weight, int node) {
    return weight * (weight > 0 ? box.lower(node) : box.upper(node));
  }

  private void narrow(int node, Interval range, boolean backwards) {
    double oldLower = box.lower(node);
    double oldUpper = box.upper(node);
    // The comparisons are written so that a NaN changes nothing.
    double lower = range.lower() > oldLower ? Math.min(range.lower(), HUGE) : oldLower;
    double upper = range.upper() < oldUpper ? Math.max(range.upper(), -HUGE) : oldUpper;
    lower = Math.max(lower, oldLower);
    upper = Math.min(upper, oldUpper);
    if (incidence.isWhole(node)) {
      lower = Math.ceil(lower - NEARLY_WHOLE * Math.max(1, Math.min(1e6, Math.abs(lower)))) + 0.0;
      upper = Math.floor(upper + NEARLY_WHOLE * Math.max(1, Math.min(1e6, Math.abs(upper))));
    }
    if (lower > upper || range.isEmpty()) {
      empty = true;
      return;
    }
    box.set(node, lower, upper);
    double scale = oldUpper - oldLower;
    if (gains(lower - oldLower, lower, scale) || gains(oldUpper - upper, upper, scale)) {
      touchUsers(node);
      if (backwards) {
        reverse.set(node);
      }
    }
  }

  private static boolean gains(double step, double end, double width) {
    double scale = Math.min(width, Math.max(1e-3, Math.abs(end)));
    return step > WORTH_PASSING_ON * scale && step > 1e-11 * Math.abs(end);
  }

  private void touchUsers(int node) {
    for (int position = 0; position < incidence.users(node); position++) {
      int user = incidence.user(node, position);
      if (user < graph.size()) {
        forward.set(user);
        reverse.set(user);
      } else {
        rows.set(user - graph.size());
      }
    }
  }
}
