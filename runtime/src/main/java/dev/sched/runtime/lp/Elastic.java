package dev.sched.runtime.lp;

/** The LP of the least total violation of a program's rows. Its duals are a Farkas ray. */
public final class Elastic {
  private Elastic() {}

  public static LinearProgram of(LinearProgram program) {
    LinearProgram elastic = Recession.withoutCosts(program);
    elastic.setOffset(0);
    for (int number = 0; number < program.rows(); number++) {
      Row row = program.row(number);
      if (Double.isFinite(row.lower())) {
        row = row.withCoefficient(elastic.addColumn(1, 0, Double.POSITIVE_INFINITY), 1);
      }
      if (Double.isFinite(row.upper())) {
        row = row.withCoefficient(elastic.addColumn(1, 0, Double.POSITIVE_INFINITY), -1);
      }
      elastic.setRow(number, row);
    }
    return elastic;
  }
}
