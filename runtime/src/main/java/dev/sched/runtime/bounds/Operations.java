package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Power;
import dev.sched.runtime.interval.Rounding;
import dev.sched.runtime.interval.Univariate;

/** The range of each kind of node, given the ranges of its operands. */
public final class Operations {
  private Operations() {}

  /** The function of a FUNCTION or POWER node. */
  public static Univariate univariate(Graph graph, int node) {
    return graph.op(node) == Op.POWER ? new Power(graph.exponent(node)) : graph.function(node);
  }

  public static Interval range(Graph graph, int node, Box box) {
    if (graph.op(node) == Op.VARIABLE || graph.op(node) == Op.AFFINE) {
      return graph.op(node) == Op.VARIABLE ? box.get(node) : sum(graph, node, box);
    }
    Interval first = box.get(graph.operand(node, 0));
    return switch (graph.op(node)) {
      case PRODUCT -> {
        Interval product = first.times(box.get(graph.operand(node, 1)));
        yield isEntropy(graph, node) ? product.intersect(entropy(first)) : product;
      }
      case QUOTIENT -> first.over(box.get(graph.operand(node, 1)));
      case CURVE -> range(graph.curve(node), first);
      case MAX -> {
        Interval most = first;
        for (int position = 1; position < graph.arity(node); position++) {
          most = most.max(box.get(graph.operand(node, position)));
        }
        yield most;
      }
      case SELECT ->
          (mayHold(first) ? box.get(graph.operand(node, 1)) : Interval.EMPTY)
              .hull(mayFail(first) ? box.get(graph.operand(node, 2)) : Interval.EMPTY);
      case MAPPING -> mapped(graph, node, box);
      default -> univariate(graph, node).range(first);
    };
  }

  /** Whether the node is undefined for some values of its operands. */
  public static boolean isPartial(Graph graph, int node) {
    return switch (graph.op(node)) {
      case FUNCTION, POWER -> !univariate(graph, node).isSmoothOn(Interval.ENTIRE);
      case QUOTIENT -> true;
      default -> false;
    };
  }

  /** Whether a condition, which is 0 or 1, can be 1. */
  public static boolean mayHold(Interval condition) {
    return condition.upper() > 0.5;
  }

  public static boolean mayFail(Interval condition) {
    return condition.lower() <= 0.5;
  }

  /** Whether a product is x log x, which stays bounded where its second factor does not. */
  static boolean isEntropy(Graph graph, int product) {
    int second = graph.operand(product, 1);
    return graph.op(second) == Op.FUNCTION
        && graph.function(second) == Function.LOG
        && graph.operand(second, 0) == graph.operand(product, 0);
  }

  /** The range of x log x, which is convex, with its least value at 1/e and 0 as its limit at 0. */
  static Interval entropy(Interval x) {
    Interval ends = entropyAt(x.lower()).hull(entropyAt(x.upper()));
    double bottom = Math.exp(-1);
    return x.contains(bottom) ? ends.hull(Interval.around(-bottom, -bottom)) : ends;
  }

  private static Interval entropyAt(double x) {
    return x <= 0 ? Interval.ZERO : Interval.around(x * Math.log(x), x * Math.log(x));
  }

  public static Interval range(Curve curve, Interval argument) {
    Interval x = argument.intersect(domain(curve));
    if (x.isEmpty()) {
      return Interval.EMPTY;
    }
    Interval range = at(curve, x.lower()).hull(at(curve, x.upper()));
    for (int point = curve.segment(x.lower()) + 1; point <= curve.segment(x.upper()); point++) {
      range = range.hull(Interval.of(curve.y(point)));
    }
    return range;
  }

  /** Encloses the points of x at which the curve has a value in y. */
  static Interval preimage(Curve curve, Interval y, Interval x) {
    Interval found = Interval.EMPTY;
    for (int segment = curve.segment(x.lower()); segment <= curve.segment(x.upper()); segment++) {
      double slack = error(curve, segment);
      Interval rise = y.plus(new Interval(-slack, slack)).plus(-curve.y(segment));
      Interval run = Interval.ENTIRE.factorOf(rise, Interval.of(curve.slope(segment)));
      Interval span =
          new Interval(
              segment == 0 ? x.lower() : curve.x(segment),
              segment == curve.points() - 2 ? x.upper() : curve.x(segment + 1));
      found = found.hull(run.plus(curve.x(segment)).intersect(span).intersect(x));
    }
    return found;
  }

  /** The curve's range of arguments, and the little by which a constraint may miss it. */
  private static Interval domain(Curve curve) {
    double slack = 1e-9 * Math.max(Math.abs(curve.lower()), Math.abs(curve.upper()));
    return new Interval(curve.lower() - slack, curve.upper() + slack);
  }

  private static Interval at(Curve curve, double x) {
    int segment = curve.segment(x);
    if (x == curve.x(segment) || x == curve.x(segment + 1)) {
      return Interval.of(curve.y(x == curve.x(segment) ? segment : segment + 1));
    }
    double slack = error(curve, segment);
    return new Interval(curve.value(x) - slack, curve.value(x) + slack);
  }

  private static double error(Curve curve, int segment) {
    return 8 * Rounding.EPSILON * (Math.abs(curve.y(segment)) + Math.abs(curve.y(segment + 1)));
  }

  private static Interval sum(Graph graph, int node, Box box) {
    double least = graph.constant(node);
    double most = least;
    for (int position = 0; position < graph.arity(node); position++) {
      double weight = graph.coefficient(node, position);
      int operand = graph.operand(node, position);
      double low = weight > 0 ? box.lower(operand) : box.upper(operand);
      double high = weight > 0 ? box.upper(operand) : box.lower(operand);
      least = Rounding.addDown(least, Rounding.timesDown(weight, low));
      most = Rounding.addUp(most, Rounding.timesUp(weight, high));
    }
    return new Interval(least, most);
  }

  private static Interval mapped(Graph graph, int node, Box box) {
    if (!(graph.mapping(node) instanceof BoundedMapping mapping)) {
      return Interval.ENTIRE;
    }
    double[] lower = new double[graph.arity(node)];
    double[] upper = new double[lower.length];
    for (int position = 0; position < lower.length; position++) {
      lower[position] = box.lower(graph.operand(node, position));
      upper[position] = box.upper(graph.operand(node, position));
    }
    return mapping.range(graph.output(node), lower, upper);
  }
}
