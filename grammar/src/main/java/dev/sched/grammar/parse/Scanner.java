package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.COMMENT;
import static dev.sched.grammar.antlr.SchedParser.FOREIGN;
import static dev.sched.grammar.antlr.SchedParser.FOREIGN_COMMENT;
import static dev.sched.grammar.antlr.SchedParser.NAME;
import static dev.sched.grammar.antlr.SchedParser.NEWLINE;
import static dev.sched.grammar.antlr.SchedParser.SEMICOLON;
import static dev.sched.grammar.antlr.SchedParser.STRING;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Sources;
import dev.sched.grammar.Span;
import dev.sched.grammar.antlr.SchedLexer;
import dev.sched.grammar.antlr.SchedParser;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.CharStreams;

/** Splits a source into words and signs, and sets its comments aside. */
final class Scanner {
  private static final int MAX_TOKENS = 1_000_000;

  /** The tokens, of which the last is the end of the file. */
  final List<Lexeme> lexemes = new ArrayList<>();

  final List<Span> comments = new ArrayList<>();

  private final Source source;
  private final Problems problems;
  private final List<String> docLines = new ArrayList<>();
  private boolean firstOnLine = true;
  private int lineStart;
  private int indent;

  Scanner(Source source, Problems problems) {
    this.source = source;
    this.problems = problems;
    int length = source.text().length();
    if (length > Sources.MAX_SIZE) {
      refuse("the file is larger than 4 MB");
    } else if (source.text().indexOf('\0') >= 0) {
      problems.add(
          Problems.error(new Span(source, 0, 0), "this is not a text file")
              .withHelp("a model is plain text, in a file that ends in .sched"));
    } else {
      scan(plain(source.text()));
    }
    Lexeme end = Lexeme.implied(SchedParser.EOF, source, length);
    end.firstOnLine = true;
    lexemes.add(end);
  }

  static boolean isDoc(String comment) {
    return comment.startsWith("///") && !comment.startsWith("////");
  }

  private void refuse(String message) {
    lexemes.clear();
    problems.add(
        Diagnostic.error("limit", new Span(source, 0, 0), message)
            .withHelp("keep long series in data files, and split the model with `use`"));
  }

  private void scan(String plain) {
    SchedLexer lexer = new SchedLexer(CharStreams.fromString(plain));
    lexer.removeErrorListeners();
    for (var token = lexer.nextToken();
        token.getType() != SchedParser.EOF;
        token = lexer.nextToken()) {
      Span span = new Span(source, token.getStartIndex(), token.getStopIndex() + 1);
      switch (token.getType()) {
        case NEWLINE -> {
          firstOnLine = true;
          lineStart = span.end();
        }
        case COMMENT -> comment(span);
        case FOREIGN_COMMENT -> foreignComment(span);
        default -> add(token.getType(), span, plain);
      }
      if (lexemes.size() + comments.size() > MAX_TOKENS) {
        refuse("the file holds more than 1,000,000 words, numbers and signs");
        return;
      }
    }
  }

  private void comment(Span span) {
    comments.add(span);
    String text = span.text();
    if (firstOnLine && isDoc(text)) {
      docLines.add(text.substring(3).strip());
    }
  }

  private void foreignComment(Span span) {
    comments.add(span);
    Diagnostic problem =
        Problems.error(span, "a comment starts with `//`")
            .withHelp("write `//` before each line of it");
    String text = span.text();
    problems.add(
        text.startsWith("#") ? problem.withReplacement("//" + text.substring(1)) : problem);
  }

  private void add(int type, Span span, String plain) {
    String word = plain.substring(span.start(), span.end());
    Span whole = span;
    if (type == FOREIGN
        && span.start() > 0
        && source.text().codePointAt(span.start() - 1) > 0xFFFF) {
      return; // The second half of the sign before it.
    } else if (type == FOREIGN && word.length() == 1) {
      int length = Character.charCount(source.text().codePointAt(span.start()));
      whole = new Span(source, span.start(), span.start() + length);
      word = whole.text();
    } else if (type == STRING || type == FOREIGN) {
      word = span.text();
    } else if (type == NAME && !source.text().startsWith(word, span.start())) {
      word = Normalizer.normalize(span.text(), Normalizer.Form.NFC);
    }
    Lexeme lexeme = new Lexeme(type, whole, word);
    if (firstOnLine) {
      indent = span.start() - lineStart;
    }
    if (!docLines.isEmpty() && type != SEMICOLON) {
      lexeme.doc = String.join("\n", docLines);
      docLines.clear();
    }
    lexeme.firstOnLine = firstOnLine;
    lexeme.indent = indent;
    firstOnLine = false;
    lexemes.add(lexeme);
  }

  /** A text of the same length, with ASCII in place of other letters, spaces and dashes. */
  private static String plain(String text) {
    char[] plain = text.toCharArray();
    for (int at = 0; at < plain.length; at++) {
      if (plain[at] >= 0x80 || plain[at] == 0x1A) {
        int point = text.codePointAt(at);
        plain[at] = standIn(point);
        if (Character.charCount(point) == 2) {
          plain[at + 1] = plain[at];
          at++;
        }
      }
    }
    return new String(plain);
  }

  private static char standIn(int point) {
    if (Character.isLetter(point)
        || Character.getType(point) == Character.NON_SPACING_MARK
        || Character.getType(point) == Character.COMBINING_SPACING_MARK) {
      return '_';
    }
    if (Character.isSpaceChar(point) || point == 0xFEFF || point == 0x200B || point == 0x1A) {
      return ' ';
    }
    if (point == 0x2212 || (point >= 0x2010 && point <= 0x2013)) {
      return '-';
    }
    return point > 0xFFFF || Character.isSurrogate((char) point) ? '?' : (char) point;
  }
}
