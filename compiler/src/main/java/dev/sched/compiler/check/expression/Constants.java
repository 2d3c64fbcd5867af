package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Values that must be known before solving. Each method reports what is wrong. */
public final class Constants {
  private Constants() {}

  /** The value if it depends on nothing beyond the level. */
  public static Value within(Value value, Traits.Level level, String what, Scope scope) {
    if (value.isBad() || value.traits().within(level)) {
      return value;
    }
    String found =
        switch (value.traits().level()) {
          case DECISION -> "a decision";
          case DATA -> "data";
          default -> "the scenario";
        };
    String reason = ", but " + Wording.quote(value.span()) + " depends on " + found;
    if (level == Traits.Level.DATA) {
      return scope.error(
          "not-data",
          value.span(),
          what + " must be known before solving" + reason,
          "use numbers, params and series here");
    }
    return scope.error(
        "not-constant",
        value.span(),
        what + " must be a constant" + reason,
        "use numbers and params here");
  }

  /** The value as a number that is built into the model; bad if it is not known. */
  public static Value known(Value value, String what, Scope scope) {
    Value constant = within(value, Traits.Level.CONSTANT, what, scope);
    if (!constant.isKnown()) {
      return Value.BAD;
    }
    scope.output().fold(constant);
    return constant.withTerm(new Term.Constant(constant.number(), constant.span()));
  }

  /** A plain finite number, or NaN. */
  static double number(Value value, String what, Scope scope) {
    return Operations.finite(known(Conversions.plain(value, scope), what, scope), scope).number();
  }

  /** A plain number within limits, or NaN. */
  public static double between(Expr expr, double least, double most, String what, Scope scope) {
    double number = number(Expressions.value(expr, scope), what, scope);
    if (number < least || number > most) {
      scope.error(
          "out-of-range",
          expr.span(),
          what
              + " must be "
              + (most >= Integer.MAX_VALUE
                  ? "at least " + Wording.number(least)
                  : "from " + Wording.number(least) + " to " + Wording.number(most))
              + ", but is "
              + Wording.number(number));
      return Double.NaN;
    }
    return number;
  }

  public static @Nullable Integer whole(Expr expr, int least, int most, String what, Scope scope) {
    double number = between(expr, least, most, what, scope);
    if (Double.isNaN(number)) {
      return null;
    }
    if (Math.abs(number - Math.rint(number)) > 1e-9) {
      if (!scope.isDead()) {
        scope.error(
            "not-whole",
            expr.span(),
            what + " must be a whole number, but is " + Wording.number(number));
      }
      return null;
    }
    return (int) Math.rint(number);
  }

  static @Nullable Integer index(Expr expr, Scope scope) {
    return whole(expr, -1_000_000_000, 1_000_000_000, "an index", scope);
  }

  /** The items of a list of one item or more. */
  public static @Nullable List<Meaning> items(
      Meaning meaning, Span span, String what, Scope scope) {
    if (!(meaning instanceof Meaning.Items list)) {
      Expressions.wrongKind(meaning, span, "a list", scope);
      return null;
    }
    if (list.items().isEmpty()) {
      scope.error("wrong-shape", span, what + " cannot be empty");
      return null;
    }
    scope.run().countExpressions(list.items().size() / 16, span);
    return list.items();
  }

  /** A list of plain numbers. */
  public static double @Nullable [] vector(Meaning meaning, Span span, String what, Scope scope) {
    List<Meaning> items = items(meaning, span, what, scope);
    if (items == null) {
      return null;
    }
    double[] numbers =
        items.stream()
            .mapToDouble(
                item ->
                    number(
                        Expressions.asValue(item, spanOf(item, span), scope),
                        "an entry of " + what,
                        scope))
            .toArray();
    return Arrays.stream(numbers).anyMatch(Double::isNaN) ? null : numbers;
  }

  /** A list of rows of one length; a flat list is one row, and a number one row of one. */
  public static double @Nullable [][] matrix(Expr expr, String what, Scope scope) {
    Meaning meaning = Expressions.meaning(expr, scope);
    List<Meaning> rows =
        meaning instanceof Value value ? List.of(value) : items(meaning, expr.span(), what, scope);
    if (rows == null) {
      return null;
    }
    if (rows.stream().noneMatch(Meaning.Items.class::isInstance)) {
      rows = List.of(new Meaning.Items(rows, expr.span()));
    }
    double[][] matrix = new double[rows.size()][];
    boolean valid = true;
    for (int i = 0; i < matrix.length; i++) {
      Span span = spanOf(rows.get(i), expr.span());
      double[] row = vector(rows.get(i), span, what, scope);
      if (row == null) {
        valid = false;
      } else if (valid && i > 0 && row.length != matrix[0].length) {
        valid = false;
        scope.error(
            "wrong-shape",
            span,
            "this row of "
                + what
                + " has "
                + Wording.count(row.length, "number")
                + ", but the first has "
                + matrix[0].length);
      } else {
        matrix[i] = row;
      }
    }
    return valid ? matrix : null;
  }

  static Span spanOf(Meaning item, Span otherwise) {
    if (item instanceof Value value && !value.isBad()) {
      return value.span();
    }
    return item instanceof Meaning.Items list ? list.span() : otherwise;
  }

  /** The word, if it is one of the choices. */
  public static @Nullable String choice(Name word, List<String> choices, Scope scope) {
    if (choices.contains(word.text())) {
      return word.text();
    }
    scope.report(
        Wording.choose(
            Diagnostic.error(
                "unknown-choice", word.span(), "`" + word.text() + "` is not a choice here"),
            word.text(),
            choices));
    return null;
  }

  public static Meaning.@Nullable Text text(Expr expr, Scope scope) {
    Meaning meaning = Expressions.meaning(expr, scope);
    if (meaning instanceof Meaning.Text text) {
      return text;
    }
    Expressions.wrongKind(meaning, expr.span(), "a text in quotes", scope);
    return null;
  }

  /** A path as seen from the file that holds the span. */
  public static Path resolve(String path, Span where) {
    Path file = where.source().path();
    return file == null ? Path.of(path) : file.resolveSibling(path);
  }

  public static @Nullable Path path(Expr expr, Scope scope) {
    Meaning.Text text = text(expr, scope);
    if (text == null) {
      return null;
    }
    try {
      return resolve(text.text(), text.span());
    } catch (InvalidPathException e) {
      scope.error("unreadable-file", expr.span(), "this is not a path: " + e.getReason());
      return null;
    }
  }
}
