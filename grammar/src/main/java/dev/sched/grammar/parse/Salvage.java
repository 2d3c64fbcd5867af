package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.ASSIGN;
import static dev.sched.grammar.antlr.SchedParser.BLOCK;
import static dev.sched.grammar.antlr.SchedParser.COLON;
import static dev.sched.grammar.antlr.SchedParser.COMMA;
import static dev.sched.grammar.antlr.SchedParser.EACH;
import static dev.sched.grammar.antlr.SchedParser.END;
import static dev.sched.grammar.antlr.SchedParser.NAME;
import static dev.sched.grammar.antlr.SchedParser.OPEN_BRACE;
import static dev.sched.grammar.antlr.SchedParser.PENALTY;
import static dev.sched.grammar.antlr.SchedParser.VARIABLE;
import static dev.sched.grammar.antlr.SchedParser.WHEN;

import dev.sched.grammar.Span;
import dev.sched.grammar.Suggestions;
import dev.sched.grammar.antlr.SchedParser.ItemContext;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Guesses what an unreadable statement declares, so that its uses raise no further errors. */
final class Salvage {
  private static final Set<String> NAMELESS =
      Set.of("use", "time", "der", "baseline", "for", "wavelets", "scenarios", "risk", "test");

  private final List<Lexeme> lexemes;

  Salvage(List<Lexeme> lexemes) {
    this.lexemes = lexemes;
  }

  Decl.Broken broken(ItemContext item) {
    int start = item.getStart().getTokenIndex() + 1;
    Lexeme first = lexemes.get(start);
    Span span = Lexeme.span(item);
    if (item.KEYED() == null || first.is(END)) {
      return new Decl.Broken("", List.of(), span);
    }
    Lexeme second = lexemes.get(start + 1);
    if (first.is(NAME) && (second.is(ASSIGN) || second.is(COLON))) {
      return new Decl.Broken("", List.of(first.name()), span);
    }
    String keyword =
        first.scope.find(first.word) != null
            ? first.word
            : Suggestions.closest(first.word, first.scope.words()).orElse("");
    List<Name> names = new ArrayList<>();
    if (second.is(NAME) && declares(keyword, lexemes.get(start + 2))) {
      names.add(second.name());
      boolean several = first.is(VARIABLE) || first.is(BLOCK);
      for (int at = start + 2;
          several && !lexemes.get(at).is(END) && !lexemes.get(at).is(OPEN_BRACE);
          at++) {
        Lexeme lexeme = lexemes.get(at);
        if (lexeme.is(NAME) && lexeme.bracket == null && lexemes.get(at - 1).is(COMMA)) {
          names.add(lexeme.name());
        }
      }
    }
    return new Decl.Broken(keyword, List.copyOf(names), span);
  }

  private static boolean declares(String keyword, Lexeme afterName) {
    return switch (keyword) {
      case "require" ->
          afterName.is(COLON) || afterName.is(WHEN) || afterName.is(EACH) || afterName.is(PENALTY);
      case "minimize", "maximize" -> afterName.is(COLON) || afterName.is(ASSIGN);
      default -> !NAMELESS.contains(keyword);
    };
  }
}
