package dev.sched.compiler.check.block;

import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Limits;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.check.statement.Lines;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Line;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The matrices of an {@code hw} block, written out or given as a transfer function. */
final class LinearSystems {
  /** The matrices of n states and m inputs. */
  @SuppressWarnings("ArrayRecordComponent")
  record Matrices(double[][] a, double[][] b, double[] c, double[] d) {}

  private static final List<String> STATE_SPACE = List.of("A", "B", "C", "D");
  private static final List<String> TRANSFER = List.of("numerator", "denominator");

  private LinearSystems() {}

  /** The matrices, or null after an error. A count of 0 inputs is one that is not known. */
  static @Nullable Matrices check(Line.Dynamics line, int inputs, Lines lines, Scope scope) {
    Span span = line.key().span();
    Map<String, Expr> entries =
        lines.entries(
            line.entries(), Stream.concat(STATE_SPACE.stream(), TRANSFER.stream()).toList());
    if (entries == null) {
      return null;
    }
    boolean transfer = TRANSFER.stream().anyMatch(entries::containsKey);
    if (transfer && STATE_SPACE.stream().anyMatch(entries::containsKey)) {
      scope.error(
          "conflicting-lines", span, "give either A, B, C and D, or a numerator and a denominator");
      return null;
    }
    List<String> missing =
        (transfer ? TRANSFER : STATE_SPACE.subList(0, 3))
            .stream().filter(key -> !entries.containsKey(key)).toList();
    if (!missing.isEmpty()) {
      lines.missing(
          Wording.list(missing), "add `" + missing.get(0) + " = [...]` to its linear part");
      return null;
    }
    Function<String, Expr> entry = key -> entries.getOrDefault(key, new Expr.Missing(span));
    return transfer
        ? transfer(entry.apply("numerator"), entry.apply("denominator"), inputs, scope)
        : stateSpace(entry, entries.containsKey("D"), inputs, scope);
  }

  private static @Nullable Matrices stateSpace(
      Function<String, Expr> entry, boolean hasD, int inputs, Scope scope) {
    double[][] a = Constants.matrix(entry.apply("A"), "A", scope);
    double[][] b = Constants.matrix(entry.apply("B"), "B", scope);
    double[][] c = Constants.matrix(entry.apply("C"), "C", scope);
    double[][] d = hasD ? Constants.matrix(entry.apply("D"), "D", scope) : new double[1][1];
    if (a == null) {
      return null;
    }
    int n = a.length;
    if (a[0].length != n) {
      scope.error(
          "wrong-shape",
          entry.apply("A").span(),
          "A must be square, but is " + n + " by " + a[0].length,
          "write it as a list of rows: `[[a, b], [c, d]]`");
      return null;
    }
    c = shaped(c, 1, n, "C", "one number for each state", entry, scope);
    if (inputs == 0 || !isModest(n, entry.apply("A"), scope)) {
      return null;
    }
    b =
        shaped(
            b, n, inputs, "B", "a row for each state, with a number for each input", entry, scope);
    boolean zero = d != null && d.length == 1 && d[0].length == 1 && d[0][0] == 0;
    d =
        zero
            ? new double[1][inputs]
            : shaped(d, 1, inputs, "D", "one number for each input", entry, scope);
    return b == null || c == null || d == null ? null : new Matrices(a, b, c[0], d[0]);
  }

  private static boolean isModest(int states, Expr expr, Scope scope) {
    if (states > Limits.BLOCK_STATES) {
      scope.error(
          "model-too-large",
          expr.span(),
          "this block has " + states + " states, but the limit is " + Limits.BLOCK_STATES);
    }
    return states <= Limits.BLOCK_STATES;
  }

  /** The matrix if it has the shape; a flat list may stand for a column. */
  private static double @Nullable [][] shaped(
      double @Nullable [][] matrix,
      int rows,
      int columns,
      String name,
      String needs,
      Function<String, Expr> entry,
      Scope scope) {
    if (matrix == null || (matrix.length == rows && matrix[0].length == columns)) {
      return matrix;
    }
    if (columns == 1 && matrix.length == 1 && matrix[0].length == rows) {
      return Arrays.stream(matrix[0])
          .mapToObj(number -> new double[] {number})
          .toArray(double[][]::new);
    }
    String found =
        matrix.length == 1
            ? "has " + Wording.count(matrix[0].length, "number")
            : "is " + matrix.length + " by " + matrix[0].length;
    scope.error(
        "wrong-shape",
        entry.apply(name).span(),
        name + " must be " + rows + " by " + columns + ", but " + found,
        "it needs " + needs);
    return null;
  }

  private static @Nullable Matrices transfer(
      Expr numerator, Expr denominator, int inputs, Scope scope) {
    double[] above = polynomial(numerator, "the numerator", scope);
    double[] below = polynomial(denominator, "the denominator", scope);
    if (above == null || below == null || !isModest(below.length - 1, denominator, scope)) {
      return null;
    }
    if (inputs > 1) {
      scope.error(
          "wrong-shape",
          numerator.span(),
          "a transfer function has one input, but this block has " + inputs,
          "use A, B, C and D, or one block for each input");
    } else if (below.length == 0) {
      scope.error("undefined-value", denominator.span(), "the denominator is zero");
    } else if (above.length > below.length) {
      scope.error(
          "wrong-shape",
          numerator.span(),
          "the numerator's degree is above the denominator's, so the block would see the future",
          "list the coefficients by falling power");
    } else {
      return canonical(above, below);
    }
    return null;
  }

  /** The coefficients by falling power, without leading zeros. */
  private static double @Nullable [] polynomial(Expr expr, String what, Scope scope) {
    Meaning meaning = Expressions.meaning(expr, scope);
    double[] all =
        Constants.vector(
            meaning instanceof Value ? new Meaning.Items(List.of(meaning), expr.span()) : meaning,
            expr.span(),
            what,
            scope);
    return all == null ? null : Arrays.stream(all).dropWhile(number -> number == 0).toArray();
  }

  /** The controllable canonical form, with the denominator in the first row of A. */
  private static Matrices canonical(double[] above, double[] below) {
    int n = below.length - 1;
    double[] padded = new double[n + 1];
    System.arraycopy(above, 0, padded, n + 1 - above.length, above.length);
    Matrices form =
        new Matrices(
            new double[n][n], new double[n][1], new double[n], new double[] {padded[0] / below[0]});
    for (int i = 0; i < n; i++) {
      form.a[0][i] = -below[i + 1] / below[0];
      form.c[i] = (padded[i + 1] - form.d[0] * below[i + 1]) / below[0];
      if (i == 0) {
        form.b[0][0] = 1;
      } else {
        form.a[i][i - 1] = 1;
      }
    }
    return form;
  }
}
