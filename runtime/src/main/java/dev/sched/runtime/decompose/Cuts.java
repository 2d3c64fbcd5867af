package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.LinearProgram;
import java.util.Arrays;

/** Chooses where to cut the horizon into slots. */
final class Cuts {
  private Cuts() {}

  /**
   * The first period of each slot of about the length, and then the end. A cut costs nothing where
   * all that crosses it rests at a bound, as an empty store does, so each is moved to where the
   * crossing columns have the least room, weighted by the price that the future pays for them.
   */
  static int[] choose(Staged staged, Relaxation relaxation, int length) {
    int periods = staged.periods();
    double[] room = room(staged, relaxation);
    int count = Math.max(1, Math.round((float) periods / length));
    int reach = (periods / count - 1) / 2;
    int[] cuts = new int[count + 1];
    for (int slot = 1; slot < count; slot++) {
      int even = (int) ((long) slot * periods / count);
      cuts[slot] = even;
      for (int cut = even - reach; cut <= even + reach; cut++) {
        double distance = 1 + (double) Math.abs(cut - even) / length;
        double held = 1 + (double) Math.abs(cuts[slot] - even) / length;
        cuts[slot] = distance * room[cut] < held * room[cuts[slot]] ? cut : cuts[slot];
      }
    }
    cuts[count] = periods;
    return cuts;
  }

  private static double[] room(Staged staged, Relaxation relaxation) {
    LinearProgram program = staged.program;
    double[] room = new double[staged.periods() + 1];
    for (int column : staged.columns(0, staged.periods())) {
      double value = relaxation.values()[column];
      double distance = Math.min(value - program.lower(column), program.upper(column) - value);
      distance = Double.isFinite(distance) ? distance : Math.abs(value);
      for (int at = staged.byColumn.starts()[column];
          at < staged.byColumn.starts()[column + 1];
          at++) {
        int row = staged.byColumn.indices()[at];
        if (staged.rowPeriod(row) > staged.columnPeriod(column)) {
          double worth =
              distance * Math.abs(relaxation.duals()[row] * staged.byColumn.values()[at]);
          room[staged.columnPeriod(column) + 1] += worth;
          room[staged.rowPeriod(row) + 1] -= worth;
        }
      }
    }
    Arrays.parallelPrefix(room, Double::sum);
    return Arrays.stream(room).map(sum -> Math.max(0, sum) + 1e-6).toArray();
  }
}
