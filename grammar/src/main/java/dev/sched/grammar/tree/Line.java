package dev.sched.grammar.tree;

import dev.sched.grammar.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A line of a block. The parser lets through only the keys that the block knows, each in its right
 * shape; repeated and missing lines are for the checker to find.
 */
public sealed interface Line extends Node {
  /** A line that could not be read, and has been reported. No line should be called missing. */
  record Broken(Span span) implements Line {}

  /** A key alone: {@code cyclic} (modes, storage) and {@code exclusive} (storage). */
  record Flag(Name key) implements Line {
    @Override
    public Span span() {
      return key.span();
    }
  }

  /**
   * A key and one value. Storage: initial. Hw: wiener, delay, every. Fsr: response, initial. Ann:
   * file. Wavelets: order (written {@code order by}), start, add, drop, limit, batch, iterations,
   * tolerance. Test: length, gap.
   */
  record Setting(Name key, Expr value, Span span) implements Line {}

  /** A key and one value or more: input (hw, fsr, ann), hammerstein (hw), trained (ann). */
  record Values(Name key, List<Expr> values, Span span) implements Line {}

  /** A key and any word: space, insert, refine (wavelets). */
  record Choice(Name key, Name word, Span span) implements Line {}

  /** A key, one of {@code in <= >= ==}, and a value: level, final (storage), stay (a mode). */
  record Limit(Name key, Op op, Expr value, Span span) implements Line {}

  /** {@code inflow rate [efficiency e]}, or {@code outflow}. */
  record Flow(Name key, Expr rate, @Nullable Expr efficiency, Span span) implements Line {}

  /** {@code loss share per period}. */
  record Loss(Name key, Expr share, Expr period, Span span) implements Line {}

  /** {@code discrete time { A = .. }} or {@code continuous per time { .. }}. */
  record Dynamics(Name key, Expr time, List<Assignment> entries, Span span) implements Line {}

  /** {@code layer tanh { weights = ..; bias = .. }}. */
  record Layer(Name key, Name activation, List<Assignment> entries, Span span) implements Line {}

  /** {@code initial on [for 3 h]}, in a modes block. */
  record InitialMode(Name key, Name mode, @Nullable Expr elapsed, Span span) implements Line {}

  /** {@code mode a, b { .. }}; the body holds Limit (stay), Holds and Broken. */
  record Mode(List<Name> names, List<Line> body, @Nullable String doc, Span span) implements Line {}

  /** In a mode's body: a bare requirement, or a {@code for} over more of them. */
  record Holds(Decl statement) implements Line {
    @Override
    public Span span() {
      return statement.span();
    }
  }

  /** {@code a -> b <-> c}. */
  record Arrows(Name first, List<Arrow> arrows, Span span) implements Line {}

  /** An arrow from the mode before it. */
  record Arrow(boolean bothWays, Name to) {}

  /** {@code set name = value} or {@code data name = value}, in a test. */
  record Bind(Name key, Expr target, Expr value, Span span) implements Line {}

  /** {@code from 2024-01-01}, in a test. */
  record From(Moment moment, Span span) implements Line {}

  /** {@code expect} and a requirement, in a test. */
  record Expect(Decl.Require requirement, Span span) implements Line {}

  /** {@code expect infeasible}, or unbounded, optimal or feasible, in a test. */
  record ExpectStatus(Name status, Span span) implements Line {}
}
