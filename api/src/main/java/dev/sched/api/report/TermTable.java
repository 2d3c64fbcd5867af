package dev.sched.api.report;

import static dev.sched.api.report.Html.tag;

import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Evaluation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The objective term by term, with bars, beside the baseline if there is one. */
final class TermTable {
  private static final int MOST_TERMS = 12;

  private record Row(String label, double own, double baseline) {
    Row plus(Row other) {
      return new Row(label, own + other.own, baseline + other.baseline);
    }
  }

  private TermTable() {}

  static Html of(Model.Objective goal, Evaluation values, @Nullable Evaluation baseline) {
    Map<String, Row> sums = new LinkedHashMap<>();
    for (CostTerms.Part part : CostTerms.of(goal, values)) {
      Row row =
          new Row(
              part.label(),
              values.number(part.term()),
              baseline == null ? 0 : baseline.number(part.term()));
      sums.merge(part.label(), row, Row::plus);
    }
    List<Row> rows = new ArrayList<>(sums.values());
    rows.sort(Comparator.comparingDouble(row -> -Math.abs(row.own())));
    if (rows.size() > MOST_TERMS) {
      List<Row> small = rows.subList(MOST_TERMS - 1, rows.size());
      Row others = small.stream().reduce(new Row(small.size() + " others", 0, 0), Row::plus);
      small.clear();
      rows.add(others);
    }
    return rows.size() == 1 && baseline == null
        ? Html.NOTHING
        : Html.section(
            goal.name() + " by term", "", table(rows, goal.unit().text(), baseline != null));
  }

  private static Html table(List<Row> rows, String unit, boolean compared) {
    double least = 0;
    double most = 0;
    for (Row row : rows) {
      least = Math.min(least, Math.min(row.own(), row.baseline()));
      most = Math.max(most, Math.max(row.own(), row.baseline()));
    }
    double width = Math.max(most - least, Double.MIN_NORMAL);
    double zero = -least / width;
    List<Html> lines = new ArrayList<>();
    for (Row row : rows) {
      lines.add(
          tag(
              "tr",
              tag("td", tag("code", row.label())),
              tag(
                  "td.bars",
                  Html.bar("own", zero, zero + row.own() / width),
                  compared
                      ? Html.bar("baseline", zero, zero + row.baseline() / width)
                      : Html.NOTHING),
              tag("td.number", Wording.quantity(row.own(), unit)),
              compared
                  ? tag("td.number.faint", Wording.quantity(row.baseline(), unit))
                  : Html.NOTHING));
    }
    return Html.table(
        List.of("Term", ""),
        compared ? List.of("Schedule", "Baseline") : List.of("Schedule"),
        lines);
  }
}
