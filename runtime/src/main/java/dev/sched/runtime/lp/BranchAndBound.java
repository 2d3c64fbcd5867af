package dev.sched.runtime.lp;

import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Status;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound over any back end's LPs: best first with plunging, and pseudocosts. A node whose
 * LP fails keeps its parent's bound, so that numerical trouble never passes for proof. It has no
 * cuts and no presolve, which makes it the quicker way for a small program with a tight relaxation.
 */
public final class BranchAndBound {
  private static final double WHOLE = 1e-7;

  /** A column's range, on top of those of the parents. */
  private record Node(
      @Nullable Node parent, int column, double lower, double upper, double bound, double step) {}

  private final LpBackend backend;
  private final LinearProgram program;
  private final MilpRequest request;
  private final Control control;
  private final int[] integers;
  private final FreeRounding rounding;
  private final PriorityQueue<Node> open =
      new PriorityQueue<>(Comparator.comparingDouble(Node::bound));
  private final double[][] gains;
  private final int[][] trials;
  private double @Nullable [] best;
  private double objective = Double.POSITIVE_INFINITY;
  private double closedBound = Double.POSITIVE_INFINITY;
  private long nodes;

  public BranchAndBound(
      LpBackend backend, LinearProgram program, MilpRequest request, Control control) {
    this.backend = backend;
    this.program = program;
    this.request = request;
    this.control = control;
    this.integers = program.integerColumns();
    this.rounding = new FreeRounding(program, SparseMatrix.byColumn(program));
    this.gains = new double[2][program.columns()];
    this.trials = new int[2][program.columns()];
  }

  /** Whether the point is whole where it must be, and meets all rows and bounds. */
  public static boolean isSolution(LinearProgram program, double[] point) {
    for (int column : program.integerColumns()) {
      if (!(Math.abs(point[column] - Math.rint(point[column])) <= WHOLE)) {
        return false;
      }
    }
    return program.violation(point) <= 1e-6;
  }

  public MilpSolution solve() {
    try (LpSession session = backend.open(program)) {
      return solve(session);
    }
  }

  /** Searches in a session that holds the program, and leaves the session's bounds changed. */
  public MilpSolution solve(LpSession session) {
    session.preferShortSolves();
    double[] start = request.start();
    if (start != null && isSolution(program, start)) {
      keep(start.clone());
    }
    Node node = new Node(null, -1, 0, 0, Double.NEGATIVE_INFINITY, 0);
    while (node != null && !isDone()) {
      Node child = null;
      if (request.closes(objective, node.bound())) {
        closedBound = Math.min(closedBound, node.bound());
      } else {
        restrict(session, node);
        LpSolution solution = session.solve(control);
        if (solution.state() == LpSolution.State.UNBOUNDED && nodes == 0) {
          return Recession.decide(backend, program, control);
        }
        nodes++;
        child = expand(node, solution, session.program());
      }
      node = child == null ? open.poll() : child;
      control.report(new Control.Progress(objective, bound(node), nodes));
    }
    double bound = bound(node);
    if (best == null) {
      return bound == Double.POSITIVE_INFINITY
          ? MilpSolution.infeasible(nodes)
          : MilpSolution.unknown(bound, nodes);
    }
    Status status = request.closes(objective, bound) ? Status.OPTIMAL : Status.FEASIBLE;
    return new MilpSolution(status, best, objective, bound, nodes);
  }

  private boolean isDone() {
    return control.shouldStop() || nodes >= request.nodeLimit() || objective <= request.target();
  }

  private double bound(@Nullable Node current) {
    double bound = Math.min(objective, closedBound);
    Node next = open.peek();
    bound = next == null ? bound : Math.min(bound, next.bound());
    return current == null ? bound : Math.min(bound, current.bound());
  }

  private void restrict(LpSession session, Node node) {
    double[] lowers = program.lowers();
    double[] uppers = program.uppers();
    for (int column : integers) {
      lowers[column] = Math.ceil(lowers[column] - WHOLE);
      uppers[column] = Math.floor(uppers[column] + WHOLE);
    }
    for (Node at = node; at != null && at.column() >= 0; at = at.parent()) {
      lowers[at.column()] = Math.max(lowers[at.column()], at.lower());
      uppers[at.column()] = Math.min(uppers[at.column()], at.upper());
    }
    for (int column : integers) {
      if (lowers[column] != session.program().lower(column)
          || uppers[column] != session.program().upper(column)) {
        session.setBounds(column, lowers[column], uppers[column]);
      }
    }
  }

  /** Closes or splits a solved node, and returns the child to plunge into. */
  private @Nullable Node expand(Node node, LpSolution solution, LinearProgram restricted) {
    if (!solution.isOptimal()) {
      if (solution.state() != LpSolution.State.INFEASIBLE) {
        closedBound = Math.min(closedBound, node.bound());
      }
      return null;
    }
    double bound = Math.max(node.bound(), solution.objective());
    if (node.column() >= 0) {
      int side = node.step() > 0 ? 1 : 0;
      gains[side][node.column()] += (bound - node.bound()) / Math.abs(node.step());
      trials[side][node.column()]++;
    }
    double[] point = rounding.apply(solution.values(), WHOLE / 100);
    int column = choose(point, restricted);
    if (column < 0) {
      keep(point);
    }
    if (column < 0 || request.closes(objective, bound)) {
      closedBound = Math.min(closedBound, bound);
      return null;
    }
    double value = point[column];
    double floor = Math.floor(value);
    Node down = new Node(node, column, Double.NEGATIVE_INFINITY, floor, bound, floor - value);
    Node up = new Node(node, column, floor + 1, Double.POSITIVE_INFINITY, bound, floor + 1 - value);
    boolean upFirst = value - floor >= 0.5;
    open.add(upFirst ? down : up);
    return upFirst ? up : down;
  }

  private int choose(double[] point, LinearProgram restricted) {
    double totalGain = 1e-6;
    int totalTrials = 1;
    for (int column : integers) {
      totalGain += gains[0][column] + gains[1][column];
      totalTrials += trials[0][column] + trials[1][column];
    }
    double mean = totalGain / totalTrials;
    int chosen = -1;
    double bestScore = -1;
    for (int column : integers) {
      double value =
          Math.max(restricted.lower(column), Math.min(restricted.upper(column), point[column]));
      double fraction = value - Math.floor(value);
      if (Math.min(fraction, 1 - fraction) > WHOLE) {
        double score = fraction * (1 - fraction) * rate(0, column, mean) * rate(1, column, mean);
        if (score > bestScore) {
          bestScore = score;
          chosen = column;
        }
      }
    }
    return chosen;
  }

  private double rate(int side, int column, double mean) {
    int count = trials[side][column];
    return count == 0 ? mean : Math.max(1e-3 * mean, gains[side][column] / count);
  }

  private void keep(double[] point) {
    double value = program.objective(point);
    if (value < objective) {
      objective = value;
      best = point;
    }
  }
}
