package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Line;
import dev.sched.grammar.tree.Op;
import org.jspecify.annotations.Nullable;

/** The two ends of a range. */
public record Bounds(Value lower, Value upper) {
  private static final Bounds BAD = new Bounds(Value.BAD, Value.BAD);

  public static Bounds none(Span span) {
    return new Bounds(
        Value.bare(Double.NEGATIVE_INFINITY, span), Value.bare(Double.POSITIVE_INFINITY, span));
  }

  /** A range such as {@code [0, 5] MW}, each end in the unit that it is written in. */
  public static Bounds written(Expr range, Scope scope) {
    Meaning meaning = Expressions.meaning(range, scope);
    if (!(meaning instanceof Meaning.Items list)) {
      Expressions.wrongKind(meaning, range.span(), "a range such as `[0, 5]`", scope);
      return BAD;
    }
    if (list.items().size() != 2) {
      if (list.items().stream().noneMatch(Meaning::isBad)) {
        scope.error(
            "wrong-shape",
            range.span(),
            "a range has two ends, but this has " + list.items().size(),
            "write `[lower, upper]`; `inf` leaves an end open");
      }
      return BAD;
    }
    return new Bounds(
        Expressions.asValue(list.items().get(0), range.span(), scope),
        Expressions.asValue(list.items().get(1), range.span(), scope));
  }

  /** A range in a declaration that states a unit. */
  public static Bounds stated(Expr range, @Nullable Unit unit, Scope scope) {
    if (range instanceof Expr.ListOf list && list.items().size() == 2) {
      return new Bounds(
          Expressions.stated(list.items().get(0), unit, scope),
          Expressions.stated(list.items().get(1), unit, scope));
    }
    Bounds written = written(range, scope);
    return new Bounds(
        Conversions.stated(written.lower, unit, scope),
        Conversions.stated(written.upper, unit, scope));
  }

  /** What a line such as {@code level >= 5} allows. */
  public static Bounds of(Line.Limit line, @Nullable Unit unit, Scope scope) {
    if (line.op() == Op.IN) {
      return stated(line.value(), unit, scope);
    }
    Value value = Expressions.stated(line.value(), unit, scope);
    Bounds open = none(line.span());
    return new Bounds(
        line.op() == Op.AT_MOST ? open.lower : value,
        line.op() == Op.AT_LEAST ? open.upper : value);
  }

  /** The bounds of a declaration. An end that depends on decisions becomes a requirement. */
  public Bounds declare(Entity entity, Unit unit, Span span) {
    if (!lower.isBad() && !upper.isBad()) {
      entity.symbol().addFact("bounds", toString());
    }
    Term least = lower.traits().level() == Traits.Level.DECISION ? lower.term() : null;
    Term most = upper.traits().level() == Traits.Level.DECISION ? upper.term() : null;
    if (least != null || most != null) {
      Term value = new Term.Ref(entity.name(), entity.span());
      Requirement requirement =
          new Requirement(entity.name() + ".bounds", null, least, value, most, unit, span);
      entity.later(() -> entity.scope().output().require(requirement));
    }
    Bounds open = none(span);
    return new Bounds(least == null ? lower : open.lower, most == null ? upper : open.upper)
        .ofData(span, entity.scope());
  }

  /** These bounds, if they are known before solving and leave room for a value. */
  public Bounds ofData(Span span, Scope scope) {
    Bounds data =
        new Bounds(
            Constants.within(lower, Traits.Level.DATA, "a bound", scope),
            Constants.within(upper, Traits.Level.DATA, "a bound", scope));
    double slack = 1e-12 * Math.abs(upper.number());
    boolean reversed = lower.number() > upper.number() + slack;
    if ((reversed
            || lower.number() == Double.POSITIVE_INFINITY
            || upper.number() == Double.NEGATIVE_INFINITY)
        && !scope.isDead()) {
      scope.error("empty-range", span, "no value lies in " + this, "the lower end comes first");
    } else if (!reversed && lower.number() > upper.number()) {
      // The ends are the same but for the rounding of a conversion.
      return new Bounds(data.upper, data.upper);
    }
    return data;
  }

  @Override
  public String toString() {
    Unit unit = lower.unit().isPlain() ? upper.unit() : lower.unit();
    return ("[" + end(lower) + ", " + end(upper) + "] " + unit.text()).strip();
  }

  private static String end(Value end) {
    return end.isKnown()
        ? Wording.number(end.number())
        : Wording.quote(end.span()).replace("`", "");
  }
}
