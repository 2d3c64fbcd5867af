package dev.sched.api.roll;

import dev.sched.api.solve.Solution;
import dev.sched.compiler.model.Schedule;
import java.util.Set;

/**
 * What a window has decided, for all of its length.
 *
 * @param done whether its solves ended as asked, and not at a time limit
 */
record Decided(Schedule schedule, Set<Mark> marks, boolean done, Solution.Effort effort) {}
