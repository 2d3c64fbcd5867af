package dev.sched.runtime.signal;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.ProblemBuilder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A store: level = before * (1 - loss)^(step / per) + step * (e * inflow - outflow / e). */
public final class Store {
  private final Signals signals;
  private final Arithmetic math;
  private final Grid steps;
  private final List<Signal> inflows = new ArrayList<>();
  private final List<Signal> outflows = new ArrayList<>();
  private Signal netFlow;
  private Signal retained;

  public Store(Signals signals) {
    this.signals = signals;
    this.math = new Arithmetic(signals);
    this.steps = signals.timeline().steps();
    netFlow = signals.constant(0);
    retained = signals.constant(1);
  }

  public Store inflow(Signal rate, Signal efficiency) {
    inflows.add(rate);
    netFlow = math.add(netFlow, math.multiply(rate, efficiency));
    return this;
  }

  public Store outflow(Signal rate, Signal efficiency) {
    outflows.add(rate);
    netFlow = math.subtract(netFlow, math.divide(rate, efficiency));
    return this;
  }

  public Store loss(Signal share, double perHours) {
    retained = math.power(math.not(share), signals.constant(steps.hours(0) / perHours));
    return this;
  }

  /** Forbids the flows given so far to run in and out in one step. */
  public Store exclusive() {
    if (!inflows.isEmpty() && !outflows.isEmpty()) {
      Signal filling = signals.binary(steps);
      Signal zero = signals.constant(0);
      inflows.forEach(flow -> signals.require(math.not(filling), zero, flow, zero));
      outflows.forEach(flow -> signals.require(filling, zero, flow, zero));
    }
    return this;
  }

  /** The level at each step's end. Without an initial level the store is cyclic. */
  public Signal level(Signal lower, Signal upper, @Nullable Signal initial) {
    ProblemBuilder builder = signals.builder();
    OverTime time = new OverTime(signals);
    Signal gain = time.integral(netFlow, steps);
    Signal kept = time.mean(retained, steps);
    signals.stage(signals.timeline().once(), 0);
    Affine start =
        initial != null
            ? initial.at(0)
            : builder.variable(
                Math.min(lower.last().constant(), upper.last().constant()),
                upper.last().constant());
    Affine[] levels = new Affine[steps.size()];
    for (int step = 0; step < levels.length; step++) {
      Affine before = step == 0 ? start : levels[step - 1];
      levels[step] = builder.state(builder.product(kept.at(step), before).plus(gain.at(step)));
    }
    Signal level = new Signal(steps, levels, 0);
    signals.require(null, lower, level, upper);
    if (initial == null) {
      signals.stage(steps, levels.length - 1);
      builder.require(level.last().minus(start), 0, 0);
    }
    return level;
  }
}
