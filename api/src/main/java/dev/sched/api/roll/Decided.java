package dev.sched.api.roll;

import dev.sched.api.solve.Solution;
import dev.sched.compiler.model.Schedule;

/**
 * What a window has decided, for all of its length.
 *
 * @param proven whether its solves closed their gaps
 * @param done whether they ended as asked, and not at a time limit
 * @param offPace whether it had to depart from the pace of the period's totals
 * @param repaired whether its plan had to be changed to fit the actual data
 */
record Decided(
    Schedule schedule,
    boolean proven,
    boolean done,
    boolean offPace,
    boolean repaired,
    Solution.Effort effort) {}
