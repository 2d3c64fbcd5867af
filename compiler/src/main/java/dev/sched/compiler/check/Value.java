package dev.sched.compiler.check;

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
record Value(Term term, Unit unit, Traits traits, double number, Form form, Span span)
    implements Meaning {
  /** What a value may be used as, beyond arithmetic. */
  enum Form {
    NUMBER,
    /** Made of numbers without units alone, so that a declaration may lend it a unit. */
    BARE,
    /** A bare 0 times something that varies, such as a cost whose price was left at 0. */
    NOTHING,
    CONDITION
  }

  private static final Span NOWHERE = new Span(new Source("", null, ""), 0, 0);

  /** Fits everywhere, so that one error raises no others. */
  static final Value BAD =
      new Value(
          new Term.Constant(0, NOWHERE),
          Unit.PLAIN,
          new Traits(Traits.Level.BAD, false, false),
          Double.NaN,
          Form.NUMBER,
          NOWHERE);

  static Value constant(double number, Unit unit, Span span) {
    return new Value(
        new Term.Constant(number, span), unit, Traits.CONSTANT, number, Form.NUMBER, span);
  }

  static Value bare(double number, Span span) {
    return constant(number, Unit.PLAIN, span).as(Form.BARE);
  }

  static Value of(Term term, Unit unit, Traits traits) {
    return traits.level() == Traits.Level.BAD
        ? BAD
        : new Value(term, unit, traits, Double.NaN, Form.NUMBER, term.span());
  }

  boolean isBad() {
    return traits.level() == Traits.Level.BAD;
  }

  boolean isConstant() {
    return traits.level() == Traits.Level.CONSTANT;
  }

  boolean isKnown() {
    return !Double.isNaN(number);
  }

  boolean isInfinite() {
    return Double.isInfinite(number);
  }

  boolean isBare() {
    return form == Form.BARE;
  }

  boolean isCondition() {
    return form == Form.CONDITION;
  }

  /** Whether it is a bare 0, a multiple of one, or inf, which fit every unit. */
  boolean fitsAnyUnit() {
    return form == Form.NOTHING || (isBare() && (number == 0 || isInfinite()));
  }

  Value as(Form other) {
    return isBad() ? this : new Value(term, unit, traits, number, other, span);
  }

  /** The same number, read in a unit. */
  Value labelled(Unit other) {
    Form kept = isCondition() && other.isPlain() ? form : Form.NUMBER;
    return isBad() ? this : new Value(term, other, traits, number, kept, span);
  }

  Value withTerm(Term other) {
    return isBad() ? this : new Value(other, unit, traits, number, form, span);
  }

  /** The value as seen from a place that names it. */
  Value at(Span other) {
    if (isBad() || other.equals(span)) {
      return this;
    }
    return new Value(term, unit, traits, number, form, other);
  }

  /** The value once it has a name: no declaration lends it a unit any more. */
  Value named() {
    return isBare() && !fitsAnyUnit() ? as(Form.NUMBER) : this;
  }
}
