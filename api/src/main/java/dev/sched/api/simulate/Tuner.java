package dev.sched.api.simulate;

import dev.sched.api.load.Feed;
import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.load.RequestException;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.sweep.Axis;
import dev.sched.api.sweep.Grid;
import dev.sched.api.text.Breach;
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
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Tries a grid of params: solves the model under each, and simulates its schedule on the plant. A
 * param or a series goes to each of the two that declares it.
 */
public final class Tuner {

  private final Request request;
  private final Loaded model;
  private final Loaded plant;
  private final Grid grid;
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
            request.feed().files().keySet().stream())
        .flatMap(names -> names)
        .filter(name -> !declares(model, name) && !declares(plant, name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new RequestException("neither the model nor the plant declares `" + name + "`");
            });
    grid = new Grid(axes);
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
    for (int index = 0; index < grid.size(); index++) {
      Map<String, String> values = grid.values(index);
      Trial trial =
          task.cancelled().getAsBoolean()
              ? failed(values, Trial.Status.STOPPED, Double.NaN, "interrupted")
              : attempt(values, task);
      trials.add(trial);
      listener.accept(trial);
    }
    return new Tuning(model.model().goal(), plant.model().goal(), trials);
  }

  private Trial attempt(Map<String, String> values, Task task) {
    Solution solution =
        Planner.search(load(model, values), binder, task.settings(), task.control());
    Plan plan = solution.plan();
    if (plan == null || !solution.done()) {

      return solution.done()
          ? failed(
              values,
              Trial.Status.UNSOLVED,
              Double.NaN,
              "the model is " + solution.status().label())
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
            Feed.of(declared(file, request.feed().files())));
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
}
