package dev.sched.runtime.signal;

import dev.sched.runtime.collocation.Radau;
import dev.sched.runtime.graph.Affine;
import java.util.List;

/** Dynamics that are given by a step response or by a differential equation. */
public final class Responses {
  private final Signals signals;

  public Responses(Signals signals) {
    this.signals = signals;
  }

  /**
   * y[k] = sum over j of (response[j] - response[j - 1]) * input[k - j].
   *
   * @param past the input before the horizon, the latest first; the last one holds on
   */
  public Signal stepResponse(Signal input, double[] response, List<Signal> past) {
    Grid steps = signals.timeline().steps();
    signals.reserve((1L + response.length / 8) * steps.size());
    Signal held = new OverTime(signals).mean(input, steps);
    return Signal.of(
        steps,
        step -> {
          Affine.Sum sum = new Affine.Sum();
          for (int age = 0; age < response.length; age++) {
            Affine value =
                age <= step
                    ? held.at(step - age)
                    : past.get(Math.min(past.size(), age - step) - 1).at(0);
            sum.add(response[age] - (age == 0 ? 0 : response[age - 1]), value);
          }
          return sum.build();
        });
  }

  /** Ties a state, a decision at each point, to its derivative per hour by Radau collocation. */
  public void collocate(Signal state, Signal initial, Signal derivative) {
    Radau scheme = signals.timeline().scheme();
    Grid grid = state.grid();
    Signal slope = derivative.on(grid.join(derivative.grid()));
    for (int entry = 0; entry < state.size(); entry++) {
      int point = entry % scheme.points();
      int first = entry - point;
      Affine before = first == 0 ? initial.at(0) : state.at(first - 1);
      double hours = (grid.end(entry) - grid.start(entry)) / Grid.HOUR;
      Affine.Sum residual = new Affine.Sum().add(-hours, slope.at(entry));
      for (int other = 0; other < scheme.points(); other++) {
        double weight = scheme.derivative(point, other);
        residual.add(weight, state.at(first + other)).add(-weight, before);
      }
      signals.stage(grid, entry);
      signals.builder().require(residual.build(), 0, 0);
    }
  }
}
