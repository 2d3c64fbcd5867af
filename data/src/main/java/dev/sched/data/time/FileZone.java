package dev.sched.data.time;

import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Stamp;
import dev.sched.data.cell.Zones;
import dev.sched.data.table.Table;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the time zone in which a file's dates are written. */
final class FileZone {
  /** Zones tried, only to show times with the offsets that the file has. */
  private static final List<String> COMMON_ZONES =
      List.of(
          "Europe/Berlin",
          "Europe/London",
          "Europe/Helsinki",
          "America/New_York",
          "America/Chicago",
          "America/Denver",
          "America/Los_Angeles",
          "Australia/Sydney");

  private FileZone() {}

  /** The zone, or null if neither the file, its options nor the model name one. */
  static @Nullable ZoneId of(
      TimeColumns time, Readings readings, @Nullable ZoneId modelZone, List<String> notes) {
    Table table = readings.table;
    ZoneId given = table.options().zone();
    if (count(readings.offset, Stamp.ABSENT) == 0) {
      return given != null ? given : ofOffsets(readings);
    }
    ZoneId named = inColumns(time, readings);
    if (named != null && (given == null || named.equals(ZoneOffset.UTC))) {
      return noted(named, "as the file says", notes);
    }
    if (given != null) {
      return noted(given, "as asked", notes);
    }
    ZoneId usual = table.market().zone();
    if (usual != null) {
      return noted(usual, "as " + table.market().name() + " publishes them", notes);
    }
    ZoneId titled = inTitles(table.titles());
    if (titled != null) {
      return noted(titled, "as the title says", notes);
    }
    String remedy = Options.say(ReadOption.ZONE, "UTC");
    return modelZone == null
        ? null
        : noted(modelZone, "since the file names no zone; if they are not, " + remedy, notes);
  }

  private static ZoneId noted(ZoneId zone, String why, List<String> notes) {
    String name = zone.equals(ZoneOffset.UTC) ? "UTC" : zone.toString();
    notes.add("The times are read in " + name + ", " + why + ".");
    return zone;
  }

  private static @Nullable ZoneId inColumns(TimeColumns time, Readings readings) {
    for (int column : time.parts()) {
      ZoneId named = Zones.inName(readings.table.column(column));
      if (named != null) {
        return named;
      }
    }
    return time.zone < 0 ? null : Zones.inName(readings.table.text(readings.rows[0], time.zone));
  }

  /** A title's zone counts where it speaks of the times, not where it dates the export. */
  private static @Nullable ZoneId inTitles(List<String> titles) {
    for (int i = 0; i < titles.size(); i++) {
      String title = titles.get(i) + " " + (i + 1 < titles.size() ? titles.get(i + 1) : "");
      if (Names.words(titles.get(i))
          .matches(".*\\b(time ?zone|zeitzone|times|zeiten|hours)\\b.*")) {
        ZoneId found = Zones.inName(titles.get(i));
        found = found != null || title.matches(".*\\d:\\d\\d.*") ? found : Zones.inName(title);
        if (found != null) {
          return found;
        }
      }
    }
    return null;
  }

  private static ZoneId ofOffsets(Readings readings) {
    if (count(readings.offset, readings.offset[0]) == readings.size()) {
      return ZoneOffset.ofTotalSeconds(readings.offset[0]);
    }
    for (String name : COMMON_ZONES) {
      ZoneId candidate = ZoneId.of(name);
      boolean fits = true;
      for (int i = 0; fits && i < readings.size(); i += 1 + readings.size() / 500) {
        Instant instant = Instant.ofEpochSecond(readings.local[i] - readings.offset[i]);
        fits = candidate.getRules().getOffset(instant).getTotalSeconds() == readings.offset[i];
      }
      if (fits) {
        return candidate;
      }
    }
    return ZoneOffset.UTC;
  }

  private static int count(int[] offsets, int wanted) {
    int count = 0;
    for (int offset : offsets) {
      count += offset == wanted ? 1 : 0;
    }
    return count;
  }
}
