package dev.sched.compiler.check.scope;

import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;

/**
 * A checked number or signal.
 *
 * @param number its value if it is a constant; NaN if not, or if it is a stand-in for any constant
 * @param span where it is written
 */
public record Value(Term term, Unit unit, Traits traits, double number, Form form, Span span)
    implements Meaning {
  /** What a value may be used as, beyond arithmetic. */
  public enum Form {
    NUMBER,
    /** Made of numbers without units alone, so that a declaration may lend it a unit. */
    BARE,
    /** A bare 0 times something that varies, such as a cost whose price was left at 0. */
    NOTHING,
    CONDITION
  }

  private static final Span NOWHERE = new Span(new Source("", null, ""), 0, 0);

  /** Fits everywhere, so that one error raises no others. */
  public static final Value BAD =
      new Value(
          new Term.Constant(0, NOWHERE),
          Unit.PLAIN,
          new Traits(Traits.Level.BAD, false, false),
          Double.NaN,
          Form.NUMBER,
          NOWHERE);

  public static Value constant(double number, Unit unit, Span span) {
    return new Value(
        new Term.Constant(number, span), unit, Traits.CONSTANT, number, Form.NUMBER, span);
  }

  public static Value bare(double number, Span span) {
    return constant(number, Unit.PLAIN, span).as(Form.BARE);
  }

  public static Value of(Term term, Unit unit, Traits traits) {
    return traits.level() == Traits.Level.BAD
        ? BAD
        : new Value(term, unit, traits, Double.NaN, Form.NUMBER, term.span());
  }

  public boolean isBad() {
    return traits.level() == Traits.Level.BAD;
  }

  public boolean isConstant() {
    return traits.level() == Traits.Level.CONSTANT;
  }

  public boolean isKnown() {
    return !Double.isNaN(number);
  }

  public boolean isInfinite() {
    return Double.isInfinite(number);
  }

  public boolean isBare() {
    return form == Form.BARE;
  }

  public boolean isCondition() {
    return form == Form.CONDITION;
  }

  /** Whether it is a bare 0, a multiple of one, or inf, which fit every unit. */
  public boolean fitsAnyUnit() {
    return form == Form.NOTHING || (isBare() && (number == 0 || isInfinite()));
  }

  public Value as(Form other) {
    return isBad() ? this : new Value(term, unit, traits, number, other, span);
  }

  /** The same number, read in a unit. */
  public Value labelled(Unit other) {
    Form kept = isCondition() && other.isPlain() ? form : Form.NUMBER;
    return isBad() ? this : new Value(term, other, traits, number, kept, span);
  }

  public Value withTerm(Term other) {
    return isBad() ? this : new Value(other, unit, traits, number, form, span);
  }

  /** The value as seen from a place that names it. */
  public Value at(Span other) {
    if (isBad() || other.equals(span)) {
      return this;
    }
    return new Value(term, unit, traits, number, form, other);
  }

  /** The value once it has a name: no declaration lends it a unit any more. */
  public Value named() {
    return isBare() && !fitsAnyUnit() ? as(Form.NUMBER) : this;
  }
}
