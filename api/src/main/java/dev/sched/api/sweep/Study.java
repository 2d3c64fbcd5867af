package dev.sched.api.sweep;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.load.RequestException;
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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A model and a grid of cases. The last axis changes fastest. */
public final class Study {
  private final Request base;
  private final Source source;
  private final @Nullable PlantState state;
  private final List<Axis> axes;
  private final Loaded loaded;
  private final int size;

  /** Refuses at once what is wrong with the model, or with the names that are varied. */
  public Study(Request base, Source source, @Nullable PlantState state, List<Axis> axes) {
    this.base = base;
    this.source = source;
    this.state = state;
    this.axes = List.copyOf(axes);
    long cases = 1;
    Set<String> names = new HashSet<>();
    for (Axis axis : axes) {
      if (axis.values().isEmpty() || !names.add(axis.name())) {
        throw new RequestException(
            "`" + axis.name() + "` must be varied once, over at least one value");
      }
      cases *= axis.values().size();
      if (cases > Axis.MOST_CASES) {
        throw Axis.tooMany();
      }
    }
    size = (int) cases;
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
    return size;
  }

  public List<Axis> axes() {
    return axes;
  }

  public List<Diagnostic> warnings() {
    return loaded.warnings();
  }

  Model.Objective goal() {
    return Objects.requireNonNull(loaded.model().objective());
  }

  boolean isData(Axis axis) {
    return loaded.model().definitions().get(axis.name()) instanceof Definition.Series;
  }

  /** A case's value on each axis. */
  Map<String, String> values(int index) {
    Map<String, String> values = new LinkedHashMap<>();
    int stride = size;
    for (Axis axis : axes) {
      stride /= axis.values().size();
      values.put(axis.name(), axis.values().get(index / stride % axis.values().size()));
    }
    return values;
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
