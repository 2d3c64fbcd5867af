package dev.sched.grammar.parse;

import dev.sched.grammar.Span;
import dev.sched.grammar.antlr.SchedParser.AnnotationContext;
import dev.sched.grammar.antlr.SchedParser.BareContext;
import dev.sched.grammar.antlr.SchedParser.BaselineContext;
import dev.sched.grammar.antlr.SchedParser.BlockContext;
import dev.sched.grammar.antlr.SchedParser.ComponentContext;
import dev.sched.grammar.antlr.SchedParser.DeclarationContext;
import dev.sched.grammar.antlr.SchedParser.DerivativeContext;
import dev.sched.grammar.antlr.SchedParser.FnContext;
import dev.sched.grammar.antlr.SchedParser.HeadContext;
import dev.sched.grammar.antlr.SchedParser.ItemContext;
import dev.sched.grammar.antlr.SchedParser.LetContext;
import dev.sched.grammar.antlr.SchedParser.LoopContext;
import dev.sched.grammar.antlr.SchedParser.NewUnitContext;
import dev.sched.grammar.antlr.SchedParser.ObjectiveContext;
import dev.sched.grammar.antlr.SchedParser.ParamContext;
import dev.sched.grammar.antlr.SchedParser.ParameterContext;
import dev.sched.grammar.antlr.SchedParser.ParametersContext;
import dev.sched.grammar.antlr.SchedParser.PartContext;
import dev.sched.grammar.antlr.SchedParser.RequireContext;
import dev.sched.grammar.antlr.SchedParser.RequirementContext;
import dev.sched.grammar.antlr.SchedParser.RiskContext;
import dev.sched.grammar.antlr.SchedParser.ScenariosContext;
import dev.sched.grammar.antlr.SchedParser.SeriesContext;
import dev.sched.grammar.antlr.SchedParser.TestContext;
import dev.sched.grammar.antlr.SchedParser.TimeContext;
import dev.sched.grammar.antlr.SchedParser.UseContext;
import dev.sched.grammar.antlr.SchedParser.VariableContext;
import dev.sched.grammar.antlr.SchedParser.WaveletsContext;
import dev.sched.grammar.tree.Annotation;
import dev.sched.grammar.tree.Binder;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Head;
import dev.sched.grammar.tree.Line;
import dev.sched.grammar.tree.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Builds declarations from ANTLR's parse tree. */
final class DeclBuilder {
  private final Problems problems;
  private final ExprBuilder exprs;
  private final LineBuilder lines;
  private final Salvage salvage;

  DeclBuilder(List<Lexeme> lexemes, Problems problems) {
    this.problems = problems;
    this.exprs = new ExprBuilder(problems);
    this.lines = new LineBuilder(this, exprs, problems);
    this.salvage = new Salvage(lexemes);
  }

  List<Decl> statements(List<ItemContext> items) {
    List<Decl> statements = new ArrayList<>(items.size());
    for (ItemContext item : items) {
      statements.add(statement(item));
    }
    return List.copyOf(statements);
  }

  Decl statement(ItemContext item) {
    try {
      if (item.exception != null) {
        return halfTyped(item);
      }
      if (item.line() != null) {
        throw new Unreadable(
            Lexeme.span(item), "`stay` cannot be repeated", "move it out of the `for`");
      }
      return item.bare() != null ? bare(item.bare()) : declaration(item.declaration());
    } catch (Unreadable e) {
      problems.add(e.diagnostic);
      exprs.reset();
      return salvage.broken(item);
    }
  }

  /** A definition whose value alone is unreadable keeps its name and unit. */
  private Decl halfTyped(ItemContext item) {
    Span span = Lexeme.span(item);
    if (item.declaration() instanceof LetContext let && let.ASSIGN() != null) {
      return new Decl.Let(head(let.head(), let), missing(let.ASSIGN(), span), span);
    }
    if (item.declaration() instanceof ParamContext param && param.ASSIGN() != null) {
      return new Decl.Param(head(param.head(), param), missing(param.ASSIGN(), span), span);
    }
    return salvage.broken(item);
  }

  private static Expr missing(TerminalNode assign, Span statement) {
    return new Expr.Missing(
        new Span(statement.source(), Lexeme.of(assign).span.end(), statement.end()));
  }

  private Decl bare(BareContext bare) {
    Expr first = exprs.value(bare.expr(0));
    Span span = Lexeme.span(bare);
    if (bare.ASSIGN() == null) {
      return new Decl.Require(null, null, null, null, first, null, span);
    }
    if (Lexeme.first(bare).scope != Scope.BASELINE_LINES) {
      throw new Unreadable(
          Problems.error(
                  Lexeme.of(bare.ASSIGN()).span, "a mode holds requirements, not definitions")
              .withHelp("compare with `==`")
              .withReplacement("=="));
    }
    return new Decl.Fix(first, exprs.value(bare.expr(1)), span);
  }

  private Decl declaration(DeclarationContext context) {
    Span span = Lexeme.span(context);
    Lexeme keyword = Lexeme.first(context);
    if (context instanceof VariableContext variable) {
      return variable(variable, keyword, span);
    } else if (context instanceof RequireContext require) {
      return requirement(require.requirement(), keyword, span);
    } else if (context instanceof LetContext let) {
      return new Decl.Let(head(let.head(), let), exprs.value(let.expr()), span);
    } else if (context instanceof ParamContext param) {
      return new Decl.Param(head(param.head(), param), exprs.value(param.expr()), span);
    } else if (context instanceof SeriesContext series) {
      Expr every = new Clauses(exprs, keyword, series.clause(), "every").value("every");
      return new Decl.Series(
          head(series.head(), series), every, exprs.optional(series.expr()), span);
    } else if (context instanceof TimeContext time) {
      return time(time, keyword, span);
    } else if (context instanceof ObjectiveContext goal) {
      Head head =
          goal.NAME() == null
              ? null
              : new Head(
                  ExprBuilder.name(goal.NAME()),
                  List.of(),
                  annotation(goal.annotation()),
                  keyword.doc);
      return new Decl.Objective(
          keyword.word.equals("maximize"), head, exprs.value(goal.expr()), span);
    } else if (context instanceof BlockContext block) {
      return block(block, keyword, span);
    } else if (context instanceof FnContext fn) {
      List<Parameter> parameters = fn.parameters() == null ? null : parameters(fn.parameters());
      return new Decl.Fn(plainHead(fn.NAME(), keyword), parameters, exprs.value(fn.expr()), span);
    } else if (context instanceof DerivativeContext der) {
      return derivative(der, span);
    }
    return structure(context, keyword, span);
  }

  private Decl structure(DeclarationContext context, Lexeme keyword, Span span) {
    if (context instanceof UseContext use) {
      if (use.STRING() != null) {
        return new Decl.UseFile(ExprBuilder.text(use.STRING()), span);
      }
      boolean halfTyped = ((Lexeme) use.getStop()).isImplied();
      return halfTyped
          ? new Decl.Broken("use", List.of(), span)
          : new Decl.UseLibrary(ExprBuilder.names(use.NAME()), span);
    } else if (context instanceof NewUnitContext unit) {
      return new Decl.Unit(plainHead(unit.NAME(), keyword), exprs.optional(unit.expr()), span);
    } else if (context instanceof BaselineContext baseline) {
      return new Decl.Baseline(statements(baseline.body().item()), span);
    } else if (context instanceof LoopContext loop) {
      return new Decl.For(exprs.binders(loop.binders()), statements(loop.body().item()), span);
    } else if (context instanceof ComponentContext component) {
      List<Parameter> parameters =
          component.parameters() == null ? List.of() : parameters(component.parameters());
      return new Decl.Component(
          plainHead(component.NAME(), keyword),
          parameters,
          statements(component.body().item()),
          span);
    } else if (context instanceof PartContext part) {
      if (part.head().annotation() != null) {
        throw new Unreadable(
            Lexeme.span(part.head()), "a part has no unit", "write `part name = Component(..)`");
      }
      List<Expr.Argument> arguments =
          part.arguments() == null ? List.of() : exprs.arguments(part.arguments());
      return new Decl.Part(head(part.head(), part), ExprBuilder.name(part.NAME()), arguments, span);
    } else if (context instanceof WaveletsContext wavelets) {
      return new Decl.Wavelets(exprs.values(wavelets.exprs()), lines.of(wavelets.body()), span);
    } else if (context instanceof ScenariosContext scenarios) {
      return scenarios(scenarios, span);
    } else if (context instanceof RiskContext risk) {
      return new Decl.Risk(
          ExprBuilder.name(risk.NAME()),
          exprs.value(risk.expr(0)),
          exprs.optional(risk.expr(1)),
          span);
    }
    TestContext test = (TestContext) context;
    return new Decl.Test(ExprBuilder.text(test.STRING()), lines.of(test.body()), span);
  }

  private Decl scenarios(ScenariosContext context, Span span) {
    List<Decl.Scenario> scenarios = new ArrayList<>();
    for (ItemContext item : context.body().item()) {
      if (item.exception != null) {
        return new Decl.Broken("scenarios", List.of(), span);
      }
      scenarios.add(
          new Decl.Scenario(
              ExprBuilder.name(item.share().NAME()), exprs.optional(item.share().expr())));
    }
    return new Decl.Scenarios(List.copyOf(scenarios), span);
  }

  private Decl time(TimeContext time, Lexeme keyword, Span span) {
    Clauses clauses =
        new Clauses(exprs, keyword, time.clause(), "from", "in", "step", "collocation");
    Expr step = clauses.value("step");
    if (step == null) {
      throw new Unreadable(span, "`time` needs a `step`", "add one, such as `step 1 h`");
    }
    Expr zone = clauses.value("in");
    if (zone != null && !(zone instanceof Expr.Text)) {
      throw new Unreadable(
          zone.span(), "a time zone stands in quotes", "for example: in \"Europe/Berlin\"");
    }
    return new Decl.Time(
        exprs.value(time.expr()),
        clauses.date(),
        (Expr.Text) zone,
        step,
        clauses.value("collocation"),
        span);
  }

  private Decl variable(VariableContext variable, Lexeme keyword, Span span) {
    Clauses clauses =
        new Clauses(
            exprs, keyword, variable.clause(), "in", "every", "once", "at", "now", "initial");
    Span grid = null;
    for (String word : List.of("every", "once", "at")) {
      Span given = clauses.flag(word);
      if (given != null && grid != null) {
        throw new Unreadable(
            given, "a decision has one grid", "keep one of `every`, `once` and `at points`");
      }
      grid = given == null ? grid : given;
    }
    return new Decl.Variable(
        Decl.Kind.valueOf(keyword.word.toUpperCase(Locale.ROOT)),
        heads(variable.head(), variable),
        clauses.value("in"),
        clauses.value("every"),
        clauses.flag("once"),
        clauses.flag("at"),
        clauses.flag("now"),
        clauses.value("initial"),
        span);
  }

  private Decl block(BlockContext block, Lexeme keyword, Span span) {
    Decl.BlockKind kind = Decl.BlockKind.valueOf(keyword.word.toUpperCase(Locale.ROOT));
    List<Line> body = lines.of(block.body());
    Clauses clauses =
        switch (kind) {
          case MODES -> new Clauses(exprs, keyword, block.clause(), "every", "now");
          case HW -> new Clauses(exprs, keyword, block.clause(), "every");
          default -> new Clauses(exprs, keyword, block.clause());
        };
    if (kind != Decl.BlockKind.ANN && block.head(1) != null) {
      throw new Unreadable(
          Lexeme.span(block.head(1)),
          "`" + keyword.word + "` declares one name",
          "write a block for each, or an array such as `tank[i in 1..2]`");
    }
    return new Decl.Block(
        kind, heads(block.head(), block), clauses.value("every"), clauses.flag("now"), body, span);
  }

  private Decl derivative(DerivativeContext der, Span span) {
    Expr state = new Expr.Reference(ExprBuilder.name(der.NAME()));
    List<Binder> binders = exprs.binders(der.binders());
    if (der.CLOSE_SQUARE() != null) {
      List<Expr> indices =
          der.exprs() != null
              ? exprs.values(der.exprs())
              : binders.stream().<Expr>map(binder -> new Expr.Reference(binder.name())).toList();
      state = new Expr.Index(state, indices, state.span().to(Lexeme.of(der.CLOSE_SQUARE()).span));
    }
    return new Decl.Derivative(state, binders, exprs.value(der.expr()), span);
  }

  Decl.Require requirement(RequirementContext context, Lexeme keyword, Span span) {
    Clauses clauses = new Clauses(exprs, keyword, context.clause(), "when", "each", "penalty");
    return new Decl.Require(
        context.NAME() == null ? null : ExprBuilder.name(context.NAME()),
        clauses.value("when"),
        clauses.value("each"),
        clauses.value("penalty"),
        exprs.value(context.expr()),
        keyword.doc,
        span);
  }

  private static Head plainHead(TerminalNode name, Lexeme keyword) {
    return new Head(ExprBuilder.name(name), List.of(), null, keyword.doc);
  }

  private Head head(HeadContext head, DeclarationContext owner) {
    return new Head(
        ExprBuilder.name(head.NAME()),
        exprs.binders(head.binders()),
        annotation(head.annotation()),
        Lexeme.first(owner).doc);
  }

  /** A name without a unit shares that of the next name that has one. */
  private List<Head> heads(List<HeadContext> contexts, DeclarationContext owner) {
    Head[] heads = new Head[contexts.size()];
    Annotation shared = null;
    for (int i = heads.length - 1; i >= 0; i--) {
      Head head = head(contexts.get(i), owner);
      shared = head.unit() == null ? shared : head.unit();
      heads[i] = new Head(head.name(), head.indices(), shared, head.doc());
    }
    return List.of(heads);
  }

  private @Nullable Annotation annotation(@Nullable AnnotationContext context) {
    if (context == null) {
      return null;
    }
    if (context.UNIT() != null) {
      return ExprBuilder.unit(context.UNIT());
    }
    return new Annotation.Like(
        exprs.value(context.expr()), Lexeme.of(context.LIKE()).span.to(Lexeme.span(context)));
  }

  private List<Parameter> parameters(ParametersContext context) {
    List<Parameter> parameters = new ArrayList<>();
    for (ParameterContext parameter : context.parameter()) {
      parameters.add(
          new Parameter(
              ExprBuilder.name(parameter.NAME()),
              annotation(parameter.annotation()),
              exprs.optional(parameter.expr()),
              Lexeme.span(parameter)));
    }
    return List.copyOf(parameters);
  }
}
