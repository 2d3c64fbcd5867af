package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.lagrange.CoupledCurves;
import dev.sched.runtime.lagrange.DualAscent;
import dev.sched.runtime.lagrange.DualAscent.Part;
import dev.sched.runtime.relax.Blame;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Bounds a box of coupled curves by dual ascent. */
final class DualBounder implements Bounder {
  private static final int ROUNDS = 40;
  private static final int THOROUGH_ROUNDS = 300;
  private static final int PROBING_ROUNDS = 6;

  /** A variable whose values in the mix deviate by less of its range has only one mind. */
  private static final double AGREED = 0.03;

  private final Context context;
  private final List<Variable> variables;
  private final DualAscent ascent;
  private @Nullable LpBounder programs;
  private Mix last = new Mix(List.of());

  private record Mix(List<Part> parts) implements Legacy {
    @Override
    public long bytes() {
      return parts.stream().mapToLong(part -> 8L * part.point().length).sum();
    }

    double mean(int variable) {
      double sum = 0;
      double total = 0;
      for (Part part : parts) {
        sum += part.share() * part.point()[variable];
        total += part.share();
      }
      return sum / total;
    }

    double variance(int variable) {
      double mean = mean(variable);
      return parts.stream()
          .mapToDouble(part -> part.share() * Math.pow(part.point()[variable] - mean, 2))
          .sum();
    }
  }

  DualBounder(Context context, CoupledCurves curves) {
    this.context = context;
    variables = context.problem().variables();
    ascent = new DualAscent(curves);
  }

  @Override
  public Bounding bound(Box box, @Nullable Legacy legacy, boolean thorough, Progress listener) {
    List<Part> starts = legacy instanceof Mix mix ? mix.parts : List.of();
    DualAscent.Result result = ascend(box, starts, thorough ? THOROUGH_ROUNDS : ROUNDS, thorough);
    last = new Mix(result.mix());
    if (result.cheapest().length > 0) {
      listener.found(result.cheapest());
    }
    if (result.missesRows()
        && result.bound() < context.incumbent().cutoff()
        && isInfeasible(box, listener)) {
      return Bounding.only(Double.POSITIVE_INFINITY);
    }
    double[] heaviest =
        last.parts.stream().max(Comparator.comparingDouble(Part::share)).orElseThrow().point();
    double[] values = new double[box.size()];
    for (int i = 0; i < heaviest.length; i++) {
      Variable variable = variables.get(i);
      double deviation = Math.sqrt(last.variance(i));
      boolean agreed =
          !variable.isWhole() && deviation < AGREED * context.root().width(variable.node());
      values[variable.node()] = agreed ? last.mean(i) : heaviest[i];
    }
    return new Bounding(result.bound(), values, new double[0], last);
  }

  /** Prices make a narrow miss merely dear; it takes a linear program to rule it out. */
  private boolean isInfeasible(Box box, Progress listener) {
    if (programs == null) {
      programs = new LpBounder(context);
    }
    return programs.bound(box, null, false, listener).bound() == Double.POSITIVE_INFINITY;
  }

  private DualAscent.Result ascend(Box box, List<Part> starts, int rounds, boolean thorough) {
    Incumbent incumbent = context.incumbent();
    return ascent.bound(
        variables.stream().map(variable -> box.get(variable.node())).toArray(Interval[]::new),
        starts,
        incumbent.cutoff(),
        bound -> {
          double tolerance =
              incumbent.tolerance(incumbent.exists() ? incumbent.objective() : bound);
          boolean far = incumbent.exists() && !thorough;
          return 0.1
              * Math.max(tolerance, far ? Math.min(10 * tolerance, incumbent.shortfall(bound)) : 0);
        },
        rounds,
        context.control());
  }

  /** The gap is owed to the variables on which the points of the mix disagree. */
  @Override
  public void blame(Box box, Bounding bounding, Blame blame) {
    double[] spreads = new double[variables.size()];
    double total = 0;
    for (int i = 0; i < spreads.length; i++) {
      double width = context.root().width(variables.get(i).node());
      spreads[i] = width > 0 ? last.variance(i) / (width * width) : 0;
      total += spreads[i];
    }
    double gap = context.incumbent().shortfall(bounding.bound());
    for (int i = 0; i < spreads.length; i++) {
      if (spreads[i] > 1e-3 * total) {
        Interval range = box.get(variables.get(i).node());
        double split = 0.7 * last.mean(i) + 0.3 * range.middle();
        blame.charge(variables.get(i).node(), gap * spreads[i] / total, split);
      }
    }
  }

  @Override
  public double probe(Box box) {
    return ascend(box, last.parts, PROBING_ROUNDS, false).bound();
  }

  @Override
  public boolean shrink(Box box, double cutoff, boolean thorough) {
    return true;
  }

  @Override
  public void close() {
    if (programs != null) {
      programs.close();
    }
  }
}
