package dev.sched.api.verify;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.data.DataException;
import dev.sched.data.cell.CellKind;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Numbers;
import dev.sched.data.read.Tables;
import dev.sched.data.table.Table;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A schedule as a table: a column a signal, headed by its name and perhaps its unit. */
final class ScheduleTableFile {
  private static final Pattern WITH_UNIT =
      Pattern.compile("(.+?)(?: ?\\[([^\\[\\]]*)]| ?\\((.*)\\)| in (\\S+)| / (\\S+))");

  /** Times beyond this many seconds are moments since 1970, and not times since a start. */
  private static final double DATED = 4e8;

  /** Times this close to a step's start, as a share of the step, are rounded ones. */
  private static final double SNAP = 0.005;

  private final Model model;
  private final Table table;
  private final Map<String, Heading> headings = new LinkedHashMap<>();

  private record Heading(int column, String unit) {}

  ScheduleTableFile(Model model, Table table) {
    this.model = model;
    this.table = table;
    List<String> open = new ArrayList<>(table.columns());
    match(open, name -> name);
    match(open, Names::squeezed);
  }

  List<String> columns() {
    return table.columns();
  }

  Map<String, Entries> read(Collection<Definition> wanted) {
    Map<String, Entries> found = new LinkedHashMap<>();
    long[] seconds = null;
    for (Definition definition : wanted) {
      Heading heading = headings.get(definition.name());
      if (heading != null) {
        seconds = found.isEmpty() ? seconds() : seconds;
        found.put(
            definition.name(),
            new Entries(
                table.name(), definition, seconds, values(definition, heading), table::place));
      }
    }
    return found;
  }

  /** Gives columns to the definitions that are spelt like them, and strikes those columns out. */
  private void match(List<String> open, UnaryOperator<String> spelling) {
    Map<String, String> names = new HashMap<>();
    for (String name : model.definitions().keySet()) {
      if (!headings.containsKey(name)) {
        names.merge(spelling.apply(name), name, (first, second) -> "");
      }
    }
    for (int column = 0; column < open.size(); column++) {
      String text = open.get(column);
      Matcher parts = WITH_UNIT.matcher(text);
      String name = names.get(spelling.apply(text));
      String unit = "";
      if (name == null && parts.matches()) {
        name = names.get(spelling.apply(parts.group(1)));
        for (int group = 2; group <= parts.groupCount(); group++) {
          unit = parts.group(group) == null ? unit : parts.group(group).strip();
        }
      }
      if (name != null && !name.isEmpty() && !isTimeColumn(column, text)) {
        if (headings.put(name, new Heading(column, unit)) != null) {
          throw error("two columns are headed `" + name + "`; keep one");
        }
        open.set(column, "");
      }
    }
  }

  private static boolean isTimeColumn(int column, String text) {
    return column == 0 && (text.equals("time") || text.equals("time [h]"));
  }

  private double[] values(Definition definition, Heading heading) {
    int column = heading.column();
    double[] values = new double[table.rowCount()];
    if (definition instanceof Definition.Modes block) {
      Map<String, Integer> known = new HashMap<>();
      Arrays.setAll(
          values,
          row ->
              table.text(row, column).isEmpty()
                  ? Double.NaN
                  : known.computeIfAbsent(
                      table.text(row, column),
                      text -> Cells.mode(block, text, why -> table.error(row, why))));
      return values;
    }
    Arrays.setAll(values, row -> Cells.truth(table.text(row, column)));
    if (definition instanceof Definition.Variable variable
        && variable.whole()
        && Arrays.stream(values).anyMatch(Double::isFinite)) {
      Arrays.setAll(values, row -> Double.isNaN(values[row]) ? digit(row, column) : values[row]);
      return values;
    }
    double[] numbers = table.numbers(column);
    String unit =
        IntStream.range(0, values.length)
            .mapToObj(
                row -> Double.isNaN(numbers[row]) ? "" : Numbers.symbol(table.text(row, column)))
            .filter(symbol -> !symbol.isEmpty())
            .findFirst()
            .orElse(heading.unit());
    double factor = Cells.factor(model, definition, unit, this::error);
    return Arrays.stream(numbers).map(number -> number * factor).toArray();
  }

  private double digit(int row, int column) {
    String text = table.text(row, column);
    if (!text.matches("[01]?")) {
      throw table.error(row, Names.quoted(text) + " is neither on nor off");
    }
    return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
  }

  private long @Nullable [] seconds() {
    Horizon horizon = model.horizon();
    ZonedDateTime start = horizon == null ? null : horizon.start();
    double[] times =
        horizon == null ? null : Tables.seconds(table, start == null ? null : start.getZone());
    if (horizon == null || times == null) {
      return null;
    }
    boolean ofDay =
        IntStream.range(0, table.columns().size())
            .anyMatch(column -> CellKind.of(table.text(0, column)) == CellKind.CLOCK);
    double earliest = Arrays.stream(times).min().orElse(0);
    long[] seconds = new long[times.length];
    for (int row = 0; row < times.length; row++) {
      double since = times[row];
      if (Double.isNaN(since)) {
        throw table.error(row, "the row has no time");
      } else if (earliest > DATED) {
        since -= start == null ? earliest : (double) start.toEpochSecond();
      } else if (ofDay && start != null) {
        ZonedDateTime time =
            start.toLocalDate().atStartOfDay().plusSeconds((long) since).atZone(start.getZone());
        boolean again = row > 0 && times[row] <= times[row - 1];
        since =
            (double) (again ? time.withLaterOffsetAtOverlap() : time).toEpochSecond()
                - (double) start.toEpochSecond();
      }
      double steps = since / (double) horizon.stepSeconds();
      seconds[row] =
          Math.abs(steps - Math.rint(steps)) <= SNAP
              ? Math.round(steps) * horizon.stepSeconds()
              : Math.round(since);
    }
    return seconds;
  }

  private DataException error(String message) {
    return new DataException(table.name() + ": " + message);
  }
}
