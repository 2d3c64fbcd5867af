package dev.sched.compiler.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.compiler.model.Horizon;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverridesTest {
  private static final String MODEL =
      """
      time 1 day from 2024-01-01 in "Europe/Berlin" step 1 h
      param beta = 0.36 h
      param window = 1 day
      param caps = [1, 2] MW
      param limit = inf
      series price : EUR/MWh = repeat [1]
      component Unit() { param size = 1 MW }
      part unit[i in 1..2] = Unit()
      var x : MW in [0, caps[2]] every window
      require x <= limit
      minimize cost : EUR = integral(price * x)
      test "short" {
        set beta = 30 min
        data price = [10, 20] ct/kWh
        length 2 h
        from 2024-06-01T06:00
        gap 1e-6
        expect cost in [1, 2] EUR
      }
      test "none" { set caps = [1, 3]; expect infeasible }
      """;

  private static Checked set(String name, String value) {
    return Models.check(MODEL, new Overrides(Map.of(name, value), null, null));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "beta | 0.4h | beta | Param(beta : h, 0.4)",
        "beta | 90min | beta | Param(beta : h, 1.5)",
        "beta | 2 | beta | Param(beta : h, 2)",
        "unit[2].size | 500 kW | unit[2].size | Param(unit[2].size : MW, 0.5)",
        "limit | 3MW | limit | Param(limit : MW, 3)",
        "caps | [3, 4000 kW] | x | Variable(x : MW, Every(Period(1, DAYS)), lower 0, upper 4)",
        "window | 24h | x | Variable(x : MW, Every(Period(86400, SECONDS)), lower 0, upper 2)"
      })
  void setsParams(String name, String value, String definition, String expected) {
    assertThat(Models.shown(set(name, value).model(), definition)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "beta | 3MW",
        "beta | 1 +",
        "beta | x",
        "beta | [1]",
        "caps | 1",
        "x | 1",
        "beta | ''"
      })
  void refusesWrongValues(String name, String value) {
    assertThat(Models.errors(set(name, value))).containsExactly("bad-override");
  }

  @Test
  void suggestsTheParamThatWasMeant() {
    assertThat(set("btea", "1").diagnostics())
        .singleElement()
        .satisfies(
            message -> {
              assertThat(message.code()).isEqualTo("bad-override");
              assertThat(message.help()).isEqualTo("did you mean `beta`?");
            });
  }

  @ParameterizedTest
  @CsvSource({
    "2024-03-30, 2days, 2024-03-30T00:00+01:00, 47",
    "2024-03-30, 2d, 2024-03-30T00:00+01:00, 48",
    "2024-10-01, 1month, 2024-10-01T00:00+02:00, 745",
    "2024-10-27T02:00+01:00, 24h, 2024-10-27T02:00+01:00, 24",
    "2024-10-27T02:00, 1week, 2024-10-27T02:00+02:00, 169"
  })
  void movesTheHorizon(String from, String length, String start, int hours) {
    Horizon horizon = Models.check(MODEL, new Overrides(Map.of(), from, length)).model().horizon();
    assertThat(horizon.start().toOffsetDateTime().toString()).isEqualTo(start);
    assertThat(horizon.steps()).isEqualTo(hours);
  }

  @ParameterizedTest
  @CsvSource({
    "2024-13-01, 1day",
    "2024-03-31T02:30, 1day",
    "2024-01-01, 90min",
    "2024-01-01, 7",
    "2024-01-01, -1h"
  })
  void refusesWrongHorizons(String from, String length) {
    assertThat(Models.errors(Models.check(MODEL, new Overrides(Map.of(), from, length))))
        .containsExactly("bad-override");
  }

  @Test
  void aStaticModelHasNoHorizonToMove() {
    assertThat(
            Models.errors(
                Models.check("var x in [0, 1]\nminimize x", new Overrides(Map.of(), null, "1h"))))
        .containsExactly("bad-override");
  }

  @Test
  void appliesATest() {
    assertThat(Models.check(MODEL).tests())
        .extracting(Checked.TestBlock::name)
        .containsExactly("short", "none");
    CheckedTest test = Checker.checkTest(Models.source(MODEL), 0, SourceLoader.FILES);
    assertThat(ModelText.of(test.model()))
        .contains(
            "Horizon(2024-06-01T06:00+02:00[Europe/Berlin], 7200,",
            "Param(beta : h, 0.5)",
            "Inline([100, 200])");
    assertThat(ModelText.show(test.expectations()))
        .isEqualTo("[Requirement(lower 1, Aggregate(INTEGRAL, multiply(price, x)), upper 2, EUR)]");
    assertThat(test.model().requirements()).isEmpty();
    assertThat(test.gap()).isEqualTo(1e-6);
    assertThat(Checker.checkTest(Models.source(MODEL), 1, SourceLoader.FILES).status())
        .isEqualTo("infeasible");
  }
}
