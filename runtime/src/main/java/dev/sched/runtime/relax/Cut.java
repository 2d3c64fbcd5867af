package dev.sched.runtime.relax;

import dev.sched.runtime.lp.Row;

/** A row over nodes that holds on some box, and the term that gave it. */
public record Cut(Row row, Term source) {}
