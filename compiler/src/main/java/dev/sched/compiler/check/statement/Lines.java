package dev.sched.compiler.check.statement;

import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.expression.Conversions;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Operations;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Assignment;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Line;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The lines of a block, by key. */
public final class Lines {
  private final List<Line> lines;
  private final Span owner;
  private final Scope scope;

  /** The owner is where a missing line is reported. */
  public Lines(List<Line> lines, Span owner, Scope scope) {
    this.lines = lines;
    this.owner = owner;
    this.scope = scope;
  }

  private static String key(Line line) {
    return Wording.firstWord(line).text();
  }

  public <T extends Line> List<T> all(Class<T> type) {
    return lines.stream().filter(type::isInstance).map(type::cast).toList();
  }

  public <T extends Line> List<T> all(Class<T> type, String key) {
    return all(type).stream().filter(line -> key(line).equals(key)).toList();
  }

  /** The first of the lines; any other is an error. */
  public <T extends Line> @Nullable T only(List<T> found) {
    for (int i = 1; i < found.size(); i++) {
      scope.error(
          "repeated-line",
          Wording.firstWord(found.get(i)),
          "this block has `"
              + key(found.get(0))
              + "` already, in line "
              + found.get(0).span().line(),
          "remove one of the two");
    }
    return found.isEmpty() ? null : found.get(0);
  }

  public @Nullable Expr setting(String key) {
    Line.Setting line = only(all(Line.Setting.class, key));
    return line == null ? null : line.value();
  }

  public List<Expr> values(String key) {
    Line.Values line = only(all(Line.Values.class, key));
    return line == null ? List.of() : line.values();
  }

  public @Nullable Span flag(String key) {
    Line.Flag line = only(all(Line.Flag.class, key));
    return line == null ? null : line.span();
  }

  /** The word of a line, if it has one of the choices. */
  @Nullable String choice(String key, List<String> choices) {
    Line.Choice line = only(all(Line.Choice.class, key));
    return line == null ? null : Constants.choice(line.word(), choices, scope);
  }

  /** The inputs of an {@code hw} or {@code ann} block, as plain numbers. */
  public List<Value> plainInputs() {
    List<Expr> inputs = values("input");
    if (inputs.isEmpty()) {
      missing("input", "add a line such as `input flow as t/h`");
    }
    return inputs.stream()
        .map(
            input ->
                Operations.finite(Conversions.plain(Expressions.value(input, scope), scope), scope))
        .toList();
  }

  public boolean isComplete() {
    return lines.stream().noneMatch(Line.Broken.class::isInstance);
  }

  public Value missing(String what, String help) {
    return isComplete()
        ? scope.error("missing-line", owner, Wording.quote(owner) + " has no " + what, help)
        : Value.BAD;
  }

  /** The entries of a line such as {@code layer}, by name; null if one is unknown or repeated. */
  public @Nullable Map<String, Expr> entries(List<Assignment> entries, List<String> known) {
    Map<String, Expr> found = new LinkedHashMap<>();
    for (Assignment entry : entries) {
      if (Constants.choice(entry.name(), known, scope) != null
          && found.putIfAbsent(entry.name().text(), entry.value()) != null) {
        scope.error(
            "repeated-line", entry.name().span(), "`" + entry.name().text() + "` is given twice");
      }
    }
    return found.size() == entries.size() ? found : null;
  }
}
