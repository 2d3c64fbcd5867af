package dev.sched.compiler.lower;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.replay.Replay;
import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Problem;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The lowering and the replay share no code, so each is the other's reference. */
class LoweringTest {
  @Test
  void theGraphAndTheReplayAgreeOnRandomSchedules() {
    int[] seen = new int[2];
    for (int seed = 0; seed < 150; seed++) {
      String text = new RandomPlants(seed).text();
      Instance instance = RandomPlants.instance(text);
      Lowered lowered = Lowering.lower(instance);
      Feasibility graph = new Feasibility(lowered.problem());
      Random random = new Random(seed);
      for (int trial = 0; trial < 3; trial++) {
        Schedule schedule = randomSchedule(random, trial == 0 ? -1 : 0.01, trial == 0 ? 2 : 1.4);
        Replay replay = Replay.of(instance, schedule);
        double objective = graph.objective(withFlows(lowered, schedule), 1e-9);
        assertThat(Double.isFinite(objective))
            .as("%s%s", text, replay.violations())
            .isEqualTo(replay.feasible());
        seen[replay.feasible() ? 1 : 0]++;
        if (replay.feasible()) {
          assertThat(objective)
              .as(text)
              .isCloseTo(replay.objective(), within(1e-8 * (1 + Math.abs(objective))));
        }
      }
    }
    assertThat(seen[0]).isGreaterThan(50);
    assertThat(seen[1]).isGreaterThan(50);
  }

  @Test
  void aDelayedLagFollowsItsClosedForm() {
    Instance instance =
        RandomPlants.instance(
            """
            time 3 h step 1 h
            var u in [2, 2] once
            hw y { input u; delay 30 min; continuous per 1 h { numerator = [1]; denominator = [2, 1] } }
            minimize last(y)
            """);
    double expected = 2 * (1 - Math.exp(-1.5 / 2));
    Problem problem = Lowering.lower(instance).problem();
    assertThat(new Feasibility(problem).objective(new double[] {2}, 0))
        .isCloseTo(expected, within(1e-13));
    assertThat(Replay.of(instance, new Schedule(Map.of("u", new double[] {2}))).objective())
        .isCloseTo(expected, within(1e-13));
  }

  @ParameterizedTest
  @CsvSource({
    "if a == 0.3 then 1 else 2, 1",
    "if a > 0.3 then 1 else 2, 2",
    "if a <= 0.3 then 1 else 2, 1",
    "if a > 0.2999999 then 1 else 2, 1",
    "1 + sqrt(0.3 - a), 1"
  })
  void roundingCountsAlikeInConstantsAndInData(String expression, double expected) {
    for (String a : List.of("let a = 0.1 + 0.2", "param a = 0.1 + 0.2", "series a = [0.1 + 0.2]")) {
      Instance instance =
          RandomPlants.instance(
              "time 1 h step 1 h\nvar x in [1, 1]\n%s\nminimize sum(x * (%s))"
                  .formatted(a, expression));
      double[] point = {1};
      assertThat(new Feasibility(Lowering.lower(instance).problem()).objective(point, 0))
          .as(a)
          .isEqualTo(expected);
      assertThat(Replay.of(instance, new Schedule(Map.of("x", point))).objective())
          .as(a)
          .isEqualTo(expected);
    }
  }

  private static Schedule randomSchedule(Random random, double lowest, double highest) {
    return new Schedule(
        Map.of(
            "x", random.doubles(47, lowest, highest).toArray(),
            "y", random.doubles(10, 0.5, 2).toArray(),
            "z", random.doubles(1, -1, 1).toArray(),
            "b", random.ints(16, 0, 2).asDoubleStream().toArray(),
            "m", random.ints(47, 0, 3).asDoubleStream().toArray()));
  }

  /** The schedule's point. An arrow's flow is 1 where its source falls and its target rises. */
  private static double[] withFlows(Lowered lowered, Schedule schedule) {
    Problem problem = lowered.problem();
    double[] point = lowered.point(schedule);
    double[] known = new double[problem.graph().size()];
    for (int index = 0; index < point.length; index++) {
      known[problem.variables().get(index).node()] = Double.isNaN(point[index]) ? 0 : point[index];
    }
    int[] needed = new int[point.length];
    for (Constraint balance : problem.constraints()) {
      Affine form = balance.form();
      double missing = balance.lower() == balance.upper() ? balance.lower() - form.value(known) : 0;
      for (int term = 0; term < form.size() && missing != 0; term++) {
        if (form.coefficient(term) == missing) {
          needed[problem.graph().variable(form.node(term))]++;
        }
      }
    }
    for (int index = 0; index < point.length; index++) {
      point[index] = !Double.isNaN(point[index]) ? point[index] : needed[index] == 2 ? 1 : 0;
    }
    return point;
  }
}
