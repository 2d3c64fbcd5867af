package dev.sched.grammar.tree;

import dev.sched.grammar.Span;

/** A word of the source: a declared or used name, or the key of a block's line. */
public record Name(String text, Span span) implements Node {}
