package dev.sched.compiler.check.statement;

import dev.sched.compiler.check.expression.Branches;
import dev.sched.compiler.check.expression.Conditions;
import dev.sched.compiler.check.expression.Conversions;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Loops;
import dev.sched.compiler.check.expression.Operations;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code baseline}. */
public final class Baselines {
  private final Map<String, Model.Fixing> fixings = new LinkedHashMap<>();

  private Baselines() {}

  public static List<Model.Fixing> check(Decl.Baseline baseline, Scope scope) {
    Baselines read = new Baselines();
    baseline.body().forEach(statement -> read.statement(statement, scope));
    return List.copyOf(read.fixings.values());
  }

  private void statement(Decl statement, Scope scope) {
    if (statement instanceof Decl.Fix fix) {
      fix(fix, scope);
    } else if (statement instanceof Decl.For loop) {
      Loops.each(
          loop.binders(),
          loop.span(),
          scope,
          pass -> loop.body().forEach(inner -> statement(inner, pass.scope())));
    } else if (!(statement instanceof Decl.Broken)) {
      scope.error(
          "out-of-place",
          Wording.firstWord(statement),
          "a baseline only fixes decisions",
          "write lines such as `power = 3 MW` or `plant = on`");
    }
  }

  private void fix(Decl.Fix fix, Scope scope) {
    Span span = fix.target().span();
    Meaning target = Expressions.meaning(fix.target(), scope);
    if (target instanceof Meaning.Modes modes) {
      add(modes.name(), mode(fix.value(), modes, scope), fix, scope);
      return;
    }
    Definition.Variable variable = variable(target, span, "a baseline fixes", scope);
    if (variable != null) {
      Value value = Operations.finite(Expressions.value(fix.value(), scope), scope);
      if (value.traits().timed() && variable.cadence() == Cadence.Plain.ONCE) {
        value =
            scope.error(
                "not-constant",
                value.span(),
                "`" + variable.name() + "` is one number, but this has a value in every step");
      }
      add(variable.name(), Conversions.to(value, variable.head().unit(), scope), fix, scope);
    } else if (!(fix.value() instanceof Expr.Reference)) {
      Expressions.meaning(fix.value(), scope.dead());
    }
  }

  /** The decision variable that a name stands for; null, after a message, if it is none. */
  static Definition.@Nullable Variable variable(
      Meaning meaning, Span span, String who, Scope scope) {
    Value value = Expressions.asValue(meaning, span, scope);
    if (value.term() instanceof Term.Ref ref
        && scope.run().output.definitions.get(ref.name()) instanceof Definition.Variable variable) {
      return variable;
    }
    if (!value.isBad() && !scope.isTrial()) {
      scope.error(
          "not-a-variable",
          span,
          who + " decisions, but " + Wording.quote(span) + " is none",
          "name the `var` that it follows from");
    }
    return null;
  }

  private static Value mode(Expr written, Meaning.Modes modes, Scope scope) {
    Expr expr = Expressions.ungrouped(written);
    if (expr instanceof Expr.If) {
      return Branches.check(expr, (branch, within) -> mode(branch, modes, within), scope);
    }
    if (expr instanceof Expr.Reference reference) {
      int mode = Conditions.mode(modes, reference.name(), scope);
      return mode < 0 ? Value.BAD : Value.constant(mode, Unit.PLAIN, expr.span());
    }
    return expr instanceof Expr.Missing
        ? Value.BAD
        : scope.error(
            "wrong-kind",
            expr.span(),
            "the name of a mode is needed here",
            "choose from " + Wording.list(modes.modes().stream().map(Symbol::name).toList()));
  }

  private void add(String name, Value value, Decl.Fix fix, Scope scope) {
    Value data =
        value.isBad() || value.traits().within(Traits.Level.DATA)
            ? value
            : scope.error(
                "not-data",
                value.span(),
                "a baseline fixes decisions to data, but "
                    + Wording.quote(value.span())
                    + " depends on a decision");
    Model.Fixing earlier =
        scope.isTrial()
            ? null
            : fixings.putIfAbsent(name, new Model.Fixing(name, data.term(), fix.span()));
    if (earlier != null) {
      scope.error(
          "repeated-line",
          fix.target().span(),
          "`" + name + "` is fixed already, at " + earlier.span().place());
    }
  }
}
