package dev.sched.api.report;

import dev.sched.api.output.Column;
import dev.sched.api.solve.Detail;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Saving;
import dev.sched.api.solve.Solution;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.replay.Clock;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.replay.Trace;
import dev.sched.compiler.replay.Visits;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the report's script draws. Times are seconds from the horizon's start. */
final class ChartData {
  /** Beyond this many numbers, further signals are left to the tables. */
  private static final long MOST_NUMBERS = 4_000_000;

  private final Evaluation values;
  private final @Nullable Evaluation baseline;
  private final List<Object> clocks = new ArrayList<>();
  private final IdentityHashMap<Clock, Integer> clockNumbers = new IdentityHashMap<>();
  private final List<Map<String, Object>> charts = new ArrayList<>();
  private long numbers;
  private int omitted;

  private ChartData(Evaluation values, @Nullable Evaluation baseline) {
    this.values = values;
    this.baseline = baseline;
  }

  static Map<String, Object> of(Solution solution) {
    Map<String, Object> data = new LinkedHashMap<>();
    Plan plan = solution.plan();
    Horizon horizon = solution.instance().model().horizon();
    if (plan != null && horizon != null) {
      Evaluation baseline =
          solution.detail(Saving.class).map(each -> each.baseline().replay().values()).orElse(null);
      ChartData builder = new ChartData(plan.replay().values(), baseline);
      builder.addCharts();
      data.put("time", time(horizon));
      data.put("clocks", builder.clocks);
      data.put("charts", builder.charts);
      data.put("omitted", builder.omitted);
    }
    data.put("unit", solution.goal().unit().text());
    data.put(
        "history",
        solution.effort().history().stream()
            .map(at -> new double[] {at.seconds(), at.objective(), at.bound(), at.gap()})
            .toList());
    for (Detail detail : solution.details()) {
      Map<String, ?> json = detail.json();
      for (String key : List.of("refinement", "wavelets", "wavelet_order")) {
        if (json.containsKey(key)) {
          data.put(key, json.get(key));
        }
      }
    }
    return data;
  }

  private void addCharts() {
    List<Column> columns = Column.of(values);
    Highlights first = Highlights.of(values, columns);
    List<Column> rest = new ArrayList<>(columns);
    rest.removeIf(column -> column.trace().clock().single());
    if (!first.prices().isEmpty()) {
      List<Map<String, Object>> lines = new ArrayList<>();
      first.powers().forEach(each -> lines.add(line(each, first.powers().get(0), "area")));
      if (first.powers().size() == 1) {
        addBaseline(first.powers().get(0), lines);
      }
      first.prices().forEach(each -> lines.add(line(each, first.prices().get(0), "price")));
      add("main", first.powers().isEmpty() ? "Price" : "Price and power", lines);
      rest.removeIf(each -> first.prices().contains(each) || first.powers().contains(each));
    }
    for (Column column : rest) {
      if (column.definition() instanceof Definition.Modes block) {
        addGantt(block, column.trace());
      }
    }
    rest.removeIf(column -> column.definition() instanceof Definition.Modes);
    rest.sort(Comparator.comparingInt(ChartData::rank));
    for (Column column : rest) {
      if (numbers > MOST_NUMBERS) {
        omitted++;
      } else {
        addSignal(column);
      }
    }
  }

  private static int rank(Column column) {
    Definition definition = column.definition();
    if (definition instanceof Definition.Storage) {
      return 0;
    }
    return definition instanceof Definition.Variable
        ? 1
        : definition instanceof Definition.Series ? 3 : 2;
  }

  private void addSignal(Column column) {
    Definition definition = column.definition();
    boolean isStore = definition instanceof Definition.Storage;
    List<Map<String, Object>> lines = new ArrayList<>();
    lines.add(line(column, column, isStore ? "level" : rank(column) == 1 ? "area" : "plain"));
    addBaseline(column, lines);
    List<Term> bounds = List.of();
    if (definition instanceof Definition.Storage store) {
      bounds = List.of(store.lower(), store.upper());
    } else if (definition instanceof Definition.State state) {
      bounds = List.of(state.lower(), state.upper());
    } else if (definition instanceof Definition.Variable variable && !variable.whole()) {
      bounds = List.of(variable.lower(), variable.upper());
    }
    for (int side = 0; side < bounds.size(); side++) {
      Trace bound = values.of(bounds.get(side));
      if (Arrays.stream(bound.values()).anyMatch(Double::isFinite)) {
        String name = side == 0 ? "lower limit" : "upper limit";
        lines.add(line(name, column.unit(), "limit", bound, 1, Double.NaN));
      }
    }
    add(isStore ? "main" : "more", column.name(), lines);
  }

  private void addBaseline(Column column, List<Map<String, Object>> lines) {
    if (baseline != null && baseline.model().definitions().containsKey(column.name())) {
      Trace trace = baseline.of(column.name());
      if (!Arrays.equals(trace.values(), column.trace().values())) {
        lines.add(line("baseline", column.unit(), "baseline", trace, 1, before(baseline, column)));
      }
    }
  }

  private void addGantt(Definition.Modes block, Trace trace) {
    Map<String, Object> chart = add("main", block.name(), List.of());
    chart.put("modes", block.modes().stream().map(Definition.Modes.Mode::name).toList());
    chart.put(
        "visits",
        Visits.of(block, trace).stream()
            .filter(visit -> visit.end() > 0)
            .map(visit -> List.<Object>of(Math.max(0, visit.start()), visit.end(), visit.mode()))
            .toList());
  }

  private Map<String, Object> add(String group, String title, List<Map<String, Object>> lines) {
    Map<String, Object> chart = new LinkedHashMap<>();
    chart.put("group", group);
    chart.put("title", title);
    chart.put("lines", lines);
    charts.add(chart);
    return chart;
  }

  /** A signal in the unit of the one that it shares an axis with. */
  private Map<String, Object> line(Column column, Column axis, String role) {
    double factor = column.definition().head().unit().factorTo(axis.definition().head().unit());
    return line(column.name(), axis.unit(), role, column.trace(), factor, before(values, column));
  }

  /** Levels and values at points belong to their entry's end, and start from this; else NaN. */
  private static double before(Evaluation values, Column column) {
    if (column.definition() instanceof Definition.Storage store) {
      return values.startLevel(store);
    } else if (column.definition() instanceof Definition.State state) {
      return values.number(state.initial());
    }
    return column.trace().clock().scheme() == null
        ? Double.NaN
        : values.of(column.name()).values()[0];
  }

  private Map<String, Object> line(
      String name, String unit, String role, Trace trace, double factor, double before) {
    Map<String, Object> line = new LinkedHashMap<>();
    line.put("name", name);
    line.put("unit", unit);
    line.put("role", role);
    line.put("clock", clockNumbers.computeIfAbsent(trace.clock(), this::addClock));
    if (!Double.isNaN(before)) {
      line.put("before", factor * before);
    }
    Iterable<@Nullable Float> rounded =
        () ->
            Arrays.stream(trace.values())
                .<@Nullable Float>mapToObj(
                    x -> Double.isFinite(x) ? Float.valueOf((float) (factor * x)) : null)
                .iterator();
    line.put("values", rounded);
    numbers += trace.values().length;
    return line;
  }

  /** A clock is the ends of its entries. */
  private int addClock(Clock clock) {
    Iterable<Long> ends =
        () -> IntStream.range(0, clock.size()).mapToObj(at -> Math.round(clock.end(at))).iterator();
    clocks.add(ends);
    return clocks.size() - 1;
  }

  /** The page shows the plant's time wherever it is opened, so it gets the zone's offsets. */
  private static Map<String, Object> time(Horizon horizon) {
    Map<String, Object> time = new LinkedHashMap<>();
    time.put("length", horizon.seconds());
    time.put("step", horizon.stepSeconds());
    ZonedDateTime start = horizon.start();
    if (start != null) {
      List<List<Long>> offsets = new ArrayList<>();
      offsets.add(List.of(0L, (long) start.getOffset().getTotalSeconds()));
      ZoneRules rules = start.getZone().getRules();
      Instant end = start.toInstant().plusSeconds(horizon.seconds());
      for (ZoneOffsetTransition change = rules.nextTransition(start.toInstant());
          change != null && change.getInstant().isBefore(end);
          change = rules.nextTransition(change.getInstant())) {
        offsets.add(
            List.of(
                change.toEpochSecond() - start.toEpochSecond(),
                (long) change.getOffsetAfter().getTotalSeconds()));
      }
      time.put("start", start.toEpochSecond());
      time.put("offsets", offsets);
    }
    return time;
  }
}
