package dev.sched.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sched.data.read.SeriesReader;
import dev.sched.data.read.Tables;
import dev.sched.data.table.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Real downloads, which are not part of the project, against their known counts and sums. */
class MarketExportsTest {
  private static final Path FOLDER = Path.of("../../shared/exports");

  @TestFactory
  Stream<DynamicTest> everyExportReadsAsExpected() {
    assumeTrue(Files.isDirectory(FOLDER), "the market exports are not here");
    Table cases = Tables.read(FOLDER.resolve("expected.json"), Map.of());
    return IntStream.range(0, cases.rowCount())
        .mapToObj(row -> DynamicTest.dynamicTest(cases.text(row, 0), () -> check(cases, row)));
  }

  private static void check(Table cases, int row) {
    String select = cases.text(row, cases.column("select"));
    String unit = cases.text(row, cases.column("unit"));
    // A model's zone must not leak into a market's file.
    TimeSeries series =
        SeriesReader.read(
            new SeriesAddress(
                FOLDER.resolve(cases.text(row, 0)), select.isEmpty() ? null : select, Map.of()),
            ZoneId.of("Asia/Tokyo"));
    assertThat(series.size()).isEqualTo((int) cases.numbers(cases.column("count"))[row]);
    assertThat(series.time(0).toInstant())
        .isEqualTo(Instant.parse(cases.text(row, cases.column("first"))));
    assertThat(series.time(series.size() - 1).toInstant())
        .isEqualTo(Instant.parse(cases.text(row, cases.column("last"))));
    assertThat(Arrays.stream(series.values()).sum())
        .isCloseTo(cases.numbers(cases.column("sum"))[row], within(0.01));
    assertThat(series.gaps()).isEmpty();
    assertThat(series.unit()).isNotNull();
    if (!unit.isEmpty()) {
      assertThat(series.unit()).isEqualTo(unit);
    }
  }
}
