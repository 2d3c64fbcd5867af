package dev.sched.api.export;

import static dev.sched.api.export.Spelling.number;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;

/** Free-format MPS. */
final class MpsWriter {
  private final Program program;
  private final LinearProgram linear;
  private final String objective;
  private final List<String> columns;
  private final List<String> rows;

  MpsWriter(Program program) {
    this.program = program;
    linear = program.linear();
    Spelling spelling = new Spelling(false);
    columns = program.columns().stream().map(spelling::of).toList();
    objective = spelling.of(program.objective());
    rows = program.rows().stream().map(spelling::of).toList();
  }

  void write(Writer out) throws IOException {
    out.write("* " + program.remark() + "\nNAME sched\n");
    if (program.goal().maximize()) {
      out.write("OBJSENSE\n    MAX\n");
    }
    out.write("ROWS\n N  " + objective + "\n");
    for (int number = 0; number < rows.size(); number++) {
      Row row = linear.row(number);
      String kind =
          row.lower() == row.upper()
              ? "E"
              : Double.isFinite(row.lower()) ? "G" : Double.isFinite(row.upper()) ? "L" : "N";
      out.write(" " + kind + "  " + rows.get(number) + "\n");
    }
    writeColumns(out);
    writeSides(out);
    out.write("BOUNDS\n");
    for (int column = 0; column < columns.size(); column++) {
      writeBounds(column, out);
    }
    out.write("ENDATA\n");
  }

  private void writeColumns(Writer out) throws IOException {
    int[] starts = new int[columns.size() + 1];
    for (int row = 0; row < rows.size(); row++) {
      for (int column : linear.row(row).columns()) {
        starts[column + 1]++;
      }
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    int[] holders = new int[starts[columns.size()]];
    for (int row = 0; row < rows.size(); row++) {
      for (int column : linear.row(row).columns()) {
        holders[next[column]++] = row;
      }
    }
    out.write("COLUMNS\n");
    boolean integers = false;
    for (int column = 0; column <= columns.size(); column++) {
      if (integers != (column < columns.size() && linear.isInteger(column))) {
        integers = !integers;
        out.write("    MARKER  'MARKER'  " + (integers ? "'INTORG'\n" : "'INTEND'\n"));
      }
      if (column == columns.size()) {
        break;
      }
      if (program.cost(column) != 0 || starts[column] == starts[column + 1]) {
        entry(out, columns.get(column), objective, program.cost(column));
      }
      for (int at = starts[column]; at < starts[column + 1]; at++) {
        double value = linear.row(holders[at]).coefficient(column);
        entry(out, columns.get(column), rows.get(holders[at]), value);
      }
    }
  }

  private void writeSides(Writer out) throws IOException {
    out.write("RHS\n");
    if (program.offset() != 0) {
      // By convention the objective's side is minus its constant.
      entry(out, "RHS", objective, -program.offset());
    }
    for (int number = 0; number < rows.size(); number++) {
      Row row = linear.row(number);
      double side = Double.isFinite(row.lower()) ? row.lower() : row.upper();
      if (side != 0 && Double.isFinite(side)) {
        entry(out, "RHS", rows.get(number), side);
      }
    }
    String section = "RANGES\n";
    for (int number = 0; number < rows.size(); number++) {
      double width = linear.row(number).upper() - linear.row(number).lower();
      if (width != 0 && Double.isFinite(width)) {
        out.write(section);
        section = "";
        entry(out, "RANGE", rows.get(number), width);
      }
    }
  }

  /** Both bounds of an integer are stated, since readers differ on its defaults. */
  private void writeBounds(int column, Writer out) throws IOException {
    double lower = linear.lower(column);
    double upper = linear.upper(column);
    String name = " BOUND  " + columns.get(column);
    if (lower == upper) {
      out.write(" FX" + name + "  " + number(lower) + "\n");
    } else if (!Double.isFinite(lower) && !Double.isFinite(upper)) {
      out.write(" FR" + name + "\n");
    } else {
      if (lower != 0 || linear.isInteger(column)) {
        out.write(
            Double.isFinite(lower)
                ? " LO" + name + "  " + number(lower) + "\n"
                : " MI" + name + "\n");
      }
      if (Double.isFinite(upper) || linear.isInteger(column)) {
        out.write(
            Double.isFinite(upper)
                ? " UP" + name + "  " + number(upper) + "\n"
                : " PL" + name + "\n");
      }
    }
  }

  private static void entry(Writer out, String column, String row, double value)
      throws IOException {
    out.write("    " + column + "  " + row + "  " + number(value) + "\n");
  }
}
