package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Mapping;
import dev.sched.runtime.interval.Interval;

/** A mapping that can enclose its outputs over a box of inputs. Safe across threads. */
public interface BoundedMapping extends Mapping {
  /** Encloses one output. Bounds may be infinite, or of no width. */
  Interval range(int output, double[] lower, double[] upper);
}
