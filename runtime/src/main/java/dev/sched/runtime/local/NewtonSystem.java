package dev.sched.runtime.local;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The Newton step of the reduced space, computed in the full space: each node has a column and a
 * defining row, so a chain of states costs its length and not its square.
 */
final class NewtonSystem {
  private static final double SHIFT = 1e-8;

  /** Most damping goes where the graph is concave, so that one hard step does not slow all. */
  private static final double EVEN_DAMPING = 1e-2;

  private static final double NODE_DAMPING = 1e-4;

  private final SmoothModel model;
  private final Structure structure;
  private final Graph graph;
  private final int[] column;
  private final int columns;

  /** The rows with a varying term. */
  private final int[] rows;

  private final int firstRow;
  private final double[] diagonal;
  private final double[] damped;

  /** What each column lacks to make the nodes that read it convex, by Gershgorin. */
  private final double[] concavity;

  private final double[] deficits;
  private final double[] shifts;
  private final double[] vector;
  private final double[] curvatures;
  private final SparseLdl ldl;
  private int entry;
  private double lastDamping;

  private interface Sink {
    void put(int first, int second, double value);
  }

  NewtonSystem(SmoothModel model) {
    this.model = model;
    structure = model.structure;
    graph = structure.graph;
    column = new int[graph.size()];
    Arrays.fill(column, -1);
    int count = 0;
    int widest = 2;
    for (int node : structure.unknowns) {
      column[node] = count++;
    }
    for (int node : structure.computed) {
      column[node] = count++;
      widest = Math.max(widest, structure.isCurved(node) ? graph.arity(node) : 0);
    }
    columns = count;
    rows = IntStream.range(0, structure.rows.length).filter(this::varies).toArray();
    firstRow = columns + structure.computed.length;
    diagonal = new double[firstRow + rows.length];
    damped = new double[diagonal.length];
    vector = new double[diagonal.length];
    shifts = new double[diagonal.length];
    Arrays.fill(shifts, 0, columns, SHIFT);
    Arrays.fill(shifts, columns, shifts.length, -SHIFT);
    curvatures = new double[widest];
    deficits = new double[widest];
    concavity = new double[columns];
    IntStream.Builder firsts = IntStream.builder();
    IntStream.Builder seconds = IntStream.builder();
    assemble(
        new double[structure.rows.length],
        (first, second, value) -> {
          firsts.add(first);
          seconds.add(second);
        });
    ldl = new SparseLdl(diagonal.length, firsts.build().toArray(), seconds.build().toArray());
  }

  void reset() {
    lastDamping = 0;
  }

  /**
   * Factorises at the model's point and adjoints, damped until the step leads downhill.
   *
   * @param stiffness the barrier's curvature on each unknown
   * @param rowWeights the factor that scales each row
   * @param compliance how far each row gives per unit of its multiplier
   */
  boolean factorise(double[] stiffness, double[] rowWeights, double[] compliance) {
    Arrays.fill(diagonal, 0);
    Arrays.fill(concavity, 0);
    System.arraycopy(stiffness, 0, diagonal, 0, structure.unknowns.length);
    for (int at = 0; at < rows.length; at++) {
      diagonal[firstRow + at] = -compliance[rows[at]];
    }
    entry = 0;
    assemble(rowWeights, (first, second, value) -> ldl.setEntry(entry++, value));
    double damping = 0;
    while (ldl.fits() && damping < 1e20) {
      for (int at = 0; at < diagonal.length; at++) {
        double share = at < columns ? NODE_DAMPING : 0;
        if (at < structure.unknowns.length) {
          // Near the edge of a root's domain, curvature grows as fast as the barrier's stiffness.
          share = Math.max(1, 1e-2 * stiffness[at]);
        }
        damped[at] =
            diagonal[at] + damping * (EVEN_DAMPING * share + (at < columns ? concavity[at] : 0));
      }
      if (ldl.factorise(damped, shifts) == diagonal.length - columns) {
        lastDamping = damping > 0 ? damping : lastDamping;
        return true;
      }
      if (damping == 0) {
        damping = lastDamping == 0 ? 1e-4 : Math.max(1e-9, lastDamping / 3);
      } else {
        damping *= lastDamping == 0 ? 30 : 6;
      }
    }
    return false;
  }

  /** Replaces the right-hand sides of the unknowns and of the rows by their steps. */
  void solve(double[] unknownSide, double[] rowSide) {
    Arrays.fill(vector, 0);
    System.arraycopy(unknownSide, 0, vector, 0, structure.unknowns.length);
    for (int at = 0; at < rows.length; at++) {
      vector[firstRow + at] = rowSide[rows[at]];
    }
    ldl.solve(vector);
    System.arraycopy(vector, 0, unknownSide, 0, structure.unknowns.length);
    for (int at = 0; at < rows.length; at++) {
      rowSide[rows[at]] = vector[firstRow + at];
    }
  }

  private void assemble(double[] rowWeights, Sink sink) {
    double[] scales = model.scales;
    for (int at = 0; at < structure.computed.length; at++) {
      int node = structure.computed[at];
      double weight = scales[node] == 0 ? 0 : 1 / scales[node];
      sink.put(columns + at, column[node], -1);
      for (int position = 0; position < graph.arity(node); position++) {
        int operand = graph.operand(node, position);
        if (column[operand] >= 0) {
          double slope = model.slopes[structure.firstEdge[node] + position];
          sink.put(columns + at, column[operand], weight * slope * scales[operand]);
        }
      }
      if (structure.isCurved(node)) {
        assembleCurvature(node, sink);
      }
    }
    for (int at = 0; at < rows.length; at++) {
      Affine form = structure.rows[rows[at]];
      for (int term = 0; term < form.size(); term++) {
        int node = form.node(term);
        if (column[node] >= 0) {
          sink.put(
              firstRow + at,
              column[node],
              rowWeights[rows[at]] * form.coefficient(term) * scales[node]);
        }
      }
    }
  }

  private void assembleCurvature(int node, Sink sink) {
    Arrays.fill(deficits, 0, graph.arity(node), 0);
    for (int position = 0; position < graph.arity(node); position++) {
      int first = graph.operand(node, position);
      double weight = model.adjoints[node] * model.scales[first];
      if (weight != 0) {
        model.curvatures(node, position, curvatures);
      }
      for (int other = position; column[first] >= 0 && other < graph.arity(node); other++) {
        int second = graph.operand(node, other);
        double product = weight * model.scales[second] * curvatures[other];
        double value = Double.isFinite(product) ? product : 0;
        deficits[position] += other == position ? -value : Math.abs(value);
        deficits[other] += other == position ? 0 : Math.abs(value);
        if (first == second) {
          diagonal[column[first]] += other == position ? value : 2 * value;
        } else if (column[second] >= 0) {
          sink.put(column[first], column[second], value);
        }
      }
      if (column[first] >= 0) {
        concavity[column[first]] += Math.max(0, deficits[position]);
      }
    }
  }

  private boolean varies(int row) {
    Affine form = structure.rows[row];
    for (int term = 0; term < form.size(); term++) {
      if (structure.varying[form.node(term)]) {
        return true;
      }
    }
    return false;
  }
}
