package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.NAME;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.antlr.SchedParser.FileContext;
import dev.sched.grammar.antlr.SchedParser.LoneContext;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.SyntaxTree;
import java.util.List;

/** Reads source text. No text makes these methods throw, and all are safe to call in parallel. */
public final class Syntax {
  /** A lone expression, which is {@link Expr.Missing} if it could not be read. */
  public record Fragment(Expr value, List<Diagnostic> diagnostics) {}

  private Syntax() {}

  /** Parses a file, as far as it can be read. */
  public static SyntaxTree parse(Source source) {
    Problems problems = new Problems();
    Scanner scanned = new Scanner(source, problems);
    List<Lexeme> tagged = new Tagger(source, scanned.lexemes, problems).file();
    FileContext file = new RecoveringParser(tagged, problems).file();
    List<Decl> declarations = new DeclBuilder(tagged, problems).statements(file.item());
    return new SyntaxTree(source, declarations, List.copyOf(scanned.comments), problems.inOrder());
  }

  /** Parses one expression, such as {@code 0.4h} or {@code 7days} from the command line. */
  public static Fragment expression(Source source) {
    Problems problems = new Problems();
    List<Lexeme> tagged =
        new Tagger(source, new Scanner(source, problems).lexemes, problems).expression();
    LoneContext lone = new RecoveringParser(tagged, problems).lone();
    Expr value =
        lone.exception == null
            ? new ExprBuilder(problems).value(lone.expr())
            : new Expr.Missing(new Span(source, 0, source.text().length()));
    return new Fragment(value, problems.inOrder());
  }

  /** Every token and comment in order, whether or not the text parses. */
  public static List<Token> tokens(Source source) {
    Problems problems = new Problems();
    Scanner scanned = new Scanner(source, problems);
    return Tokens.of(scanned, new Tagger(source, scanned.lexemes, problems).file());
  }

  /** Whether a text can be declared as a name. */
  public static boolean isName(String text) {
    List<Lexeme> lexemes = new Scanner(new Source("", null, text), new Problems()).lexemes;
    Lexeme first = lexemes.get(0);
    return first.is(NAME) && first.span.text().equals(text) && Words.reserved(text) == NAME;
  }
}
