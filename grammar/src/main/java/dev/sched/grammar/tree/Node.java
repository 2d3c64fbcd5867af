package dev.sched.grammar.tree;

import dev.sched.grammar.Span;

/** A piece of the syntax tree. */
public interface Node {
  Span span();
}
