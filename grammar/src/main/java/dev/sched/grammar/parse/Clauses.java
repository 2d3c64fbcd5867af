package dev.sched.grammar.parse;

import dev.sched.grammar.Span;
import dev.sched.grammar.antlr.SchedParser.ClauseContext;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Moment;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The clauses of one statement, such as {@code every 1 h}, which may come in any order. */
final class Clauses {
  private final Map<String, ClauseContext> found = new HashMap<>();
  private final ExprBuilder exprs;

  Clauses(ExprBuilder exprs, Lexeme keyword, List<ClauseContext> clauses, String... allowed) {
    this.exprs = exprs;
    for (ClauseContext clause : clauses) {
      Lexeme word = Lexeme.first(clause);
      if (!List.of(allowed).contains(word.word)) {
        String help =
            allowed.length == 0
                ? "for example: " + keyword.scope.example(keyword.word).orElse("")
                : "it takes: " + String.join(", ", allowed).replace(" at,", " at points,");
        throw new Unreadable(
            word.span, "`" + keyword.word + "` takes no `" + word.word + "` here", help);
      }
      if (found.put(word.word, clause) != null) {
        throw new Unreadable(word.span, "`" + word.word + "` is given twice", "remove one of them");
      }
    }
  }

  @Nullable Expr value(String word) {
    ClauseContext clause = found.get(word);
    return clause == null ? null : exprs.value(clause.expr());
  }

  @Nullable Span flag(String word) {
    ClauseContext clause = found.get(word);
    return clause == null ? null : Lexeme.span(clause);
  }

  @Nullable Moment date() {
    ClauseContext clause = found.get("from");
    return clause == null ? null : moment(Lexeme.of(clause.DATE()));
  }

  static Moment moment(Lexeme date) {
    Matcher parts =
        Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)(?:T(\\d\\d):(\\d\\d)(?::(\\d\\d))?)?")
            .matcher(date.word);
    if (!parts.matches()) {
      throw new Unreadable(
          date.span,
          Problems.quote(date.word) + " is not a date",
          "write 2024-01-31 or 2024-01-31T06:00, in the model's own zone and without an offset");
    }
    int[] fields = new int[6];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = parts.group(i + 1) == null ? 0 : Integer.parseInt(parts.group(i + 1));
    }
    try {
      return new Moment(
          LocalDateTime.of(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]),
          date.span);
    } catch (DateTimeException e) {
      throw new Unreadable(
          date.span,
          "there is no " + date.word + " in the calendar",
          "the order is year, month, day, and hours run from 00 to 23");
    }
  }
}
