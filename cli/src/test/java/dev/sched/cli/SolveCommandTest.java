package dev.sched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
  @TempDir Path folder;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private boolean interrupted;

  @BeforeEach
  void writeModel() throws IOException {
    Files.writeString(
        folder.resolve("prices.csv"),
        """
        time,price
        2026-10-25T01:00+02:00,40
        2026-10-25T02:00+02:00,10
        2026-10-25T02:00+01:00,20
        2026-10-25T03:00+01:00,30
        """);
    Files.writeString(
        folder.resolve("pump.sched"),
        """
        time 4 h from 2026-10-25T01:00 in "Europe/Berlin" step 1 h
        series price : EUR/MWh = read("prices.csv")
        param need = 2 MWh
        var power : MW in [0, 1]
        require integral(power) >= need
        minimize cost : EUR = integral(price * power)
        baseline { power = need / 4 h }
        """);
  }

  private Exit solve(String... options) {
    Stream<String> command = Stream.of("solve", folder.resolve("pump.sched").toString());
    return Commands.run(
        Stream.concat(command, Stream.of(options)).toArray(String[]::new),
        new Terminal(
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            false,
            () -> interrupted));
  }

  private JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out.toByteArray());
  }

  @Test
  void theSummaryShowsUnitsAndTheSaving() {
    assertThat(solve()).isEqualTo(Exit.DONE);
    assertThat(out.toString()).contains("optimal", "30 EUR", "20 EUR (40 %)");
  }

  @Test
  void theJsonHoldsEachSignalOnItsTimes() throws IOException {
    assertThat(solve("--json", "--set", "need=1500kWh")).isEqualTo(Exit.DONE);
    assertThat(json().get("objective").asDouble()).isCloseTo(20, within(1e-9));
    assertThat(json().at("/signals/power/time/2").asText()).isEqualTo("2026-10-25T02:00+01:00");
    assertThat(json().at("/signals/power/values/2").asDouble()).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void anInfeasibleRunSetsTheEarlierScheduleAside() throws IOException {
    Path results = folder.resolve("results");
    assertThat(solve("--out", results.toString())).isEqualTo(Exit.DONE);
    String schedule = Files.readString(results.resolve("schedule.csv"));
    assertThat(schedule).startsWith("time,price [EUR/MWh],power [MW]\n2026-10-25T01:00+02:00,40");
    assertThat(solve("--out", results.toString(), "--set", "need=5")).isEqualTo(Exit.INFEASIBLE);
    assertThat(results.resolve("schedule.csv")).doesNotExist();
    assertThat(results.resolve("earlier-schedule.csv")).hasContent(schedule);
  }

  @Test
  void anInterruptedRunKeepsItsBestSchedule() throws IOException {
    interrupted = true;
    assertThat(solve("--json")).isEqualTo(Exit.LIMIT);
    assertThat(json().get("status").asText()).isEqualTo("feasible");
    assertThat(json().get("objective").asDouble()).isCloseTo(50, within(1e-9));
  }

  @Test
  void dataThatRunsOutIsNamedByItsFirstMissingTime() {
    assertThat(solve("--length", "5h")).isEqualTo(Exit.ERROR);
    assertThat(err.toString()).contains("pump.sched:2:", "2026-10-25T04:00");
  }

  @ParameterizedTest
  @CsvSource({
    "--gap, -1, a share such as",
    "--time-limit, soon, a time such as",
    "--threads, 0, a whole number",
    "--solver, gurobi, 'highs, ojalgo'",
    "--set, ned=1, need",
    "--set, need, NAME=VALUE",
    "--data, prise=x.csv, did you mean `price`",
    "--gpa, 1, --gap"
  })
  void wrongUsageSaysWhatIsExpected(String option, String value, String hint) {
    assertThat(solve(option, value)).isEqualTo(Exit.USAGE);
    assertThat(err.toString()).contains(hint);
  }

  @Test
  void anErrorDoesNotPassATerminalsControlCodesOn() {
    assertThat(solve("--gap", "\u001b[2J")).isEqualTo(Exit.USAGE);
    assertThat(err.toString(StandardCharsets.UTF_8)).contains("[2J").doesNotContain("\u001b");
  }
}
