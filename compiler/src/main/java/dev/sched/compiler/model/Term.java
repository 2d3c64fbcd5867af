package dev.sched.compiler.model;

import dev.sched.grammar.Span;
import dev.sched.runtime.graph.Curve;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A checked expression. Names are resolved, functions are inlined, and units are gone: each
 * conversion is a product with a constant. Time is in hours. A condition is 1 or 0. Terms share
 * subterms, so key them by identity.
 */
public sealed interface Term {
  Span span();

  /** A number; infinite only in a bound. */
  record Constant(double value, Span span) implements Term {}

  /** The value of a definition, in the definition's unit. */
  record Ref(String name, Span span) implements Term {}

  /** The local hour (0 to 23) or the weekday (1 is Monday) at each step's start. */
  record Calendar(Field field, Span span) implements Term {
    /** A part of the local time. */
    public enum Field {
      HOUR,
      WEEKDAY
    }
  }

  /** An operator or a built-in function, applied in every step. */
  record Apply(Operator operator, List<Term> operands, Span span) implements Term {}

  /** Only the branch taken is evaluated. */
  record If(Term condition, Term then, Term otherwise, Span span) implements Term {}

  /** One arm per mode, in the order of the modes; only the active mode's arm is evaluated. */
  record Match(String modes, List<Term> arms, Span span) implements Term {}

  /** {@code plant is on}, or {@code plant enters on}; the mode is an index. */
  record InMode(String modes, int mode, boolean entering, Span span) implements Term {}

  /** A piecewise-linear curve; undefined outside its range. */
  record Piecewise(Curve curve, Term argument, Span span) implements Term {}

  /**
   * A smooth curve that the solver may replace by a piecewise one within the tolerance. It is
   * undefined outside [lower, upper].
   *
   * @param body the exact curve, in terms of {@link Argument} and params alone
   */
  record Approximation(
      Term body, Term argument, double lower, double upper, double tolerance, Span span)
      implements Term {}

  /** The argument, within the body of an {@link Approximation}. */
  record Argument(Span span) implements Term {}

  /** One output of a neural network. */
  record Network(NetworkSource source, int output, List<Term> inputs, Span span) implements Term {}

  /** A number for the horizon, or one for each window. {@code duration(c)} is an INTEGRAL. */
  record Aggregate(Kind kind, Term operand, @Nullable Period window, Span span) implements Term {
    /** How the steps are combined. */
    public enum Kind {
      INTEGRAL,
      MEAN,
      SUM,
      MAX,
      MIN,
      FIRST,
      LAST
    }
  }

  /** The operand one of its own steps earlier. */
  record Previous(Term operand, Span span) implements Term {}

  /** The operand's change per hour over its own step. */
  record Rate(Term operand, Span span) implements Term {}

  /** One arm per scenario, in the order of the scenarios. */
  record ByScenario(List<Term> arms, Span span) implements Term {}
}
