package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Operations;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.interval.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes nonlinear terms out of choices. A plant that is off has its inputs fixed, so that
 *
 * <pre>if on then f else c = f + (if on then 0 else c - f with those inputs fixed).</pre>
 *
 * Now f stands free for the relaxations of curves and quadratic forms, and what is left in the
 * choice is constant, or nearly so where f remembers earlier steps.
 */
public final class Unswitching extends Rewriter {
  private static final double MOST_WORK = 1e8;

  /** A branch is taken out if fixing the inputs leaves no more than this share of its range. */
  private static final double NARROWED = 0.3;

  /** A range this narrow, beside its size, is one number. */
  private static final double FIXED = 1e-11;

  private final Propagator propagator;
  private final Box box;
  private final BitSet nonlinear = new BitSet();

  /** For each choice that is rewritten, the branch that it frees, as operand 1 or 2. */
  private final Map<Integer, Integer> freed = new HashMap<>();

  private final Map<Long, Map<Integer, Double>> fixings = new HashMap<>();
  private @Nullable Fixed last;

  /** A SELECT, or a product with a binary, whose second branch is then no node (-1) but zero. */
  private record Select(int node, int condition, int then, int otherwise) {}

  private Unswitching(Propagator propagator, Box box) {
    super(propagator.problem());
    this.propagator = propagator;
    this.box = box;
  }

  /** The rewritten problem; null if no choice gains by it. */
  public static @Nullable Problem of(Propagator propagator, Box box) {
    Unswitching rewriter = new Unswitching(propagator, box);
    rewriter.plan();
    if (rewriter.freed.isEmpty()) {
      return null;
    }
    Affine objective = propagator.problem().objective();
    rewriter.copy(List.of(objective));
    return rewriter.builder.minimize(rewriter.merged(rewriter.translate(objective)));
  }

  private void plan() {
    BitSet mapped = new BitSet();
    Map<Integer, List<Select>> byCondition = new LinkedHashMap<>();
    for (int node = 0; node < graph.size(); node++) {
      boolean bent =
          graph.op(node) != Op.AFFINE
              && graph.op(node) != Op.VARIABLE
              && graph.op(node) != Op.SELECT;
      mapped.set(node, graph.op(node) == Op.MAPPING);
      for (int position = 0; position < graph.arity(node); position++) {
        bent |= nonlinear.get(graph.operand(node, position));
        mapped.set(node, mapped.get(node) || mapped.get(graph.operand(node, position)));
      }
      // A mapping has perspective cuts of its own.
      nonlinear.set(node, bent && !mapped.get(node));
      Select choice = choice(node);
      if (choice != null) {
        byCondition.computeIfAbsent(choice.condition, x -> new ArrayList<>()).add(choice);
      }
    }
    if ((double) byCondition.size() * graph.size() <= MOST_WORK) {
      byCondition.forEach(
          (condition, choices) -> {
            probe(condition, 0, choices);
            probe(condition, 1, choices);
          });
    }
  }

  private @Nullable Select choice(int node) {
    if (graph.op(node) == Op.SELECT) {
      return new Select(
          node, graph.operand(node, 0), graph.operand(node, 1), graph.operand(node, 2));
    }
    for (int side = 0; side < 2 && graph.op(node) == Op.PRODUCT; side++) {
      int factor = graph.operand(node, side);
      if (propagator.incidence().isWhole(factor) && box.get(factor).equals(Interval.UNIT)) {
        return new Select(node, factor, graph.operand(node, 1 - side), -1);
      }
    }
    return null;
  }

  /** Sees what becomes of the branches that are not taken while the condition has this value. */
  private void probe(int condition, int value, List<Select> choices) {
    List<Select> open =
        choices.stream()
            .filter(
                x ->
                    idle(x, value) >= 0
                        && nonlinear.get(idle(x, value))
                        && !freed.containsKey(x.node))
            .toList();
    if (open.isEmpty() || propagator.shouldStop() || !box.get(condition).contains(value)) {
      return;
    }
    Box given = box.copy();
    given.set(condition, value, value);
    if (!propagator.tightenAfter(given, Double.POSITIVE_INFINITY, condition)) {
      return;
    }
    Map<Integer, Double> fixed = new HashMap<>();
    for (int node = 0; node < graph.size(); node++) {
      Interval range = given.get(node);
      if (range.isBounded()
          && range.width() <= FIXED * range.magnitude()
          && range.width() < 1e-6 * box.width(node)) {
        fixed.put(node, range.middle());
      }
    }
    for (Select choice : open) {
      int branch = idle(choice, value);
      if (given.width(branch) < NARROWED * box.width(branch) && fixed.size() > 1) {
        freed.put(choice.node, 1 + value);
        fixings.put(2L * condition + value, fixed);
      }
    }
  }

  private static int idle(Select choice, int value) {
    return value == 0 ? choice.then : choice.otherwise;
  }

  @Override
  Affine rewrite(int node) {
    Integer branch = freed.get(node);
    Select choice = branch == null ? null : choice(node);
    if (branch == null || choice == null) {
      return super.rewrite(node);
    }
    int value = branch - 1;
    long key = 2L * choice.condition + value;
    if (last == null || last.key != key) {
      last = new Fixed(key);
    }
    int free = idle(choice, value);
    int taken = idle(choice, 1 - value);
    Affine rest = (taken < 0 ? Affine.ZERO : copyOf(taken)).minus(last.copy(free));
    Affine condition = copyOf(choice.condition);
    Affine left =
        value == 0
            ? builder.select(condition, Affine.ZERO, rest)
            : builder.select(condition, rest, Affine.ZERO);
    return translate(graph.form(free)).plus(left);
  }

  /** Copies of nodes under one value of one condition. */
  private final class Fixed {
    final long key;
    private final Map<Integer, Affine> copies = new HashMap<>();
    private final BitSet affected = new BitSet();
    private final BitSet pinned = new BitSet();
    private final Map<Integer, Double> values;

    Fixed(long key) {
      this.key = key;
      values = fixings.getOrDefault(key, Map.of());
      values.forEach((node, value) -> copies.put(node, Affine.constant(value)));
      copies.keySet().forEach(affected::set);
      for (int node = affected.nextSetBit(0); node >= 0; node = affected.nextSetBit(node + 1)) {
        for (int position = 0; position < propagator.incidence().users(node); position++) {
          affected.set(Math.min(graph.size(), propagator.incidence().user(node, position)));
        }
        affected.clear(graph.size());
      }
    }

    Affine copy(int target) {
      BitSet needed = new BitSet();
      needed.set(target);
      for (int node = target; node >= 0; node = needed.previousSetBit(node - 1)) {
        for (int position = 0; isPending(node) && position < graph.arity(node); position++) {
          needed.set(graph.operand(node, position));
        }
      }
      needed.stream().filter(this::isPending).forEach(node -> copies.put(node, redo(node)));
      needed.stream().filter(values::containsKey).forEach(this::pin);
      return known(target);
    }

    /** States a fixing outright, since it may have followed from the very choice it replaces. */
    private void pin(int node) {
      int condition = (int) (key / 2);
      Double value = values.get(node);
      if (value == null || node == condition || pinned.get(node)) {
        return;
      }
      pinned.set(node);
      int[] operands =
          IntStream.range(0, graph.arity(node)).map(i -> graph.operand(node, i)).toArray();
      if (operands.length > 0 && Arrays.stream(operands).allMatch(values::containsKey)) {
        Arrays.stream(operands).forEach(this::pin);
      } else {
        Affine guard = key % 2 == 1 ? copyOf(condition) : Affine.ONE.minus(copyOf(condition));
        double slack = FIXED * Math.abs(value);
        builder.requireWhen(builder.state(guard), copyOf(node), value - slack, value + slack);
      }
    }

    private boolean isPending(int node) {
      return affected.get(node) && !copies.containsKey(node);
    }

    private Affine known(int node) {
      return copies.getOrDefault(node, copyOf(node));
    }

    /** A term that might be undefined with other inputs than its own stays as it is. */
    private Affine redo(int node) {
      if (graph.op(node) == Op.AFFINE) {
        Affine.Sum sum = new Affine.Sum().add(graph.constant(node));
        for (int position = 0; position < graph.arity(node); position++) {
          sum.add(graph.coefficient(node, position), known(graph.operand(node, position)));
        }
        return sum.build();
      }
      List<Affine> operands = new ArrayList<>();
      for (int position = 0; position < graph.arity(node); position++) {
        operands.add(known(graph.operand(node, position)));
      }
      return Operations.isPartial(graph, node) || graph.op(node) == Op.CURVE
          ? copyOf(node)
          : builder.redo(graph, node, operands);
    }
  }

  /** The objective with one choice for each condition, however many samples it holds for. */
  private Affine merged(Affine objective) {
    Graph built = builder.graph();
    Map<Integer, Affine.Sum[]> branches = new LinkedHashMap<>();
    Affine.Sum sum = new Affine.Sum().add(objective.constant());
    for (int term = 0; term < objective.size(); term++) {
      int node = objective.node(term);
      if (built.op(node) == Op.SELECT) {
        Affine.Sum[] both =
            branches.computeIfAbsent(
                built.operand(node, 0), x -> new Affine.Sum[] {new Affine.Sum(), new Affine.Sum()});
        both[0].add(objective.coefficient(term), built.form(built.operand(node, 1)));
        both[1].add(objective.coefficient(term), built.form(built.operand(node, 2)));
      } else {
        sum.addNode(objective.coefficient(term), node);
      }
    }
    branches.forEach(
        (condition, both) ->
            sum.add(
                builder.select(
                    Affine.of(condition),
                    Residuals.compressed(both[0].build(), builder),
                    Residuals.compressed(both[1].build(), builder))));
    return sum.build();
  }
}
