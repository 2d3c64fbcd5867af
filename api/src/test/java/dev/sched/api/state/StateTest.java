package dev.sched.api.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.Plants;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.state.PlantState;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StateTest {
  private static final String TANK =
      """
      time 2 days from 2024-03-30 in "Europe/Berlin" step 1 h
      var x : t/h in [0, 2]
      modes plant { initial on for 1 h
        mode on { stay >= 3 h; x >= 1 t/h }
        mode off { x == 0 } }
      storage tank : t { level in [0, 100]; initial 50; inflow x; outflow 1 t/h }
      require output: integral(x) >= 10 t
      minimize integral(x) as t
      """;

  @TempDir Path folder;

  /** Bellman's principle: the best rest, joined to the best start, is again the best whole. */
  @ParameterizedTest
  @MethodSource("dev.sched.api.Plants#all")
  void aRunThatGoesOnFromItsStateEqualsAnUnbrokenOne(String text) {
    Start first = Plants.start(text, null, null);
    Solution whole = Planner.solve(first.loaded(), Plants.task());
    assertThat(whole.status()).isEqualTo(Status.OPTIMAL);
    Map<String, double[]> joined = new HashMap<>();
    whole.plan().schedule().values().forEach((name, values) -> joined.put(name, values.clone()));
    Start start = first;
    Solution solution = whole;
    long from = 0;
    for (long hour : new long[] {1, 2, 4, 7, 10}) {
      PlantState state = throughFile(start.states(solution, (hour - from) * 3600).get(""));
      from = hour;
      start = Plants.start(text, (12 - hour) + "h", state);
      solution = Planner.solve(start.loaded(), Plants.task());
      assertThat(solution.status()).as("from hour %d", hour).isEqualTo(Status.OPTIMAL);
      solution
          .plan()
          .schedule()
          .values()
          .forEach(
              (name, rest) -> {
                double[] all = joined.get(name);
                System.arraycopy(rest, 0, all, all.length - rest.length, rest.length);
              });
      Plan plan = Plan.of(whole.instance(), new Schedule(joined));
      assertThat(plan.replay().violations()).as("from hour %d", hour).isEmpty();
      assertThat(plan.objective())
          .as("from hour %d", hour)
          .isCloseTo(whole.objective(), within(1e-4));
    }
  }

  @Test
  void theFileNamesWhatItHoldsWithItsUnits() {
    assertThat(StateFile.text(saved("2h")))
        .contains("\"time\": \"2024-03-30T02:00+01:00\"")
        .contains("\"plant\": {\"kind\": \"modes\", \"mode\": \"on\", \"hours\": 3.0}")
        .containsPattern("\"tank\": \\{\"kind\": \"storage\", \"value\": [0-9.]+, \"unit\": \"t\"}")
        .contains("\"output: integral(x)\": {\"kind\": \"integral\"");
  }

  @Test
  void measuredValuesOverwriteEntriesInAnyUnit() {
    PlantState state = MeasuredValues.apply(saved("2h"), "tank", "1500 kg");
    state = MeasuredValues.apply(state, "plant", "off for 90min");
    Solution solution = Planner.solve(Plants.start(TANK, "45h", state).loaded(), Plants.task());
    assertThat(solution.objective()).isCloseTo(43.5, within(1e-6));
    assertThat(solution.instance().model().time().grid().label(0))
        .isEqualTo("2024-03-30T02:00+01:00");
  }

  @Test
  void totalsBeginAnewOnAHorizonThatRunsPastTheirEnd() {
    Start start = Plants.start(TANK, null, MeasuredValues.apply(saved("1day"), "tank", "100"));
    assertThat(start.loaded().warnings()).anyMatch(each -> each.code().equals("totals-restart"));
    assertThat(Planner.solve(start.loaded(), Plants.task()).objective())
        .isCloseTo(10, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"tank\" | \"tanks\" | has no entry `tank`",
        "\"mode\": \"on\" | \"mode\": \"idle\" | in mode `idle`, but the model has on, off",
        "\"unit\": \"t\" | \"unit\": \"MWh\" | cannot be converted to t",
        "\"storage\" | \"state\" | of another kind",
        "\"format\": 1 | \"format\": 2 | has format 2",
        "\"hours\" | \"huors\" | `huors` is unknown",
        "\"hours\": 3.0 | \"hours\": \"3\" | must be a number",
        "\"hours\": 3.0 | \"hours\": 3,0 | no valid JSON at line 9",
        "T02:00+01:00 | T02:30+01:00 | within one of the model's steps"
      })
  void aStateThatDoesNotFitSaysWhy(String old, String changed, String message) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("s.json"), StateFile.text(saved("2h")).replace(old, changed));
    assertThatThrownBy(() -> Plants.start(TANK, "4h", StateFile.read(file)))
        .hasMessageContaining(message);
  }

  @Test
  void eachScenarioLeavesItsOwnState() {
    String text =
        """
        time 4 h step 1 h
        scenarios { a, b }
        param demand = match scenario { a: 1, b: 2 }
        var x in [0, 3] now
        storage s : h { level in [0, 9]; initial 3; inflow x; outflow demand }
        require integral(x - match scenario { a: 0, b: 1 }) >= 0
        minimize integral(x * x) as h
        """;
    Start start = Plants.start(text, null, null);
    Map<String, PlantState> states =
        start.states(Planner.solve(start.loaded(), Task.of(Settings.ofGap(1e-6), 1e9)), 7200L);
    assertThat(((PlantState.Quantity) states.get("a").entries().get("s")).value())
        .isCloseTo(3.5, within(0.01));
    assertThat(((PlantState.Quantity) states.get("b").entries().get("s")).value())
        .isCloseTo(1.5, within(0.01));
    assertThat(
            Planner.solve(
                    Plants.start(text, "2h", states.get("b")).loaded(),
                    Task.of(Settings.ofGap(1e-6), 1e9))
                .objective())
        .isCloseTo(2 * 1.25 * 1.25, within(0.02));
  }

  private PlantState saved(String moment) {
    Start start = Plants.start(TANK, null, null);
    return start
        .states(Planner.solve(start.loaded(), Plants.task()), start.moment(moment, "it"))
        .get("");
  }

  private PlantState throughFile(PlantState state) {
    StateFile.write(folder.resolve("state.json"), state);
    return StateFile.read(folder.resolve("state.json"));
  }
}
