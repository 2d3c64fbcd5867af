package dev.sched.api.solve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.api.Models;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Schedule;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A solver that claims too much is not believed. */
class JudgeTest {
  private final Instance instance =
      new Binder()
          .bind(Models.load("var x in [0, 9]\nrequire cap: x <= 5\nmaximize 2 * x").model());
  private final Judge judge = new Judge(instance, Settings.ofGap(1e-4));

  private Solution claim(Status status, double[] point, double objective, double bound) {
    Outcome outcome = new Outcome(status, point, -objective, -bound, List.of(), "highs", 0);
    return judge.decide(Lowering.lower(instance), outcome, Engine.MILP);
  }

  @Test
  void aScheduleThatFailsTheReplayIsWithheld() {
    Solution solution = claim(Status.OPTIMAL, new double[] {5.01}, 10.02, 10.02);
    assertThat(solution.status()).isEqualTo(Status.UNKNOWN);
    assertThat(solution.plan()).isNull();
    assertThat(solution.messages().get(0).message()).contains("`cap` lies above its limit by 0.01");
  }

  @Test
  void theObjectiveComesFromTheReplay() {
    Solution solution = claim(Status.OPTIMAL, new double[] {4}, 10, 10);
    assertThat(solution.objective()).isEqualTo(8);
    assertThat(solution.status()).isEqualTo(Status.FEASIBLE);
    assertThat(solution.done()).isFalse();
  }

  @Test
  void aBoundThatCutsOffAKnownScheduleIsDropped() {
    Solution solution = claim(Status.OPTIMAL, new double[] {5}, 9, 9);
    assertThat(solution.bound()).isInfinite();
    assertThat(solution.messages()).extracting(Diagnostic::code).containsExactly("bound-rejected");
  }

  @Test
  void aKnownScheduleRefutesInfeasibility() {
    judge.offer(Plan.of(instance, new Schedule(Map.of("x", new double[] {1}))));
    assertThat(claim(Status.INFEASIBLE, null, Double.NaN, Double.NaN).status())
        .isEqualTo(Status.FEASIBLE);
  }
}
