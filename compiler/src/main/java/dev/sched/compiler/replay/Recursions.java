package dev.sched.compiler.replay;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import java.util.List;

/** Steps stores and step responses through the horizon. */
public final class Recursions {
  private Recursions() {}

  static Trace level(Evaluation values, Definition.Storage store) {
    return level(values, store, values.startLevel(store));
  }

  /** A store's level at each step's end, from the given level before the horizon. */
  public static Trace level(Evaluation values, Definition.Storage store, double start) {
    Clock steps = values.clock(Cadence.Plain.STEP);
    double[] gains = new double[steps.size()];
    for (Definition.Storage.Flow flow : store.inflows()) {
      accumulate(gains, Trace.combine(traces(values, flow), x -> x[0] * x[1]).integrals(steps));
    }
    for (Definition.Storage.Flow flow : store.outflows()) {
      accumulate(gains, Trace.combine(traces(values, flow), x -> -x[0] / x[1]).integrals(steps));
    }
    double periods = steps.hours(0) / store.lossHours();
    Trace kept =
        Trace.combine(List.of(values.of(store.loss())), x -> Math.pow(1 - x[0], periods))
            .means(steps);
    double[] levels = new double[gains.length];
    for (int step = 0; step < levels.length; step++) {
      levels[step] = (step == 0 ? start : levels[step - 1]) * kept.values()[step] + gains[step];
    }
    return new Trace(steps, levels, 0);
  }

  /**
   * The settled response to the oldest input that matters, plus the response to each move since.
   */
  static Trace response(Evaluation values, Definition.StepResponse block) {
    Clock steps = values.clock(Cadence.Plain.STEP);
    double[] response = block.response();
    int settled = response.length - 1;
    double[] input = new double[settled + steps.size()];
    for (int age = 0; age < settled; age++) {
      input[settled - 1 - age] =
          values.number(block.past().get(Math.min(age, block.past().size() - 1)));
    }
    double[] held = values.of(block.input()).means(steps).values();
    System.arraycopy(held, 0, input, settled, held.length);
    return Trace.of(
        steps,
        step -> {
          double output = response[settled] * input[step];
          for (int age = 0; age < settled; age++) {
            int moved = settled + step - age;
            output += response[age] * (input[moved] - input[moved - 1]);
          }
          return output;
        });
  }

  private static List<Trace> traces(Evaluation values, Definition.Storage.Flow flow) {
    return List.of(values.of(flow.rate()), values.of(flow.efficiency()));
  }

  private static void accumulate(double[] totals, Trace amounts) {
    for (int step = 0; step < totals.length; step++) {
      totals[step] += amounts.values()[step];
    }
  }
}
