package dev.sched.compiler.simulate;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.replay.Clock;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;

/**
 * One integration over the horizon, in hours. It restarts wherever an input jumps. The equations
 * are those of the states, and then one for each integral.
 */
final class Sweep implements OrdinaryDifferentialEquation {
  private static final double TOLERANCE = 1e-9;

  /** The shortest step, as a share of the time between two changes. */
  private static final double SHORTEST = 1e-13;

  private static final int MOST_EVALUATIONS = 3_000_000;

  /** Stands for an undefined slope: a trial step that meets it is rejected, and shortened. */
  private static final double WALL = 1e30;

  private final Instant instant;
  private final List<Definition.State> states;
  private final Horizon horizon;
  private final Clock points;
  private final Control control;
  private final double[][] samples;
  private final boolean[] undefined;
  private double[] now;
  private double begin;
  private double reached;
  private int step;
  private int sampled;
  private int evaluations;
  private int wall = -1;

  Sweep(
      Instant instant,
      List<Definition.State> states,
      double[] start,
      Horizon horizon,
      Clock points,
      Control control) {
    this.instant = instant;
    this.states = states;
    this.horizon = horizon;
    this.points = points;
    this.control = control;
    now = start.clone();
    samples = new double[states.size()][points.size()];
    undefined = new boolean[start.length];
  }

  void run() {
    double[] changes = instant.changes();
    for (int piece = 0; piece + 1 < changes.length; piece++) {
      begin = changes[piece];
      reached = begin;
      double middle = (begin + changes[piece + 1]) / 2;
      step = (int) (middle / (double) horizon.stepSeconds());
      instant.hold(middle);
      advance((changes[piece + 1] - begin) / 3600);
    }
  }

  /** A state at each of the clock's points. */
  double[] samples(int state) {
    return samples[state];
  }

  /** Where an equation ends; NaN for an integral of something that was undefined on the way. */
  double end(int equation) {
    return undefined[equation] ? Double.NaN : now[equation];
  }

  private void advance(double hours) {
    double[] absolute = new double[now.length];
    double[] relative = new double[now.length];
    Arrays.fill(relative, TOLERANCE);
    // A state's size depends on its unit, so it is taken from where it stands and where it heads.
    double[] slopes = instant.at(step, begin, now);
    for (int index = 0; index < now.length; index++) {
      double move = Double.isFinite(slopes[index]) ? Math.abs(slopes[index] * hours) : 0;
      absolute[index] = TOLERANCE * Math.min(1, Math.max(1e-3, move));
    }
    DormandPrince853Integrator integrator =
        new DormandPrince853Integrator(SHORTEST * hours, hours, absolute, relative);
    integrator.setInitialStepSize(hours / 100);
    integrator.addStepHandler(this::accept);
    evaluations = 0;
    try {
      now = integrator.integrate(this, new ODEState(0, now), hours).getPrimaryState();
    } catch (MathRuntimeException fault) {
      throw stuck(wall >= 0 ? "has no derivative" : "grows without end, or jumps");
    }
  }

  private void accept(ODEStateInterpolator move) {
    if (control.shouldStop()) {
      throw new CancellationException();
    }
    double[] state = move.getCurrentState().getPrimaryState();
    if (Arrays.stream(state, 0, states.size())
        .anyMatch(x -> !(Math.abs(x) < WALL * SHORTEST * 1e3))) {
      throw stuck(wall >= 0 ? "has no derivative" : "grows without end");
    }
    now = state;
    wall = -1;
    reached = begin + 3600 * move.getCurrentState().getTime();
    double[] slopes = instant.at(step, reached, state);
    for (int index = 0; index < now.length; index++) {
      undefined[index] |= !Double.isFinite(slopes[index]);
      if (undefined[index] && index < states.size()) {
        wall = index;
        throw stuck("has no derivative");
      }
    }
    for (; sampled < points.size() && points.end(sampled) <= reached + 1e-6; sampled++) {
      double[] at =
          move.getInterpolatedState((points.end(sampled) - begin) / 3600).getPrimaryState();
      for (int index = 0; index < samples.length; index++) {
        samples[index][sampled] = at[index];
      }
    }
  }

  @Override
  public int getDimension() {
    return now.length;
  }

  @Override
  public double[] computeDerivatives(double hours, double[] state) {
    if (++evaluations > MOST_EVALUATIONS) {
      throw stuck("is too stiff to follow");
    }
    double[] slopes = instant.at(step, begin + 3600 * hours, state);
    for (int index = 0; index < slopes.length; index++) {
      if (index < states.size() && !(Math.abs(slopes[index]) < WALL)) {
        wall = wall < 0 && Double.isNaN(slopes[index]) ? index : wall;
        // Signs that alternate keep the error estimate from taking the wall for a steady slope.
        slopes[index] = evaluations % 2 == 0 ? WALL : -WALL;
      } else if (!(Math.abs(slopes[index]) < WALL)) {
        slopes[index] = 0;
      }
    }
    return slopes;
  }

  private ModelException stuck(String complaint) {
    Definition.State state = states.get(wall >= 0 ? wall : fastest());
    String moment =
        horizon.start() == null
            ? Math.rint(reached / 0.36) / 1e4 + " h"
            : horizon.grid().label(Math.round(reached));
    return new ModelException(
        Diagnostic.error(
                "simulation-stuck",
                state.head().span(),
                "the simulation ends at " + moment + ", where `" + state.name() + "` " + complaint)
            .withHelp("check its `der` line, and what the schedule asks of it at that time"));
  }

  /** The state whose slope answers most to a change in itself. */
  private int fastest() {
    double[] slopes = instant.at(step, reached, now);
    int fastest = 0;
    double most = 0;
    for (int index = 0; index < states.size(); index++) {
      double[] moved = now.clone();
      double nudge = 1e-6 * Math.max(1e-3, Math.abs(now[index]));
      moved[index] += nudge;
      double gain = Math.abs(instant.at(step, reached, moved)[index] - slopes[index]) / nudge;
      if (!(gain <= most)) {
        most = gain;
        fastest = index;
      }
    }
    return fastest;
  }
}
