package dev.sched.runtime.lattice;

import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.interval.Power;
import dev.sched.runtime.network.Network;
import dev.sched.runtime.network.Slab;
import java.util.HashMap;
import java.util.Map;

/** A function of a site's variables, given by the nodes of the first site that had it. */
public final class Surface {
  private static final Power RECIPROCAL = new Power(-1);

  private final Graph graph;
  private final Interpreter interpreter;
  private final double[] values;
  private final int variables;
  private final int[] nodes;
  private final Affine sum;
  private final int[][] operandSlots;
  private final int[] sumSlots;
  private final Band[] bands;
  private final Band total = new Band();
  private final Band scratch = new Band();

  Surface(
      Graph graph,
      Interpreter interpreter,
      double[] values,
      int variables,
      int[] nodes,
      Affine sum) {
    this.graph = graph;
    this.interpreter = interpreter;
    this.values = values;
    this.variables = variables;
    this.nodes = nodes;
    this.sum = sum;
    Map<Integer, Integer> slots = new HashMap<>();
    operandSlots = new int[nodes.length][];
    bands = new Band[nodes.length];
    for (int slot = 0; slot < nodes.length; slot++) {
      slots.put(nodes[slot], slot);
      bands[slot] = new Band();
      operandSlots[slot] = new int[graph.arity(nodes[slot])];
      for (int position = 0; position < operandSlots[slot].length; position++) {
        operandSlots[slot][position] = slots.getOrDefault(graph.operand(nodes[slot], position), -1);
      }
    }
    sumSlots = new int[sum.size()];
    for (int term = 0; term < sumSlots.length; term++) {
      sumSlots[term] = slots.getOrDefault(sum.node(term), -1);
    }
  }

  public double value(double[] x) {
    for (int slot = 0; slot < nodes.length; slot++) {
      values[nodes[slot]] = slot < variables ? x[slot] : interpreter.value(nodes[slot], values);
    }
    return sum.value(values);
  }

  /** Encloses the function on a box. The next call overwrites the result. */
  Band enclose(double[] lower, double[] upper) {
    for (int slot = 0; slot < nodes.length; slot++) {
      if (slot < variables) {
        bands[slot].setVariable(slot, lower[slot], upper[slot]);
      } else {
        enclose(nodes[slot], operandSlots[slot], bands[slot]);
      }
    }
    total.setConstant(0);
    for (int term = 0; term < sumSlots.length; term++) {
      Band band = bands[sumSlots[term]];
      total.add(sum.coefficient(term), band);
      total.widen(Surfaces.MISMATCH * Math.abs(sum.coefficient(term)) * band.magnitude());
    }
    return total;
  }

  private void enclose(int node, int[] operands, Band result) {
    result.setConstant(graph.op(node) == Op.AFFINE ? graph.constant(node) : 0);
    switch (graph.op(node)) {
      case AFFINE -> {
        for (int position = 0; position < operands.length; position++) {
          result.add(graph.coefficient(node, position), bands[operands[position]]);
        }
      }
      case PRODUCT -> result.setProduct(bands[operands[0]], bands[operands[1]]);
      case QUOTIENT -> {
        scratch.setImage(RECIPROCAL, bands[operands[1]]);
        result.setProduct(bands[operands[0]], scratch);
      }
      case FUNCTION -> result.setImage(graph.function(node), bands[operands[0]]);
      case POWER -> result.setImage(new Power(graph.exponent(node)), bands[operands[0]]);
      case CURVE -> result.setImage(graph.curve(node), bands[operands[0]]);
      case MAX -> {
        result.add(1, bands[operands[0]]);
        for (int position = 1; position < operands.length; position++) {
          result.raiseTo(bands[operands[position]], scratch);
        }
      }
      case MAPPING -> encloseMapping(node, operands, result);
      default -> throw new NoChain("a site holds a choice");
    }
  }

  private void encloseMapping(int node, int[] operands, Band result) {
    if (!(graph.mapping(node) instanceof Network network)) {
      throw new NoChain("a mapping has no enclosure");
    }
    double[] lower = new double[operands.length];
    double[] upper = new double[operands.length];
    for (int input = 0; input < operands.length; input++) {
      lower[input] = bands[operands[input]].lower();
      upper[input] = bands[operands[input]].upper();
    }
    Slab slab = network.slab(graph.output(node), lower, upper);
    result.setConstant(slab.centre());
    result.widen(slab.radius());
    for (int input = 0; input < operands.length; input++) {
      result.add(slab.slopes()[input], bands[operands[input]]);
      result.shift(-slab.slopes()[input] * Slab.middle(lower[input], upper[input]));
    }
  }
}
