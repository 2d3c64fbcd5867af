package dev.sched.cli;

import dev.sched.api.text.Wording;
import dev.sched.data.TimeSeries;
import dev.sched.data.read.SeriesReader;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;

/** {@code sched data}. */
final class DataCommand implements Command {
  private static final int FORMAT = 1;
  private static final int MOST_GAPS = 10;
  private static final int MOST_STEPS = 4;

  @Override
  public Help help() {
    return new Help(
        "data",
        "FILE[#COLUMN][#OPTION=VALUE] [options]",
        "Show what is understood of a data file.",
        "sched data prices.csv#DK1 --zone Europe/Copenhagen");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(
            Flags.valued(
                "zone",
                "ZONE",
                "the model's time zone: for times that name none, and for showing all"))
        .addOption(Flags.flag("json", "print every time and value as one JSON object"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    TimeSeries series = SeriesReader.read(Flags.onlyAddress(line), zone(line));
    series.requireZone("give it, as in --zone Europe/Berlin or --zone UTC");
    List<String> gaps = series.gaps();
    gaps.stream().limit(MOST_GAPS).forEach(gap -> terminal.warn(series.name() + ": " + gap));
    if (!gaps.isEmpty()) {
      terminal.warn(
          Wording.count(gaps.size(), "gap")
              + " in all; a horizon over one is an error"
              + " unless you add #fill=previous (or linear, or a number)");
    }
    if (line.hasOption("json")) {
      terminal.json(json(series));
    } else {
      terminal.print(summary(series));
    }
    return Exit.DONE;
  }

  private static @Nullable ZoneId zone(CommandLine line) {
    String text = Flags.text(line, "zone");
    if (text == null) {
      return null;
    }
    try {
      return ZoneId.of(text);
    } catch (DateTimeException fault) {
      throw Flags.wrong("zone", text, "a time zone such as Europe/Berlin, UTC or +01:00");
    }
  }

  /** A gap appears as one time whose value is null. */
  private static Map<String, @Nullable Object> json(TimeSeries series) {
    List<String> times = new ArrayList<>();
    List<Double> values = new ArrayList<>();
    for (int i = 0; i < series.size(); i++) {
      if (i > 0 && series.start(i) > series.end(i - 1)) {
        times.add(series.show(series.end(i - 1)));
        values.add(Double.NaN);
      }
      times.add(series.show(series.start(i)));
      values.add(series.value(i));
    }
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("format", FORMAT);
    json.put("unit", series.unit());
    json.put("notes", series.notes());
    json.put("end", series.show(series.end(series.size() - 1)));
    json.put("time", times);
    json.put("values", values);
    return json;
  }

  private static List<String> summary(TimeSeries series) {
    List<String> lines = new ArrayList<>();
    DoubleSummaryStatistics values = Arrays.stream(series.values()).summaryStatistics();
    lines.add(series.name() + ": " + Wording.count(series.size(), "value"));
    lines.add(
        "  unit    "
            + (series.unit() == null
                ? "not stated; that of the series is assumed"
                : series.unit()));
    if (series.clock() != TimeSeries.Clock.NONE) {
      lines.add("  from    " + series.show(series.start(0)));
      lines.add("  to      " + series.show(series.end(series.size() - 1)));
      lines.add("  step    " + steps(series));
    }
    lines.add(
        "  values  "
            + Wording.number(values.getMin())
            + " to "
            + Wording.number(values.getMax())
            + ", first "
            + Wording.number(series.value(0))
            + ", last "
            + Wording.number(series.value(series.size() - 1)));
    series.notes().forEach(note -> lines.add("  " + note));
    return lines;
  }

  private static String steps(TimeSeries series) {
    List<String> changes = new ArrayList<>();
    long current = 0;
    for (int i = 0; i < series.size(); i++) {
      long length = series.end(i) - series.start(i);
      if (length != current && changes.size() == MOST_STEPS) {
        return String.join(", ", changes) + ", and more changes";
      }
      if (length != current) {
        changes.add(
            TimeSeries.duration(length) + (i == 0 ? "" : " from " + series.show(series.start(i))));
      }
      current = length;
    }
    return String.join(", ", changes);
  }
}
