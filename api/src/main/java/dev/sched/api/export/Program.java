package dev.sched.api.export;

import dev.sched.api.export.Names.Name;
import dev.sched.compiler.model.Model;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.milp.Reformulation;
import dev.sched.runtime.milp.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Named rows and columns. The costs are those of a minimisation; the accessors give the model's.
 *
 * @param nonlinear what some rows hold beside their linear terms
 */
record Program(
    LinearProgram linear,
    List<Name> columns,
    List<Name> rows,
    Map<Integer, Formula> nonlinear,
    Model.Objective goal) {

  /** The formats need a column, even where nothing is left to decide. */
  Program {
    if (columns.isEmpty()) {
      linear.addColumn(0, 0, 0);
      columns = List.of(new Name("nothing", ""));
    }
  }

  static Program of(Reformulation form, Names names) {
    List<Name> columns = new ArrayList<>();
    for (int column = 0; column < form.program().columns(); column++) {
      columns.add(name(form.columnSource(column), names));
    }
    List<Name> rows = new ArrayList<>();
    for (int row = 0; row < form.program().rows(); row++) {
      Source source = form.rowSource(row);
      rows.add(
          source.constraint() >= 0
              ? names.constraint(source.constraint())
              : name(source, names).plus("def"));
    }
    return new Program(form.program(), columns, rows, Map.of(), names.goal());
  }

  private static Name name(Source source, Names names) {
    if (source.node() >= 0) {
      return names.node(source.node());
    }
    return source.constraint() >= 0
        ? names.constraint(source.constraint()).plus("aux")
        : new Name("aux", names.time(source.stage()));
  }

  double cost(int column) {
    return goal.sign() * linear.cost(column);
  }

  double offset() {
    return goal.sign() * linear.offset();
  }

  Name objective() {
    return new Name(goal.name(), "");
  }

  /** A line for the head of a file. */
  String remark() {
    String unit = goal.unit().text().replaceAll("[^ -~]", "?");
    return "Written by Sched." + (unit.isEmpty() ? "" : " The objective is in " + unit + ".");
  }
}
