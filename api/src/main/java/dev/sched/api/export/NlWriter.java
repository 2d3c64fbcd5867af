package dev.sched.api.export;

import static dev.sched.api.export.Spelling.number;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * AMPL's nl format, as text. It wants nonlinear rows and columns first, and integers last in each.
 */
final class NlWriter {
  private final Program program;
  private final LinearProgram linear;
  private final BitSet curved = new BitSet();
  private final int[] columns;
  private final int[] rows;
  private final int[] positions;
  private final List<String> columnNames;
  private final List<String> rowNames;
  private final String objective;

  NlWriter(Program program) {
    this.program = program;
    linear = program.linear();
    program.nonlinear().values().forEach(formula -> forEachColumn(formula, curved::set));
    columns =
        sorted(
            linear.columns(),
            Comparator.<Integer, Boolean>comparing(column -> !curved.get(column))
                .thenComparing(linear::isInteger));
    rows =
        sorted(linear.rows(), Comparator.comparing(row -> !program.nonlinear().containsKey(row)));
    positions = new int[columns.length];
    for (int position = 0; position < columns.length; position++) {
      positions[columns[position]] = position;
    }
    Spelling spelling = new Spelling(false);
    columnNames = program.columns().stream().map(spelling::of).toList();
    objective = spelling.of(program.objective());
    rowNames = program.rows().stream().map(spelling::of).toList();
  }

  void write(Writer out) throws IOException {
    int[] counts = new int[columns.length];
    for (int row : rows) {
      terms(row).keySet().forEach(position -> counts[position]++);
    }
    int[] priced = Arrays.stream(columns).filter(column -> program.cost(column) != 0).toArray();
    writeHeader(out, Arrays.stream(counts).sum(), priced.length);
    for (int position = 0; position < rows.length; position++) {
      out.write("C" + position + "\t# " + rowNames.get(rows[position]) + "\n");
      write(program.nonlinear().getOrDefault(rows[position], new Formula.Constant(0)), out);
    }
    out.write("O0 " + (program.goal().maximize() ? 1 : 0) + "\t# " + objective + "\n");
    out.write("n" + number(program.offset()) + "\n" + (rows.length == 0 ? "" : "r\n"));
    for (int row : rows) {
      out.write(range(linear.row(row).lower(), linear.row(row).upper()) + "\n");
    }
    out.write("b\n");
    for (int column : columns) {
      out.write(range(linear.lower(column), linear.upper(column)));
      out.write("\t# " + columnNames.get(column) + "\n");
    }
    out.write("k" + (columns.length - 1) + "\n");
    for (int position = 0, total = 0; position < columns.length - 1; position++) {
      total += counts[position];
      out.write(total + "\n");
    }
    for (int position = 0; position < rows.length; position++) {
      Map<Integer, Double> terms = terms(rows[position]);
      out.write(terms.isEmpty() ? "" : "J" + position + " " + terms.size() + "\n");
      for (Map.Entry<Integer, Double> term : terms.entrySet()) {
        out.write(term.getKey() + " " + number(term.getValue()) + "\n");
      }
    }
    out.write(priced.length == 0 ? "" : "G0 " + priced.length + "\n");
    for (int column : priced) {
      out.write(positions[column] + " " + number(program.cost(column)) + "\n");
    }
  }

  void writeColumnNames(Writer out) throws IOException {
    for (int column : columns) {
      out.write(columnNames.get(column) + "\n");
    }
  }

  void writeRowNames(Writer out) throws IOException {
    for (int row : rows) {
      out.write(rowNames.get(row) + "\n");
    }
    out.write(objective + "\n");
  }

  private void writeHeader(Writer out, int nonzeros, int priced) throws IOException {
    long equations = count(rows, row -> linear.row(row).lower() == linear.row(row).upper());
    long twoSided =
        count(rows, row -> Double.isFinite(linear.row(row).upper() - linear.row(row).lower()));
    long curvedIntegers = count(columns, column -> linear.isInteger(column) && curved.get(column));
    out.write(
        String.format(
            Locale.ROOT,
            """
            g3 1 1 0\t# %s
             %d %d 1 %d %d\t# variables, constraints, objectives, ranges, equations
             %d 0\t# nonlinear constraints, objectives
             0 0\t# network constraints
             %d 0 0\t# nonlinear variables in constraints, objectives, both
             0 0 0 1\t# network variables, functions, arithmetic, flags
             0 %d 0 %d 0\t# binary, integer, and nonlinear integer variables
             %d %d\t# nonzeros in the Jacobian, the gradient
             %d %d\t# longest names of constraints, variables
             0 0 0 0 0\t# common expressions
            """,
            program.remark(),
            columns.length,
            rows.length,
            twoSided - equations,
            equations,
            program.nonlinear().size(),
            curved.cardinality(),
            count(columns, linear::isInteger) - curvedIntegers,
            curvedIntegers,
            nonzeros,
            priced,
            Math.max(objective.length(), longest(rowNames)),
            longest(columnNames)));
  }

  /** A row's linear terms by position, with a zero for each column that only its formula has. */
  private Map<Integer, Double> terms(int number) {
    Map<Integer, Double> terms = new TreeMap<>();
    Formula formula = program.nonlinear().get(number);
    if (formula != null) {
      forEachColumn(formula, column -> terms.put(positions[column], 0.0));
    }
    Row row = linear.row(number);
    for (int term = 0; term < row.size(); term++) {
      terms.put(positions[row.columns()[term]], row.values()[term]);
    }
    return terms;
  }

  private void write(Formula formula, Writer out) throws IOException {
    if (formula instanceof Formula.Constant constant) {
      out.write("n" + number(constant.value()) + "\n");
    } else if (formula instanceof Formula.Column column) {
      out.write("v" + positions[column.index()] + "\n");
    } else if (formula instanceof Formula.Operation operation) {
      out.write("o" + operation.code().number + "\n");
      for (Formula operand : operation.operands()) {
        write(operand, out);
      }
    }
  }

  private static void forEachColumn(Formula formula, IntConsumer action) {
    if (formula instanceof Formula.Column column) {
      action.accept(column.index());
    } else if (formula instanceof Formula.Operation operation) {
      operation.operands().forEach(operand -> forEachColumn(operand, action));
    }
  }

  private static String range(double lower, double upper) {
    if (lower == upper) {
      return "4 " + number(lower);
    } else if (Double.isFinite(lower)) {
      return Double.isFinite(upper)
          ? "0 " + number(lower) + " " + number(upper)
          : "2 " + number(lower);
    }
    return Double.isFinite(upper) ? "1 " + number(upper) : "3";
  }

  private static int[] sorted(int size, Comparator<Integer> order) {
    return IntStream.range(0, size).boxed().sorted(order).mapToInt(Integer::intValue).toArray();
  }

  private static long count(int[] numbers, IntPredicate test) {
    return Arrays.stream(numbers).filter(test).count();
  }

  private static int longest(List<String> names) {
    return names.stream().mapToInt(String::length).max().orElse(0);
  }
}
