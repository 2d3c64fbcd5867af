package dev.sched.runtime.collocation;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Stages;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;

/** Solves collocation equations for their states, one time step after the other, by Newton. */
public final class Marching {
  private static final double TOLERANCE = 1e-12;
  private static final double ENOUGH = 1e-9;
  private static final int ITERATIONS = 60;
  private static final int HALVINGS = 30;

  /** More than one pass is needed only where a derivative looks ahead, as through a mean. */
  private static final int PASSES = 50;

  private final Problem problem;
  private final Graph graph;
  private final Interpreter interpreter;
  private final double[] point;
  private final double[] values;

  /** The equations of one step, their unknowns, and the nodes that change with those. */
  private record Step(List<Constraint> rows, List<Integer> unknowns, List<Integer> nodes) {
    Step() {
      this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }
  }

  private Marching(Problem problem, double[] point) {
    this.problem = problem;
    this.graph = problem.graph();
    this.interpreter = new Interpreter(graph);
    this.point = point.clone();
    this.values = new double[graph.size()];
  }

  /**
   * The point with its unknowns solved for, as far as that is possible. Bounds are ignored.
   *
   * @param equations as many in each stage as there are unknowns in it
   * @param point the known variables, and guesses for the unknowns of the first stage
   */
  public static double[] solve(
      Problem problem, List<Constraint> equations, List<Integer> unknowns, double[] point) {
    return new Marching(problem, point).run(equations, unknowns);
  }

  private double[] run(List<Constraint> equations, List<Integer> unknowns) {
    Map<Integer, Step> steps = new TreeMap<>();
    for (int index : unknowns) {
      steps.computeIfAbsent(variable(index).stage(), stage -> new Step()).unknowns().add(index);
    }
    equations.forEach(row -> steps.getOrDefault(row.stage(), new Step()).rows().add(row));
    int[] latest = Stages.latest(problem);
    for (int node = 0; node < graph.size(); node++) {
      Step step = steps.get(latest[node]);
      if (step != null) {
        step.nodes().add(node);
      }
    }
    for (int node = 0; node < graph.size(); node++) {
      evaluate(node);
    }
    for (int pass = 0; pass < PASSES; pass++) {
      Step before = null;
      boolean solved = true;
      for (Step step : steps.values()) {
        for (int at = 0; pass == 0 && before != null && at < step.unknowns().size(); at++) {
          point[step.unknowns().get(at)] = point[before.unknowns().get(at)];
        }
        solved &= newton(step);
        before = step;
      }
      if (!solved
          || equations.stream().allMatch(row -> Feasibility.violation(row, values) <= ENOUGH)) {
        break;
      }
    }
    return point;
  }

  private boolean newton(Step step) {
    double[] residuals = residuals(step);
    for (int iteration = 0; iteration < ITERATIONS && miss(step) > TOLERANCE; iteration++) {
      DecompositionSolver jacobian = jacobian(step, residuals);
      if (!jacobian.isNonSingular()) {
        break;
      }
      double[] move = jacobian.solve(new ArrayRealVector(residuals, false)).toArray();
      double[] from = step.unknowns().stream().mapToDouble(index -> point[index]).toArray();
      double before = norm(residuals);
      boolean better = false;
      for (int halving = 0; halving <= HALVINGS && !better; halving++) {
        double length = halving == HALVINGS ? 0 : Math.scalb(1.0, -halving);
        for (int at = 0; at < from.length; at++) {
          point[step.unknowns().get(at)] = length == 0 ? from[at] : from[at] - length * move[at];
        }
        residuals = residuals(step);
        better = norm(residuals) < before;
      }
      if (!better) {
        break;
      }
    }
    residuals(step);
    return miss(step) <= ENOUGH;
  }

  private DecompositionSolver jacobian(Step step, double[] residuals) {
    double[][] matrix = new double[residuals.length][step.unknowns().size()];
    for (int column = 0; column < step.unknowns().size(); column++) {
      int index = step.unknowns().get(column);
      double value = point[index];
      double nudge = 1e-7 * Math.max(1e-3, Math.abs(value));
      point[index] = value + nudge;
      double[] moved = residuals(step);
      if (!Double.isFinite(norm(moved))) {
        nudge = -nudge;
        point[index] = value + nudge;
        moved = residuals(step);
      }
      point[index] = value;
      for (int row = 0; row < moved.length; row++) {
        matrix[row][column] = (moved[row] - residuals[row]) / nudge;
      }
    }
    return new LUDecomposition(new Array2DRowRealMatrix(matrix, false), 1e-300).getSolver();
  }

  private double[] residuals(Step step) {
    step.nodes().forEach(this::evaluate);
    return step.rows().stream()
        .mapToDouble(row -> row.form().value(values) - row.lower())
        .toArray();
  }

  private double miss(Step step) {
    return step.rows().stream()
        .mapToDouble(row -> Feasibility.violation(row, values))
        .max()
        .orElse(0);
  }

  private void evaluate(int node) {
    values[node] =
        graph.op(node) == Op.VARIABLE
            ? point[graph.variable(node)]
            : interpreter.value(node, values);
  }

  private Variable variable(int index) {
    return problem.variables().get(index);
  }

  private static double norm(double[] residuals) {
    return Arrays.stream(residuals).map(x -> x * x).sum();
  }
}
