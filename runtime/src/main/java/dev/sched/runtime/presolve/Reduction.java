package dev.sched.runtime.presolve;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.lp.Row;
import java.util.Arrays;
import java.util.List;

/** A presolved program, and the way between its points and those of the original. */
public final class Reduction {
  private final LinearProgram original;
  private final LinearProgram program = new LinearProgram();
  private final Substitutions substitutions;

  /** The original's number for each column. */
  private final int[] kept;

  Reduction(LinearProgram original, List<Row> rows, Substitutions substitutions) {
    this.original = original;
    this.substitutions = substitutions;
    int[] numbers = new int[original.columns()];
    kept = new int[original.columns() - substitutions.count()];
    for (int column = 0; column < numbers.length; column++) {
      numbers[column] = column;
    }
    Row objective = substitutions.apply(new Row(numbers.clone(), original.costs(), 0, 0));
    program.setOffset(original.offset() - objective.lower());
    for (int column = 0; column < numbers.length; column++) {
      numbers[column] = substitutions.isDefined(column) ? -1 : program.columns();
      if (numbers[column] >= 0) {
        kept[numbers[column]] = column;
        program.addColumn(
            objective.coefficient(column), original.lower(column), original.upper(column));
        program.setInteger(numbers[column], original.isInteger(column));
      }
    }
    for (Row row : rows) {
      program.addRow(row.renumbered(numbers));
    }
  }

  /** It has the same objective as the original, at points that correspond. */
  public LinearProgram program() {
    return program;
  }

  /** The original's number for a column. */
  public int original(int column) {
    return kept[column];
  }

  /** The entries, one for each of the original's columns, of the columns that are left. */
  public int[] select(int[] entries) {
    int[] selected = new int[kept.length];
    for (int column = 0; column < kept.length; column++) {
      selected[column] = entries[kept[column]];
    }
    return selected;
  }

  /** A request about the original, as one about this program. */
  public MilpRequest reduce(MilpRequest request) {
    double[] start = request.start();
    return start == null
        ? request
        : request.withStart(Arrays.stream(kept).mapToDouble(column -> start[column]).toArray());
  }

  /** A solution of this program, as one of the original. */
  public MilpSolution restore(MilpSolution solution) {
    double[] found = solution.point();
    if (found == null) {
      return solution;
    }
    double[] point = new double[original.columns()];
    for (int column = 0; column < kept.length; column++) {
      point[kept[column]] = found[column];
    }
    substitutions.complete(point);
    return solution.withPoint(point);
  }
}
