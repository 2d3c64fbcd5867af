package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.BOTH_WAYS;

import dev.sched.grammar.Span;
import dev.sched.grammar.antlr.SchedParser.BindContext;
import dev.sched.grammar.antlr.SchedParser.BodyContext;
import dev.sched.grammar.antlr.SchedParser.ChoiceContext;
import dev.sched.grammar.antlr.SchedParser.DynamicsContext;
import dev.sched.grammar.antlr.SchedParser.EntryContext;
import dev.sched.grammar.antlr.SchedParser.ExpectContext;
import dev.sched.grammar.antlr.SchedParser.FlowContext;
import dev.sched.grammar.antlr.SchedParser.InitialModeContext;
import dev.sched.grammar.antlr.SchedParser.ItemContext;
import dev.sched.grammar.antlr.SchedParser.LayerContext;
import dev.sched.grammar.antlr.SchedParser.LimitContext;
import dev.sched.grammar.antlr.SchedParser.LineContext;
import dev.sched.grammar.antlr.SchedParser.LossContext;
import dev.sched.grammar.antlr.SchedParser.ModeBodyContext;
import dev.sched.grammar.antlr.SchedParser.RequirementContext;
import dev.sched.grammar.antlr.SchedParser.SettingContext;
import dev.sched.grammar.antlr.SchedParser.StartDateContext;
import dev.sched.grammar.antlr.SchedParser.ValuesContext;
import dev.sched.grammar.tree.Assignment;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Line;
import dev.sched.grammar.tree.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds the lines of blocks from ANTLR's parse tree. */
final class LineBuilder {
  private static final Set<String> STATUSES =
      Set.of("optimal", "feasible", "infeasible", "unbounded");

  private final DeclBuilder declarations;
  private final ExprBuilder exprs;
  private final Problems problems;

  LineBuilder(DeclBuilder declarations, ExprBuilder exprs, Problems problems) {
    this.declarations = declarations;
    this.exprs = exprs;
    this.problems = problems;
  }

  List<Line> of(@Nullable BodyContext body) {
    List<Line> lines = new ArrayList<>();
    for (ItemContext item : body == null ? List.<ItemContext>of() : body.item()) {
      try {
        lines.add(item(item));
      } catch (Unreadable e) {
        problems.add(e.diagnostic);
        lines.add(new Line.Broken(Lexeme.span(item)));
      }
    }
    return List.copyOf(lines);
  }

  private Line item(ItemContext item) {
    Span span = Lexeme.span(item);
    if (item.exception != null) {
      // The names of a half-typed mode are kept, as arrows and conditions use them.
      return item.line() instanceof ModeBodyContext mode && mode.NAME(0) != null
          ? new Line.Mode(
              ExprBuilder.names(mode.NAME()), List.of(new Line.Broken(span)), null, span)
          : new Line.Broken(span);
    }
    if (item.line() != null) {
      return line(item.line(), span);
    }
    if (item.arrows() != null) {
      List<Name> names = ExprBuilder.names(item.arrows().NAME());
      List<Line.Arrow> arrows = new ArrayList<>();
      for (int i = 1; i < names.size(); i++) {
        arrows.add(
            new Line.Arrow(item.arrows().ways.get(i - 1).getType() == BOTH_WAYS, names.get(i)));
      }
      return new Line.Arrows(names.get(0), List.copyOf(arrows), span);
    }
    Decl statement = declarations.statement(item);
    return statement instanceof Decl.Broken ? new Line.Broken(span) : new Line.Holds(statement);
  }

  private Line line(LineContext context, Span span) {
    Lexeme keyword = Lexeme.first(context);
    Name key = keyword.name();
    if (context instanceof SettingContext setting) {
      return new Line.Setting(key, exprs.value(setting.expr()), span);
    } else if (context instanceof LimitContext limit) {
      return new Line.Limit(key, Precedence.op((Lexeme) limit.op), exprs.value(limit.expr()), span);
    } else if (context instanceof FlowContext flow) {
      return new Line.Flow(key, exprs.value(flow.expr(0)), exprs.optional(flow.expr(1)), span);
    } else if (context instanceof ModeBodyContext mode) {
      return new Line.Mode(ExprBuilder.names(mode.NAME()), of(mode.body()), keyword.doc, span);
    } else if (context instanceof InitialModeContext initial) {
      return new Line.InitialMode(
          key, ExprBuilder.name(initial.NAME()), exprs.optional(initial.expr()), span);
    } else if (context instanceof ValuesContext values) {
      return new Line.Values(key, exprs.values(values.exprs()), span);
    } else if (context instanceof ChoiceContext choice) {
      return new Line.Choice(key, ExprBuilder.name(choice.NAME()), span);
    } else if (context instanceof LossContext loss) {
      return new Line.Loss(key, exprs.value(loss.expr(0)), exprs.value(loss.expr(1)), span);
    } else if (context instanceof DynamicsContext dynamics) {
      List<Assignment> entries = entries(dynamics.body());
      return entries == null
          ? new Line.Broken(span)
          : new Line.Dynamics(key, exprs.value(dynamics.expr()), entries, span);
    } else if (context instanceof LayerContext layer) {
      List<Assignment> entries = entries(layer.body());
      return entries == null
          ? new Line.Broken(span)
          : new Line.Layer(key, ExprBuilder.name(layer.NAME()), entries, span);
    } else if (context instanceof BindContext bind) {
      return new Line.Bind(key, exprs.value(bind.expr(0)), exprs.value(bind.expr(1)), span);
    } else if (context instanceof StartDateContext from) {
      return new Line.From(Clauses.moment(Lexeme.of(from.DATE())), span);
    } else if (context instanceof ExpectContext expect) {
      RequirementContext content = expect.requirement();
      Lexeme word = Lexeme.first(content);
      return word.equals(content.getStop()) && STATUSES.contains(word.word)
          ? new Line.ExpectStatus(word.name(), span)
          : new Line.Expect(declarations.requirement(content, keyword, span), span);
    }
    return new Line.Flag(key);
  }

  /** The entries of a block, or null if one of them is unreadable. */
  private @Nullable List<Assignment> entries(BodyContext body) {
    List<Assignment> entries = new ArrayList<>();
    for (ItemContext item : body.item()) {
      if (item.exception != null) {
        return null;
      }
      EntryContext entry = item.entry();
      entries.add(
          new Assignment(
              ExprBuilder.name(entry.NAME()), exprs.value(entry.expr()), Lexeme.span(entry)));
    }
    return List.copyOf(entries);
  }
}
