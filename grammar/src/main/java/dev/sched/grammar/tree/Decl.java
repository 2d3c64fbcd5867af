package dev.sched.grammar.tree;

import dev.sched.grammar.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statement of a file or a component. The parser takes any of them in either place, and in a
 * {@code for} or a baseline; the checker says which are out of place.
 */
public sealed interface Decl extends Node {
  /**
   * A statement that could not be read, and has been reported. Uses of the names that it seems to
   * declare should raise no further errors.
   *
   * @param keyword its first word, such as {@code time} or {@code var}, or empty
   */
  record Broken(String keyword, List<Name> names, Span span) implements Decl {}

  /** {@code use "other.sched"}. */
  record UseFile(Expr.Text path, Span span) implements Decl {}

  /** {@code use std.energy}. */
  record UseLibrary(List<Name> path, Span span) implements Decl {}

  /** {@code time length [from date] [in zone] step length [collocation n]}. */
  record Time(
      Expr length,
      @Nullable Moment from,
      Expr.@Nullable Text zone,
      Expr step,
      @Nullable Expr collocation,
      Span span)
      implements Decl {}

  /** {@code unit Nm3 = 1.25 kg}, or {@code unit batch}. */
  record Unit(Head head, @Nullable Expr value, Span span) implements Decl {}

  /** {@code param p : MW = value}. */
  record Param(Head head, Expr value, Span span) implements Decl {}

  /** {@code series s : unit [every span] [= value]}. */
  record Series(Head head, @Nullable Expr every, @Nullable Expr value, Span span) implements Decl {}

  /** The keyword of a {@link Variable}. */
  enum Kind {
    VAR,
    BINARY,
    INTEGER,
    STATE
  }

  /**
   * One or more decisions or states. The parser lets at most one of {@code every}, {@code once} and
   * {@code atPoints} through; the spans are those of the words.
   */
  record Variable(
      Kind kind,
      List<Head> heads,
      @Nullable Expr bounds,
      @Nullable Expr every,
      @Nullable Span once,
      @Nullable Span atPoints,
      @Nullable Span now,
      @Nullable Expr initial,
      Span span)
      implements Decl {}

  /** {@code let y : unit = value}. */
  record Let(Head head, Expr value, Span span) implements Decl {}

  /** {@code der(state) = value}, or {@code der(state[i in 1..n]) = value} with binders. */
  record Derivative(Expr state, List<Binder> binders, Expr value, Span span) implements Decl {}

  /** {@code fn f(u) = body}; {@code fn g = piecewise ..} has no parameter list. */
  record Fn(Head head, @Nullable List<Parameter> parameters, Expr body, Span span)
      implements Decl {}

  /** A requirement; also a bare one in a mode's body, and the content of an {@code expect}. */
  record Require(
      @Nullable Name name,
      @Nullable Expr when,
      @Nullable Expr each,
      @Nullable Expr penalty,
      Expr condition,
      @Nullable String doc,
      Span span)
      implements Decl {}

  /** {@code minimize cost : EUR = value}, or {@code maximize value} without a head. */
  record Objective(boolean maximize, @Nullable Head head, Expr value, Span span) implements Decl {}

  /** {@code baseline { .. }}, which should hold {@link Fix}, {@link Require} and {@link For}. */
  record Baseline(List<Decl> body, Span span) implements Decl {}

  /** {@code target = value}; only inside a baseline. */
  record Fix(Expr target, Expr value, Span span) implements Decl {}

  /** {@code for i in 1..n { .. }}. */
  record For(List<Binder> binders, List<Decl> body, Span span) implements Decl {}

  /** {@code component C(a : MW, b) { .. }}. */
  record Component(Head head, List<Parameter> parameters, List<Decl> body, Span span)
      implements Decl {}

  /** {@code part p = C(a = 1)}. */
  record Part(Head head, Name component, List<Expr.Argument> arguments, Span span)
      implements Decl {}

  /** The keyword of a {@link Block}. */
  enum BlockKind {
    MODES,
    STORAGE,
    HW,
    FSR,
    ANN
  }

  /**
   * A block of lines. Only {@code ann} has several heads, only {@code modes} and {@code hw} have
   * {@code every}, and only {@code modes} has {@code now}.
   */
  record Block(
      BlockKind kind,
      List<Head> heads,
      @Nullable Expr every,
      @Nullable Span now,
      List<Line> lines,
      Span span)
      implements Decl {}

  /** {@code wavelets a, b { .. }}. */
  record Wavelets(List<Expr> variables, List<Line> lines, Span span) implements Decl {}

  /** {@code scenarios { low: 0.3, high: 0.7 }}. */
  record Scenarios(List<Scenario> scenarios, Span span) implements Decl {}

  /** One scenario, with its probability if one was written. */
  record Scenario(Name name, @Nullable Expr share) {}

  /** {@code risk cvar 95 % weight 0.3}. */
  record Risk(Name measure, Expr level, @Nullable Expr weight, Span span) implements Decl {}

  /** {@code test "name" { .. }}. */
  record Test(Expr.Text name, List<Line> lines, Span span) implements Decl {}
}
