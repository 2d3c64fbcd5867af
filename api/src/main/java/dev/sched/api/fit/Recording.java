package dev.sched.api.fit;

import dev.sched.api.text.Wording;
import dev.sched.data.DataException;
import dev.sched.data.read.Tables;
import dev.sched.data.table.Table;
import dev.sched.runtime.identify.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A record, read and checked.
 *
 * @param seconds the time between samples; 0 if the file does not tell
 */
record Recording(String file, List<Signal> inputs, Signal output, Samples samples, double seconds) {
  private static final int MOST_SAMPLES = 200_000;
  private static final int MOST_INPUTS = 6;

  /** A column's name, and the unit in it. */
  record Signal(String column, @Nullable String unit) {}

  /** Reads a record; that of a dynamic model must be evenly spaced and have every input. */
  static Recording read(FitRequest.Columns source, boolean dynamic) {
    Table table = Tables.read(source.file(), source.options());
    int sampleTime = sampleTimeColumn(table);
    List<Integer> free = new ArrayList<>(Tables.valueColumns(table));
    free.remove((Integer) sampleTime);
    List<Integer> inputs = new ArrayList<>(source.inputs().stream().map(table::column).toList());
    free.removeAll(inputs);
    int output = source.output() == null ? -1 : table.column(source.output());
    free.remove((Integer) output);
    int open = (inputs.isEmpty() ? 1 : 0) + (output < 0 ? 1 : 0);
    if (open == 2 && free.size() == 1 && table.columns().size() == 2 && !dynamic) {
      // A curve's rising argument looks like a count of the rows.
      free = List.of(0, 1);
    }
    if (open > 0 && free.size() != open) {
      throw new DataException(
          table.name()
              + ": name the columns with --input and --output, by name or number; there are "
              + String.join(
                  ", ", table.columns().stream().limit(40).map(Wording::excerpt).toList()));
    }
    if (inputs.isEmpty()) {
      inputs.add(free.get(0));
    }
    output = output < 0 ? free.get(free.size() - 1) : output;
    if (inputs.contains(output)
        || inputs.size() > MOST_INPUTS
        || inputs.stream().distinct().count() < inputs.size()) {
      throw new DataException(
          table.name()
              + ": the output and up to "
              + MOST_INPUTS
              + " inputs must be different columns");
    }
    return read(table, inputs, output, sampleTime, dynamic);
  }

  private static Recording read(
      Table table, List<Integer> inputs, int output, int sampleTime, boolean dynamic) {
    double[][] u = inputs.stream().map(table::numbers).toArray(double[][]::new);
    double[] y = table.numbers(output);
    double[] times = dynamic ? Tables.seconds(table, null) : null;
    int[] rows = IntStream.range(0, y.length).toArray();
    double seconds = sampleTime < 0 ? 0 : table.numbers(sampleTime)[0];
    if (times != null && rows.length > 1) {
      rows =
          IntStream.of(rows)
              .boxed()
              .sorted(Comparator.comparingDouble(row -> times[row]))
              .mapToInt(row -> row)
              .toArray();
      seconds = spacing(table, times, rows);
    }
    int end = rows.length;
    while (end > 0 && Double.isNaN(y[rows[end - 1]])) {
      end--;
    }
    rows = Arrays.copyOf(rows, end);
    for (int i = 0; i < u.length; i++) {
      double[] input = u[i];
      for (int row : rows) {
        if (dynamic && Double.isNaN(input[row])) {
          throw table.error(
              row,
              "the input `"
                  + table.columns().get(inputs.get(i))
                  + "` has no value; only outputs may be missing");
        }
      }
      rows =
          IntStream.of(rows).filter(row -> dynamic || !Double.isNaN(input[row] + y[row])).toArray();
    }
    int[] kept = rows;
    return new Recording(
        table.name(),
        inputs.stream().map(column -> signal(table, column)).toList(),
        signal(table, output),
        new Samples(
            Arrays.stream(u).map(input -> pick(input, kept)).toArray(double[][]::new),
            pick(y, kept)),
        seconds > 0 ? seconds : 0);
  }

  /** The record at another step: inputs and output are averaged over each. */
  Recording every(double step) {
    double ratio = seconds == 0 ? 1 : step / seconds;
    int group = (int) Math.rint(ratio);
    if (group < 1 || Math.abs(ratio - group) > 1e-6 * ratio) {
      throw new DataException(
          file
              + ": its samples are "
              + Wording.number(seconds)
              + " s apart; a step of "
              + Wording.number(step)
              + " s is not a multiple of that");
    }
    double[][] means =
        Arrays.stream(samples.inputs()).map(input -> means(input, group)).toArray(double[][]::new);
    return new Recording(
        file, inputs, output, new Samples(means, means(samples.output(), group)), step);
  }

  /** Refuses a record from which nothing can be learnt, or that is too long. */
  void requireUsable(Samples part, int least) {
    if (part.measured() < least || samples.size() > MOST_SAMPLES) {
      throw new DataException(
          file
              + ": there are "
              + Wording.count(part.measured(), "sample")
              + " to fit to; it takes from "
              + least
              + " to "
              + Wording.number(MOST_SAMPLES)
              + (part.measured() < least ? "" : ", so choose a longer --step"));
    }
    for (int i = 0; i <= inputs.size(); i++) {
      double[] values = i < inputs.size() ? part.inputs()[i] : part.output();
      var range = Arrays.stream(values).filter(value -> !Double.isNaN(value)).summaryStatistics();
      double size = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
      if (range.getMax() - range.getMin() <= 1e-10 * size || size > 1e30 || size < 1e-30) {
        throw new DataException(
            file
                + ": `"
                + (i < inputs.size() ? inputs.get(i) : output).column()
                + "` "
                + (size > 1e30
                    ? "holds a value above 1e30"
                    : "never changes in the samples to fit to"));
      }
    }
  }

  private static double spacing(Table table, double[] times, int[] rows) {
    double[] distances =
        IntStream.range(1, rows.length)
            .mapToDouble(k -> times[rows[k]] - times[rows[k - 1]])
            .toArray();
    double usual = Arrays.stream(distances).sorted().toArray()[distances.length / 2];
    for (int k = 0; k < distances.length; k++) {
      if (!(Math.abs(distances[k] - usual) < 0.25 * usual)) {
        throw table.error(
            rows[k + 1],
            "this sample comes "
                + Wording.number(distances[k])
                + " s after the one before, but most are "
                + Wording.number(usual)
                + " s apart; even them out, name the zone of a clock change with"
                + " #zone=..., or go by the order of the rows with #time=none and --step");
      }
    }
    return Double.parseDouble(
        BlockText.number((times[rows[rows.length - 1]] - times[rows[0]]) / distances.length, 6));
  }

  /** A column that states the sample time once, as MATLAB's Ts does. */
  private static int sampleTimeColumn(Table table) {
    for (int column = 0; column < table.columns().size(); column++) {
      if (table.columns().get(column).matches("Ts|dt")
          && table.isNumeric(column)
          && Arrays.stream(table.numbers(column))
                  .filter(value -> !Double.isNaN(value))
                  .distinct()
                  .count()
              == 1) {
        return column;
      }
    }
    return -1;
  }

  private static Signal signal(Table table, int column) {
    return new Signal(table.columns().get(column), table.unit(column));
  }

  static double[] pick(double[] values, int[] rows) {
    return IntStream.of(rows).mapToDouble(row -> values[row]).toArray();
  }

  private static double[] means(double[] values, int group) {
    return IntStream.range(0, values.length / group)
        .mapToDouble(
            k ->
                Arrays.stream(values, k * group, (k + 1) * group)
                    .filter(v -> !Double.isNaN(v))
                    .average()
                    .orElse(Double.NaN))
        .toArray();
  }
}
