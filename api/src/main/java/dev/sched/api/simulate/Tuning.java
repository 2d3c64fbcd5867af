package dev.sched.api.simulate;

import dev.sched.api.output.ResultJson;
import dev.sched.api.text.TextTable;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Model;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * All trials of a tuning.
 *
 * @param planned the objective of the model that was solved
 * @param simulated the objective of the plant, which ranks the trials
 */
public record Tuning(Model.Objective planned, Model.Objective simulated, List<Trial> trials) {
  /** The best of the trials that the plant follows; of equals, the first. */
  public Optional<Trial> best() {

    return trials.stream()
        .filter(trial -> trial.status() == Trial.Status.FOLLOWED)
        .min(Comparator.comparingDouble(trial -> simulated.sign() * trial.simulated()));
  }

  public boolean done() {
    return trials.stream().noneMatch(trial -> trial.status() == Trial.Status.STOPPED);
  }

  public List<String> summary() {
    List<List<String>> rows = new ArrayList<>();
    List<String> heading = new ArrayList<>(trials.get(0).values().keySet());
    heading.addAll(List.of("planned", "simulated", "status"));
    rows.add(heading);
    for (Trial trial : trials) {
      List<String> row = new ArrayList<>(trial.values().values());
      row.add(quantity(trial.planned(), planned));
      row.add(quantity(trial.simulated(), simulated));
      row.add(trial.status().label() + (trial.reason().isEmpty() ? "" : ": " + trial.reason()));
      rows.add(row);
    }
    List<String> lines = TextTable.lines(rows, heading.size());
    lines.add(best().map(this::verdict).orElse("the plant follows none of these schedules"));
    return lines;
  }

  public Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format", ResultJson.FORMAT);
    json.put("planned_unit", planned.unit().text());
    json.put("simulated_unit", simulated.unit().text());
    best().ifPresent(trial -> json.put("best", trial.json()));
    json.put("trials", trials.stream().map(Trial::json).toList());
    return json;
  }

  private String verdict(Trial best) {
    return "best: "
        + best.values().entrySet().stream()
            .map(value -> "--set " + value.getKey() + "=" + value.getValue())
            .collect(Collectors.joining(" "))
        + ", with a simulated "
        + simulated.name()
        + " of "
        + quantity(best.simulated(), simulated);
  }

  private static String quantity(double value, Model.Objective goal) {
    return Double.isNaN(value) ? "-" : Wording.quantity(value, goal.unit().text());
  }
}
