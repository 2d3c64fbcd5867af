package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Univariate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Some nodes as functions of one base, cut loose from their graph. The same curve at two time steps
 * gives equal tapes, so that what is learnt of one serves both.
 */
public final class Tape {
  private final Step[] steps;
  private final int[] outputs;
  private final int hash;

  /** Slot 0 holds the argument, and slot i + 1 the result of step i. */
  private static final class Step {
    private final Op op;
    private final int[] slots;
    private final double[] weights;
    private final @Nullable Object detail;

    Step(Op op, int[] slots, double[] weights, @Nullable Object detail) {
      this.op = op;
      this.slots = slots;
      this.weights = weights;
      this.detail = detail;
    }

    Univariate function() {
      return (Univariate) Objects.requireNonNull(detail);
    }

    Curve curve() {
      return (Curve) Objects.requireNonNull(detail);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Step that
          && op == that.op
          && Arrays.equals(slots, that.slots)
          && Arrays.equals(weights, that.weights)
          && Objects.equals(detail, that.detail);
    }

    @Override
    public int hashCode() {
      return 31 * (31 * Arrays.hashCode(slots) + Arrays.hashCode(weights))
          + Objects.hashCode(detail);
    }
  }

  /** The tape of these nodes, each of which is the base or depends on nothing else. */
  public Tape(Graph graph, int base, int... nodes) {
    List<Step> recorded = new ArrayList<>();
    Map<Integer, Integer> slots = new HashMap<>();
    slots.put(base, 0);
    outputs = new int[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      outputs[i] = record(graph, nodes[i], slots, recorded);
    }
    steps = recorded.toArray(new Step[0]);
    hash = 31 * Arrays.hashCode(steps) + Arrays.hashCode(outputs);
  }

  private static int record(Graph graph, int node, Map<Integer, Integer> known, List<Step> steps) {
    Integer slot = known.get(node);
    if (slot != null) {
      return slot;
    }
    Op op = graph.op(node);
    int[] slots = new int[graph.arity(node)];
    double[] weights = new double[op == Op.AFFINE ? slots.length + 1 : 0];
    for (int position = 0; position < slots.length; position++) {
      slots[position] = record(graph, graph.operand(node, position), known, steps);
    }
    for (int position = 0; position < weights.length; position++) {
      weights[position] =
          position < slots.length ? graph.coefficient(node, position) : graph.constant(node);
    }
    Object detail =
        switch (op) {
          case FUNCTION, POWER -> Operations.univariate(graph, node);
          case CURVE -> graph.curve(node);
          case PRODUCT -> Operations.isEntropy(graph, node);
          case AFFINE, QUOTIENT, MAX -> null;
          default -> throw new IllegalArgumentException("node " + node + " is no curve");
        };
    steps.add(new Step(op, slots, weights, detail));
    known.put(node, steps.size());
    return steps.size();
  }

  public int outputs() {
    return outputs.length;
  }

  /** The outputs at a point; not finite where they are undefined. */
  public double[] values(double x) {
    double[] slots = new double[steps.length + 1];
    slots[0] = x;
    for (int i = 0; i < steps.length; i++) {
      slots[i + 1] = value(steps[i], slots);
    }
    double[] values = new double[outputs.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = slots[outputs[i]];
    }
    return values;
  }

  int length() {
    return steps.length;
  }

  /** Encloses the outputs and their derivatives over an interval. */
  public Jet[] enclose(Interval x) {
    return enclose(Jet.argument(x));
  }

  /** Encloses the outputs at a point, without their derivatives. */
  public Jet[] encloseAt(double x) {
    return enclose(Jet.constant(x));
  }

  private Jet[] enclose(Jet argument) {
    Jet[] slots = new Jet[steps.length + 1];
    slots[0] = argument;
    for (int i = 0; i < steps.length; i++) {
      slots[i + 1] = jet(steps[i], slots);
    }
    Jet[] jets = new Jet[outputs.length];
    for (int i = 0; i < jets.length; i++) {
      jets[i] = slots[outputs[i]];
    }
    return jets;
  }

  private static double value(Step step, double[] slots) {
    int[] at = step.slots;
    return switch (step.op) {
      case AFFINE -> {
        double sum = step.weights[at.length];
        for (int i = 0; i < at.length; i++) {
          sum += step.weights[i] * slots[at[i]];
        }
        yield sum;
      }
      case MAX -> {
        double most = slots[at[0]];
        for (int slot : at) {
          most = Math.max(most, slots[slot]);
        }
        yield most;
      }
      case PRODUCT -> slots[at[0]] * slots[at[1]];
      case QUOTIENT -> slots[at[0]] / slots[at[1]];
      case CURVE -> step.curve().value(slots[at[0]]);
      default -> step.function().value(slots[at[0]]);
    };
  }

  private static Jet jet(Step step, Jet[] slots) {
    int[] at = step.slots;
    return switch (step.op) {
      case AFFINE -> {
        Jet sum = Jet.constant(step.weights[at.length]);
        for (int i = 0; i < at.length; i++) {
          sum = sum.plus(step.weights[i], slots[at[i]]);
        }
        yield sum;
      }
      case MAX -> {
        Jet most = slots[at[0]];
        for (int i = 1; i < at.length; i++) {
          most = most.max(slots[at[i]]);
        }
        yield most;
      }
      case PRODUCT -> {
        Jet product = slots[at[0]].times(slots[at[1]]);
        boolean entropy = Objects.equals(step.detail, true);
        yield entropy ? product.within(Operations.entropy(slots[at[0]].value())) : product;
      }
      case QUOTIENT -> slots[at[0]].over(slots[at[1]]);
      case CURVE -> slots[at[0]].through(step.curve());
      default -> slots[at[0]].through(step.function());
    };
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Tape that
        && Arrays.equals(steps, that.steps)
        && Arrays.equals(outputs, that.outputs);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
