package dev.sched.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sched.data.read.SeriesReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;

/** Writes small files and reads them back for a model in Berlin. */
abstract class Samples {
  static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @TempDir Path folder;

  Path write(byte[] content) {
    try {
      return Files.write(folder.resolve("sample"), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  TimeSeries read(byte[] content, String suffix) {
    return SeriesReader.read(SeriesAddress.parse(write(content) + suffix), BERLIN);
  }

  TimeSeries read(String content, String suffix) {
    return read(content.getBytes(UTF_8), suffix);
  }

  TimeSeries read(String content) {
    return read(content, "");
  }

  void refused(String content, String suffix, String... parts) {
    assertThatThrownBy(() -> read(content, suffix))
        .isInstanceOf(DataException.class)
        .hasMessageContainingAll(parts);
  }

  /** Checks that the values follow one another from a start, each for so many minutes. */
  static void holds(TimeSeries series, String start, int minutes, double... values) {
    assertThat(series.values()).containsExactly(values);
    long first = OffsetDateTime.parse(start).toEpochSecond();
    for (int i = 0; i < values.length; i++) {
      assertThat(series.show(series.start(i))).isEqualTo(series.show(first + 60L * minutes * i));
      assertThat(series.end(i) - series.start(i)).isEqualTo(60L * minutes);
    }
  }

  /** The pieces for 1 to count, joined. */
  static String each(int count, IntFunction<String> piece) {
    return IntStream.rangeClosed(1, count).mapToObj(piece).collect(Collectors.joining());
  }

  static double[] upTo(int count) {
    return IntStream.rangeClosed(1, count).asDoubleStream().toArray();
  }
}
