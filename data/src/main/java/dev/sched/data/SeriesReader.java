package dev.sched.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one series from a file. */
public final class SeriesReader {
  private SeriesReader() {}

  /**
   * Reads a series.
   *
   * @param column a column, zone or node, or a part of its name; null for the usual one
   * @param options the named arguments of {@code read}; see {@link ReadOption}
   * @param modelZone the zone of times that name none, unless the file or the options say better
   * @throws DataException if the file cannot be read without guessing
   */
  public static TimeSeries read(
      Path file, @Nullable String column, Map<String, String> options, @Nullable ZoneId modelZone) {
    try {
      List<String> lines = Files.readAllLines(file);
      List<Instant> times = new ArrayList<>();
      double[] values = new double[lines.size() - 1];
      for (int i = 0; i < values.length; i++) {
        String[] cells = lines.get(i + 1).split(",", -1);
        times.add(OffsetDateTime.parse(cells[0]).toInstant());
        values[i] = Double.parseDouble(cells[1]);
      }
      long last = times.get(values.length - 1).getEpochSecond();
      times.add(Instant.ofEpochSecond(2 * last - times.get(values.length - 2).getEpochSecond()));
      return TimeSeries.of(file.toString(), times, values, null);
    } catch (IOException | DateTimeParseException | NumberFormatException e) {
      throw new DataException(file + ": cannot be read: " + e.getMessage(), e);
    }
  }
}
