package dev.sched.data.read;

import dev.sched.data.DataException;
import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.table.Table;
import dev.sched.data.time.Times;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The values of the selected rows with their times, from one table or from several in turn. */
final class Points {
  long[] starts = new long[0];
  long[] ends = new long[0];
  double[] values = new double[0];
  private int[] rows = new int[0];
  private int[] pieces = new int[0];
  private final List<Table> tables;
  private final int[] columns;

  Points(List<Table> tables) {
    this.tables = tables;
    this.columns = new int[tables.size()];
  }

  int size() {
    return starts.length;
  }

  boolean hasValue() {
    for (double value : values) {
      if (!Double.isNaN(value)) {
        return true;
      }
    }
    return false;
  }

  void add(int piece, Selection selection, Times times, double[] numbers) {
    int before = size();
    int total = before + numbers.length;
    columns[piece] = selection.column();
    starts = Arrays.copyOf(starts, total);
    ends = Arrays.copyOf(ends, total);
    values = Arrays.copyOf(values, total);
    rows = Arrays.copyOf(rows, total);
    pieces = Arrays.copyOf(pieces, total);
    System.arraycopy(times.stamps(), 0, starts, before, numbers.length);
    System.arraycopy(times.ends(), 0, ends, before, numbers.length);
    System.arraycopy(numbers, 0, values, before, numbers.length);
    System.arraycopy(selection.rows(), 0, rows, before, numbers.length);
    Arrays.fill(pieces, before, total, piece);
  }

  /** Sorts by time, and leaves one value for each. */
  void sort(ZoneId zone, boolean zoneKnown, List<String> notes) {
    int sorted = 0;
    while (sorted < size() && starts[sorted] > (sorted == 0 ? Times.UNKNOWN : starts[sorted - 1])) {
      sorted++;
    }
    if (sorted == size()) {
      return;
    }
    int[] order =
        IntStream.range(0, size())
            .filter(i -> starts[i] != Times.UNKNOWN)
            .boxed()
            .sorted(Comparator.comparingLong(i -> starts[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    String rule = tables.get(0).options().get(ReadOption.DUPLICATES);
    int kept = 0;
    int count = 0;
    for (int i : order) {
      int held = kept == 0 ? -1 : order[kept - 1];
      if (held < 0 || starts[held] != starts[i]) {
        order[kept++] = i;
        count = 1;
      } else if (Double.isNaN(values[held])) {
        order[kept - 1] = i;
      } else if (!Double.isNaN(values[i])) {
        if (rule == null && (values[held] != values[i] || ends[held] != ends[i])) {
          throw duplicate(held, i, zone, zoneKnown);
        }
        order[kept - 1] = "last".equals(rule) ? i : held;
        values[held] += "mean".equals(rule) ? (values[i] - values[held]) / ++count : 0;
      }
    }
    if (kept < order.length) {
      notes.add(
          "Rows that repeat a time were merged"
              + (rule == null ? "" : " (" + rule + ")")
              + ": "
              + (order.length - kept)
              + ".");
    }
    keep(Arrays.copyOf(order, kept));
  }

  private DataException duplicate(int first, int second, ZoneId zone, boolean zoneKnown) {
    var time = Instant.ofEpochSecond(starts[first]).atZone(zone).toOffsetDateTime();
    String remedy =
        pieces[first] != pieces[second]
            ? "to pick one table, "
                + Options.say(ReadOption.SHEET, tables.get(pieces[first]).sheetName())
            : (zoneKnown
                    ? ""
                    : "if the clocks go back there, name the time zone: "
                        + Options.say(ReadOption.ZONE, "Europe/Berlin")
                        + "; else ")
                + Options.say(ReadOption.DUPLICATES, "last")
                + " (or first, or mean)";
    return error(
        second,
        "two values for "
            + (zoneKnown ? time : time.toLocalDateTime())
            + ": "
            + values[second]
            + " here, and "
            + values[first]
            + " in "
            + place(first)
            + "; "
            + remedy);
  }

  void keep(int[] indices) {
    starts = Arrays.stream(indices).mapToLong(i -> starts[i]).toArray();
    ends = Arrays.stream(indices).mapToLong(i -> ends[i]).toArray();
    values = Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
    rows = Arrays.stream(indices).map(i -> rows[i]).toArray();
    pieces = Arrays.stream(indices).map(i -> pieces[i]).toArray();
  }

  String place(int index) {
    Table table = tables.get(pieces[index]);
    return table.place(rows[index]) + (tables.size() > 1 ? " of " + table.sheetName() : "");
  }

  String text(int index) {
    return tables.get(pieces[index]).text(rows[index], columns[pieces[index]]);
  }

  DataException error(int index, String message) {
    return tables.get(pieces[index]).error(rows[index], message);
  }
}
