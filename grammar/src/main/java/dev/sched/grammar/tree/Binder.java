package dev.sched.grammar.tree;

import dev.sched.grammar.Span;

/** {@code i in 1..n}. */
public record Binder(Name name, Expr from, Expr to, Span span) implements Node {}
