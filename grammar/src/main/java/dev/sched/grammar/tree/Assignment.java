package dev.sched.grammar.tree;

import dev.sched.grammar.Span;

/** {@code name = value}. */
public record Assignment(Name name, Expr value, Span span) implements Node {}
