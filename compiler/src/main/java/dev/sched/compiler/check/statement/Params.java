package dev.sched.compiler.check.statement;

import dev.sched.compiler.check.expression.Conversions;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.expression.UnitResolver;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Annotation;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import java.util.ArrayList;
import java.util.List;

/** {@code param} and {@code let}. */
public final class Params {
  private Params() {}

  public static Meaning param(Decl.Param param, Entity entity) {
    Scope scope = entity.scope();
    Annotation annotation = param.head().unit();
    Meaning meaning =
        annotation == null
            ? Expressions.meaning(param.value(), scope)
            : Expressions.statedItems(
                param.value(), UnitResolver.in(scope).stated(annotation, scope), scope);
    Expr change = scope.run().settings.params.take(entity);
    if (change != null) {
      meaning = changed(meaning, change, annotation != null, scope);
    }
    if (meaning instanceof Meaning.Text) {
      return meaning;
    }
    if (meaning instanceof Meaning.Fn) {
      return scope.error(
          "wrong-kind",
          param.value().span(),
          "a param cannot be a function",
          "declare it with `fn`");
    }
    meaning =
        Expressions.mapValues(
            meaning, param.value().span(), value -> constant(value, scope), scope);
    if (!(meaning instanceof Value value) || value.isBad()) {
      return meaning;
    }
    entity.define(
        new Definition.Param(entity.head(value.unit()), value.term(), value.isInfinite()));
    if (value.isKnown()) {
      entity.symbol().addFact("value", Wording.quantity(value.number(), value.unit()));
    }
    if (value.isInfinite()) {
      return value;
    }
    return value
        .withTerm(new Term.Ref(entity.name(), entity.span()))
        .as(value.isCondition() ? Value.Form.CONDITION : Value.Form.NUMBER);
  }

  private static Value constant(Value value, Scope scope) {
    if (value.isBad() || value.traits().within(Traits.Level.SCENARIO)) {
      return value.named();
    }
    return scope.error(
        "not-constant",
        value.span(),
        "a param must be a constant, but " + Wording.quote(value.span()) + " is not",
        "declare it with `let`");
  }

  static Meaning changed(Meaning declared, Expr change, boolean statesUnit, Scope scope) {
    Meaning given = Expressions.meaning(change, scope);
    if (Meaning.isBad(declared) || Meaning.isBad(given)) {
      return Value.BAD;
    }
    if (declared instanceof Meaning.Text) {
      return given instanceof Meaning.Text
          ? given
          : Expressions.wrongKind(given, change.span(), "a text in quotes", scope);
    }
    if (!(declared instanceof Value value)) {
      return given instanceof Meaning.Items
          ? sameShape(declared, given, change.span(), scope)
          : Expressions.wrongKind(given, change.span(), "a list", scope);
    }
    Value other = Expressions.asValue(given, change.span(), scope);
    if (value.isInfinite() && value.isBare()) {
      return other;
    }
    // A day is not always 24 h, so neither spelling may turn into the other.
    boolean calendar =
        Timeline.isCalendarUnit(value.unit()) || Timeline.isCalendarUnit(other.unit());
    if (calendar && !statesUnit && Timeline.isTime(value.unit()) && Timeline.isTime(other.unit())) {
      return other;
    }
    return Conversions.stated(other, value.unit(), scope);
  }

  /** The given list in the units of the declared one, whose last item stands for any further. */
  private static Meaning sameShape(Meaning declared, Meaning given, Span span, Scope scope) {
    if (declared instanceof Value value) {
      return Conversions.stated(
          Expressions.asValue(given, span, scope), value.isBad() ? null : value.unit(), scope);
    }
    if (!(given instanceof Meaning.Items list)) {
      return Expressions.wrongKind(given, span, "a list", scope);
    }
    if (!(declared instanceof Meaning.Items pattern) || pattern.items().isEmpty()) {
      return given;
    }
    List<Meaning> items = new ArrayList<>();
    for (Meaning item : list.items()) {
      items.add(
          sameShape(
              pattern.items().get(Math.min(items.size(), pattern.items().size() - 1)),
              item,
              span,
              scope));
    }
    return new Meaning.Items(items, list.span());
  }

  public static Meaning let(Decl.Let let, Entity entity) {
    Scope scope = entity.scope();
    Annotation annotation = let.head().unit();
    Value value =
        annotation == null
            ? Expressions.value(let.value(), scope)
            : Expressions.stated(
                let.value(), UnitResolver.in(scope).stated(annotation, scope), scope);
    if (value.isKnown()) {
      entity.symbol().addFact("value", Wording.quantity(value.number(), value.unit()));
    }
    return value.isInfinite() ? value : define(value, Definition.Let.Role.LET, entity);
  }

  /** Defines a named expression. A constant one is written out where it is used. */
  public static Value define(Value value, Definition.Let.Role role, Entity entity) {
    if (value.isBad()) {
      return value;
    }
    entity.define(new Definition.Let(entity.head(value.unit()), value.term(), role));
    return value.traits().within(Traits.Level.SCENARIO)
        ? value.named()
        : value.withTerm(new Term.Ref(entity.name(), entity.span()));
  }
}
