package dev.sched.compiler.check;

import dev.sched.compiler.check.message.Wording;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Assignment;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Line;
import dev.sched.grammar.tree.Name;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The lines of a block, by key. */
final class Lines {
  private final List<Line> lines;
  private final Span owner;
  private final Scope scope;

  /** The owner is where a missing line is reported. */
  Lines(List<Line> lines, Span owner, Scope scope) {
    this.lines = lines;
    this.owner = owner;
    this.scope = scope;
  }

  private static String key(Line line) {
    return Declarations.firstWord(line).text();
  }

  <T extends Line> List<T> all(Class<T> type) {
    return lines.stream().filter(type::isInstance).map(type::cast).toList();
  }

  <T extends Line> List<T> all(Class<T> type, String key) {
    return all(type).stream().filter(line -> key(line).equals(key)).toList();
  }

  /** The first of the lines; any other is an error. */
  <T extends Line> @Nullable T only(List<T> found) {
    for (int i = 1; i < found.size(); i++) {
      scope.error(
          "repeated-line",
          Declarations.firstWord(found.get(i)),
          "this block has `"
              + key(found.get(0))
              + "` already, in line "
              + found.get(0).span().line(),
          "remove one of the two");
    }
    return found.isEmpty() ? null : found.get(0);
  }

  @Nullable Expr setting(String key) {
    Line.Setting line = only(all(Line.Setting.class, key));
    return line == null ? null : line.value();
  }

  List<Expr> values(String key) {
    Line.Values line = only(all(Line.Values.class, key));
    return line == null ? List.of() : line.values();
  }

  @Nullable Span flag(String key) {
    Line.Flag line = only(all(Line.Flag.class, key));
    return line == null ? null : line.span();
  }

  /** The word of a line, if it has one of the choices. */
  @Nullable String choice(String key, List<String> choices) {
    Line.Choice line = only(all(Line.Choice.class, key));
    return line == null ? null : choice(line.word(), choices, scope);
  }

  static @Nullable String choice(Name word, List<String> choices, Scope scope) {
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

  boolean isComplete() {
    return lines.stream().noneMatch(Line.Broken.class::isInstance);
  }

  Value missing(String what, String help) {
    return isComplete()
        ? scope.error("missing-line", owner, Wording.quote(owner) + " has no " + what, help)
        : Value.BAD;
  }

  /** The entries of a line such as {@code layer}, by name; null if one is unknown or repeated. */
  @Nullable Map<String, Expr> entries(List<Assignment> entries, List<String> known) {
    Map<String, Expr> found = new LinkedHashMap<>();
    for (Assignment entry : entries) {
      if (choice(entry.name(), known, scope) != null
          && found.putIfAbsent(entry.name().text(), entry.value()) != null) {
        scope.error(
            "repeated-line", entry.name().span(), "`" + entry.name().text() + "` is given twice");
      }
    }
    return found.size() == entries.size() ? found : null;
  }
}
