package dev.sched.grammar.tree;

import dev.sched.grammar.Span;
import java.time.LocalDateTime;

/** A local date, with a time of day if one was written and midnight otherwise. */
public record Moment(LocalDateTime value, Span span) implements Node {}
