package dev.sched.api.explain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.Models;
import dev.sched.api.output.ResultJson;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.compiler.bind.Binder;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.explain.Solving;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Each conflict and each remedy is worked out by hand. */
class InfeasibilityTest {
  private static final Settings SETTINGS = Settings.ofGap(1e-6);

  private static final String TANK =
      """
      time 3 days from 2023-02-06 in "Europe/Berlin" step 1 h
      var make : t/h in [0, 1]
      let demand : t/h = if weekday < 3 or hour < 15 then 1.2 t/h else 0 t/h
      storage tank : t { level in [0, 50]; initial 9.4; inflow make; outflow demand }
      minimize integral(make)
      """;

  private static Solution unexplained(String text) {
    Solution solution =
        Planner.solve(Models.load(text).solvable(), new Binder(), Task.of(SETTINGS, 1e6));
    assertThat(solution.status()).isEqualTo(Status.INFEASIBLE);
    return solution;
  }

  private static Infeasibility explain(String text) {
    Infeasibility found = explain(text, Rules.solving(SETTINGS, Control.within(1e6)));
    assertThat(found.minimal()).isTrue();
    return found;
  }

  private static Infeasibility explain(String text, Solving solving) {
    return Diagnosis.explain(unexplained(text), solving).detail(Infeasibility.class).orElseThrow();
  }

  private static List<String> conflict(Infeasibility found) {
    return found.conflict().stream().map(found::text).toList();
  }

  private static List<String> remedies(Infeasibility found) {
    return found.remedies().stream().map(found::text).toList();
  }

  private static double amount(Infeasibility found, int remedy) {
    assertThat(found.remedies().get(remedy).least()).isTrue();
    return found.remedies().get(remedy).breaches().get(0).worst().amount();
  }

  @Test
  void aTankRunsShort() {
    Infeasibility found = explain(TANK);

    assertThat(conflict(found))
        .containsExactly(
            "`make` is at most 1 t/h from Monday 2023-02-06 00:00 to Tuesday 2023-02-07 23:00",
            "`tank` is at least 0 t on Tuesday 2023-02-07 23:00");
    assertThat(remedies(found).get(0))
        .startsWith("there is a schedule if `tank` runs 3.2 t short on Wednesday 2023-02-08 14:00")
        .endsWith("no less will do");
    assertThat(amount(found, 1)).isCloseTo(3.2 / 63, within(1e-6));
  }

  @Test
  void theSolveReportsItAtItsLinesAndInTheJson() {
    Solution solution = Models.solve(TANK);

    assertThat(solution.messages()).extracting(each -> each.span().line()).containsExactly(2, 4);
    assertThat(solution.messages()).extracting(Diagnostic::code).containsOnly("infeasible");
    assertThat(ResultJson.of(solution).get("infeasibility").toString())
        .contains("minimal=true", "kind=lower_bound", "time=2023-02-08T14:00+01:00", "least=true");
  }

  @Test
  void requirementsContradictEachOther() {
    Infeasibility found =
        explain(
            """
            var x, y, z : MW in [0, 100]
            require z >= x
            require total: x + y >= 10 MW
            require z <= 90 MW
            require x <= 3000 kW
            require y <= 4 MW
            minimize x + y + z
            """);

    assertThat(found.conflict())
        .extracting(each -> each.rule().span().line())
        .containsExactly(3, 5, 6);
    assertThat(remedies(found).get(0)).contains("`total` lies below its limit by 3 MW");
  }

  @Test
  void aRampIsTooSlow() {
    Infeasibility found =
        explain(
            """
            time 24 h step 1 h
            series peak = [0,0,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]
            var load : MW in [0, 20] initial 0
            require ramp: rate(load) in [-2, 2] MW/h
            require supply when peak > 0: load >= 10 MW
            minimize integral(load)
            """);

    assertThat(found.conflict())
        .extracting(each -> each.rule().name())
        .containsExactly("ramp", "supply");
    assertThat(conflict(found).get(0)).endsWith("from 0 h to 3 h");
    assertThat(conflict(found).get(1)).endsWith("at 3 h");
    assertThat(List.of(amount(found, 0), amount(found, 1)))
        .usingElementComparator((a, b) -> Math.abs(a - b) < 1e-6 ? 0 : 1)
        .containsExactlyInAnyOrder(0.5, 2.0);
  }

  @Test
  void aLongestStayEndsTooSoon() {
    Infeasibility found =
        explain(
            """
            time 24 h step 1 h
            var load : MW in [0, 5]
            series need : MW = [0,0,0,0,0,0,1,1,1,1,1,1,1,0,0,0,0,0,0,0,0,0,0,0]
            modes plant {
              mode on { stay in [2 h, 4 h] }
              mode off { stay >= 2 h; load == 0 }
            }
            require load >= need
            minimize integral(load)
            """);

    assertThat(found.conflict())
        .extracting(each -> each.rule().kind())
        .containsExactly(Rule.Kind.LONGEST_STAY, Rule.Kind.REQUIREMENT, Rule.Kind.REQUIREMENT);
    assertThat(conflict(found).get(0)).startsWith("`plant` stays in `on` for at most 4 h");
    assertThat(remedies(found))
        .contains(
            "there is a schedule if `plant` stays too long in `on` by 3 h at 6 h; no less will do");
  }

  @Test
  void aLeastStayIsStillOwed() {
    Infeasibility found =
        explain(
            """
            time 12 h step 1 h
            series needed = [0,0,1,1,0,0,0,0,0,0,0,0]
            modes plant {
              initial off for 1 h
              mode on { stay >= 2 h }
              mode off { stay >= 5 h }
            }
            require when needed > 0: (plant is on) >= 1
            minimize duration(plant is on)
            """);

    assertThat(found.conflict()).hasSize(2);
    assertThat(conflict(found).get(0)).startsWith("`plant` stays in `off` for at least 5 h");
    assertThat(remedies(found))
        .anyMatch(text -> text.contains("stays too briefly in `off` by 2 h"));
  }

  @Test
  void anArrowIsMissing() {
    Infeasibility found =
        explain(
            """
            time 6 h step 1 h
            modes plant {
              initial off
              mode off, warm, on { }
              off <-> warm
              on -> off
            }
            require run: duration(plant is on) >= 6 h
            minimize duration(plant is warm)
            """);

    assertThat(found.conflict())
        .extracting(each -> each.rule().kind())
        .containsExactly(Rule.Kind.ARROWS, Rule.Kind.REQUIREMENT);
    assertThat(remedies(found)).anyMatch(text -> text.contains("from `off` to `on`"));
  }

  @Test
  void aCurveEndsTooSoon() {
    Infeasibility found =
        explain(
            """
            fn draw = piecewise [(0.2, 1), (0.6, 2), (1, 5)]
            var q in [1.25, 3]
            minimize draw(q)
            """);

    assertThat(conflict(found))
        .containsExactly(
            "`q` is at least 1.25", "the argument of `draw(q)` lies in the curve's range [0.2, 1]");
    assertThat(remedies(found)).anyMatch(text -> text.contains("above its range by 0.25"));
  }

  @Test
  void noWholeNumberFits() {
    Infeasibility found =
        explain(
            """
            integer n in [0, 10]
            integer m in [0, 10]
            require 4 * n in [5, 7]
            require m >= n
            minimize n + m
            """);

    assertThat(conflict(found)).containsExactly("`n` is a whole number", "`4 * n in [5, 7]` holds");
    assertThat(amount(found, 0)).isCloseTo(1, within(1e-6));
  }

  @Test
  void aLineMissesACircle() {
    Infeasibility found =
        explain(
            """
            var x, y in [-5, 5]
            require disc: x^2 + y^2 <= 1
            require line: x + y >= 1.5
            require x - y <= 4
            minimize x * y
            """);

    assertThat(found.conflict())
        .extracting(each -> each.rule().name())
        .containsExactly("disc", "line");
    assertThat(amount(found, 0)).isCloseTo(0.125, within(5e-4));
    assertThat(amount(found, 1)).isCloseTo(1.5 - Math.sqrt(2), within(5e-4));
  }

  @Test
  void aLogarithmHasNoValue() {
    assertThat(conflict(explain("var x in [-3, -1]\nvar y in [0, 1]\nminimize log(x) + y")))
        .containsExactly("`x` is at most -1", "`log(x)` is defined");
  }

  @Test
  void aStateCannotGetThereInTime() {
    Infeasibility found =
        explain(
            """
            time 2 h step 15 min
            var heat : K in [0, 10]
            state rise : K in [-50, 50] initial 0
            der(rise) = (heat - rise) / 1 h
            require hot: last(rise) >= 9 K
            minimize integral(heat)
            """);

    assertThat(conflict(found))
        .startsWith("`heat` is at most 10 K throughout", "`rise` follows its derivative throughout")
        .hasSize(3);
    assertThat(amount(found, 0)).isCloseTo(9 - 10 * (1 - Math.exp(-2)), within(1e-5));
  }

  @Test
  void aCycleCannotClose() {
    Infeasibility found =
        explain(
            """
            time 10 h step 1 h
            var make : t/h in [0, 1]
            storage silo : t { level in [0, 100]; cyclic; inflow make; outflow 1.5 t/h }
            minimize integral(make)
            """);

    assertThat(conflict(found))
        .containsExactly("`make` is at most 1 t/h throughout", "`silo` ends where it began");
    assertThat(amount(found, 0)).isCloseTo(5, within(1e-6));
  }

  @Test
  void aStoreMayNotWasteItsSurplus() {
    Infeasibility found =
        explain(
            """
            time 2 h step 1 h
            var charge, discharge : MW in [0, 10]
            storage battery : MWh {
              level in [0, 1]; initial 1; exclusive
              inflow charge efficiency 0.5; outflow discharge efficiency 0.5
            }
            require surplus: charge - discharge == 1 MW
            minimize integral(charge)
            """);

    assertThat(found.conflict())
        .extracting(each -> each.rule().kind())
        .containsExactly(Rule.Kind.EXCLUSIVE, Rule.Kind.UPPER_BOUND, Rule.Kind.REQUIREMENT);
  }

  @Test
  void dataAloneBreaksARequirement() {
    Infeasibility found =
        explain(
            """
            time 4 h step 1 h
            series load : MW = [1, 2, 9, 3]
            var x in [0, 1]
            require load <= 5 MW
            minimize sum(x)
            """);

    assertThat(conflict(found)).containsExactly("`load <= 5 MW` holds at 2 h");
    assertThat(amount(found, 0)).isCloseTo(4, within(1e-6));
  }

  @Test
  void twoConflictsAreMendedTogether() {
    Infeasibility found =
        explain(
            """
            var x, y in [0, 1]
            require a: x >= 2
            require b: y >= 4
            minimize x + y
            """);

    Remedy whole = found.remedies().get(found.remedies().size() - 1);
    assertThat(found.conflict()).hasSize(2);
    assertThat(found.remedies().get(0).whole()).isFalse();
    assertThat(whole.least()).isFalse();
    assertThat(found.text(whole))
        .contains("`a` lies below its limit by 1", "`b` lies below its limit by 3");
  }

  @Test
  void aLongHorizonTakesFewSolves() {
    AtomicInteger solves = new AtomicInteger();
    Solving plain = Rules.solving(SETTINGS, Control.within(1e6));
    Solving counted =
        new Solving(
            (problem, start, settings, control) -> {
              solves.incrementAndGet();
              return plain.solver().solve(problem, start, settings, control);
            },
            SETTINGS,
            plain.control());

    Infeasibility found =
        explain(
            """
            time 2000 h step 1 h
            var make : t/h in [0, 1]
            series extra : t/h every 1000 h = [0, 0.35]
            storage tank : t { level in [0, 50]; initial 9; inflow make; outflow 0.75 t/h + extra }
            minimize integral(make)
            """,
            counted);

    // Full at 1000 h, it loses 0.1 t an hour.
    assertThat(conflict(found))
        .containsExactly(
            "`make` is at most 1 t/h from 1000 h to 1500 h",
            "`tank` is at most 50 t at 999 h",
            "`tank` is at least 0 t at 1500 h");
    assertThat(solves.get()).isLessThan(100);
  }

  @Test
  void aCancelledSearchClaimsNothing() {
    Infeasibility found =
        explain(TANK, Rules.solving(SETTINGS, new Control(1e6, () -> true, progress -> {})));

    assertThat(found.minimal()).isFalse();
    assertThat(found.remedies()).isEmpty();
    assertThat(found.conflict()).extracting(each -> each.rule().name()).contains("make", "tank");
  }

  @Test
  void anUnboundedModelNamesItsVariable() {
    for (String objective : List.of("x - spill", "x^3 - spill")) {
      Solution solution =
          Planner.solve(
              Models.load("var x in [0, 1]\nvar spill in [0, inf]\nminimize " + objective),
              Task.of(SETTINGS, 1e6));

      assertThat(solution.status()).as(objective).isEqualTo(Status.UNBOUNDED);
      assertThat(solution.messages())
          .singleElement()
          .matches(each -> each.message().contains("`spill`"));
    }
  }
}
