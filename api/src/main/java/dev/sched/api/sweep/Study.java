package dev.sched.api.sweep;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.state.Start;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.state.PlantState;
import dev.sched.data.SeriesAddress;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A model and a grid of cases. */
public final class Study {
  private final Request base;
  private final Source source;
  private final @Nullable PlantState state;
  private final Grid grid;
  private final Loaded loaded;

  /** Refuses at once what is wrong with the model, or with the names that are varied. */
  public Study(Request base, Source source, @Nullable PlantState state, List<Axis> axes) {
    this.base = base;
    this.source = source;
    this.state = state;
    grid = new Grid(axes);
    loaded = Loaded.of(base, source);
    loaded.solvable();
    try {
      load(0);
    } catch (ModelException ofThatCase) {
      // The names are known; the fault shows in the case's own row.
      return;
    }
  }

  public int size() {
    return grid.size();
  }

  public List<Axis> axes() {
    return grid.axes();
  }

  public List<Diagnostic> warnings() {
    return loaded.warnings();
  }

  Model.Objective goal() {
    return loaded.model().goal();
  }

  boolean isData(Axis axis) {
    return loaded.model().definitions().get(axis.name()) instanceof Definition.Series;
  }

  Map<String, String> values(int index) {
    return grid.values(index);
  }

  Loaded load(int index) {
    Request request = base;
    for (Map.Entry<String, String> value : values(index).entrySet()) {
      request = varied(request, value.getKey(), value.getValue());
    }
    return Start.of(request, source, state).loaded();
  }

  private Request varied(Request request, String name, String value) {
    Definition definition = loaded.model().definitions().get(name);
    if (definition instanceof Definition.Series) {
      return request.withFeed(request.feed().with(name, SeriesAddress.parse(value)));
    } else if (definition instanceof Definition.Param) {
      return request.withParam(name, value);
    }
    return switch (name) {
      case "from" -> request.withStart(value);
      case "length" -> request.withLength(value);
      default -> request.withParam(name, value);
    };
  }
}
