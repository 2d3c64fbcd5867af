package dev.sched.compiler.state;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Horizon;

/**
 * A horizon within a longer period, over which the model's totals run.
 *
 * @param known the seconds before the horizon that a state accounts for
 * @param counted the seconds of the period before the horizon
 * @param beyond the seconds of the period after the horizon
 */
public record Frame(Horizon horizon, long known, long counted, long beyond) {

  /** A window of a period, in seconds from its start. */
  public static Frame window(Horizon period, long from, long to) {
    return new Frame(period.part(from, to), from, from, period.seconds() - to);
  }

  /** The seconds of a cadence's first interval that lie before the horizon. */
  long before(Cadence cadence) {
    return cadence == Cadence.Plain.ONCE ? counted : Math.min(known, horizon.underWay(cadence, 0));
  }

  /** The seconds of a cadence's last interval that lie after the horizon, within the period. */
  long after(Cadence cadence) {
    if (cadence == Cadence.Plain.ONCE || beyond == 0) {
      return beyond;
    }
    long end = horizon.seconds();
    return horizon.underWay(cadence, end) == 0
        ? 0
        : horizon.part(end, end + beyond).boundaries(cadence)[1];
  }

  /** The horizon's share of what is left of the period. */
  double share() {
    return (double) horizon.seconds() / (horizon.seconds() + beyond);
  }
}
