package dev.sched.compiler.model;

import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import org.jspecify.annotations.Nullable;

/**
 * {@code lower <= value <= upper} wherever the guard holds, all three in the unit of the value.
 * Either limit may be missing or depend on decisions; an equation has one term as both.
 *
 * @param name the name that the source gives it, with its part's prefix, if any
 */
public record Requirement(
    @Nullable String name,
    @Nullable Term guard,
    @Nullable Term lower,
    Term value,
    @Nullable Term upper,
    Unit unit,
    Span span) {}
