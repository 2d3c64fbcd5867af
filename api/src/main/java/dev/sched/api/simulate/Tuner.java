package dev.sched.api.simulate;

import dev.sched.api.explain.Breach;
import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.load.RequestException;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.sweep.Axis;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.check.Overrides;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.simulate.Simulation;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.solve.Control;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Tries a grid of params: solves the model under each, and simulates its schedule on the plant. A
 * param or a series goes to each of the two that declares it.
 */
public final class Tuner {
  private static final int MOST_TRIALS = 100_000;

  private final Request request;
  private final Loaded model;
  private final Loaded plant;
  private final List<Map<String, String>> grid;
  private final Binder binder = new Binder();

  /** Refuses at once what is wrong with either file, or with a name or a value. */
  public Tuner(Request request, Path plantFile, List<Axis> axes) {
    this.request = request;
    model = Loaded.of(Request.of(request.model()));
    plant = Loaded.of(Request.of(plantFile));
    model.solvable();
    plant.solvable();
    Stream.of(
            axes.stream().map(Axis::name),
            request.overrides().params().keySet().stream(),
            request.files().keySet().stream())
        .flatMap(names -> names)
        .filter(name -> !declares(model, name) && !declares(plant, name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new RequestException("neither the model nor the plant declares `" + name + "`");
            });
    grid = grid(axes);
    for (Axis axis : axes) {
      for (String value :
          List.of(axis.values().get(0), axis.values().get(axis.values().size() - 1))) {
        load(model, Map.of(axis.name(), value));
        load(plant, Map.of(axis.name(), value));
      }
    }
  }

  public int size() {
    return grid.size();
  }

  public List<Diagnostic> warnings() {
    return Stream.concat(model.warnings().stream(), plant.warnings().stream()).toList();
  }

  /** The task's time limit holds for each solve. The listener hears of each trial. */
  public Tuning run(Task task, Consumer<Trial> listener) {
    List<Trial> trials = new ArrayList<>();
    for (Map<String, String> values : grid) {
      Trial trial =
          task.cancelled().getAsBoolean()
              ? failed(values, Trial.Status.STOPPED, Double.NaN, "interrupted")
              : attempt(values, task);
      trials.add(trial);
      listener.accept(trial);
    }
    return new Tuning(
        Objects.requireNonNull(model.model().objective()),
        Objects.requireNonNull(plant.model().objective()),
        trials);
  }

  private Trial attempt(Map<String, String> values, Task task) {
    Solution solution =
        Planner.search(
            load(model, values),
            binder,
            Schedule.EMPTY,
            Schedule.EMPTY,
            task.settings(),
            task.control());
    Plan plan = solution.plan();
    if (plan == null || !solution.done()) {
      String status = solution.status().name().toLowerCase(Locale.ROOT);
      return solution.done()
          ? failed(values, Trial.Status.UNSOLVED, Double.NaN, "the model is " + status)
          : failed(values, Trial.Status.STOPPED, solution.objective(), "the gap was not reached");
    }
    Instance instance = binder.bind(load(plant, values));
    Schedule decisions = Handover.of(plan.replay().values(), instance);
    Control untimed = new Control(Double.POSITIVE_INFINITY, task.cancelled(), progress -> {});
    try {
      Simulation run = Simulated.run(instance, decisions, new ArrayList<>(), untimed);
      return new Trial(
          values,
          run.holds() ? Trial.Status.FOLLOWED : Trial.Status.BROKEN,
          plan.objective(),
          run.objective(),
          run.holds()
              ? ""
              : Breach.text(instance.model(), Breach.of(run.replay().violations()).get(0).worst()));
    } catch (ModelException fault) {
      String reason = fault.diagnostics().get(0).message();
      return failed(values, Trial.Status.BROKEN, plan.objective(), reason);
    } catch (CancellationException fault) {
      return failed(values, Trial.Status.STOPPED, plan.objective(), "interrupted");
    }
  }

  private static Trial failed(
      Map<String, String> values, Trial.Status status, double planned, String reason) {
    return new Trial(values, status, planned, Double.NaN, reason);
  }

  private Model load(Loaded file, Map<String, String> values) {
    Overrides given = request.overrides();
    Map<String, String> params = new LinkedHashMap<>(given.params());
    params.putAll(values);
    Request own =
        new Request(
            file.request().model(),
            new Overrides(declared(file, params), given.from(), given.length()),
            declared(file, request.files()),
            Map.of());
    return Loaded.of(own, file.source()).model();
  }

  private static <T> Map<String, T> declared(Loaded file, Map<String, T> all) {
    Map<String, T> own = new LinkedHashMap<>(all);
    own.keySet().removeIf(name -> !declares(file, name));
    return own;
  }

  private static boolean declares(Loaded file, String name) {
    Definition found = file.model().definitions().get(name);
    return found instanceof Definition.Param || found instanceof Definition.Series;
  }

  private static List<Map<String, String>> grid(List<Axis> axes) {
    List<Map<String, String>> grid = List.of(Map.of());
    for (Axis axis : axes) {
      if ((long) grid.size() * axis.values().size() > MOST_TRIALS) {
        throw new RequestException("a tuning may have at most " + MOST_TRIALS + " combinations");
      }
      List<Map<String, String>> wider = new ArrayList<>();
      for (Map<String, String> before : grid) {
        for (String value : axis.values()) {
          Map<String, String> values = new LinkedHashMap<>(before);
          values.put(axis.name(), value);
          wider.add(values);
        }
      }
      grid = wider;
    }
    return grid;
  }
}
