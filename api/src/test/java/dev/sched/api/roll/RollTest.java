package dev.sched.api.roll;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.Models;
import dev.sched.api.Plants;
import dev.sched.api.explain.Infeasibility;
import dev.sched.api.load.Feed;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Saving;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.state.Start;
import dev.sched.compiler.model.Period;
import dev.sched.compiler.model.Schedule;
import dev.sched.data.TimeSeries;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RollTest {
  private static final String STORE =
      Plants.HEAD
          + """
          series demand : MW = repeat [1]
          var x : MW in [0, 3]
          storage s : MWh { level in [0, 3]; initial 1; final >= 1; inflow x; outflow demand }
          minimize cost : EUR = integral(price * x)
          baseline { x = demand }
          """;

  private static final String ORDERS =
      """
        time 4 h step 1 h
        scenarios { low: 0.8, high: 0.2 }
        series demand = match scenario { low: repeat [10], high: repeat [20] }
        var order in [0, 30] now
        var rush in [0, 10]
        require order + rush >= demand
        minimize sum(order + 3 * rush)
        """;

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.sched.api.Plants#all")
  void theStitchedSchedulePassesTheReplayAndIsHeldAgainstTheOptimum(String text) {
    double optimum = Models.solve(text).objective();
    for (RollOptions options : List.of(hours(5, 2), hours(7, 1))) {
      Solution rolled = roll(text, options);
      assertThat(rolled.messages()).isEmpty();
      assertThat(rolled.plan().replay().violations()).isEmpty();
      assertThat(rolled.plan().replay().values().model().time().seconds()).isEqualTo(12 * 3600);
      assertThat(rolled.objective()).isGreaterThan(optimum - 1e-3);
      assertThat(rolled.bound()).isCloseTo(optimum, within(1e-3));
      assertThat(rolled.status())
          .isEqualTo(rolled.objective() < optimum + 1e-4 ? Status.OPTIMAL : Status.FEASIBLE);
      assertThat(rolled.done()).isTrue();
    }
  }

  @Test
  void aStoppedRunResumesAndEqualsAnUnbrokenOne() {
    String text = Plants.all().get(0);
    Solution unbroken = roll(text, hours(5, 2));
    AtomicInteger windows = new AtomicInteger();
    Task stopping = Plants.task().cancelledWhen(() -> windows.get() == 2);
    Solution stopped =
        Roll.solve(
            Models.load(text),
            hours(5, 2).in(folder),
            stopping,
            entry -> windows.incrementAndGet());
    assertThat(stopped.status()).isEqualTo(Status.UNKNOWN);
    assertThat(stopped.done()).isFalse();

    Solution resumed = roll("// Comments do not count.\n" + text, hours(5, 2).in(folder));
    assertThat(report(resumed).entries())
        .extracting(RollReport.Entry::resumed)
        .containsExactly(true, true, false, false, false);
    assertThat(resumed.plan().schedule().values())
        .usingRecursiveComparison()
        .isEqualTo(unbroken.plan().schedule().values());
  }

  @Test
  void aRunOfOtherDataAnotherModelOrOtherWindowsIsNotResumed() {
    roll(STORE, hours(4, 2).in(folder));
    for (Solution other :
        List.of(
            roll(STORE.replace("27, 56", "27, 57"), hours(4, 2).in(folder)),
            roll(STORE.replace("final >= 1", "final >= 2"), hours(4, 2).in(folder)),
            roll(STORE, hours(5, 2).in(folder)))) {
      assertThat(report(other).entries()).noneMatch(RollReport.Entry::resumed);
    }
    assertThat(report(roll(STORE, hours(4, 2).in(folder))).entries())
        .allMatch(RollReport.Entry::resumed);
  }

  @Test
  void anInfeasibleWindowStopsWithItsExplanationAndKeepsAllBeforeIt() {
    Solution rolled =
        roll(STORE.replace("repeat [1]", "[1, 1, 1, 1, 1, 1, 1, 1, 9, 1, 1, 1]"), hours(4, 2));
    assertThat(rolled.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(rolled.plan().schedule().values().get("x")).hasSize(6);
    assertThat(rolled.messages().get(0).message())
        .startsWith("window 4 of 5, from 6 h to 10 h, is infeasible");
    assertThat(rolled.messages().get(0).help()).contains("the whole period is infeasible too");
    assertThat(rolled.messages()).anyMatch(each -> each.code().equals("infeasible"));
  }

  @ParameterizedTest
  @MethodSource("dev.sched.api.Plants#all")
  void noWindowIsSoShortThatItEndsAFeasiblePeriod(String text) {
    for (RollOptions options : List.of(hours(1, 1), hours(2, 2), hours(3, 3))) {
      Solution rolled = roll(text, options.withForesight(0));
      assertThat(rolled.messages()).as("%s", options).isEmpty();
      assertThat(rolled.status()).isEqualTo(Status.FEASIBLE);
    }
  }

  @Test
  void aDeadEndIsLeftByALongerWindowAlsoWhenTheRunIsResumed() {
    // Only a full store meets this demand, and no window of one hour has a reason to fill it.
    String text = STORE.replace("repeat [1]", "[1, 1, 1, 1, 1, 1, 1, 1, 6, 1, 1, 1]");
    Solution rolled = roll(text, hours(1, 1).in(folder));
    assertThat(rolled.plan().replay().violations()).isEmpty();
    assertThat(report(rolled).entries())
        .hasSize(12)
        .filteredOn(entry -> entry.marks().contains(Mark.LENGTHENED))
        .extracting(RollReport.Entry::number)
        .containsExactly(8, 9);

    Solution resumed = roll(text, hours(1, 1).in(folder));
    assertThat(report(resumed).entries()).allMatch(RollReport.Entry::resumed);
    assertThat(resumed.objective()).isEqualTo(rolled.objective());

    RollOptions guessing = hours(1, 1).planningOn(feed("price", new double[12]));
    assertThat(roll(text, guessing).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void curvesThatTheWindowsTakeAsChordsAreChordsForTheWholePeriodToo() {
    String text =
        Plants.HEAD
            + "fn f(u) = u^2\nfn g = piecewise f in [0, 2] within 0.001\nvar x in [0, 2]\nminimize sum(g(x) - 2 * x) + integral(price) * 1 MW/EUR";
    Task milp = Task.of(Settings.ofGap(1e-4).withMethod(Settings.Method.MILP), 1e9);
    Solution rolled = Roll.solve(Models.load(text), hours(4, 4), milp, entry -> {});
    assertThat(rolled.bound()).isCloseTo(523 - 12, within(0.02));
  }

  @Test
  void aWindowThatCannotKeepThePaceOfATotalComesAsCloseAsItCan() {
    String text =
        Plants.HEAD
            + "series open = [0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1]\nvar x : MW in [0, 2 MW * open]\nrequire integral(x) == 12 MWh\nminimize integral(price * x)";
    Solution rolled = roll(text, hours(4, 2));
    assertThat(Arrays.stream(rolled.plan().schedule().values().get("x")).sum())
        .isCloseTo(12, within(1e-6));
    assertThat(report(rolled).entries().get(0).marks()).contains(Mark.OFF_PACE);
  }

  @Test
  void aCyclicSequenceClosesAlsoWhenTheLastWindowIsShorterThanItsLastVisit() {
    Feed forecast = feed("price", new Random(3).doubles(12, 10, 80).toArray());
    Solution rolled = roll(Plants.all().get(2), hours(5, 3).planningOn(forecast).withForesight(0));
    assertThat(rolled.status()).isEqualTo(Status.FEASIBLE);
  }

  @Test
  void aPeakChargeIsWeighedAgainstTheWholePeriod() {
    // A flat load saves 40 a megawatt of peak once; shifting saves 10 in each of six pairs of
    // hours.
    String text =
        "time 12 h step 1 h\nseries price = repeat [10, 20]\nvar x in [0, 2]\nrequire each 2 h: sum(x) == 2\nminimize sum(price * x) + 40 * max(x)";
    Solution rolled = roll(text, hours(2, 2));
    assertThat(rolled.objective()).isCloseTo(200, within(1e-6));
    assertThat(rolled.status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void aPlanOnAForecastIsPaidAtTheActualPrices() {
    double[] forecast = {56, 27, 83, 39, 12, 71, 48, 23, 64, 17, 52, 31};
    double[] actual = {31, 52, 17, 64, 23, 48, 71, 12, 39, 83, 27, 56};
    Solution rolled = roll(STORE, hours(12, 3).planningOn(feed("price", forecast)));
    double[] x = rolled.plan().schedule().values().get("x");
    assertThat(IntStream.range(0, 12).mapToDouble(at -> forecast[at] * x[at]).sum())
        .isCloseTo(
            Models.solve(STORE.replaceFirst("\\[31.*]", Arrays.toString(forecast))).objective(),
            within(1e-6));
    assertThat(rolled.objective())
        .isCloseTo(
            IntStream.range(0, 12).mapToDouble(at -> actual[at] * x[at]).sum(), within(1e-6));
    assertThat(rolled.detail(Saving.class).orElseThrow().amount())
        .isCloseTo(523 - rolled.objective(), within(1e-6));
    assertThat(
            roll(
                    STORE,
                    hours(12, 3)
                        .planningOn(feed("price", forecast))
                        .knowing(Period.seconds(12 * 3600)))
                .status())
        .isEqualTo(Status.OPTIMAL);
  }

  @Test
  void aPlanThatTheActualDemandBreaksIsRepaired() {
    double[] low = new double[12];
    Arrays.fill(low, 0.7);
    Solution rolled = roll(STORE, hours(12, 3).planningOn(feed("demand", low)));
    assertThat(rolled.plan().replay().violations()).isEmpty();
    assertThat(report(rolled).entries()).anyMatch(entry -> entry.marks().contains(Mark.REPAIRED));
  }

  @Test
  void whatIsDecidedNowStandsAndTheRestFollowsTheActualData() {
    Solution rolled =
        roll(ORDERS, hours(2, 1).settlingOn(feed("demand", new double[] {8, 14, 10, 20})));
    assertThat(rolled.plan().schedule().values().get("order"))
        .containsExactly(new double[] {10, 10, 10, 10}, within(1e-6));
    assertThat(rolled.objective()).isCloseTo(40 + 3 * 14, within(1e-6));
    assertThat(report(rolled).foresight().best()).isCloseTo(52, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"27, the decisions that it took `now`, false", "50, on the actual data, true"})
  void onlyTheModelsOwnRulesAreSaidToConflict(double demand, String reason, boolean explained) {
    Solution rolled =
        roll(ORDERS, hours(2, 1).settlingOn(feed("demand", new double[] {8, demand, 10, 10})));
    assertThat(rolled.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(rolled.messages().get(0).message()).startsWith("window 2").endsWith(reason);
    assertThat(rolled.detail(Infeasibility.class).isPresent()).isEqualTo(explained);
  }

  @Test
  void calendarDaysKeepTheirAnchorAcrossAChangeOfTheClocks() {
    String text =
        """
        time 3 days from 2024-03-30 in "Europe/Berlin" step 1 h
        series quota : MWh every 1 day = repeat [5, 7]
        var x : MW in [0, 1]
        require each 1 day: integral(x) >= max(quota)
        minimize integral((1 + hour) * x)
        """;
    Solution rolled = roll(text, hours(30, 5));
    assertThat(rolled.objective()).isCloseTo(Models.solve(text).objective(), within(1e-6));
  }

  @ParameterizedTest
  @MethodSource("dev.sched.api.Plants#all")
  void aRollStartsFromASavedState(String text) {
    Start first = Plants.start(text, null, null);
    Solution whole = Planner.solve(first.loaded(), Plants.task());
    Start start = Plants.start(text, "10h", first.states(whole, 7200L).get(""));
    Solution rolled = Roll.solve(start.loaded(), hours(7, 2), Plants.task(), entry -> {});
    Map<String, double[]> joined = new HashMap<>(whole.plan().schedule().values());
    rolled
        .plan()
        .schedule()
        .values()
        .forEach(
            (name, rest) ->
                System.arraycopy(
                    rest, 0, joined.get(name), joined.get(name).length - rest.length, rest.length));
    assertThat(Plan.of(whole.instance(), new Schedule(joined)).replay().violations()).isEmpty();
    assertThat(start.states(rolled, null).get("").elapsed()).isEqualTo(12 * 3600);
  }

  private static Feed feed(String name, double[] values) {
    return Feed.NONE.with(name, TimeSeries.of(name, values, null));
  }

  private static RollOptions hours(int window, int advance) {
    return RollOptions.of(Period.seconds(3600L * window), Period.seconds(3600L * advance))
        .withForesight(1e9);
  }

  private static Solution roll(String text, RollOptions options) {
    return Roll.solve(Models.load(text), options, Plants.task(), entry -> {});
  }

  private static RollReport report(Solution solution) {
    return solution.detail(RollReport.class).orElseThrow();
  }
}
