package dev.sched.api.sweep;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.state.Start;
import dev.sched.compiler.check.Overrides;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.state.PlantState;
import dev.sched.data.SeriesAddress;
import dev.sched.data.TimeSeries;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import java.util.LinkedHashMap;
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
    Map<String, String> params = new LinkedHashMap<>(base.overrides().params());
    Map<String, SeriesAddress> files = new LinkedHashMap<>(base.files());
    Map<String, TimeSeries> given = new LinkedHashMap<>(base.given());
    String from = base.overrides().from();
    String length = base.overrides().length();
    for (Map.Entry<String, String> value : values(index).entrySet()) {
      String name = value.getKey();
      Definition definition = loaded.model().definitions().get(name);
      boolean param = definition instanceof Definition.Param;
      if (definition instanceof Definition.Series) {
        files.put(name, SeriesAddress.parse(value.getValue()));
        given.remove(name);
      } else if (name.equals("from") && !param) {
        from = value.getValue();
      } else if (name.equals("length") && !param) {
        length = value.getValue();
      } else {
        params.put(name, value.getValue());
      }
    }
    return Start.of(
            new Request(base.model(), new Overrides(params, from, length), files, given),
            source,
            state)
        .loaded();
  }
}
