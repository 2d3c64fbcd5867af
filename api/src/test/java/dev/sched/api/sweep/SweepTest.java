package dev.sched.api.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sched.api.Plants;
import dev.sched.api.load.Request;
import dev.sched.api.load.RequestException;
import dev.sched.api.solve.Task;
import dev.sched.grammar.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SweepTest {
  private static final String MODEL =
      """
      time 2 h from 2024-01-01 in "UTC" step 1 h
      series price : EUR/MWh
      param size = 1 MWh
      var x : MW in [0, 2]
      storage tank : MWh { level in [0, size]; initial 0; inflow x; outflow 1 MW }
      require x <= 1 MW + size / 1 h
      minimize cost : EUR = integral(price * x)
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1, 2.5 MW | 1;2.5 MW",
        "0..0.3:0.1t,7t | 0t;0.1t;0.2t;0.3t;7t",
        "-10..10:10 EUR/MWh | -10 EUR/MWh;0 EUR/MWh;10 EUR/MWh",
        "0..1:5e-1 | 0;0.5;1",
        "1e3..2e3:1e3 EUR | 1000 EUR;2000 EUR",
        "1t..2t:.5t | 1t;1.5t;2t",
        "[1, 2],[3, 4] | [1, 2];[3, 4]",
        "../a.csv,2023/../b.csv | ../a.csv;2023/../b.csv",
        "2024-01-31..2024-03-31:1month | 2024-01-31;2024-02-29;2024-03-31"
      })
  void valuesAreListsAndRanges(String text, String values) {
    assertThat(String.join(";", Axis.parse("x", text).values())).isEqualTo(values);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1..5",
        "5..1:1",
        "1..5:0",
        "1t..5t:500kg",
        "1,,2",
        "0..999999999999:1",
        "2024-01-01..2024-02-30:1day"
      })
  void aWrongRangeIsRefused(String text) {
    assertThatThrownBy(() -> Axis.parse("x", text)).isInstanceOf(RequestException.class);
  }

  @Test
  void aGridOfParamsFilesAndDatesBecomesOneTableAndOneChart() throws Exception {
    Path a = prices("a.csv", 10, 30, 5);
    Path b = prices("<b>&.csv", 20, 20, 60);
    Study study =
        study(
            new Axis("price", List.of(a.toString(), b.toString())),
            Axis.parse("from", "2024-01-01T00:00,2024-01-01T01:00"),
            Axis.parse("size", "0,500kWh"));
    SweepTable table = new Cases(study, threads(2), folder).run(each -> {});
    assertThat(table.cases())
        .extracting(each -> Math.round(each.objective()))
        .containsExactly(40L, 30L, 35L, 35L, 40L, 40L, 80L, 60L);
    table.write(folder);
    assertThat(Files.readAllLines(folder.resolve("sweep.csv")))
        .hasSize(9)
        .element(2)
        .asString()
        .contains(",500kWh,optimal,30.0,-10.0,");
    var chart =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("sweep.svg").toFile());
    assertThat(chart.getElementsByTagName("title").getLength()).isEqualTo(8);
    assertThat(chart.getDocumentElement().getTextContent()).contains("<b>&.csv");
  }

  @Test
  void onlyWhatIsMissingOrChangedIsSolvedAgain() throws IOException {
    Axis file = new Axis("price", List.of(prices("a.csv", 10, 30).toString()));
    AtomicInteger done = new AtomicInteger();
    Task stopping = Plants.task().cancelledWhen(() -> done.get() > 0);
    Study study = study(file, Axis.parse("size", "0,0.5,1"));
    assertThat(new Cases(study, stopping, folder).run(each -> done.incrementAndGet()).cases())
        .extracting(CaseResult::pending)
        .containsExactly(false, true, true);
    new Cases(study, threads(1), folder).run(2, 3, each -> {});
    assertThat(new Cases(study, threads(1), folder).gather().cases())
        .extracting(CaseResult::pending)
        .containsExactly(false, true, false);
    assertThat(new Cases(study, threads(2), folder).run(each -> {}).cases())
        .extracting(CaseResult::resumed)
        .containsExactly(true, false, true);
    prices("a.csv", 10, 31);
    assertThat(new Cases(study, threads(2), folder).run(each -> {}).cases())
        .noneMatch(CaseResult::resumed);
  }

  @Test
  void aDamagedCaseIsSolvedAgain() throws IOException {
    Cases cases =
        new Cases(
            study(new Axis("price", List.of(prices("a.csv", 10, 30).toString()))),
            threads(1),
            folder);
    Path kept = folder.resolve(cases.run(each -> {}).cases().get(0).folder()).resolve("case.json");
    Files.writeString(kept, Files.readString(kept).replace("optimal", "optimum"));
    assertThat(cases.run(each -> {}).cases())
        .singleElement()
        .matches(each -> !each.resumed() && each.status() == Answer.Status.OPTIMAL);
  }

  @Test
  void aFaultyCaseIsARowAndItsTextNoFormula() throws IOException {
    Study study =
        study(
            new Axis("price", List.of(prices("a.csv", 10, 30).toString(), "=1+1")),
            Axis.parse("size", "1"));
    SweepTable table = new Cases(study, threads(1), folder).run(each -> {});
    assertThat(table.cases())
        .extracting(CaseResult::status)
        .containsExactly(Answer.Status.OPTIMAL, Answer.Status.ERROR);
    table.write(folder);
    assertThat(Files.readAllLines(folder.resolve("sweep.csv")).get(2))
        .startsWith("2,'=1+1,1,error,");
    assertThatThrownBy(() -> study(Axis.parse("siez", "1,2")))
        .isInstanceOf(RequestException.class)
        .hasMessageContaining("size");
  }

  @Test
  void theJobScriptPassesEveryWordOnAsItIs() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/bin/sh")), "needs a POSIX shell");
    List<String> words = List.of("it's", "$HOME `pwd` $(pwd)", "a\n#SBATCH --hold", "\"*\\");
    Slurm slurm =
        new Slurm(
            Stream.concat(Stream.of("printf", "%s|"), words.stream()).toList(),
            7,
            folder.resolve("o'ut $x"));
    Files.createDirectories(slurm.folder());
    ProcessBuilder shell =
        new ProcessBuilder(
            "/bin/sh", Files.writeString(folder.resolve("job.sh"), slurm.script()).toString());
    shell.environment().put("SLURM_ARRAY_TASK_ID", "2");
    assertThat(shell.start().waitFor()).isZero();
    assertThat(slurm.folder().resolve("3.log"))
        .hasContent(String.join("|", words) + "|--share|3/7|");
  }

  private Path prices(String name, int... values) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        IntStream.range(0, values.length)
            .mapToObj(at -> "2024-01-01T0" + at + ":00Z," + values[at] + "\n")
            .collect(Collectors.joining("", "time,price\n", "")));
  }

  private static Study study(Axis... axes) {
    return new Study(
        Request.of(Path.of("test.sched")),
        new Source("test.sched", null, MODEL),
        null,
        List.of(axes));
  }

  private static Task threads(int threads) {
    return Task.of(Plants.task().settings().withThreads(threads), Double.POSITIVE_INFINITY);
  }
}
