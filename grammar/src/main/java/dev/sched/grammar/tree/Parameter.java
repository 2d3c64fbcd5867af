package dev.sched.grammar.tree;

import dev.sched.grammar.Span;
import org.jspecify.annotations.Nullable;

/** A parameter of a component or a function: {@code a : MW = 0}. */
public record Parameter(Name name, @Nullable Annotation unit, @Nullable Expr fallback, Span span)
    implements Node {}
