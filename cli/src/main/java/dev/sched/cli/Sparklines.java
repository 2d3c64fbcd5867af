package dev.sched.cli;

import dev.sched.api.output.Column;
import dev.sched.api.report.Highlights;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.replay.Clock;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.replay.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

/** The main signals of a schedule, one line each. */
final class Sparklines {
  private static final String BLOCKS = "▁▂▃▄▅▆▇█";
  private static final String SPARE = "123456789abcdefghijklmnopqrstuvwxyz";
  private static final int WIDTH = 56;
  private static final int MOST_PER_CELL = 6;
  private static final int MOST_LINES = 8;
  private static final int LONGEST_NAME = 20;

  private Sparklines() {}

  static List<String> of(Evaluation values) {
    List<Column> columns = Column.of(values);
    Highlights first = Highlights.of(values, columns);
    List<Column> shown = new ArrayList<>(first.prices().stream().limit(1).toList());
    first.powers().stream().limit(3).forEach(shown::add);
    for (Class<?> kind :
        List.of(
            Definition.Modes.class,
            Definition.Storage.class,
            Definition.State.class,
            Definition.Variable.class)) {
      columns.stream()
          .filter(column -> kind.isInstance(column.definition()) && !shown.contains(column))
          .limit(MOST_LINES)
          .forEachOrdered(shown::add);
    }
    List<Column> drawn = shown.subList(0, Math.min(MOST_LINES, shown.size()));
    int longest = drawn.stream().mapToInt(column -> name(column).length()).max().orElse(1);
    return drawn.stream()
        .map(
            column ->
                "  "
                    + name(column)
                    + " ".repeat(longest - name(column).length() + 2)
                    + draw(values, column))
        .toList();
  }

  private static String name(Column column) {
    String name = column.name();
    return name.length() <= LONGEST_NAME
        ? name
        : name.substring(0, LONGEST_NAME / 2)
            + "…"
            + name.substring(name.length() - LONGEST_NAME / 2 + 1);
  }

  private static String draw(Evaluation values, Column column) {
    Trace trace = column.trace();
    if (trace.clock().single()) {
      return column.value(0) instanceof Double number
          ? Wording.quantity(number, column.unit())
          : column.value(0).toString();
    }
    Clock cells = cells(values.model().time().seconds(), values.model().time().steps());
    if (column.definition() instanceof Definition.Modes block) {
      return modes(block, trace, cells);
    }
    // Points cannot be shared out among cells that are shorter than a step.
    Trace held =
        trace.clock().scheme() == null ? trace : trace.means(values.clock(Cadence.Plain.STEP));
    double[] means = held.means(cells).values();
    // The means of many steps lie close together, and would look flat on the steps' own scale.
    boolean coarse = held.values().length > MOST_PER_CELL * means.length;
    DoubleSummaryStatistics range =
        Arrays.stream(coarse ? means : trace.values()).filter(Double::isFinite).summaryStatistics();
    double spread = range.getMax() - range.getMin();
    boolean flat = spread <= 1e-9 * Math.max(1, Math.abs(range.getMax()));
    StringBuilder line = new StringBuilder();
    for (double mean : means) {
      double share = flat ? (range.getMax() == 0 ? 0 : 0.5) : (mean - range.getMin()) / spread;
      line.append(
          Double.isFinite(mean)
              ? BLOCKS.charAt((int) Math.max(0, Math.min(7, Math.round(7 * share))))
              : ' ');
    }
    double scale = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
    String ends = (flat ? "" : end(range.getMin(), scale) + " to ") + end(range.getMax(), scale);
    return (line + (coarse ? "  means " : "  ") + ends + " " + column.unit()).stripTrailing();
  }

  private static String end(double value, double scale) {
    return Wording.number(Math.abs(value) < 1e-7 * scale ? 0 : value, 3);
  }

  /** Whole steps to a cell, or whole cells to a step, so that the picture has no false beat. */
  private static Clock cells(long seconds, int steps) {
    long step = seconds / steps;
    int split = (int) Math.min(step, Math.max(1, WIDTH / steps));
    long count = steps <= WIDTH ? (long) steps * split : ceiling(steps, ceiling(steps, WIDTH));
    long[] boundaries =
        LongStream.rangeClosed(0, count)
            .map(at -> steps <= WIDTH ? at * step / split : at * ceiling(steps, WIDTH) * step)
            .map(at -> Math.min(seconds, at))
            .toArray();
    return new Clock(boundaries, null, false);
  }

  private static long ceiling(long dividend, long divisor) {
    return (dividend + divisor - 1) / divisor;
  }

  /** Each cell shows the mode that takes most of it, by a letter of its name. */
  private static String modes(Definition.Modes block, Trace trace, Clock cells) {
    double[][] shares = new double[block.modes().size()][];
    Arrays.setAll(
        shares,
        mode -> Trace.combine(List.of(trace), x -> x[0] == mode ? 1 : 0).means(cells).values());
    int[] signs = new int[shares.length];
    List<String> legend = new ArrayList<>();
    StringBuilder line = new StringBuilder();
    for (int cell = 0; cell < cells.size(); cell++) {
      int most = 0;
      for (int mode = 1; mode < shares.length; mode++) {
        most = shares[mode][cell] > shares[most][cell] ? mode : most;
      }
      if (signs[most] == 0) {
        String name = block.modes().get(most).name();
        signs[most] = sign(block, name, line);
        legend.add(Character.toString(signs[most]) + "=" + name);
      }
      line.append((char) signs[most]);
    }
    return line + "  " + String.join(" ", legend);
  }

  /** The first free letter that tells the name from the others: n for on, and f for off. */
  private static int sign(Definition.Modes block, String name, StringBuilder taken) {
    int shared = 0;
    for (Definition.Modes.Mode other : block.modes()) {
      shared = Math.max(shared, Arrays.mismatch(name.toCharArray(), other.name().toCharArray()));
    }
    return (name.substring(shared) + name + SPARE)
        .toLowerCase(Locale.ROOT)
        .chars()
        .filter(sign -> SPARE.indexOf(sign) >= 0 && taken.indexOf(Character.toString(sign)) < 0)
        .findFirst()
        .orElse('?');
  }
}
