package dev.sched.runtime.structure;

import dev.sched.runtime.interval.Interval;

/** A node that is 0 or 1, and the range that each of its values leaves to some other node. */
public record Switch(int binary, Interval on, Interval off) {}
