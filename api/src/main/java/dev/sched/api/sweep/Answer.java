package dev.sched.api.sweep;

import dev.sched.api.load.FileException;
import dev.sched.api.output.JsonFields;
import dev.sched.api.solve.Milestone;
import dev.sched.api.solve.Saving;
import dev.sched.api.solve.Solution;
import dev.sched.grammar.Diagnostic;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * What a case came to, as its {@code case.json} holds it. A number that is not known is NaN.
 *
 * @param done whether it ended as asked, and not at a limit or with an error
 * @param message the error, or else the solve's first message
 */
public record Answer(
    Status status,
    double objective,
    double bound,
    double saving,
    double seconds,
    boolean done,
    String message) {
  static final Answer PENDING = without(Status.PENDING, "");

  private static final int FORMAT = 1;
  private static final String KIND = "case";

  /** The status of a solve, or why there was none. */
  public enum Status {
    OPTIMAL,
    FEASIBLE,
    INFEASIBLE,
    UNBOUNDED,
    UNKNOWN,
    /** Its values or its data have a fault. */
    ERROR,
    /** It has not run. */
    PENDING;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Answer of(Solution solution) {
    return new Answer(
        Status.valueOf(solution.status().name()),
        solution.objective(),
        solution.bound(),
        solution.detail(Saving.class).map(Saving::amount).orElse(Double.NaN),
        solution.effort().seconds(),
        solution.done(),
        solution.messages().stream().findFirst().map(Diagnostic::message).orElse(""));
  }

  static Answer error(String message) {
    return without(Status.ERROR, message);
  }

  /** Nothing if the file is missing or damaged, so that the case is solved again. */
  static Optional<Answer> read(Path file) {
    try {
      JsonFields x = JsonFields.read(file, KIND, FORMAT);
      return Optional.of(
          new Answer(
              x.choice("status", Status.class),
              x.numberOrNull("objective"),
              x.numberOrNull("bound"),
              x.numberOrNull("saving"),
              x.number("seconds"),
              x.flag("done"),
              x.text("message")));
    } catch (FileException unusable) {
      return Optional.empty();
    }
  }

  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", KIND);
    json.put("format", FORMAT);
    json.put("status", status.label());
    json.put("objective", objective);
    json.put("bound", bound);
    json.put("saving", saving);
    json.put("seconds", seconds);
    json.put("done", done);
    json.put("message", message);
    return json;
  }

  double gap() {
    return Milestone.gap(objective, bound);
  }

  private static Answer without(Status status, String message) {
    return new Answer(status, Double.NaN, Double.NaN, Double.NaN, Double.NaN, false, message);
  }
}
