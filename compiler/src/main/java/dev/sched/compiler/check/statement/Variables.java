package dev.sched.compiler.check.statement;

import dev.sched.compiler.check.expression.Bounds;
import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.expression.Derivatives;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Operations;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.expression.UnitResolver;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Head;
import org.jspecify.annotations.Nullable;

/** {@code var}, {@code binary}, {@code integer} and {@code state}. */
public final class Variables {
  private Variables() {}

  public static Value check(Decl.Variable variable, Head head, Entity entity) {
    Scope scope = entity.scope();
    Unit unit = UnitResolver.in(scope).stated(head.unit(), scope);
    boolean state = variable.kind() == Decl.Kind.STATE;
    boolean binary = variable.kind() == Decl.Kind.BINARY;
    if (binary && (head.unit() != null || variable.bounds() != null)) {
      scope.error(
          "out-of-place",
          entity.span(),
          "a binary is 0 or 1, and has neither a unit nor bounds",
          "use `integer`, or limit it with `require`");
      unit = null;
    }
    Unit stated = unit;
    if (state) {
      boolean timed = Timeline.in(scope).isTimed("a state", entity.span(), scope);
      entity.later(() -> state(variable, stated, entity));
      Derivatives.in(scope).declare(entity, stated);
      return stated == null || !timed ? Value.BAD : entity.reference(stated, Traits.DECISION);
    }
    entity.later(() -> decision(variable, stated, entity));
    if (stated == null) {
      return Value.BAD;
    }
    boolean timed = variable.once() == null && !Timeline.in(scope).isStatic();
    Value value = entity.reference(stated, new Traits(Traits.Level.DECISION, timed, false));
    return binary ? value.as(Value.Form.CONDITION) : value;
  }

  private static void decision(Decl.Variable variable, @Nullable Unit unit, Entity entity) {
    Scope scope = entity.scope();
    boolean binary = variable.kind() == Decl.Kind.BINARY;
    boolean whole = variable.kind() != Decl.Kind.VAR;
    Bounds bounds =
        binary
            ? new Bounds(Value.bare(0, entity.span()), Value.bare(1, entity.span()))
            : bounds(variable, unit, entity);
    Term initial = null;
    Expr written = variable.initial();
    if (written != null && Timeline.in(scope).isTimed("`initial`", written.span(), scope)) {
      Value value = initial(written, unit, scope);
      if (binary && value.isKnown() && value.number() != 0 && value.number() != 1) {
        scope.error("out-of-range", written.span(), "a binary is 0 or 1, before the horizon too");
      }
      initial = value.term();
    }
    Cadence cadence = cadence(variable, scope);
    entity.symbol().addFact("grid", Timeline.describe(cadence));
    scope
        .output()
        .define(
            new Definition.Variable(
                entity.head(unit == null ? Unit.PLAIN : unit),
                cadence,
                bounds.lower().term(),
                bounds.upper().term(),
                whole,
                initial,
                variable.now() != null));
  }

  private static Cadence cadence(Decl.Variable variable, Scope scope) {
    Timeline timeline = Timeline.in(scope);
    if (variable.atPoints() != null
        && timeline.isTimed("`at points`", variable.atPoints(), scope)) {
      return Cadence.Plain.POINTS;
    }
    if (variable.every() != null) {
      return timeline.cadence(variable.every(), false, scope);
    }
    return variable.once() != null || timeline.isStatic() ? Cadence.Plain.ONCE : Cadence.Plain.STEP;
  }

  private static Bounds bounds(Decl.Variable variable, @Nullable Unit unit, Entity entity) {
    Expr range = variable.bounds();
    if (range == null) {
      return Bounds.none(entity.span());
    }
    Unit written =
        range instanceof Expr.Quantity quantity
            ? UnitResolver.in(entity.scope()).resolve(quantity.unit(), entity.scope())
            : null;
    if (unit != null && unit.isPlain() && written != null && !written.isDimensionless()) {
      entity
          .scope()
          .error(
              "unit-mismatch",
              range.span(),
              "`" + entity.name() + "` is a plain number, but its bounds are in " + written.text(),
              "state the unit after the name: `"
                  + entity.symbol().name()
                  + " : "
                  + written.text()
                  + "`");
      return Bounds.none(entity.span());
    }
    return Bounds.stated(range, unit, entity.scope())
        .declare(entity, unit == null ? Unit.PLAIN : unit, range.span());
  }

  public static Value initial(Expr expr, @Nullable Unit unit, Scope scope) {
    return initial(Expressions.stated(expr, unit, scope), scope);
  }

  public static Value initial(Value value, Scope scope) {
    return Constants.within(
        Operations.finite(value, scope), Traits.Level.SCENARIO, "an initial value", scope);
  }

  private static void state(Decl.Variable variable, @Nullable Unit unit, Entity entity) {
    Scope scope = entity.scope();
    if (variable.every() != null || variable.once() != null || variable.now() != null) {
      scope.error(
          "out-of-place",
          entity.span(),
          "a state follows its derivative, and takes no `every`, `once` or `now`");
    }
    Bounds bounds = bounds(variable, unit, entity);
    Value initial =
        variable.initial() != null
            ? initial(variable.initial(), unit, scope)
            : scope.error(
                "missing-line",
                entity.span(),
                "`" + entity.name() + "` has no value to start from",
                "add `initial` and a value to its declaration");
    Value derivative = Derivatives.in(scope).ofState(entity, entity.span(), scope);
    entity.symbol().addFact("grid", Timeline.describe(Cadence.Plain.POINTS));
    scope
        .output()
        .define(
            new Definition.State(
                entity.head(unit == null ? Unit.PLAIN : unit),
                bounds.lower().term(),
                bounds.upper().term(),
                initial.term(),
                derivative.term()));
  }
}
