package dev.sched.api.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.Models;
import dev.sched.api.report.ResultFolder;
import dev.sched.api.solve.Solution;
import dev.sched.data.DataException;
import dev.sched.data.SeriesAddress;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerdictTest {
  private static final String PLANT =
      """
      time 4 h from 2023-02-06 in "Europe/Berlin" step 1 h
      series price : EUR/MWh = [10, 20, 30, 40]
      var load : MW in [0, 2]
      modes plant { mode on { stay >= 2 h }; mode off { load == 0 } }
      storage heat : MWh { level in [0, 5]; initial 1; inflow load; outflow 1 MW }
      minimize cost : EUR = integral(price * load)
      """;

  @TempDir Path folder;

  private Verdict verify(String model, String table) throws IOException {
    return verify(model, Files.writeString(folder.resolve("plan.csv"), table.replace('|', '\n')));
  }

  private static Verdict verify(String model, Path file) {
    return Verdict.of(Models.load(model).model(), SeriesAddress.parse(file.toString()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,load,plant|2023-02-06T00:00+01:00,1.5,on|2023-02-06T02:00+01:00,0,off",
        "time,load,plant|2023-02-05T23:00Z,1.5,on|2023-02-06T01:00Z,0,off",
        "Zeit;Load [kW];Plant|06.02.2023 00:00;1500,0;On|06.02.2023 02:00;0;OFF",
        "My plan||time [h],plant,load (MW),remark|2,off,0,idle|0,on,1.5,",
        "time,load,plant|00:00,1500 kW,on|01:00,1500 kW,on|02:00,0 kW,off|03:00,0 kW,off",
        "load,plant|1.5,on|1.5,on|0,off|0,off",
        "LOAD [KW],PLANT|1500,ON|1500,ON|0,OFF|0,OFF",
        "time [min],load in MW,plant|0,1.5,on|30,1.5,on|120,0,off|180,0,off|240,2,on"
      })
  void readsTablesAsPeopleWriteThem(String table) throws IOException {
    Verdict verdict = verify(PLANT, table);

    assertThat(verdict.holds()).isTrue();
    assertThat(verdict.plan().objective()).isEqualTo(45);
  }

  @Test
  void aUnitInCapitalsIsTheModelsOwnIfItIsNoOther() throws IOException {
    assertThat(verify("var x : t/h in [0, 5]\nminimize x", "X [T/H]|3").plan().objective())
        .isEqualTo(3);
  }

  @Test
  void readsUnicodeTextFromExcel() throws IOException {
    String table = "time [h]\tload\tplant\r\n0\t1.5\ton\r\n2\t0\toff\r\n";
    Path file = Files.writeString(folder.resolve("plan.txt"), table, StandardCharsets.UTF_16);

    assertThat(verify(PLANT, file).plan().objective()).isEqualTo(45);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '"',
      value = {
        "time [h],lod,plant|0,1,on => no column for `load`",
        "time [h],load,plant|0,1,on|2,1,of => row 3: `plant` has no mode 'of'",
        "time [h],load [MWh],plant|0,1,on => cannot be converted to MW",
        "time [h],load [horses],plant|0,1,on => no known unit",
        "time [h],load,plant|0,1,on|1,1,on => no value for 2023-02-06T02:00+01:00",
        "time [h],load,plant|1,1,on|3,1,on => no value for 2023-02-06T00:00+01:00",
        "time [h],load,plant|0,1,on|0.5,2,on|3,1,on => row 3: `load` changes, but the model holds",
        "time [h],load,plant|0,1,on|2,1,on|2,2,on => another value for the same time",
        "time [h],load,plant|0,1,on|2,,on => row 3: `load` has no value",
        "load,plant|1,on|1,on|1,on => 3 rows without times",
        "time [h],load,load,plant|0,1,2,on => two columns"
      })
  void refusesToGuess(String table, String message) {
    assertThatThrownBy(() -> verify(PLANT, table))
        .isInstanceOf(DataException.class)
        .hasMessageContaining(message);
  }

  @Test
  void namesEachViolationWithItsTimeAndSize() throws IOException {
    Verdict verdict = verify(PLANT, "time [h],load,plant|0,2.5,on|1,0,off|2,0,off|3,0,off");

    assertThat(verdict.holds()).isFalse();
    assertThat(verdict.summary())
        .containsExactly(
            "status: infeasible, with 3 violations",
            "cost: 25 EUR",
            "test.sched:3:5: `load` lies above its limit by 0.5 MW on Monday 2023-02-06 00:00",
            "test.sched:4:20: `plant` stays too briefly in `on` by 1 h on Monday 2023-02-06 00:00",
            "test.sched:5:9: `heat` runs 0.5 MWh short on Monday 2023-02-06 03:00");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1 day from 2023-10-29 in \"Europe/Berlin\" step 1 h", "4 h step 20 min"})
  void ourOwnFilesReadBack(String time) {
    String model =
        "time "
            + time
            + "\n"
            + """
            series price : EUR/MWh = repeat [10, 50, 20, 90, 5]
            var feed : MW in [0, 3] every 2 h
            var cool[i in 1..2] : MW in [0, 3] at points
            var peak : MW in [0, 9] once
            binary spare
            modes plant { mode on { }; mode off { feed == 0 } }
            state warm : MW in [0, 2] initial 1
            der(warm) = (feed - warm) / 1 h
            storage tank : MWh { level in [0, 4]; cyclic; inflow feed; outflow 1 MW }
            require cool[1] + cool[2] >= warm
            require feed <= peak
            minimize cost : EUR = integral(price * (feed + cool[1] + 2 * cool[2])) + 1 EUR/MW * peak
            """;
    Solution solution = Models.solve(model);
    ResultFolder.write(folder, solution);

    for (String name : List.of("schedule.csv", "schedule.xlsx", "result.json")) {
      Verdict verdict = verify(model, folder.resolve(name));
      assertThat(verdict.summary()).as(name).hasSize(2);
      assertThat(verdict.plan().objective()).isCloseTo(solution.objective(), within(1e-9));
    }
  }

  @Test
  void solvesForStates() throws IOException {
    Verdict verdict =
        verify(
            """
            time 2 h step 6 min
            var k in [0, 5]
            modes m { mode a, b { } }
            state x in [0, 5] initial 1
            state starts initial 0
            der(x) = -k * x^2 / 1 h
            der(starts) = (m enters b) / 6 min
            minimize last(x) + 10 * last(starts)
            """,
            "time [h],k,m|0,1,a|1,3,b");

    // 1 / x grows by k each hour.
    assertThat(verdict.holds()).isTrue();
    assertThat(verdict.plan().objective()).isCloseTo(10.2, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "level in [1, 9]|3",
        "level in [1, 9]; final >= 5|5",
        "level in [-9, 9]; loss 50 % per 1 h|1.3333333"
      })
  void findsWhereACyclicStoreStarts(String lines, double start) throws IOException {
    Verdict verdict =
        verify(
            "time 2 h step 1 h\nvar flow : t/h in [-5, 5]\n"
                + "storage tank : t { cyclic; inflow flow; "
                + lines
                + " }\nminimize last(tank)",
            "flow|-2|2");

    assertThat(verdict.holds()).isTrue();
    assertThat(verdict.plan().objective()).isCloseTo(start, within(1e-6));
  }

  @Test
  void judgesScenariosWithoutBeingToldTheValueAtRisk() throws IOException {
    String model =
        """
        scenarios { low: 0.8, high: 0.2 }
        risk cvar 90 % weight 0.5
        param price = match scenario { low: 1, high: 6 }
        var ahead in [0, 1] now
        var later in [0, 1]
        require ahead + later >= 1
        require ahead <= 0.25
        minimize 3 * ahead + price * later
        """;

    Verdict verdict = verify(model, "ahead,later@low,later@high|0.5,0.5,0.5");

    // The outcomes are 2 and 4.5.
    assertThat(verdict.plan().objective()).isCloseTo(0.5 * 2.5 + 0.5 * 4.5, within(1e-9));
    assertThat(verdict.plan().replay().violations()).hasSize(1);
  }

  @Test
  void judgesAStaticModelAndWordsForBinaries() throws IOException {
    String model = "var x in [0, 5]\nbinary b\nrequire x <= 4 * b\nminimize x + b";

    assertThat(verify(model, "x,b|3,TRUE").plan().objective()).isEqualTo(4);
    assertThat(verify(model, "x,b|3,off").holds()).isFalse();
  }
}
