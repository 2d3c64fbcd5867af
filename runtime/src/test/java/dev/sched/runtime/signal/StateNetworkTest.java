package dev.sched.runtime.signal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.signal.StateNetwork.Arrow;
import dev.sched.runtime.signal.StateNetwork.Carried;
import dev.sched.runtime.signal.StateNetwork.Cyclic;
import dev.sched.runtime.signal.StateNetwork.Fresh;
import dev.sched.runtime.signal.StateNetwork.Start;
import dev.sched.runtime.signal.StateNetwork.Stay;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The rows of a network, most of them shifted copies, against the lengths of the visits. */
class StateNetworkTest {
  private static final long STEP = 10;
  private static final List<Arrow> ARROWS = List.of(new Arrow(0, 1), new Arrow(1, 0));

  @Test
  void theRowsHoldExactlyWhereEveryVisitKeepsItsLimits() {
    int[] seen = new int[2];
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed);
      int scale = seed % 20 == 0 ? 60 : 1;
      List<Stay> stays = List.of(stay(random, scale), stay(random, scale));
      Start start =
          List.of(new Fresh(), new Cyclic(), new Carried(0, STEP * (1 + random.nextInt(2))))
              .get(seed % 3);
      List<Integer> modes = new ArrayList<>();
      boolean kept = true;
      int visits = 2 + 2 * random.nextInt(4);
      for (int visit = 0; visit < visits; visit++) {
        Stay stay = stays.get(visit % 2);
        long longest = Math.min(stay.longest(), stay.least() + 3 * STEP);
        long aim = random.nextBoolean() ? stay.least() : longest;
        long miss = random.nextInt(6) == 0 ? 2 * random.nextInt(2) - 1 : 0;
        long before = visit == 0 && start instanceof Carried carried ? carried.seconds() : 0;
        long length = Math.max(1, (aim - before) / STEP + miss);
        for (int step = 0; step < length; step++) {
          modes.add(visit % 2);
        }
        boolean open = visit == visits - 1 && !(start instanceof Cyclic);
        long seconds = before + length * STEP;
        kept &= seconds <= stay.longest() && (open || seconds >= stay.least());
      }
      assertThat(holds(stays, start, modes)).as("%s %s %s", stays, start, modes).isEqualTo(kept);
      seen[kept ? 1 : 0]++;
    }
    assertThat(seen[0]).isGreaterThan(100);
    assertThat(seen[1]).isGreaterThan(100);
  }

  private static Stay stay(Random random, int scale) {
    long least = STEP * scale * (1 + random.nextInt(3));
    return new Stay(
        least, random.nextInt(4) == 0 ? StateNetwork.UNLIMITED : least + STEP * random.nextInt(4));
  }

  /** The variables are each mode's binaries, and then each arrow's flows. */
  private static boolean holds(List<Stay> stays, Start start, List<Integer> modes) {
    int steps = modes.size();
    Signals signals = new Signals(new Timeline(steps * STEP, STEP, 0));
    new StateNetwork(signals, signals.timeline().steps(), stays, ARROWS, start);
    Problem problem = signals.minimize(signals.constant(0));
    double[] point = new double[problem.variables().size()];
    for (int step = 0; step < steps; step++) {
      point[modes.get(step) * steps + step] = 1;
    }
    int next = 2 * steps;
    for (Arrow arrow : ARROWS) {
      for (int step = start instanceof Fresh ? 1 : 0; step < steps; step++) {
        int before =
            step == 0 && start instanceof Carried ? 0 : modes.get((step + steps - 1) % steps);
        assertThat(problem.variables().get(next).stage()).isEqualTo(step);
        point[next++] = before == arrow.from() && modes.get(step) == arrow.to() ? 1 : 0;
      }
    }
    return Double.isFinite(new Feasibility(problem).objective(point, 1e-9));
  }
}
