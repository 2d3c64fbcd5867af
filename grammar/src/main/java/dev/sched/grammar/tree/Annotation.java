package dev.sched.grammar.tree;

import dev.sched.grammar.Span;

/** What follows the colon after a declared name. */
public sealed interface Annotation extends Node permits UnitExpr, Annotation.Like {
  /** {@code like x}: the unit of an expression. */
  record Like(Expr value, Span span) implements Annotation {}
}
