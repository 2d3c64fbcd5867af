package dev.sched.api.simulate;

import dev.sched.api.load.RequestException;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Json;
import dev.sched.api.output.ScheduleTable;
import dev.sched.api.solve.Baseline;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Saving;
import dev.sched.api.text.Breach;
import dev.sched.api.text.Wording;
import dev.sched.api.verify.Consequences;
import dev.sched.api.verify.ScheduleFile;
import dev.sched.api.verify.Verdict;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.simulate.Simulation;
import dev.sched.data.SeriesAddress;
import dev.sched.runtime.solve.Control;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a schedule does to a model in continuous time.
 *
 * @param saving against the model's baseline, simulated likewise
 * @param notes what was assumed, one sentence each
 */
public record Simulated(Simulation run, @Nullable Saving saving, List<String> notes) {
  /** The model takes the decisions that it declares from the file, and nothing else. */
  public static Simulated of(Model model, SeriesAddress schedule, Control control) {
    Instance instance = new Binder().bind(model);
    List<String> notes = new ArrayList<>();
    Schedule decisions = ScheduleFile.given(instance, schedule, notes);
    Simulation run = run(instance, decisions, notes, control);
    return new Simulated(run, saving(instance, decisions, run, notes, control), notes);
  }

  static Simulation run(Instance instance, Schedule given, List<String> notes, Control control) {
    Model model = instance.model();
    if (model.definitions().values().stream().noneMatch(Definition.State.class::isInstance)) {
      return new Simulation(Consequences.fill(instance, given, notes::add).replay(), 0);
    }
    for (Definition definition : model.definitions().values()) {
      double[] start = given.values().getOrDefault(definition.name(), new double[] {Double.NaN});
      if (definition instanceof Definition.Storage store
          && store.initial() == null
          && Double.isNaN(start[0])) {
        throw new RequestException(
            "the schedule does not say where the cyclic `"
                + store.name()
                + "` starts; add its level to the schedule, or give it an `initial` one");
      }
    }
    return Simulation.of(instance, given, control);
  }

  private static @Nullable Saving saving(
      Instance instance, Schedule decisions, Simulation run, List<String> notes, Control control) {
    Model model = instance.model();
    List<Model.Fixing> fixings = model.baseline();
    Model.Objective goal = model.objective();
    if (fixings == null || goal == null) {
      return null;
    }
    Map<String, double[]> values = new LinkedHashMap<>(Baseline.fixed(instance, fixings).values());
    for (Definition definition : model.definitions().values()) {
      if (definition instanceof Definition.Decision && !values.containsKey(definition.name())) {
        notes.add("no saving is reported, as the baseline leaves `" + definition.name() + "` open");
        return null;
      }
    }
    decisions.values().forEach(values::putIfAbsent);
    Simulation steady;
    try {
      steady = run(instance, new Schedule(values), new ArrayList<>(), control);
    } catch (ModelException fault) {
      notes.add("no saving is reported; for the baseline, " + fault.diagnostics().get(0).message());
      return null;
    }
    if (!steady.holds()) {
      Breach first = Breach.of(steady.replay().violations()).get(0);
      notes.add("no saving is reported; under the baseline, " + first.text(model));
      return null;
    }
    double amount = goal.sign() * (steady.objective() - run.objective());
    return new Saving(
        new Plan(new Schedule(values), steady.replay()), amount, goal.unit().text(), true);
  }

  public List<String> summary() {
    Model model = run.replay().values().model();
    List<Breach> breaches = Breach.of(run.replay().violations());
    List<String> lines = new ArrayList<>();
    lines.add(
        run.holds()
            ? "status: feasible, the simulated plant meets every rule"
            : "status: infeasible, the simulated plant breaks "
                + Wording.count(breaches.size(), "rule"));
    Model.Objective goal = model.objective();
    if (goal != null) {
      lines.add(goal.name() + ": " + Wording.quantity(run.objective(), goal.unit().text()));
    }
    if (saving != null) {
      lines.addAll(saving.summary());
    }
    lines.add(
        run.points() == 0
            ? "method: a replay, since the model has no `state`"
            : "method: Dormand-Prince 8(5,3), judged at "
                + Wording.count(run.points(), "point")
                + " a step");
    notes.forEach(note -> lines.add("note: " + note));
    breaches.forEach(each -> lines.add(each.worst().span().place() + ": " + each.text(model)));
    return lines;
  }

  public Map<String, Object> json() {
    Plan plan = new Plan(Schedule.EMPTY, run.replay());
    Map<String, Object> json = new Verdict(run.replay().values().model(), plan, notes).json();
    json.put("points", run.points());
    if (saving != null) {
      json.putAll(saving.json());
    }
    return json;
  }

  /** Returns the names of the files, which differ from a solve's so that one folder holds both. */
  public List<String> write(Path folder) {
    Map<String, AtomicFiles.Content> files = new LinkedHashMap<>();
    files.put("simulation.csv", ScheduleTable.of(run.replay().values())::writeCsv);
    files.put("simulation.json", out -> Json.write(json(), out));
    return AtomicFiles.writeInto(folder, files);
  }
}
