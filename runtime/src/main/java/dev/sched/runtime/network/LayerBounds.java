package dev.sched.runtime.network;

import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.relax.Plane;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Proven bounds on every neuron's sum over one box of inputs. Each neuron is held between two
 * parallel lines, and substituting those back to the inputs tightens the layers above.
 */
final class LayerBounds {
  private static final double EPSILON = Math.ulp(1.0);

  private final List<Layer> layers;
  private final double[] boxLower;
  private final double[] boxUpper;
  private final double[] middle;
  private final double[] reach;
  private final boolean bounded;

  /** By layer and neuron: the sum's bounds, and the lines slope * sum + shift +- spread. */
  private final double[][] least;

  private final double[][] most;
  private final Arc[][] arcs;
  private final double[][] slope;
  private final double[][] shift;
  private final double[][] spread;

  /** The size of each layer's inputs. */
  private final double[][] size;

  private final Interval[] outputs;

  /** With {@code thorough}, every neuron is substituted back, at the cost of a pass each. */
  LayerBounds(List<Layer> layers, double[] lower, double[] upper, boolean thorough) {
    this.layers = layers;
    int depth = layers.size();
    int inputs = layers.get(0).inputs();
    boxLower = lower.clone();
    boxUpper = upper.clone();
    middle = new double[inputs];
    reach = new double[inputs];
    least = new double[depth][];
    most = new double[depth][];
    arcs = new Arc[depth][];
    slope = new double[depth][];
    shift = new double[depth][];
    spread = new double[depth][];
    size = new double[depth][];
    Interval[] ranges = new Interval[inputs];
    double[][] forms = new double[inputs][inputs + 2];
    boolean finite = true;
    for (int input = 0; input < inputs; input++) {
      middle[input] = Slab.middle(lower[input], upper[input]);
      reach[input] = Slab.reach(lower[input], upper[input]);
      ranges[input] = new Interval(lower[input], upper[input]);
      forms[input][input] = reach[input];
      forms[input][inputs] = middle[input];
      finite &= ranges[input].magnitude() < 1e100;
    }
    bounded = finite;
    for (int at = 0; at < depth; at++) {
      boundByIntervals(at, ranges);
      Interval[] next = new Interval[least[at].length];
      arcs[at] = new Arc[next.length];
      if (bounded) {
        forms = boundByForms(at, forms, thorough && at > 1);
      }
      for (int neuron = 0; neuron < next.length; neuron++) {
        next[neuron] = (bounded ? arcs[at][neuron] : arc(at, neuron)).image();
      }
      ranges = next;
    }
    outputs = ranges;
  }

  boolean isFor(double[] lower, double[] upper) {
    return Arrays.equals(lower, boxLower) && Arrays.equals(upper, boxUpper);
  }

  Interval range(int output) {
    return outputs[output];
  }

  Slab slab(int output) {
    if (!bounded) {
      Interval range = outputs[output];
      return new Slab(0, new double[middle.length], range.magnitude());
    }
    double[] weights = new double[outputs.length];
    weights[output] = 1;
    return substitute(layers.size() - 1, weights, null);
  }

  /** A subgradient plane of McCormick's convex relaxation of sign * output at the point. */
  @Nullable Plane plane(int output, int sign, double[] point) {
    double[] weights = new double[outputs.length];
    weights[output] = sign;
    Slab slab =
        bounded ? substitute(layers.size() - 1, weights, relaxationsAt(point)) : slab(output);
    double constant = slab.centre() - slab.radius();
    double rounding = Math.abs(constant);
    for (int input = 0; bounded && input < middle.length; input++) {
      constant -= slab.slopes()[input] * middle[input];
      rounding += Math.abs(slab.slopes()[input] * middle[input]);
    }
    constant -= (middle.length + 2) * EPSILON * rounding;
    return Double.isFinite(constant) ? new Plane(slab.slopes(), constant) : null;
  }

  private void boundByIntervals(int at, Interval[] inputs) {
    Layer layer = layers.get(at);
    least[at] = new double[layer.neurons()];
    most[at] = new double[layer.neurons()];
    size[at] = new double[inputs.length];
    for (int input = 0; input < inputs.length; input++) {
      size[at][input] = inputs[input].magnitude();
    }
    for (int neuron = 0; neuron < layer.neurons(); neuron++) {
      double low = layer.bias[neuron];
      double high = low;
      double lowSize = Math.abs(low);
      double highSize = lowSize;
      for (int input = 0; input < inputs.length; input++) {
        double weight = layer.weights[neuron][input];
        if (weight != 0) {
          double a = weight * (weight > 0 ? inputs[input].lower() : inputs[input].upper());
          double b = weight * (weight > 0 ? inputs[input].upper() : inputs[input].lower());
          low += a;
          high += b;
          lowSize += Math.abs(a);
          highSize += Math.abs(b);
        }
      }
      low -= (inputs.length + 2) * EPSILON * lowSize;
      high += (inputs.length + 2) * EPSILON * highSize;
      least[at][neuron] = Double.isNaN(low) ? Double.NEGATIVE_INFINITY : low;
      most[at][neuron] = Double.isNaN(high) ? Double.POSITIVE_INFINITY : high;
    }
  }

  /** A form holds the swing owed to each input, then a centre, then a radius. */
  private double[][] boundByForms(int at, double[][] forms, boolean thorough) {
    Layer layer = layers.get(at);
    int inputs = middle.length;
    slope[at] = new double[layer.neurons()];
    shift[at] = new double[layer.neurons()];
    spread[at] = new double[layer.neurons()];
    double[][] next = new double[layer.neurons()][inputs + 2];
    for (int neuron = 0; neuron < next.length; neuron++) {
      double[] form = next[neuron];
      double swing = sum(layer, neuron, forms, form);
      tighten(at, neuron, form[inputs], swing);
      if (thorough) {
        Slab slab = substitute(at - 1, layer.weights[neuron], null);
        swing = slab.radius() + 2 * EPSILON * Math.abs(layer.bias[neuron]);
        for (int input = 0; input < inputs; input++) {
          swing += Math.abs(slab.slopes()[input]) * reach[input];
        }
        tighten(at, neuron, slab.centre() + layer.bias[neuron], swing);
      }
      fitLines(at, neuron);
      for (int term = 0; term <= inputs; term++) {
        form[term] *= slope[at][neuron];
      }
      form[inputs] += shift[at][neuron];
      form[inputs + 1] = Math.abs(slope[at][neuron]) * form[inputs + 1] + spread[at][neuron];
    }
    return next;
  }

  /** Writes the form of a neuron's sum, and returns how far it may lie from its centre. */
  private double sum(Layer layer, int neuron, double[][] forms, double[] form) {
    int inputs = middle.length;
    double magnitude = Math.abs(layer.bias[neuron]);
    form[inputs] = layer.bias[neuron];
    for (int source = 0; source < forms.length; source++) {
      double weight = layer.weights[neuron][source];
      double[] other = forms[source];
      for (int term = 0; term <= inputs; term++) {
        double product = weight * other[term];
        form[term] += product;
        magnitude += Math.abs(product);
      }
      form[inputs + 1] += Math.abs(weight) * other[inputs + 1];
    }
    form[inputs + 1] += (forms.length + 8) * EPSILON * (magnitude + form[inputs + 1]);
    double swing = form[inputs + 1];
    for (int term = 0; term < inputs; term++) {
      swing += Math.abs(form[term]);
    }
    return swing;
  }

  private void tighten(int at, int neuron, double centre, double swing) {
    double safe = swing + (middle.length + 4) * EPSILON * (Math.abs(centre) + swing);
    if (Double.isFinite(safe)) {
      least[at][neuron] = Math.max(least[at][neuron], centre - safe);
      most[at][neuron] = Math.min(most[at][neuron], centre + safe);
    }
  }

  private Arc arc(int at, int neuron) {
    return Arc.of(layers.get(at).activation(neuron), least[at][neuron], most[at][neuron]);
  }

  private void fitLines(int at, int neuron) {
    Arc arc = arc(at, neuron);
    double chord = arc.chord();
    double below = arc.offset(1, chord);
    double above = -arc.offset(-1, chord);
    arcs[at][neuron] = arc;
    slope[at][neuron] = chord;
    shift[at][neuron] = (below + above) / 2;
    spread[at][neuron] = (above - below) / 2;
  }

  /**
   * Expresses a weighted sum of one layer's outputs in the inputs. Given relaxations at a point, it
   * takes the envelopes' lines there, and only the slab's lower side holds.
   */
  private Slab substitute(int top, double[] topWeights, double @Nullable [][][] relaxations) {
    double[] weights = topWeights;
    double centre = 0;
    double radius = 0;
    double magnitude = 0;
    int terms = middle.length + 8;
    for (int at = top; at >= 0; at--) {
      Layer layer = layers.get(at);
      double[] below = new double[layer.inputs()];
      terms += 2 * weights.length;
      for (int neuron = 0; neuron < weights.length; neuron++) {
        double weight = weights[neuron];
        if (weight == 0) {
          continue;
        }
        double gain = slope[at][neuron];
        double offset = shift[at][neuron];
        if (relaxations == null) {
          radius += Math.abs(weight) * spread[at][neuron];
        } else {
          int sign = weight > 0 ? 1 : -1;
          gain = slopeAt(at, neuron, sign, relaxations[at][neuron]);
          offset = sign * arcs[at][neuron].offset(sign, gain);
        }
        double factor = weight * gain;
        centre += weight * offset + factor * layer.bias[neuron];
        magnitude += Math.abs(weight * offset) + Math.abs(factor * layer.bias[neuron]);
        double[] row = layer.weights[neuron];
        for (int input = 0; input < row.length; input++) {
          below[input] += factor * row[input];
          magnitude += Math.abs(factor * row[input]) * size[at][input];
        }
      }
      weights = below;
    }
    for (int input = 0; input < middle.length; input++) {
      centre += weights[input] * middle[input];
    }
    return new Slab(centre, weights, radius + terms * EPSILON * (magnitude + radius));
  }

  /** By layer and neuron, the convex and the concave relaxation of its sum at the point. */
  private double[][][] relaxationsAt(double[] point) {
    double[][][] sums = new double[layers.size()][][];
    double[] under = point;
    double[] over = point;
    for (int at = 0; at < sums.length; at++) {
      Layer layer = layers.get(at);
      sums[at] = new double[layer.neurons()][];
      double[] nextUnder = new double[layer.neurons()];
      double[] nextOver = new double[layer.neurons()];
      for (int neuron = 0; neuron < layer.neurons(); neuron++) {
        double low = layer.bias[neuron];
        double high = low;
        for (int input = 0; input < layer.inputs(); input++) {
          double weight = layer.weights[neuron][input];
          low += weight * (weight > 0 ? under : over)[input];
          high += weight * (weight > 0 ? over : under)[input];
        }
        Interval bounds = new Interval(least[at][neuron], most[at][neuron]);
        sums[at][neuron] = new double[] {bounds.clamp(low), bounds.clamp(high)};
        nextUnder[neuron] = envelopeAt(at, neuron, 1, sums[at][neuron]);
        nextOver[neuron] = envelopeAt(at, neuron, -1, sums[at][neuron]);
      }
      under = nextUnder;
      over = nextOver;
    }
    return sums;
  }

  private double envelopeAt(int at, int neuron, int sign, double[] sum) {
    double gain = slopeAt(at, neuron, sign, sum);
    return gain * sum[gain * sign > 0 ? 0 : 1] + sign * arcs[at][neuron].offset(sign, gain);
  }

  private double slopeAt(int at, int neuron, int sign, double[] sum) {
    return arcs[at][neuron].envelopeSlope(sign, sum[sign > 0 ? 0 : 1]);
  }
}
