package dev.sched.cli;

import static dev.sched.cli.Output.sched;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands that work on data files: data and fit. */
class DataCommandsTest {
  private static final Path EXAMPLE = Path.of("../examples/fit");
  private static final String PRICES =
      "Zeit;Preis [ct/kWh]\n15.01.2024 00:00;1,5\n15.01.2024 01:00;n/e\n15.01.2024 02:00;3\n";

  @TempDir Path folder;

  @Test
  void dataShowsGapsAndAsksForTheZone() throws IOException {
    Path file = Files.writeString(folder.resolve("p.csv"), PRICES);
    Output unzoned = sched("data", file);
    assertThat(unzoned.exit()).isEqualTo(Exit.ERROR);
    assertThat(unzoned.err()).contains("row 2", "--zone");
    Output zoned = sched("data", file, "--zone", "Europe/Berlin", "--json");
    assertThat(zoned.err()).contains("row 3 says 'n/e'");
    assertThat(zoned.json().get("values")).hasToString("[1.5,null,3.0]");
    assertThat(zoned.json().get("time").get(2).asText()).isEqualTo("2024-01-15T02:00+01:00");
    assertThat(sched("data", file + "#zone=UTC").out()).contains("ct/kWh", "2024-01-15T03:00Z");
    assertThat(sched("data", file, "--zone", "Mars").exit()).isEqualTo(Exit.USAGE);
  }

  @Test
  void aModelConvertsTheUnitOrRefusesIt() throws IOException {
    Path file = Files.writeString(folder.resolve("p.csv"), PRICES);
    Path model =
        Files.writeString(
            folder.resolve("m.sched"),
            """
            time 3 h from 2024-01-15 in "Europe/Berlin" step 1 h
            series price : EUR/MWh = read("p.csv", fill = "previous")
            var power : MW in [1, 2]
            minimize cost : EUR = integral(price * power)
            """);
    assertThat(sched("solve", model, "--json").json().get("objective").asDouble())
        .isCloseTo(60, within(1e-9));
    Files.writeString(file, PRICES.replace("ct/kWh", "DKK"));
    assertThat(sched("solve", model).err()).contains("DKK", "cannot be converted");
  }

  @Test
  void theExampleIsFittedAndThenScheduled() throws IOException {
    Path block = folder.resolve("power.sched");
    Output fit = sched("fit", EXAMPLE.resolve("trial.csv"), "--out", block, "--json");
    assertThat(fit.json().get("structure").asText()).startsWith("Hammerstein of degree 2, 1 pole");
    // The trial's noise has a deviation of 0.04 MW.
    assertThat(fit.json().get("heldOut").get("rmse").asDouble()).isLessThan(0.05);
    assertThat(folder.resolve("power.svg")).content().startsWith("<svg");
    Path plant = Files.copy(EXAMPLE.resolve("plant.sched"), folder.resolve("plant.sched"));
    assertThat(sched("solve", plant, "--json").json().get("objective").asDouble())
        .isBetween(13_220.0, 13_230.0);
  }

  @Test
  void fitRefusesOptionsThatDoNotApply() {
    Path trial = EXAMPLE.resolve("trial.csv");
    assertThat(sched("fit", trial, "--kind", "fsr", "--poles", "2").exit()).isEqualTo(Exit.USAGE);
    assertThat(sched("fit", trial, "--out", "block.csv").exit()).isEqualTo(Exit.USAGE);
    assertThat(sched("fit", trial, "--input", "speed").err()).contains("no column 'speed'");
  }
}
