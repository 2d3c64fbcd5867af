package dev.sched.cli;

import static dev.sched.cli.Output.sched;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

/** {@code test}, {@code simulate} and {@code tune}. */
class PlantCommandsTest {
  private static final String QUICK =
      "time 1 h step 1 h\nparam most = 1 MW\nvar u : MW in [0, most]\nmaximize integral(u)\n";

  /** It ends at u * (1 - 1/e), so it follows up to 3.16 MW. */
  private static final String PLANT =
      """
      time 1 h step 30 min
      var u : kW
      state x : MW in [0, 2] initial 0
      der(x) = (u - x) / 1 h
      maximize reached : MW = last(x)
      """;

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void testTellsFailuresFromErrorsAndWritesThemAsXml() throws Exception {
    write(
        "a.sched",
        """
        time 2 h step 1 h
        series price = [1, -1]
        param least = 0
        var x in [0, 3]
        require x >= least
        minimize cost = sum(price * x)
        test "holds" { set least = 1; expect cost == -2 }
        test "<wrong> & told so" { expect x <= 2 }
        test "not infeasible" { expect infeasible }
        test "no schedule" { set least = 4; expect x >= 0 }
        test "short data" { length 3 h; expect x >= 0 }
        """);
    write("b.sched", "minimize nothing\n");
    Path xml = folder.resolve("out/results.xml");
    Output run = sched("test", folder, "--junit", xml);
    assertThat(run.exit()).isEqualTo(Exit.ERROR);
    assertThat(run.out()).contains("1 of 6 tests passed", "its value is 3", "model is infeasible");
    Element root =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(xml.toFile())
            .getDocumentElement();
    assertThat(root.getAttribute("failures")).isEqualTo("3");
    assertThat(root.getElementsByTagName("error").getLength()).isEqualTo(2);
    assertThat(((Element) root.getElementsByTagName("testcase").item(1)).getAttribute("name"))
        .isEqualTo("<wrong> & told so");

    Path model = folder.resolve("a.sched");
    assertThat(sched("test", model, "--only", "holds", "--json").json().at("/ok").asBoolean())
        .isTrue();
    assertThat(sched("test", model, "--only", "absent").exit()).isEqualTo(Exit.ERROR);
  }

  @Test
  void simulateTakesAResultInOtherUnitsAndOnAnotherGrid() throws IOException {
    Path plant = write("plant.sched", PLANT);
    sched("solve", write("quick.sched", QUICK), "--set", "most=4", "--out", folder);
    Output run =
        sched(
            "simulate",
            plant,
            "--schedule",
            folder.resolve("result.json"),
            "--json",
            "--out",
            folder);
    assertThat(run.exit()).as(run.err()).isEqualTo(Exit.INFEASIBLE);
    assertThat(run.json().at("/objective").asDouble())
        .isCloseTo(4 * (1 - Math.exp(-1)), within(1e-6));
    assertThat(run.json().at("/violations/0/name").asText()).isEqualTo("x");
    assertThat(folder.resolve("simulation.csv")).exists();
  }

  @Test
  void tuneTakesTheBestValueThatThePlantFollows() throws IOException {
    Path quick = write("quick.sched", QUICK);
    Path plant = write("plant.sched", PLANT);
    Output run = sched("tune", quick, "--plant", plant, "--vary", "most=1..5:1", "--json");
    assertThat(run.exit()).as(run.err()).isEqualTo(Exit.DONE);
    assertThat(run.json().at("/best/values/most").asText()).isEqualTo("3");
    assertThat(run.json().at("/trials/3/status").asText()).isEqualTo("broken");
    assertThat(sched("tune", quick, "--plant", plant, "--vary", "most=4,5").exit())
        .isEqualTo(Exit.INFEASIBLE);
    assertThat(sched("tune", quick, "--plant", plant, "--vary", "mots=4,5").err())
        .contains("neither the model nor the plant declares `mots`");
  }
}
