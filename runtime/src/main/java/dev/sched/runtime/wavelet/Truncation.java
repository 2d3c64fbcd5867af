package dev.sched.runtime.wavelet;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A problem with its inactive coefficients held at zero. Every constraint of the full grid stays.
 * Entries that no active wavelet tells apart form a cell, and share their nodes.
 */
public final class Truncation {
  /** What the truncated problem's variables are. */
  public enum Space {
    /** The active coefficients (Schäfer). */
    COEFFICIENTS,
    /** The cells' values, with their tight bounds; inactive coefficients tie cells (AGRAGO). */
    CONTROLS
  }

  private final Coefficients coefficients;
  private final Problem source;
  private final BitSet active;
  private final Space space;
  private final ProblemBuilder builder = new ProblemBuilder();

  /** Each variable of the source, in terms of the new variables alone. */
  private final Affine[] forms;

  /** For each new variable: its index in the source, or -1 - its coefficient's number. */
  private final List<Integer> meanings = new ArrayList<>();

  private final Affine objective;

  public Truncation(Coefficients coefficients, BitSet active, Space space) {
    this.coefficients = coefficients;
    this.source = coefficients.problem();
    this.active = active;
    this.space = space;
    forms = new Affine[source.variables().size()];
    coefficients.means().stream().forEach(this::expandBatch);
    for (int index = 0; index < forms.length; index++) {
      Variable variable = source.variables().get(index);
      if (forms[index] == null) {
        builder.origin(variable.origin());
        builder.stage(variable.stage());
        forms[index] = builder.variable(variable.lower(), variable.upper(), variable.kind());
        meanings.add(index);
      }
    }
    objective = copyGraph();
  }

  public Problem problem() {
    return builder.minimize(objective);
  }

  /** The problem with the weighted squares of some coefficients added to its objective. */
  Problem penalised(double[] weights) {
    Affine.Sum sum = new Affine.Sum().add(objective);
    for (int mean : coefficients.means().stream().toArray()) {
      Haar.Wavelet batch = coefficients.wavelet(mean);
      penalise(variables(mean), mean + 1, batch.from(), batch.to(), weights, sum);
    }
    return builder.minimize(sum.build());
  }

  /** The point of the source that a point of the truncated problem stands for. */
  public double[] lift(double[] point) {
    double[] values = new double[builder.graph().size()];
    for (int index = 0; index < point.length; index++) {
      values[builder.variable(index).node()] = point[index];
    }
    return Arrays.stream(forms).mapToDouble(form -> form.value(values)).toArray();
  }

  /** The point of the truncated problem that lies nearest to a point of the source. */
  public double[] restrict(double[] point) {
    double[] projected = coefficients.project(point, active);
    double[] values = coefficients.of(point);
    return meanings.stream().mapToDouble(at -> at >= 0 ? projected[at] : values[-1 - at]).toArray();
  }

  private int[] variables(int coefficient) {
    return coefficients.series().get(coefficients.signal(coefficient)).variables();
  }

  private void expandBatch(int mean) {
    Haar.Wavelet batch = coefficients.wavelet(mean);
    int[] variables = variables(mean);
    builder.origin(source.variables().get(variables[0]).origin());
    builder.stage(Problem.NO_STAGE);
    Affine value = space == Space.CONTROLS ? Affine.ZERO : coefficient(mean).times(batch.high());
    expand(variables, mean + 1, batch.from(), batch.to(), value);
  }

  /** Gives a stretch its forms, and returns their mean. The index is that of its own wavelet. */
  private Affine expand(int[] variables, int index, int from, int to, Affine value) {
    int next = active.nextSetBit(index);
    if (next < 0 || next >= index + to - from - 1) {
      return cell(variables, from, to, value);
    }
    Haar.Wavelet wavelet = coefficients.wavelet(index);
    int middle = wavelet.middle();
    Affine size = space == Space.COEFFICIENTS && next == index ? coefficient(index) : Affine.ZERO;
    Affine left =
        expand(variables, index + 1, from, middle, value.plus(size.times(wavelet.high())));
    Affine right =
        expand(variables, index + middle - from, middle, to, value.plus(size.times(wavelet.low())));
    if (space == Space.COEFFICIENTS) {
      return value;
    }
    if (next != index) {
      builder.require(left.minus(right), 0, 0);
    }
    return left.times(middle - from).plus(right.times(to - middle)).over(to - from);
  }

  private Affine cell(int[] variables, int from, int to, Affine value) {
    double lower = Double.NEGATIVE_INFINITY;
    double upper = Double.POSITIVE_INFINITY;
    for (int entry = from; entry < to; entry++) {
      lower = Math.max(lower, source.variables().get(variables[entry]).lower());
      upper = Math.min(upper, source.variables().get(variables[entry]).upper());
    }
    Affine form = value;
    if (space == Space.CONTROLS) {
      form = builder.variable(Math.min(lower, upper), upper);
      meanings.add(variables[from]);
    }
    if (lower > upper) {
      builder.require(Affine.ZERO, 1, 1);
    } else if (space == Space.COEFFICIENTS) {
      builder.require(builder.state(form), lower, upper);
    }
    for (int entry = from; entry < to; entry++) {
      forms[variables[entry]] = form;
    }
    return form;
  }

  /** A coefficient's variable, with the bounds that those of its entries imply. */
  private Affine coefficient(int index) {
    Haar.Wavelet wavelet = coefficients.wavelet(index);
    double lower = 0;
    double upper = 0;
    for (int entry = wavelet.from(); entry < wavelet.to(); entry++) {
      Variable variable = source.variables().get(variables(index)[entry]);
      double weight = entry < wavelet.middle() ? wavelet.high() : wavelet.low();
      lower += weight * (weight > 0 ? variable.lower() : variable.upper());
      upper += weight * (weight > 0 ? variable.upper() : variable.lower());
    }
    meanings.add(-1 - index);
    double rounding = 1e-12 * (Math.abs(lower) + Math.abs(upper));
    return builder.variable(lower - rounding, upper + rounding);
  }

  private Affine copyGraph() {
    Graph graph = source.graph();
    Affine[] copies = new Affine[graph.size()];
    builder.stage(Problem.NO_STAGE);
    for (int node = 0; node < copies.length; node++) {
      int at = node;
      builder.origin(graph.origin(node));
      copies[node] =
          graph.op(node) == Op.VARIABLE
              ? builder.state(forms[graph.variable(node)])
              : builder.redo(
                  graph,
                  node,
                  IntStream.range(0, graph.arity(node))
                      .mapToObj(i -> copies[graph.operand(at, i)])
                      .toList());
    }
    Set<List<Object>> seen = new HashSet<>();
    for (Constraint row : source.constraints()) {
      Affine form = row.form().substitute(copies);
      Affine guard = row.guard().substitute(copies);
      if (seen.add(List.of(form, guard, row.lower(), row.upper()))) {
        builder.origin(row.origin());
        builder.stage(row.stage());
        builder.requireWhen(guard, form, row.lower(), row.upper());
      }
    }
    return source.objective().substitute(copies);
  }

  /** Adds the squares within a stretch, and returns its mean as a state, which keeps rows short. */
  private Affine penalise(
      int[] variables, int index, int from, int to, double[] weights, Affine.Sum sum) {
    if (to - from == 1) {
      return forms[variables[from]];
    }
    if (to - from > 2
        && IntStream.range(index, index + to - from - 1)
            .allMatch(at -> weights[at] == weights[index])) {
      // By Parseval, this is the spread about the mean: a star, which factorises far more sparsely.
      Affine.Sum total = new Affine.Sum();
      IntStream.range(from, to).forEach(entry -> total.add(forms[variables[entry]]));
      Affine mean = builder.state(total.build().over(to - from));
      for (int entry = from; entry < to && weights[index] > 0; entry++) {
        sum.add(weights[index], builder.power(forms[variables[entry]].minus(mean), 2));
      }
      return mean;
    }
    Haar.Wavelet wavelet = coefficients.wavelet(index);
    int middle = wavelet.middle();
    Affine left = penalise(variables, index + 1, from, middle, weights, sum);
    Affine right = penalise(variables, index + middle - from, middle, to, weights, sum);
    if (weights[index] > 0) {
      double scale = wavelet.high() * (middle - from);
      sum.add(weights[index] * scale * scale, builder.power(left.minus(right), 2));
    }
    return builder.state(left.times(middle - from).plus(right.times(to - middle)).over(to - from));
  }
}
