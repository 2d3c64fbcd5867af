package dev.sched.api;

import dev.sched.api.solve.Task;
import dev.sched.api.sweep.Axis;
import dev.sched.api.sweep.CaseResult;
import dev.sched.api.sweep.Cases;
import dev.sched.api.sweep.Study;
import dev.sched.api.sweep.SweepTable;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A grid of cases, as {@code sched sweep} runs it. Each setter returns a new one. */
public final class Sweep {
  /**
   * One case's answer. A number that is not known is NaN.
   *
   * @param values what it has on each axis
   * @param status UNKNOWN also where it failed or was cancelled
   * @param objective that of its schedule
   * @param bound no schedule of the case does better
   * @param saving the gain over the baseline
   * @param error the fault in its values or its data; empty if there is none
   */
  public record Case(
      Map<String, String> values,
      Status status,
      double objective,
      double bound,
      double saving,
      String error) {}

  private final List<Axis> axes;
  private final @Nullable Path folder;
  private final Consumer<Case> listener;

  private Sweep(List<Axis> axes, @Nullable Path folder, Consumer<Case> listener) {
    this.axes = axes;
    this.folder = folder;
    this.listener = listener;
  }

  /**
   * Varies a param, a series' file, {@code from} or {@code length} over values as they are typed.
   */
  public static Sweep over(String name, String... values) {
    return new Sweep(List.of(), null, each -> {}).and(name, values);
  }

  /** Adds an axis. */
  public Sweep and(String name, String... values) {
    return new Sweep(
        Stream.concat(axes.stream(), Stream.of(new Axis(name, List.of(values)))).toList(),
        folder,
        listener);
  }

  /** Writes the table, the chart and each case into a folder, and reuses the cases that it has. */
  public Sweep into(Path results) {
    return new Sweep(axes, results, listener);
  }

  /** Reports each case when it ends, from any thread. */
  public Sweep onCase(Consumer<Case> listener) {
    return new Sweep(axes, folder, Objects.requireNonNull(listener));
  }

  List<Axis> axes() {
    return axes;
  }

  List<Case> run(Study study, Task task) {
    SweepTable table = new Cases(study, task, folder).run(each -> listener.accept(answer(each)));
    if (folder != null) {
      table.write(folder);
    }
    return table.cases().stream().map(Sweep::answer).toList();
  }

  private static Case answer(CaseResult x) {
    Status status = x.failed() || x.pending() ? Status.UNKNOWN : Status.valueOf(x.status().name());
    return new Case(
        Collections.unmodifiableMap(x.values()),
        status,
        x.objective(),
        x.answer().bound(),
        x.answer().saving(),
        x.failed() ? x.message() : "");
  }
}
