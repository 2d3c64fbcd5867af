package dev.sched.api;

import dev.sched.api.load.RequestException;
import dev.sched.api.output.Column;
import dev.sched.api.output.Json;
import dev.sched.api.output.ResultJson;
import dev.sched.api.plan.Outcomes;
import dev.sched.api.report.ResultFolder;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Saving;
import dev.sched.api.solve.Solution;
import dev.sched.api.state.Start;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.state.PlantState;
import dev.sched.grammar.Suggestions;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The answer to a model. It holds no native memory, and any thread may read it. */
public final class Result {
  private final Start start;
  private final Solution solution;
  private final Map<String, Signal> signals = new LinkedHashMap<>();

  Result(Start start, Solution solution) {
    this.start = start;
    this.solution = solution;
    Plan plan = solution.plan();
    if (plan != null) {
      Horizon horizon = solution.instance().model().horizon();
      Column.of(plan.replay().values())
          .forEach(
              column ->
                  signals.put(
                      column.name(), new Signal(column, horizon == null ? null : horizon.start())));
    }
  }

  /** How the solve ended. */
  public Status status() {
    return Status.valueOf(solution.status().name());
  }

  /** Whether the work ended as asked, and not at a time limit or by cancellation. */
  public boolean finished() {
    return solution.done();
  }

  /** The schedule's objective, recomputed on the model; NaN without a schedule. */
  public double objective() {
    return solution.objective();
  }

  /** The objective's unit; empty for a plain number. */
  public String unit() {
    return solution.goal().unit().text();
  }

  /** No schedule does better than this; infinite where nothing is proven. */
  public double bound() {
    return solution.bound();
  }

  /** The distance from the objective to the bound, relative to the objective. */
  public double gap() {
    return solution.gap();
  }

  /** What the schedule gains over the baseline; NaN without one. */
  public double saving() {
    return solution.detail(Saving.class).map(Saving::amount).orElse(Double.NaN);
  }

  /** The objective in each of the model's scenarios, by name. */
  public Map<String, Double> scenarios() {
    return solution.detail(Outcomes.class).map(Outcomes::byName).orElse(Map.of());
  }

  /** The value of the stochastic solution; NaN without a feasible plan for the scenarios' mean. */
  public double stochasticValue() {
    return solution.detail(Outcomes.class).map(Outcomes::stochasticValue).orElse(Double.NaN);
  }

  /** The library that solved the linear programs: {@code highs} or {@code ojalgo}. */
  public String solver() {
    return solution.effort().solver();
  }

  /** Warnings, and for an infeasible model the rules that conflict. */
  public List<Message> messages() {
    return Calls.messages(start.loaded().warnings(), solution.messages());
  }

  /** Every series, variable, state, store, block and let; none without a schedule. */
  public List<Signal> signals() {
    return List.copyOf(signals.values());
  }

  /** A signal by its name, such as {@code tank}, {@code chiller[2].load} or {@code bought@low}. */
  public Signal signal(String name) {
    Signal signal = signals.get(name);
    if (signal == null) {
      throw new IllegalArgumentException(
          solution.plan() == null
              ? "there is no schedule: the status is " + status()
              : "there is no signal `"
                  + name
                  + "`"
                  + Suggestions.closest(name, signals.keySet())
                      .map(meant -> "; did you mean `" + meant + "`?")
                      .orElse(""));
    }
    return signal;
  }

  /**
   * The plant's state after a span such as {@code 24h}, or at a time such as {@code 2024-05-13}.
   */
  public State stateAt(String moment) {
    return stateAt(moment, "");
  }

  /** The plant's state at a moment in one of the model's scenarios. */
  public synchronized State stateAt(String moment, String scenario) {
    return Calls.deep(
        () -> {
          Map<String, PlantState> states =
              start.states(solution, start.moment(moment, "the state's time"));
          PlantState state = states.getOrDefault(scenario, states.get(""));
          if (state == null) {
            throw new RequestException(
                states.isEmpty()
                    ? "there is no schedule to take a state from"
                    : "name one of the scenarios " + String.join(", ", states.keySet()));
          }
          return new State(state);
        });
  }

  /** All of the result, as {@code --json} prints it. */
  public synchronized String json() {
    return Calls.deep(() -> Json.text(ResultJson.of(solution)));
  }

  /**
   * Writes the schedule, the report and the last state as {@code --out} does; returns the files.
   */
  public synchronized List<Path> write(Path folder) {
    return Calls.deep(
        () ->
            Stream.concat(
                    ResultFolder.write(folder, solution).stream(),
                    start.save(folder, solution, null).stream())
                .map(folder::resolve)
                .toList());
  }

  @Override
  public String toString() {
    return status() + (solution.plan() == null ? "" : ": " + Wording.quantity(objective(), unit()));
  }
}
