package dev.sched.runtime.eval;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.interval.Power;
import dev.sched.runtime.interval.Univariate;
import java.util.Arrays;

/**
 * McCormick's relaxations in the space of the variables, with subgradients. For each sign s, a node
 * gets a convex function below s * node, made of a plane in its operands' relaxations. An instance
 * serves one thread and allocates nothing.
 */
public final class McCormick {
  private static final Power RECIPROCAL = new Power(-1);

  private final Graph graph;
  private final double[] lower;
  private final double[] upper;
  private final Univariate[] functions;

  /** Indexed by {@link #side}: the convex relaxation, and the negated concave one. */
  private final double[] floors;

  private final double[] slopes;
  private final double[] adjoints;
  private final Support support = new Support();
  private double foundSlope;

  /** The bounds, one pair per node, stay the caller's, who may change them between sweeps. */
  public McCormick(Graph graph, double[] lower, double[] upper) {
    this.graph = graph;
    this.lower = lower;
    this.upper = upper;
    floors = new double[2 * graph.size()];
    adjoints = new double[floors.length];
    slopes = new double[2 * graph.edges()];
    functions = new Univariate[graph.size()];
    Arrays.setAll(
        functions,
        node ->
            switch (graph.op(node)) {
              case FUNCTION -> graph.function(node);
              case POWER -> new Power(graph.exponent(node));
              default -> RECIPROCAL;
            });
  }

  /** Relaxes one node, after its operands. */
  public void relax(int node, double[] point) {
    switch (graph.op(node)) {
      case VARIABLE -> variable(node, point[graph.variable(node)]);
      case AFFINE -> affine(node);
      case PRODUCT -> product(node, graph.operand(node, 0), graph.operand(node, 1));
      case QUOTIENT -> quotient(node, graph.operand(node, 0), graph.operand(node, 1));
      case FUNCTION, POWER, CURVE -> univariate(node, graph.operand(node, 0));
      case MAX -> max(node);
      case SELECT -> select(node);
      case MAPPING -> {
        flat(node, 1);
        flat(node, -1);
      }
    }
  }

  /** After a sweep: the value of the form's convex relaxation, and a subgradient of it. */
  public double below(Affine form, double[] subgradient) {
    Arrays.fill(adjoints, 0);
    double value = form.constant();
    for (int term = 0; term < form.size(); term++) {
      value += least(form.coefficient(term), form.node(term));
      pull(form.coefficient(term), form.node(term));
    }
    for (int node = graph.size() - 1; node >= 0; node--) {
      if (graph.op(node) == Op.VARIABLE) {
        subgradient[graph.variable(node)] = adjoints[side(node, 1)] - adjoints[side(node, -1)];
      }
      for (int sign = -1; sign <= 1; sign += 2) {
        double adjoint = adjoints[side(node, sign)];
        for (int position = 0; adjoint != 0 && position < graph.arity(node); position++) {
          pull(adjoint * slopes[edge(node, position, sign)], graph.operand(node, position));
        }
      }
    }
    return value;
  }

  /** A generous allowance for the round-off in the plane that {@link #below} gave last. */
  public double roundOff() {
    double sum = 0;
    for (int node = 0; node < graph.size(); node++) {
      double weight = adjoints[side(node, 1)] + adjoints[side(node, -1)];
      sum += weight == 0 ? 0 : weight * (1 + Math.max(-lower[node], upper[node]));
    }
    return 1e-10 * sum;
  }

  /** The convex relaxation of weight * node. */
  public double least(double weight, int node) {
    return weight == 0 ? 0 : Math.abs(weight) * floors[side(node, weight)];
  }

  public void variable(int node, double value) {
    floors[side(node, 1)] = value;
    floors[side(node, -1)] = -value;
  }

  public void affine(int node) {
    for (int sign = -1; sign <= 1; sign += 2) {
      double sum = sign * graph.constant(node);
      for (int position = 0; position < graph.arity(node); position++) {
        double weight = sign * graph.coefficient(node, position);
        slopes[edge(node, position, sign)] = weight;
        sum += least(weight, graph.operand(node, position));
      }
      settle(node, sign, sum);
    }
  }

  /** s * x * y lies above s * (b * x + a * y - a * b), at two corners (a, b) of the box. */
  public void product(int node, int x, int y) {
    for (int sign = -1; sign <= 1; sign += 2) {
      flat(node, sign);
      for (int corner = -1; corner <= 1; corner += 2) {
        double a = corner > 0 ? lower[x] : upper[x];
        double b = corner == sign ? lower[y] : upper[y];
        double value = least(sign * b, x) + least(sign * a, y) - sign * a * b;
        offer(node, sign, value, sign * b, sign * a);
      }
    }
  }

  /** The product of x and 1 / y. */
  public void quotient(int node, int x, int y) {
    for (int sign = -1; sign <= 1; sign += 2) {
      flat(node, sign);
      for (int corner = -1; corner <= 1 && (lower[y] > 0 || upper[y] < 0); corner += 2) {
        double a = corner > 0 ? lower[x] : upper[x];
        double b = 1 / (corner == sign ? upper[y] : lower[y]);
        int towards = sign * a > 0 ? 1 : -1;
        double floor = towards / (towards > 0 ? upper[y] : lower[y]);
        double inverse = Math.abs(a) * compose(node, towards, y, floor);
        double value = least(sign * b, x) + inverse - sign * a * b;
        offer(node, sign, value, sign * b, Math.abs(a) * foundSlope);
      }
    }
  }

  public void univariate(int node, int x) {
    boolean acrossPole =
        functions[node] instanceof Power power
            && graph.op(node) == Op.POWER
            && power.exponent() < 0
            && lower[x] <= 0
            && upper[x] >= 0;
    for (int sign = -1; sign <= 1; sign += 2) {
      flat(node, sign);
      if (!acrossPole) {
        floors[side(node, sign)] = compose(node, sign, x, floors[side(node, sign)]);
        slopes[edge(node, 0, sign)] = foundSlope;
      }
    }
  }

  /** The least of the envelope of sign * f between the argument's two relaxations. */
  private double compose(int node, int sign, int x, double floor) {
    double best = floor;
    foundSlope = 0;
    for (int end = -1; end <= 1; end += 2) {
      double at = Math.max(lower[x], Math.min(upper[x], end * floors[side(x, end)]));
      boolean found =
          graph.op(node) == Op.CURVE
              ? support.touch(graph.curve(node), sign, lower[x], upper[x], at)
              : support.touch(functions[node], sign, lower[x], upper[x], at);
      double value = found ? support.intercept() + least(support.slope(), x) : floor;
      if (value > best) {
        best = value;
        foundSlope = support.slope();
      }
    }
    return best;
  }

  private void max(int node) {
    flat(node, -1);
    flat(node, 1);
    for (int position = 0; position < graph.arity(node); position++) {
      double rival = least(1, graph.operand(node, position));
      if (rival > floors[side(node, 1)]) {
        flat(node, 1);
        floors[side(node, 1)] = rival;
        slopes[edge(node, position, 1)] = 1;
      }
    }
    if (graph.arity(node) == 2) {
      int a = graph.operand(node, 0);
      int b = graph.operand(node, 1);
      double behind = Math.min(0, lower[a] - upper[b]);
      double ahead = Math.max(0, upper[a] - lower[b]);
      double share = ahead / (ahead - behind);
      offer(node, -1, least(-share, a) + least(share - 1, b) + share * behind, -share, share - 1);
    }
  }

  /** s * node lies above each s * branch, less what the other may undercut it by when taken. */
  private void select(int node) {
    int condition = graph.operand(node, 0);
    for (int sign = -1; sign <= 1; sign += 2) {
      flat(node, sign);
      for (int branch = 1; branch <= 2; branch++) {
        int own = graph.operand(node, branch);
        int other = graph.operand(node, 3 - branch);
        double reach =
            Math.max(0, sign > 0 ? upper[own] - lower[other] : upper[other] - lower[own]);
        double weight = branch == 1 ? reach : -reach;
        double value = least(sign, own) + least(weight, condition) - (branch == 1 ? reach : 0);
        if (value > floors[side(node, sign)]) {
          flat(node, sign);
          floors[side(node, sign)] = value;
          slopes[edge(node, 0, sign)] = weight;
          slopes[edge(node, branch, sign)] = sign;
        }
      }
    }
  }

  private void offer(int node, int sign, double value, double first, double second) {
    if (value > floors[side(node, sign)] && value < Double.POSITIVE_INFINITY) {
      floors[side(node, sign)] = value;
      slopes[edge(node, 0, sign)] = first;
      slopes[edge(node, 1, sign)] = second;
    }
  }

  private void settle(int node, int sign, double value) {
    if (value >= (sign > 0 ? lower[node] : -upper[node])) {
      floors[side(node, sign)] = value;
    } else {
      flat(node, sign);
    }
  }

  private void flat(int node, int sign) {
    floors[side(node, sign)] = sign > 0 ? lower[node] : -upper[node];
    for (int position = 0; position < graph.arity(node); position++) {
      slopes[edge(node, position, sign)] = 0;
    }
  }

  private void pull(double weight, int node) {
    adjoints[side(node, weight)] += Math.abs(weight);
  }

  private int edge(int node, int position, int sign) {
    return side(graph.firstEdge(node) + position, sign);
  }

  private static int side(int index, double sign) {
    return 2 * index + (sign > 0 ? 0 : 1);
  }
}
