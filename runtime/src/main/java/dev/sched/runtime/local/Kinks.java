package dev.sched.runtime.local;

import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import java.util.Arrays;

/**
 * Smooth stand-ins for MAX and CURVE nodes: first with rounded corners, so that a search can pass
 * them, then each confined to one linear piece.
 */
final class Kinks {
  private static final double MAX_ROUNDING = 0.02;
  private static final double CURVE_ROUNDING = 0.25;

  private final Structure structure;
  private final Graph graph;
  private final int[] nodes;
  private final int[] pieces;
  private final double[] widths;
  private boolean rounded;

  Kinks(Structure structure) {
    this.structure = structure;
    graph = structure.graph;
    nodes = Arrays.stream(structure.computed).filter(structure::isKink).toArray();
    pieces = new int[graph.size()];
    widths = new double[graph.size()];
  }

  boolean exist() {
    return nodes.length > 0;
  }

  /** Rounds the corners, each by a share of how far its operands move. */
  void round(double[] scales) {
    rounded = true;
    for (int node : nodes) {
      double reach = 1e-9;
      for (int position = 0; position < graph.arity(node); position++) {
        reach = Math.max(reach, scales[graph.operand(node, position)]);
      }
      widths[node] = MAX_ROUNDING * reach;
    }
  }

  /** Confines each kink to the piece that holds these values. */
  void choose(double[] values) {
    rounded = false;
    for (int node : nodes) {
      pieces[node] = pieceAt(node, values);
    }
  }

  /** Sets the bounds of the rows that keep each kink on its piece. */
  void confine(double[] lower, double[] upper) {
    for (int node : rounded ? new int[0] : nodes) {
      int row = structure.pieceRow[node];
      int piece = pieces[node];
      if (graph.op(node) == Op.MAX) {
        Arrays.fill(upper, row, row + graph.arity(node), 0);
        upper[row + piece] = Double.POSITIVE_INFINITY;
      } else {
        Curve curve = graph.curve(node);
        lower[row] = piece > 0 ? curve.x(piece) : Double.NEGATIVE_INFINITY;
        upper[row] = piece < curve.points() - 2 ? curve.x(piece + 1) : Double.POSITIVE_INFINITY;
      }
    }
  }

  /**
   * Moves to the next piece wherever the optimum presses against a corner harder than the change of
   * slope resists. Returns whether any kink moved.
   */
  boolean cross(double[] multipliers, double[] adjoints, double[] scales) {
    boolean moved = false;
    for (int node : nodes) {
      int row = structure.pieceRow[node];
      int piece = pieces[node];
      int strongest = 0;
      for (int position = 1; position < graph.arity(node); position++) {
        strongest =
            multipliers[row + position] > multipliers[row + strongest] ? position : strongest;
      }
      double press = multipliers[row + strongest];
      double reach = Math.max(scales[node], scales[graph.operand(node, strongest)]);
      int next = graph.op(node) == Op.MAX ? strongest : piece + (press > 0 ? 1 : -1);
      if (Math.abs(press) * reach < 1e-6) {
        continue;
      }
      // A MAX's adjoint includes its own rows: it is the weight left on the active operand.
      double gain = -adjoints[node];
      if (graph.op(node) == Op.CURVE) {
        Curve curve = graph.curve(node);
        boolean inside = next >= 0 && next < curve.points() - 1;
        double bend = inside ? (curve.slope(next) - curve.slope(piece)) * (next - piece) : 0;
        gain = inside ? Math.abs(press) - adjoints[node] * bend : 0;
        reach = scales[graph.operand(node, 0)];
      }
      if (gain * reach > 1e-6) {
        pieces[node] = next;
        moved = true;
      }
    }
    return moved;
  }

  double value(int node, double[] values) {
    double x = values[graph.operand(node, 0)];
    int piece = rounded ? pieceAt(node, values) : pieces[node];
    if (graph.op(node) == Op.CURVE) {
      Curve curve = graph.curve(node);
      return curve.y(piece) + curve.slope(piece) * (x - curve.x(piece)) + corner(curve, x, 0);
    }
    if (!isSoftened(node)) {
      return values[graph.operand(node, piece)];
    }
    double y = values[graph.operand(node, 1)];
    return (x + y + distance(node, values)) / 2;
  }

  void partials(int node, double[] values, double[] partials) {
    double x = values[graph.operand(node, 0)];
    int piece = rounded ? pieceAt(node, values) : pieces[node];
    if (graph.op(node) == Op.CURVE) {
      partials[0] = graph.curve(node).slope(piece) + corner(graph.curve(node), x, 1);
    } else if (isSoftened(node)) {
      partials[0] = (1 + (x - values[graph.operand(node, 1)]) / distance(node, values)) / 2;
      partials[1] = 1 - partials[0];
    } else {
      Arrays.fill(partials, 0, graph.arity(node), 0);
      partials[piece] = 1;
    }
  }

  /** The second derivative by the first operand. */
  double curvature(int node, double[] values) {
    if (graph.op(node) == Op.CURVE) {
      return corner(graph.curve(node), values[graph.operand(node, 0)], 2);
    }
    if (!isSoftened(node)) {
      return 0;
    }
    double distance = distance(node, values);
    return widths[node] * widths[node] / (2 * distance * distance * distance);
  }

  private boolean isSoftened(int node) {
    return rounded && graph.arity(node) == 2;
  }

  private double distance(int node, double[] values) {
    double apart = values[graph.operand(node, 0)] - values[graph.operand(node, 1)];
    return Math.sqrt(apart * apart + widths[node] * widths[node]);
  }

  /** A derivative of what a parabola over the nearest corner adds to the curve. */
  private double corner(Curve curve, double x, int derivative) {
    int segment = curve.segment(x);
    int point = x - curve.x(segment) < curve.x(segment + 1) - x ? segment : segment + 1;
    if (!rounded || point == 0 || point == curve.points() - 1) {
      return 0;
    }
    double width =
        CURVE_ROUNDING
            * Math.min(curve.x(point) - curve.x(point - 1), curve.x(point + 1) - curve.x(point));
    double depth = width - Math.abs(x - curve.x(point));
    double bend = depth > 0 ? (curve.slope(point) - curve.slope(point - 1)) / (2 * width) : 0;
    return switch (derivative) {
      case 0 -> bend * depth * depth / 2;
      case 1 -> bend * (point == segment ? -depth : depth);
      default -> bend;
    };
  }

  private int pieceAt(int node, double[] values) {
    if (graph.op(node) == Op.CURVE) {
      return graph.curve(node).segment(values[graph.operand(node, 0)]);
    }
    int best = 0;
    for (int position = 1; position < graph.arity(node); position++) {
      if (values[graph.operand(node, position)] > values[graph.operand(node, best)]) {
        best = position;
      }
    }
    return best;
  }
}
