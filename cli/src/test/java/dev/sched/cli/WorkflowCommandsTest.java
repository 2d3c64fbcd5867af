package dev.sched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkflowCommandsTest {
  @TempDir Path folder;
  private Output last;

  @BeforeEach
  void writeModel() throws IOException {
    Files.writeString(folder.resolve("forecast.csv"), "price\n10\n20\n30\n40\n");
    Files.writeString(
        folder.resolve("pump.sched"),
        """
        time 4 h from 2026-10-25T01:00 in "Europe/Berlin" step 1 h
        series price : EUR/MWh = [40, 10, 30, 20]
        param size = 1 MWh
        var power : MW in [0, 2]
        storage tank : MWh { level in [0, size]; initial 0; inflow power; outflow 1 MW }
        minimize cost : EUR = integral(price * power)
        """);
  }

  @Test
  void aSolveGoesOnFromASavedAndMeasuredState() throws IOException {
    assertThat(run("solve --out ~/a --state-at 2026-10-25T02:00+01:00")).isEqualTo(Exit.DONE);
    assertThat(run("solve --state ~/a/state.json --length 2h --json")).isEqualTo(Exit.DONE);
    assertThat(json().get("objective").asDouble()).isCloseTo(20, within(1e-6));
    assertThat(json().at("/signals/power/time/0").asText()).isEqualTo("2026-10-25T02:00+01:00");
    assertThat(json().get("inputs").findValuesAsText("kind")).contains("state");
    run("solve --state ~/a/state.json --length 2h --measured tank=500kWh --json");
    assertThat(json().get("objective").asDouble()).isCloseTo(35, within(1e-6));
  }

  @Test
  void aRollHasTheJsonOfASolveAndResumes() throws IOException {
    String roll = "roll --window 2h --advance 1h --forecast price=~/forecast.csv --out ~/r --json";
    assertThat(run(roll)).isEqualTo(Exit.DONE);
    assertThat(json().get("status").asText()).isEqualTo("feasible");
    assertThat(json().get("objective").asDouble()).isCloseTo(120, within(1e-3));
    assertThat(json().get("bound").asDouble()).isCloseTo(80, within(0.01));
    assertThat(json().at("/signals/tank/values")).hasSize(4);
    run(roll);
    assertThat(json().at("/roll/windows").findValuesAsText("resumed"))
        .hasSize(4)
        .containsOnly("true");
  }

  @Test
  void aSweepTellsWhatALargerTankIsWorth() throws IOException {
    assertThat(run("sweep --vary size=0..2:1MWh --out ~/s --json")).isEqualTo(Exit.DONE);
    assertThat(json().findValues("difference"))
        .extracting(each -> Math.round(each.asDouble()))
        .containsExactly(0L, -20L, -20L);
    assertThat(folder.resolve("s/sweep.svg")).exists();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "roll --window 2h | say how to roll",
        "roll --window 1h --advance 2h | at least as long as the advance",
        "roll --window 2h --advance 30min | whole steps",
        "roll --window 2h --advance 0h | longer than 0",
        "roll --window two --advance 1h | takes a span",
        "roll --window 2h --advance 1h --forecast prize=~/forecast.csv | did you mean `price`",
        "solve --state-at 1h | needs --out",
        "solve --out ~/a --state-at 5h | must be the end of a step",
        "solve --out ~/a --state-at 2026-10-25T02:00 | the clocks change",
        "solve --measured tank=1 | needs --state",
        "sweep | say what to vary",
        "sweep --vary size=1 --vary size=2 | twice",
        "sweep --vary size=1,2 --engine slurm | --out DIR",
        "sweep --vary size=1,2 --out ~/s --share 3/2 | a share such as"
      })
  void wrongUsageIsNamed(String command, String message) {
    assertThat(run(command)).isEqualTo(Exit.USAGE);
    assertThat(last.err()).contains(message);
  }

  /** Runs a command on the model; a tilde stands for the test's folder. */
  private Exit run(String command) {
    last =
        Output.sched(
            Arrays.stream((command + " ~/pump.sched").split(" "))
                .map(word -> word.replace("~", folder.toString()))
                .toArray());
    return last.exit();
  }

  private JsonNode json() throws IOException {
    return last.json();
  }
}
