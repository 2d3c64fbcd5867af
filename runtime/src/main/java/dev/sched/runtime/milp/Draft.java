package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A reformulation in the making: the program so far, and what is still to be written into it. */
final class Draft {
  /** A form over columns that must lie in a range. */
  record Demand(Affine form, Range range, Source source) {}

  /** A base that must lie in one range per option of a choice. */
  record Disjunction(Affine base, Choice choice, Range[] ranges, Source source) {}

  private record Key(Affine base, Choice choice, int constraint) {}

  final LinearProgram program = new LinearProgram();
  final Choices choices;
  final boolean faithful;
  final List<Demand> demands = new ArrayList<>();
  final List<Relation> relations = new ArrayList<>();
  final List<Guard> guards = new ArrayList<>();
  final List<Source> columnSources = new ArrayList<>();
  final List<Source> rowSources = new ArrayList<>();
  final BitSet whole = new BitSet();
  private final Map<Key, Disjunction> disjunctions = new LinkedHashMap<>();

  /** The source of what is added from now on. */
  Source source = new Source(-1, -1, Problem.NO_STAGE);

  Draft(Choices choices, boolean faithful) {
    this.choices = choices;
    this.faithful = faithful;
  }

  int column(Range range, Variable.Kind kind) {
    int column = program.addColumn(0, range.lower(), range.upper());
    program.setInteger(column, kind == Variable.Kind.INTEGER);
    whole.set(column, kind != Variable.Kind.CONTINUOUS);
    columnSources.add(source);
    return column;
  }

  int binary() {
    return column(new Range(0, 1), Variable.Kind.INTEGER);
  }

  /** New binaries, of which exactly one is 1. The caller adds the row that says so. */
  Choice oneOf(int count) {
    Choice choice = new Choice(IntStream.range(0, count).map(option -> binary()).toArray(), true);
    choices.add(choice);
    return choice;
  }

  static Affine sum(int[] columns) {
    Affine.Sum sum = new Affine.Sum();
    for (int column : columns) {
      sum.addNode(1, column);
    }
    return sum.build();
  }

  boolean isBinary(int column) {
    return whole.get(column) && program.lower(column) >= 0 && program.upper(column) <= 1;
  }

  Range bounds(int column) {
    return new Range(program.lower(column), program.upper(column));
  }

  /** The form's range over the columns' bounds. */
  Range bounds(Affine form) {
    double lower = form.constant();
    double upper = form.constant();
    for (int term = 0; term < form.size(); term++) {
      double coefficient = form.coefficient(term);
      int column = form.node(term);
      lower += coefficient * (coefficient > 0 ? program.lower(column) : program.upper(column));
      upper += coefficient * (coefficient > 0 ? program.upper(column) : program.lower(column));
    }
    return new Range(lower, upper);
  }

  /** The part of a range that a column can take: its bounds, and whole ends if it is whole. */
  Range clipped(int column, Range range) {
    return bounds(column)
        .meet(
            whole.get(column)
                ? new Range(Math.ceil(range.lower() - 1e-9), Math.floor(range.upper() + 1e-9))
                : range);
  }

  /** Whether the bounds of the choice's columns leave the option open. */
  boolean isPossible(Choice choice, int option) {
    int[] columns = choice.columns();
    for (int other = 0; other < columns.length; other++) {
      if (other == option ? program.upper(columns[other]) < 1 : program.lower(columns[other]) > 0) {
        return false;
      }
    }
    return true;
  }

  void demand(Affine form, Range range) {
    demands.add(new Demand(form, range, source));
  }

  /** Demands a range of the form under each option. What is said of one base is merged. */
  void demand(Affine form, Choice choice, IntFunction<Range> rangeUnder) {
    Multiple multiple = Multiple.of(form);
    Key key = new Key(multiple.base(), choice, faithful ? source.constraint() : -1);
    Disjunction merged = disjunctions.get(key);
    if (merged == null) {
      Range[] open = new Range[choice.options()];
      Arrays.fill(open, Range.ALL);
      merged = new Disjunction(multiple.base(), choice, open, source);
      disjunctions.put(key, merged);
    }
    Range[] ranges = merged.ranges();
    Arrays.setAll(ranges, option -> ranges[option].meet(multiple.toBase(rangeUnder.apply(option))));
  }

  Collection<Disjunction> disjunctions() {
    return disjunctions.values();
  }

  /** Writes a row, or a bound, or nothing where the bounds imply it. Returns the row, or -1. */
  int write(Affine form, Range range) {
    boolean kept = faithful && source.constraint() >= 0;
    if (range.isEmpty()) {
      return add(row(Affine.ZERO, Range.at(1)));
    }
    if (!kept && form.size() == 1) {
      Range bounds = clipped(form.node(0), Multiple.of(form).toBase(range));
      if (!bounds.isEmpty()) {
        program.setBounds(form.node(0), bounds.lower(), bounds.upper());
        return -1;
      }
    }
    Range reach = bounds(form);
    boolean below = kept || reach.lower() < range.lower();
    boolean above = kept || reach.upper() > range.upper();
    if (!below && !above) {
      return -1;
    }
    boolean both = (below && above) || range.lower() == range.upper();
    return add(
        row(
            form,
            both ? range : below ? Range.atLeast(range.lower()) : Range.atMost(range.upper())));
  }

  static Row row(Affine form, Range range) {
    int[] columns = new int[form.size()];
    double[] values = new double[form.size()];
    for (int term = 0; term < columns.length; term++) {
      columns[term] = form.node(term);
      values[term] = form.coefficient(term);
    }
    return new Row(
        columns, values, range.lower() - form.constant(), range.upper() - form.constant());
  }

  private int add(Row row) {
    rowSources.add(source);
    return program.addRow(row);
  }
}
