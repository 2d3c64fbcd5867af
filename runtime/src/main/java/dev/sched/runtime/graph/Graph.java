package dev.sched.runtime.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A factorable-function graph: hash-consed nodes in flat arrays, each after its operands. Only
 * {@link ProblemBuilder} adds to it.
 */
public final class Graph {
  private static final Op[] OPS = Op.values();
  private static final double[] NO_COEFFICIENTS = {};

  private byte[] ops = new byte[64];
  private int[] starts = new int[65];
  private double[] numbers = new double[64];
  private int[] details = new int[64];
  private int[] origins = new int[64];
  private int[] operands = new int[128];
  private double[] coefficients = new double[128];

  /** Open addressing: each slot holds a hash in its upper half, and the node plus 1 below. */
  private long[] table = new long[128];

  private int size;
  private int interned;
  private final Set<Op> used = EnumSet.noneOf(Op.class);
  private final List<Object> shared = new ArrayList<>();
  private final Map<Object, Integer> sharedIndex = new HashMap<>();

  Graph() {}

  public int size() {
    return size;
  }

  /** The number of operands over all nodes. */
  public int edges() {
    return starts[size];
  }

  public Op op(int node) {
    return OPS[ops[node]];
  }

  /** The operations that occur in the graph. */
  public Set<Op> operations() {
    return Collections.unmodifiableSet(used);
  }

  public int arity(int node) {
    return starts[node + 1] - starts[node];
  }

  public int operand(int node, int position) {
    return operands[starts[node] + position];
  }

  /** The index of a node's first operand among all {@link #edges}. */
  public int firstEdge(int node) {
    return starts[node];
  }

  /** The coefficient of an AFFINE node's operand. */
  public double coefficient(int node, int position) {
    return coefficients[starts[node] + position];
  }

  /** The constant of an AFFINE node. */
  public double constant(int node) {
    return numbers[node];
  }

  /** The exponent of a POWER node; neither 0 nor 1. */
  public double exponent(int node) {
    return numbers[node];
  }

  /** The index of a VARIABLE node among the problem's variables. */
  public int variable(int node) {
    return details[node];
  }

  public Function function(int node) {
    return (Function) shared.get(details[node]);
  }

  public Curve curve(int node) {
    return (Curve) shared.get(details[node]);
  }

  /** The mapping of a MAPPING node; the same object at every step that applies it. */
  public Mapping mapping(int node) {
    return (Mapping) shared.get(details[node]);
  }

  /** Which output of its mapping a MAPPING node is. */
  public int output(int node) {
    return (int) numbers[node];
  }

  /** The builder's tag for the expression that first made this node. */
  public int origin(int node) {
    return origins[node];
  }

  /** An AFFINE node's own form, and any other node as a form of one term. */
  public Affine form(int node) {
    if (op(node) != Op.AFFINE) {
      return Affine.of(node);
    }
    Affine.Sum sum = new Affine.Sum().add(numbers[node]);
    for (int position = 0; position < arity(node); position++) {
      sum.addNode(coefficient(node, position), operand(node, position));
    }
    return sum.build();
  }

  int share(Object value) {
    Integer index = sharedIndex.get(value);
    if (index == null) {
      index = shared.size();
      shared.add(value);
      sharedIndex.put(value, index);
    }
    return index;
  }

  /** Adds the nodes of consecutive variables, and returns the first. */
  int addVariables(int firstIndex, int count, int origin) {
    int first = allocate(Op.VARIABLE, count, starts[size], origin);
    for (int index = 0; index < count; index++) {
      details[first + index] = firstIndex + index;
    }
    return first;
  }

  int intern(Op op, int[] arguments, double number, int detail, int origin) {
    return intern(op, arguments, NO_COEFFICIENTS, number, detail, origin);
  }

  int intern(Op op, int[] arguments, double[] weights, double number, int detail, int origin) {
    int hash = 31 * Arrays.hashCode(arguments) + Arrays.hashCode(weights);
    hash = ((hash * 31 + Double.hashCode(number)) * 31 + detail) * 31 + op.name().hashCode();
    hash *= 0x9E3779B9;
    hash ^= hash >>> 15;
    int mask = table.length - 1;
    int slot = hash & mask;
    for (; table[slot] != 0; slot = (slot + 1) & mask) {
      int node = (int) table[slot] - 1;
      if ((int) (table[slot] >> 32) == hash
          && op(node) == op
          && numbers[node] == number
          && details[node] == detail
          && hasOperands(node, arguments, weights)) {
        return node;
      }
    }
    int node = append(op, arguments, weights, number, detail, origin);
    table[slot] = (long) hash << 32 | (node + 1);
    if (2 * ++interned > table.length) {
      rehash();
    }
    return node;
  }

  private boolean hasOperands(int node, int[] arguments, double[] weights) {
    int from = starts[node];
    return Arrays.equals(operands, from, starts[node + 1], arguments, 0, arguments.length)
        && Arrays.equals(coefficients, from, from + weights.length, weights, 0, weights.length);
  }

  private int append(
      Op op, int[] arguments, double[] weights, double number, int detail, int origin) {
    int end = starts[size] + arguments.length;
    if (end > operands.length) {
      operands = Arrays.copyOf(operands, end + end / 2);
      coefficients = Arrays.copyOf(coefficients, end + end / 2);
    }
    System.arraycopy(arguments, 0, operands, starts[size], arguments.length);
    System.arraycopy(weights, 0, coefficients, starts[size], weights.length);
    int node = allocate(op, 1, end, origin);
    numbers[node] = number;
    details[node] = detail;
    return node;
  }

  /** Adds nodes whose operands end at the given edge, and returns the first. */
  @SuppressWarnings("EnumOrdinal")
  private int allocate(Op op, int count, int endEdge, int origin) {
    int first = size;
    size += count;
    if (size > ops.length) {
      int capacity = Math.max(size, 2 * ops.length);
      ops = Arrays.copyOf(ops, capacity);
      starts = Arrays.copyOf(starts, capacity + 1);
      numbers = Arrays.copyOf(numbers, capacity);
      details = Arrays.copyOf(details, capacity);
      origins = Arrays.copyOf(origins, capacity);
    }
    for (int node = first; node < size; node++) {
      ops[node] = (byte) op.ordinal();
      origins[node] = origin;
      starts[node + 1] = endEdge;
    }
    used.add(op);
    return first;
  }

  private void rehash() {
    long[] old = table;
    table = new long[2 * old.length];
    int mask = table.length - 1;
    for (long entry : old) {
      if (entry != 0) {
        int slot = (int) (entry >> 32) & mask;
        while (table[slot] != 0) {
          slot = (slot + 1) & mask;
        }
        table[slot] = entry;
      }
    }
  }
}
