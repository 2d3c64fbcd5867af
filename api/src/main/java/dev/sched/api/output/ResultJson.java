package dev.sched.api.output;

import dev.sched.api.solve.Milestone;
import dev.sched.api.solve.Solution;
import dev.sched.compiler.model.Horizon;
import dev.sched.data.TimeGrid;
import dev.sched.grammar.Diagnostic;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A solution as the object that {@code --json} prints and {@code result.json} holds. */
public final class ResultJson {
  /** The version of this format. */
  public static final int FORMAT = 1;

  private ResultJson() {}

  public static Map<String, Object> of(Solution solution) {
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("format", FORMAT);
    result.put("status", solution.status().label());
    result.put("objective", solution.objective());
    result.put("unit", solution.goal().unit().text());
    result.put("bound", solution.bound());
    result.put("gap", solution.gap());
    result.put("sense", solution.goal().sense());
    result.put("method", solution.effort().method());
    result.put("solver", solution.effort().solver());
    result.put("seconds", solution.effort().seconds());
    result.put("nodes", solution.effort().nodes());
    result.put("history", solution.effort().history().stream().map(ResultJson::milestone).toList());
    solution.details().forEach(detail -> result.putAll(detail.json()));
    result.put("messages", solution.messages().stream().map(ResultJson::message).toList());
    List<Column> columns =
        solution.plan() == null ? List.of() : Column.of(solution.plan().replay().values());
    result.put("signals", signals(columns, solution.instance().model().horizon()));
    return result;
  }

  public static Map<String, Object> signals(List<Column> columns, @Nullable Horizon horizon) {
    TimeGrid grid = horizon == null ? new TimeGrid(null, 0) : horizon.grid();
    IdentityHashMap<Object, List<Object>> times = new IdentityHashMap<>();
    Map<String, Object> signals = new LinkedHashMap<>();
    for (Column column : columns) {
      Map<String, Object> signal = new LinkedHashMap<>();
      signal.put("unit", column.unit());
      signal.put("time", times.computeIfAbsent(column.trace().clock(), key -> times(column, grid)));
      Iterable<Object> values =
          () -> IntStream.range(0, column.size()).mapToObj(column::value).iterator();
      signal.put("values", values);
      signals.put(column.name(), signal);
    }
    return signals;
  }

  public static Map<String, Object> message(Diagnostic diagnostic) {
    Map<String, Object> message = new LinkedHashMap<>();
    message.put("severity", diagnostic.severity().name().toLowerCase(Locale.ROOT));
    message.put("code", diagnostic.code());
    message.put("file", diagnostic.span().source().name());
    message.put("line", diagnostic.span().line());
    message.put("column", diagnostic.span().column());
    message.put("message", diagnostic.message());
    if (diagnostic.help() != null) {
      message.put("help", diagnostic.help());
    }
    return message;
  }

  private static Map<String, Object> milestone(Milestone milestone) {
    Map<String, Object> point = new LinkedHashMap<>();
    point.put("seconds", milestone.seconds());
    point.put("objective", milestone.objective());
    point.put("bound", milestone.bound());
    return point;
  }

  private static List<Object> times(Column column, TimeGrid grid) {
    return IntStream.range(0, column.size())
        .mapToLong(column::start)
        .<Object>mapToObj(at -> grid.start() == null ? (Object) (at / 3600.0) : grid.label(at))
        .toList();
  }
}
