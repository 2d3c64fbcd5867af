package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.ARROW;
import static dev.sched.grammar.antlr.SchedParser.ARROWS;
import static dev.sched.grammar.antlr.SchedParser.ASSIGN;
import static dev.sched.grammar.antlr.SchedParser.BARE;
import static dev.sched.grammar.antlr.SchedParser.BOTH_WAYS;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_BRACE;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_ROUND;
import static dev.sched.grammar.antlr.SchedParser.COMMA;
import static dev.sched.grammar.antlr.SchedParser.DOT;
import static dev.sched.grammar.antlr.SchedParser.END;
import static dev.sched.grammar.antlr.SchedParser.ENTRY;
import static dev.sched.grammar.antlr.SchedParser.KEYED;
import static dev.sched.grammar.antlr.SchedParser.LIMIT;
import static dev.sched.grammar.antlr.SchedParser.MINUS;
import static dev.sched.grammar.antlr.SchedParser.MODE;
import static dev.sched.grammar.antlr.SchedParser.NAME;
import static dev.sched.grammar.antlr.SchedParser.NUMBER;
import static dev.sched.grammar.antlr.SchedParser.OPEN_BRACE;
import static dev.sched.grammar.antlr.SchedParser.OPEN_SQUARE;
import static dev.sched.grammar.antlr.SchedParser.REQUIRE;
import static dev.sched.grammar.antlr.SchedParser.SEMICOLON;
import static dev.sched.grammar.antlr.SchedParser.SHARE;
import static dev.sched.grammar.antlr.SchedParser.STRING;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.antlr.SchedParser;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the statements and blocks of a source, and marks where each starts and ends. Whatever the
 * text, its blocks come out balanced, so that an error stays within its statement.
 */
final class Tagger {
  /** An open block, and the statement that it belongs to. */
  private record Block(Scope scope, Statement owner, Lexeme brace, boolean indented) {}

  private static final int MAX_STATEMENTS = 200_000;

  private final Source source;
  private final List<Lexeme> raw;
  private final Problems problems;
  private final List<Lexeme> out = new ArrayList<>();
  private final Deque<Block> blocks = new ArrayDeque<>();
  private @Nullable Statement statement;
  private int at;
  private int statements;

  /** Only a file that lacks closing braces has its blocks closed by their indentation. */
  private int missingBraces;

  Tagger(Source source, List<Lexeme> raw, Problems problems) {
    this.source = source;
    this.raw = raw;
    this.problems = problems;
  }

  List<Lexeme> file() {
    for (Lexeme lexeme : raw) {
      missingBraces += lexeme.is(OPEN_BRACE) ? 1 : lexeme.is(CLOSE_BRACE) ? -1 : 0;
    }
    while (!raw.get(at).is(SchedParser.EOF)) {
      if (raw.get(at).firstOnLine) {
        newLine();
      }
      advance();
      if (statements > MAX_STATEMENTS) {
        Span start = new Span(source, 0, 0);
        problems.add(
            Diagnostic.error("limit", start, "the file holds more than 200,000 statements"));
        return List.of(raw.get(raw.size() - 1));
      }
    }
    while (!blocks.isEmpty()) {
      closeUnclosed();
    }
    endStatement();
    out.add(raw.get(at));
    return out;
  }

  /** The tokens of a source that is one expression. */
  List<Lexeme> expression() {
    Statement only = new Statement(raw, problems, Lexeme.implied(BARE, source, 0), raw.get(0));
    statement = only;
    while (!raw.get(at).is(SchedParser.EOF)) {
      at = only.take(at, out);
    }
    endStatement();
    out.add(raw.get(at));
    return out;
  }

  private Scope scope() {
    return blocks.isEmpty() ? Scope.DECLARATIONS : blocks.peek().scope;
  }

  private void newLine() {
    Lexeme next = raw.get(at);
    Statement current = statement;
    if (current != null && !goesOn(current, next)) {
      if (lacksOpeningBrace(current, next)) {
        Lexeme brace = Lexeme.implied(OPEN_BRACE, source, current.last.span.end());
        problems.add(
            Problems.error(
                    brace.span, "expected `{` before the lines of `" + current.first.word + "`")
                .withReplacement(" {"));
        missingBraces++;
        open(current, brace);
      } else {
        missingBraces -= current.hasOpenBrace() ? 1 : 0;
        endStatement();
      }
    }
    while (statement == null
        && missingBraces > 0
        && !blocks.isEmpty()
        && leaves(blocks.peek(), next)) {
      missingBraces--;
      closeUnclosed();
    }
  }

  private boolean goesOn(Statement current, Lexeme next) {
    if (next.indent <= current.first.indent && startsStatement()) {
      return false;
    }
    if (current.bracket() != null) {
      return !(missingBraces > 0 && next.is(CLOSE_BRACE) && next.indent < current.first.indent);
    }
    return Words.continues(current.last)
        || next.is(OPEN_BRACE)
        || next.isWord("then")
        || next.isWord("else");
  }

  /** Whether the line reads as the start of a statement, and so cannot continue an expression. */
  private boolean startsStatement() {
    Lexeme word = raw.get(at);
    Lexeme second = ahead(1);
    if (!word.is(NAME) || second.firstOnLine || word.isWord("for")) {
      return false;
    }
    if (scope().find(word.word) == null) {
      // A misspelt keyword, as in `parm d = 1`.
      return Words.isPlain(word)
          && Words.isPlain(second)
          && ahead(2).is(ASSIGN)
          && !word.isWord("like");
    }
    if (word.isWord("der")) {
      return ahead(3).is(CLOSE_ROUND) && ahead(4).is(ASSIGN);
    }
    return second.is(NUMBER)
        || second.is(STRING)
        || Words.isPlain(second)
        || (second.is(OPEN_BRACE) && scope().inside(word.word) != null)
        || (second.is(NAME) && word.isWord("require") && !Words.isInfix(second));
  }

  private boolean lacksOpeningBrace(Statement current, Lexeme next) {
    return current.bodyScope() != null
        && !current.hasBody
        && current.takesBlock()
        && next.indent > current.first.indent
        && (missingBraces < 0 || !current.first.is(MODE));
  }

  private static boolean leaves(Block block, Lexeme next) {
    int indent = block.owner.first.indent;
    return block.indented && (next.is(CLOSE_BRACE) ? next.indent < indent : next.indent <= indent);
  }

  private Lexeme ahead(int count) {
    return raw.get(Math.min(at + count, raw.size() - 1));
  }

  private void advance() {
    Lexeme next = raw.get(at);
    Statement current = statement;
    boolean enclosed = current != null && current.bracket() != null;
    boolean separates = next.is(SEMICOLON) || (next.is(COMMA) && scope() == Scope.SCENARIO_LIST);
    if (separates && !enclosed) {
      endStatement();
      next.scope = scope();
      at++;
    } else if (next.is(CLOSE_BRACE) && (current == null || !current.hasOpenBrace())) {
      at++;
      if (blocks.isEmpty()) {
        endStatement();
        problems.add(Problems.error(next.span, "this `}` closes no block").withReplacement(""));
      } else {
        close(next);
      }
    } else if (current == null) {
      beginStatement(next);
    } else if (next.is(OPEN_BRACE) && current.takesBlock()) {
      at++;
      open(current, next);
    } else {
      int count = out.size();
      at = current.take(at, out);
      out.subList(count, out.size()).forEach(this::place);
    }
  }

  private void beginStatement(Lexeme first) {
    Scope.Key key = first.is(NAME) ? scope().find(first.word) : null;
    int kind = kindOfStatement(key);
    Lexeme mark = emit(Lexeme.implied(kind, source, first.span.start()));
    Statement begun = new Statement(raw, problems, mark, first);
    statement = begun;
    statements++;
    if (kind == KEYED && key != null) {
      first.setType(key.type());
      begun.last = emit(first);
      at++;
    } else {
      advance();
    }
  }

  private int kindOfStatement(Scope.@Nullable Key key) {
    Lexeme second = ahead(1);
    return switch (scope()) {
      case ENTRIES -> ENTRY;
      case SCENARIO_LIST -> SHARE;
      case MODES -> second.is(ARROW) || second.is(BOTH_WAYS) ? ARROWS : KEYED;
      case MODE_BODY, BASELINE_LINES -> key == null || isNameHere(key, second) ? BARE : KEYED;
      default -> KEYED;
    };
  }

  private static boolean isNameHere(Scope.Key key, Lexeme second) {
    if (key.type() == LIMIT) {
      return second.is(DOT) || second.is(OPEN_SQUARE);
    }
    return key.type() == REQUIRE
        && !second.is(MINUS)
        && (second.is(DOT) || Words.continues(second) || Words.isInfix(second));
  }

  private void open(Statement owner, Lexeme brace) {
    Scope inside = owner.bodyScope();
    Scope scope = inside == null ? Scope.ENTRIES : inside;
    Lexeme next = raw.get(at);
    boolean indented =
        !next.firstOnLine || next.indent > owner.first.indent || scope.find(next.word) == null;
    owner.hasBody = true;
    brace.boundsBlock = true;
    owner.last = emit(brace);
    blocks.push(new Block(scope, owner, brace, indented));
    statement = null;
  }

  private void closeUnclosed() {
    Block block = blocks.getFirst();
    problems.add(
        Problems.error(block.brace.span, "this `{` is never closed")
            .withHelp("add `}` after the last line of the block"));
    close(Lexeme.implied(CLOSE_BRACE, source, out.get(out.size() - 1).span.end()));
  }

  private void close(Lexeme brace) {
    endStatement();
    brace.scope = scope();
    brace.boundsBlock = true;
    Statement owner = blocks.pop().owner;
    brace.depth = blocks.size();
    out.add(brace);
    owner.last = brace;
    statement = owner;
    endStatement();
  }

  private void endStatement() {
    if (statement != null) {
      emit(Lexeme.implied(END, source, statement.last.span.end())).bracket = statement.bracket();
      statement = null;
    }
  }

  private Lexeme emit(Lexeme lexeme) {
    place(lexeme);
    out.add(lexeme);
    return lexeme;
  }

  private void place(Lexeme lexeme) {
    lexeme.depth = blocks.size();
    lexeme.scope = scope();
  }
}
