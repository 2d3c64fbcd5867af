package dev.sched.api.output;

import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.replay.Trace;
import java.util.List;

/** A signal that a result reports. */
public record Column(Definition definition, Trace trace) {
  /** Every series, variable, state, store, block and let, in the model's order. */
  public static List<Column> of(Evaluation values) {
    return values.model().definitions().values().stream()
        .filter(Column::isReported)
        .map(definition -> new Column(definition, values.of(definition.name())))
        .toList();
  }

  public String name() {
    return definition.name();
  }

  public String unit() {
    return definition.head().unit().text();
  }

  public String heading() {
    return Wording.heading(name(), unit());
  }

  public int size() {
    return trace.values().length;
  }

  /** When an entry begins, in whole seconds from the horizon's start. */
  public long start(int entry) {
    return (long) Math.ceil(trace.clock().start(entry));
  }

  /** An entry as it is written: a mode's name, or a Double that is NaN where undefined. */
  public Object value(int entry) {
    double value = trace.values()[entry];
    return definition instanceof Definition.Modes block
        ? block.modes().get((int) value).name()
        : Double.valueOf(value + 0.0);
  }

  private static boolean isReported(Definition definition) {
    return definition.isSignal() && !definition.isInternal();
  }
}
