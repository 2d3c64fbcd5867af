package dev.sched.api.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sched.api.Models;
import dev.sched.api.Programs;
import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Provenance;
import dev.sched.api.solve.Task;
import dev.sched.runtime.solve.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultFolderTest {
  private static final String MODEL = "time 2 h step 1 h\nvar x in [1, 2]\nminimize sum(x)";
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir Path folder;

  /** A second process, which writes results or hangs in the middle of them. */
  static final class Writer {
    public static void main(String[] arguments) {
      Path folder = Path.of(arguments[1]);
      if (arguments[0].equals("write")) {
        ResultFolder.write(folder, Models.solve("time 2 h step 1 h\nparam p = 5\nminimize p"));
        return;
      }
      Map<Path, AtomicFiles.Content> files = new LinkedHashMap<>();
      files.put(folder.resolve("schedule.csv"), out -> out.write('x'));
      files.put(
          folder.resolve("result.json"),
          out -> {
            out.write(new byte[100_000]);
            System.out.println("halfway");
            System.in.read();
          });
      AtomicFiles.write(files);
    }
  }

  private Map<Path, String> contents() throws IOException {
    Map<Path, String> contents = new HashMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        contents.put(file, HexFormat.of().formatHex(Files.readAllBytes(file)));
      }
    }
    return contents;
  }

  @Test
  void aFullDiskLeavesTheEarlierResultsWhole() throws Exception {
    assumeTrue(Programs.works("sh", "-c", "ulimit -f 40"), "skipped: no shell to limit file sizes");
    ResultFolder.write(folder, Models.solve(MODEL));
    Map<Path, String> before = contents();

    // The limit lets the schedules through, and stops the report.
    assertThatThrownBy(
            () ->
                Programs.output(
                    "sh",
                    "-c",
                    "ulimit -f 40; exec \"$@\"",
                    "sh",
                    JAVA,
                    "-XX:-UsePerfData",
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    CLASS_PATH,
                    Writer.class.getName(),
                    "write",
                    folder.toString()))
        .hasMessageContaining("report.html: cannot write it");

    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void aKillLeavesTheEarlierResultsWhole() throws Exception {
    ResultFolder.write(folder, Models.solve(MODEL));
    Map<Path, String> before = contents();

    Process writer =
        new ProcessBuilder(
                JAVA, "-cp", CLASS_PATH, Writer.class.getName(), "hang", folder.toString())
            .start();
    try {
      assertThat(writer.inputReader().readLine()).isEqualTo("halfway");
    } finally {
      writer.toHandle().destroyForcibly();
      writer.waitFor();
    }

    assertThat(contents()).containsAllEntriesOf(before);
  }

  @Test
  void anInfeasibleRunSetsTheEarlierSchedulesAside() {
    ResultFolder.write(folder, Models.solve(MODEL));
    ResultFolder.write(folder, Models.solve(MODEL + "\nrequire x >= 3"));

    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(
            "earlier-schedule.csv", "earlier-schedule.xlsx", "report.html", "result.json");
  }

  @Test
  void aWorkbookHasDatesNumbersAndText() throws IOException {
    ResultFolder.write(
        folder,
        Models.solve(
            """
            time 2 h from 2023-02-06T13:00 in "Europe/Berlin" step 1 h
            var x : MW in [1.5, 2]
            modes m { mode TRUE { }; mode E1 { x == 0 } }
            minimize sum(x)
            """));

    try (ReadableWorkbook book = new ReadableWorkbook(folder.resolve("schedule.xlsx").toFile())) {
      List<Row> rows = book.getFirstSheet().read();
      assertThat(rows.get(0).getCellText(0)).isEqualTo("time (Europe/Berlin)");
      assertThat(rows.get(2).getCell(0).asDate()).hasToString("2023-02-06T14:00");
      assertThat(rows.get(2).getCell(1).asNumber()).isEqualByComparingTo("1.5");
      assertThat(rows.get(2).getCell(2).getType()).isEqualTo(CellType.STRING);
      assertThat(rows.get(2).getCellText(2)).isEqualTo("TRUE");
    }
  }

  @Test
  void provenanceHashesEveryFileAsSha256sumDoes() throws IOException {
    Files.writeString(folder.resolve("prices.csv"), "abc");
    Files.writeString(
        folder.resolve("base.sched"), "time 1 h step 1 h\nseries p = read(\"prices.csv\")");
    Path model =
        Files.writeString(folder.resolve("m.sched"), "use \"base.sched\"\nminimize sum(p)");

    Provenance made = Provenance.of(Loaded.of(Request.of(model)), Task.of(Settings.ofGap(0.01), 5));

    assertThat(made.inputs())
        .extracting(input -> Path.of(input.file()).getFileName().toString())
        .containsExactly("m.sched", "base.sched", "prices.csv");
    assertThat(made.inputs().get(2).sha256())
        .isEqualTo("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    assertThat(made.settings()).containsEntry("gap", 0.01).containsEntry("time_limit", 5.0);
  }
}
