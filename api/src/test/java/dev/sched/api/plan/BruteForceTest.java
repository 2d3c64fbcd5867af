package dev.sched.api.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.Models;
import dev.sched.api.solve.Solution;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Random plants of modes and a store, against every sequence of their modes. */
class BruteForceTest {
  private static final int MODES = 3;
  private static final int STEPS = 7;
  private static final int NO_LIMIT = 99;

  /** Mode m makes m tonnes an hour, and the demand is one. */
  private static final class Plant {
    final int[] least = new int[MODES];
    final int[] longest = new int[MODES];
    final int[] power;
    final int[] price;
    final boolean[][] arrow = new boolean[MODES][MODES];
    final boolean cyclic;
    final int before;
    final int served;
    final int capacity;
    final int startCost;

    Plant(Random random) {
      for (int mode = 0; mode < MODES; mode++) {
        least[mode] = 1 + random.nextInt(3);
        longest[mode] = random.nextBoolean() ? NO_LIMIT : least[mode] + random.nextInt(4);
        arrow[mode][(mode + 1) % MODES] = true;
        arrow[mode][(mode + 2) % MODES] = random.nextInt(3) > 0;
      }
      power = random.ints(MODES, 0, 5).toArray();
      price = random.ints(STEPS, -5, 10).toArray();
      cyclic = random.nextInt(3) == 0;
      before = cyclic ? -1 : random.nextInt(MODES + 1) - 1;
      served = before < 0 ? 0 : 1 + random.nextInt(Math.min(4, longest[before]));
      capacity = 2 + random.nextInt(4);
      startCost = random.nextInt(6);
    }

    String text() {
      StringBuilder modes = new StringBuilder();
      modes.append(
          cyclic ? "cyclic\n" : before < 0 ? "" : "initial m" + before + " for " + served + " h\n");
      for (int mode = 0; mode < MODES; mode++) {
        String stay = longest[mode] == NO_LIMIT ? ">= %d h" : "in [%d, %d] h";
        modes.append(
            "mode m%d { stay %s; made == %d t/h }\n"
                .formatted(mode, stay.formatted(least[mode], longest[mode]), mode));
        for (int next = 0; next < MODES; next++) {
          modes.append(arrow[mode][next] ? "m" + mode + " -> m" + next + "\n" : "");
        }
      }
      return """
          time %d h step 1 h
          series price = %s
          var made : t/h in [0, 2]
          modes plant {
          %s}
          storage tank : t { level in [0, %d]; initial 2; final >= 1; inflow made; outflow 1 t/h }
          minimize sum(price * match plant { m0: %d, m1: %d, m2: %d } + %d * (plant enters m2))
          """
          .formatted(
              STEPS,
              Arrays.toString(price),
              modes,
              capacity,
              power[0],
              power[1],
              power[2],
              startCost);
    }

    double optimum() {
      double best = Double.POSITIVE_INFINITY;
      int[] sequence = new int[STEPS];
      for (int code = 0; code < Math.pow(MODES, STEPS); code++) {
        for (int step = 0, rest = code; step < STEPS; step++, rest /= MODES) {
          sequence[step] = rest % MODES;
        }
        if (obeysModes(sequence)) {
          best = Math.min(best, cost(sequence));
        }
      }
      return best;
    }

    /** A cyclic sequence is walked three times, and judged from its second round on. */
    private boolean obeysModes(int[] sequence) {
      int mode = before;
      int stay = served;
      for (int step = 0; step < (cyclic ? 3 : 1) * STEPS; step++) {
        int next = sequence[step % STEPS];
        boolean judged = !cyclic || step >= STEPS;
        if (next != mode && mode >= 0 && judged && (!arrow[mode][next] || stay < least[mode])) {
          return false;
        }
        stay = next == mode ? stay + 1 : 1;
        mode = next;
        if (stay > longest[mode]) {
          return false;
        }
      }
      return true;
    }

    private double cost(int[] sequence) {
      int level = 2;
      int cost = 0;
      for (int step = 0; step < STEPS; step++) {
        int earlier = step > 0 ? sequence[step - 1] : cyclic ? sequence[STEPS - 1] : before;
        level += sequence[step] - 1;
        cost +=
            price[step] * power[sequence[step]]
                + (sequence[step] == 2 && earlier != 2 ? startCost : 0);
        if (level < (step == STEPS - 1 ? 1 : 0) || level > capacity) {
          return Double.POSITIVE_INFINITY;
        }
      }
      return cost;
    }
  }

  @Property(tries = 120, seed = "3", shrinking = ShrinkingMode.OFF)
  void theOptimumIsTheBestSequence(@ForAll long seed, @ForAll Settings.Backend backend) {
    Plant plant = new Plant(new Random(seed));
    Solution solution =
        Models.solve(plant.text(), new Settings(1e-9, 1, backend, Settings.Method.AUTO));
    double optimum = plant.optimum();
    assertThat(solution.status())
        .as(plant.text())
        .isEqualTo(Double.isFinite(optimum) ? Status.OPTIMAL : Status.INFEASIBLE);
    if (Double.isFinite(optimum)) {
      assertThat(solution.objective()).as(plant.text()).isCloseTo(optimum, within(1e-6));
    }
  }
}
