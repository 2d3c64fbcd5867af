package dev.sched.runtime.lattice;

import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Recognises the same function at different sites, so that they share one {@link Surface}. */
public final class Surfaces {
  /** Weights that agree to this many of their 52 bits count as the same. */
  private static final int MATCHED_BITS = 42;

  /** The relative difference that matching may overlook. */
  public static final double MISMATCH = Math.scalb(1.0, 2 - MATCHED_BITS);

  private final Graph graph;
  private final Interpreter interpreter;
  private final double[] values;
  private final int[] slots;
  private final Map<Shape, Surface> known = new HashMap<>();
  private final Map<Object, Integer> identities = new HashMap<>();
  private long[] words = new long[64];
  private int length;

  @SuppressWarnings("ArrayRecordComponent")
  private record Shape(long[] words) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Shape that && Arrays.equals(words, that.words);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(words);
    }
  }

  public Surfaces(Graph graph) {
    this.graph = graph;
    interpreter = new Interpreter(graph);
    values = new double[graph.size()];
    slots = new int[graph.size()];
    Arrays.fill(slots, -1);
  }

  public int count() {
    return known.size();
  }

  /** The surface of a sum of nodes over a site's variables. */
  public Surface of(Affine sum, int[] variables) {
    int[] nodes = collect(sum, variables);
    length = 0;
    write(variables.length);
    for (int slot = variables.length; slot < nodes.length; slot++) {
      describe(nodes[slot]);
    }
    for (int term = 0; term < sum.size(); term++) {
      write(slots[sum.node(term)]);
      long bits = Double.doubleToLongBits(sum.coefficient(term));
      write((bits + (1L << (51 - MATCHED_BITS))) >> (52 - MATCHED_BITS));
    }
    Surface surface =
        known.computeIfAbsent(
            new Shape(Arrays.copyOf(words, length)),
            shape -> new Surface(graph, interpreter, values, variables.length, nodes, sum));
    for (int node : nodes) {
      slots[node] = -1;
    }
    return surface;
  }

  /** The variables, then the nodes below the sum in the graph's order; each is given its slot. */
  private int[] collect(Affine sum, int[] variables) {
    List<Integer> found = new ArrayList<>();
    for (int variable : variables) {
      visit(variable, found);
    }
    for (int term = 0; term < sum.size(); term++) {
      visit(sum.node(term), found);
    }
    for (int at = 0; at < found.size(); at++) {
      for (int position = 0; position < graph.arity(found.get(at)); position++) {
        visit(graph.operand(found.get(at), position), found);
      }
    }
    int[] nodes = found.stream().mapToInt(Integer::intValue).toArray();
    Arrays.sort(nodes, variables.length, nodes.length);
    for (int slot = 0; slot < nodes.length; slot++) {
      slots[nodes[slot]] = slot;
    }
    return nodes;
  }

  private void visit(int node, List<Integer> found) {
    if (slots[node] < 0) {
      slots[node] = found.size();
      found.add(node);
    }
  }

  private void describe(int node) {
    write(identity(graph.op(node)));
    write(graph.arity(node));
    for (int position = 0; position < graph.arity(node); position++) {
      write(slots[graph.operand(node, position)]);
    }
    switch (graph.op(node)) {
      case AFFINE -> {
        write(Double.doubleToLongBits(graph.constant(node)));
        for (int position = 0; position < graph.arity(node); position++) {
          write(Double.doubleToLongBits(graph.coefficient(node, position)));
        }
      }
      case POWER -> write(Double.doubleToLongBits(graph.exponent(node)));
      case FUNCTION -> write(identity(graph.function(node)));
      case CURVE -> write(identity(graph.curve(node)));
      case MAPPING -> {
        write(identity(graph.mapping(node)));
        write(graph.output(node));
      }
      default -> {}
    }
  }

  private int identity(Object shared) {
    return identities.computeIfAbsent(shared, fresh -> identities.size());
  }

  private void write(long word) {
    if (length == words.length) {
      words = Arrays.copyOf(words, 2 * length);
    }
    words[length++] = word;
  }
}
