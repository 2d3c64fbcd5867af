package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.END;

import dev.sched.grammar.antlr.SchedParser;
import dev.sched.grammar.antlr.SchedParser.BodyContext;
import dev.sched.grammar.antlr.SchedParser.ItemContext;
import dev.sched.grammar.antlr.SchedParser.LoneContext;
import dev.sched.grammar.antlr.SchedParser.RunContext;
import java.util.List;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.DefaultErrorStrategy;
import org.antlr.v4.runtime.InputMismatchException;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.NoViableAltException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.IntervalSet;

/** The generated parser, set to report one error a statement and to go on with the next. */
final class RecoveringParser extends SchedParser {
  private final List<Lexeme> lexemes;
  private final Problems problems;
  private int nesting;

  /** The failure of a rule that lies too deep. */
  @SuppressWarnings("serial") // Never serialized.
  private static final class TooDeep extends InputMismatchException {
    TooDeep(Parser parser) {
      super(parser);
    }
  }

  RecoveringParser(List<Lexeme> lexemes, Problems problems) {
    super(new CommonTokenStream(new ListTokenSource(lexemes)));
    this.lexemes = lexemes;
    this.problems = problems;
    removeErrorListeners();
    setErrorHandler(new SkipStatement());
    getInterpreter().setPredictionMode(PredictionMode.SLL);
  }

  @Override
  public void enterRule(ParserRuleContext context, int state, int rule) {
    if (nests(context)) {
      // The outermost expression is no nesting, hence the one more.
      if (nesting > Problems.MAX_NESTING) {
        throw new TooDeep(this);
      }
      nesting++;
    }
    super.enterRule(context, state, rule);
  }

  @Override
  public void exitRule() {
    nesting -= nests(getContext()) ? 1 : 0;
    super.exitRule();
  }

  private static boolean nests(ParserRuleContext context) {
    return context instanceof RunContext || context instanceof BodyContext;
  }

  /** Passes a failure up to its statement, then skips the rest of that statement. */
  private final class SkipStatement extends DefaultErrorStrategy {
    private boolean isWithin(int depth) {
      Lexeme next = lexemes.get(getInputStream().index());
      return !next.is(EOF) && next.depth >= depth;
    }

    @Override
    public void sync(Parser parser) {}

    @Override
    public void reportError(Parser parser, RecognitionException failure) {}

    @Override
    public Lexeme recoverInline(Parser parser) {
      throw new InputMismatchException(parser);
    }

    @Override
    public void recover(Parser parser, RecognitionException failure) {
      ParserRuleContext context = getContext();
      if (!(context instanceof ItemContext || context instanceof LoneContext)) {
        throw failure;
      }
      Lexeme start = Lexeme.first(context);
      Lexeme found = (Lexeme) failure.getOffendingToken();
      int end = start.getTokenIndex();
      while (!lexemes.get(end).is(END) || lexemes.get(end).depth != start.depth) {
        end++;
      }
      if (failure instanceof TooDeep) {
        problems.add(Problems.tooDeep(found.span));
      } else {
        List<Lexeme> statement = lexemes.subList(start.getTokenIndex(), end + 1);
        int offset = Math.min(found.getTokenIndex(), end) - start.getTokenIndex();
        boolean predicted =
            failure instanceof NoViableAltException lost && lost.getStartToken() != found;
        IntervalSet expected = predicted ? new IntervalSet() : failure.getExpectedTokens();
        problems.add(new Complaint(statement, offset, expected).diagnostic());
      }
      // Once no more errors are reported, the rest of the block goes with the statement.
      while (getInputStream().index() <= end || (problems.isFull() && isWithin(start.depth))) {
        consume();
      }
    }
  }
}
