package dev.sched.api.export;

import static dev.sched.api.export.Spelling.number;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The LP format of CPLEX, in the part that all readers share. */
final class LpWriter {
  private static final int LINE = 100;

  private final Program program;
  private final LinearProgram linear;

  LpWriter(Program program) {
    this.program = program;
    linear = program.linear();
  }

  void write(Writer out) throws IOException {
    Spelling spelling = new Spelling(true);
    List<String> columns = program.columns().stream().map(spelling::of).toList();
    out.write("\\ " + program.remark() + "\n");
    out.write(program.goal().maximize() ? "Maximize\n" : "Minimize\n");
    int[] priced = pricedOrUnused();
    double[] costs = Arrays.stream(priced).mapToDouble(program::cost).toArray();
    out.write(sum(spelling.of(program.objective()), priced, costs, columns));
    out.write((program.offset() == 0 ? "" : signed(program.offset())) + "\nSubject To\n");
    for (int number = 0; number < linear.rows(); number++) {
      Row row = linear.row(number);
      Names.Name name = program.rows().get(number);
      boolean equation = row.lower() == row.upper();
      boolean ranged = !equation && Double.isFinite(row.upper() - row.lower());
      if (Double.isFinite(row.lower())) {
        out.write(
            sum(
                spelling.of(ranged ? name.plus("min") : name),
                row.columns(),
                row.values(),
                columns));
        out.write((equation ? " = " : " >= ") + number(row.lower()) + "\n");
      }
      if (Double.isFinite(row.upper()) && !equation) {
        out.write(
            sum(
                spelling.of(ranged ? name.plus("max") : name),
                row.columns(),
                row.values(),
                columns));
        out.write(" <= " + number(row.upper()) + "\n");
      }
    }
    out.write("Bounds\n");
    for (int column = 0; column < columns.size(); column++) {
      out.write(
          " " + bounds(columns.get(column), linear.lower(column), linear.upper(column)) + "\n");
    }
    if (linear.integerColumns().length > 0) {
      out.write("Generals\n");
      for (int column : linear.integerColumns()) {
        out.write(" " + columns.get(column) + "\n");
      }
    }
    out.write("End\n");
  }

  /** Some readers refuse a column that first appears among the bounds. */
  private int[] pricedOrUnused() {
    boolean[] used = new boolean[linear.columns()];
    for (int row = 0; row < linear.rows(); row++) {
      Arrays.stream(linear.row(row).columns()).forEach(column -> used[column] = true);
    }
    return IntStream.range(0, used.length)
        .filter(column -> !used[column] || program.cost(column) != 0)
        .toArray();
  }

  private static String sum(String label, int[] terms, double[] weights, List<String> columns) {
    StringBuilder text = new StringBuilder(" " + label + ":");
    int lineStart = 0;
    for (int term = 0; term < terms.length; term++) {
      if (text.length() - lineStart > LINE) {
        lineStart = text.append("\n  ").length();
      }
      text.append(signed(weights[term])).append(' ').append(columns.get(terms[term]));
    }
    return terms.length == 0 ? text + " 0 " + columns.get(0) : text.toString();
  }

  private static String signed(double value) {
    return (value < 0 ? " - " : " + ") + number(Math.abs(value));
  }

  private static String bounds(String name, double lower, double upper) {
    if (lower == upper) {
      return name + " = " + number(lower);
    } else if (Double.isFinite(upper)) {
      return (Double.isFinite(lower) ? number(lower) : "-inf")
          + " <= "
          + name
          + " <= "
          + number(upper);
    }
    return name + (Double.isFinite(lower) ? " >= " + number(lower) : " free");
  }
}
