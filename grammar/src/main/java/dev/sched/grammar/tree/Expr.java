package dev.sched.grammar.tree;

import dev.sched.grammar.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression. From loosest to tightest: {@code if}, {@code or}, {@code and}, {@code not},
 * comparisons with {@code in}, {@code is} and {@code enters}, {@code as}, sums, products, signs,
 * powers.
 */
public sealed interface Expr extends Node {
  /** Text that could not be read. It has been reported already. */
  record Missing(Span span) implements Expr {}

  /** A number without sign or unit. */
  record Literal(double value, Span span) implements Expr {}

  /** A number, a list or an indexed name, followed by a unit: {@code 3 h}, {@code 7 days}. */
  record Quantity(Expr value, UnitExpr unit, Span span) implements Expr {}

  /** A string; the value is without its quotes. */
  record Text(String value, Span span) implements Expr {}

  /** A name, {@code inf} and {@code pi} included. */
  record Reference(Name name) implements Expr {
    @Override
    public Span span() {
      return name.span();
    }
  }

  /** {@code target.member}. */
  record Member(Expr target, Name member, Span span) implements Expr {}

  /** {@code target[i, j]}. */
  record Index(Expr target, List<Expr> indices, Span span) implements Expr {}

  /** {@code callee(a, name = b)}; also {@code der(c)}, {@code read(..)} and the aggregates. */
  record Call(Expr callee, List<Argument> arguments, Span span) implements Expr {}

  /** An argument, by position if it has no name. */
  record Argument(@Nullable Name name, Expr value) {}

  /** {@code body for i in 1..n}; only ever the value of an argument. */
  record Generator(Expr body, List<Binder> binders, Span span) implements Expr {}

  /** {@code (inner)}. */
  record Group(Expr inner, Span span) implements Expr {}

  /** {@code (x, y)}, with two items or more. */
  record Tuple(List<Expr> items, Span span) implements Expr {}

  /** {@code [a, b, c]}: a list, a matrix or a range. */
  record ListOf(List<Expr> items, Span span) implements Expr {}

  /** A sign or {@code not}. */
  record Unary(Op op, Expr operand, Span span) implements Expr {}

  /** {@code base ^ exponent}. */
  record Power(Expr base, Expr exponent, Span span) implements Expr {}

  /** A flat, left-associative run of one level: a sum, a product, all and, or all or. */
  record Chain(Expr first, List<Link> links, Span span) implements Expr {}

  /** {@code a <= b <= c}: each link compares its operand with the one before. Never IN. */
  record Comparison(Expr first, List<Link> links, Span span) implements Expr {}

  /** An operator and the operand to its right. */
  record Link(Op op, Span opSpan, Expr operand) {}

  /** {@code value in [a, b] unit}. */
  record In(Expr value, Expr range, Span span) implements Expr {}

  /** {@code plant is on}, or {@code plant enters on}. */
  record InMode(Expr subject, boolean enters, Name mode, Span span) implements Expr {}

  /** {@code value as unit}. */
  record As(Expr value, UnitExpr unit, Span span) implements Expr {}

  /** {@code if condition then chosen else otherwise}. */
  record If(Expr condition, Expr chosen, Expr otherwise, Span span) implements Expr {}

  /** {@code match subject { .. }}; the subject may be the name {@code scenario}. */
  record Match(Expr subject, List<Arm> arms, Span span) implements Expr {}

  /** {@code label: value}; the label of the last resort is {@code else}. */
  record Arm(Name label, Expr value) {}

  /** {@code piecewise [(x, y), ..]}, or {@code piecewise points} with a list param. */
  record Piecewise(Expr points, Span span) implements Expr {}

  /** {@code piecewise function in [a, b] within tolerance}. */
  record Approximation(Expr function, Expr range, Expr tolerance, Span span) implements Expr {}

  /** {@code repeat values}. */
  record Repeat(Expr values, Span span) implements Expr {}
}
