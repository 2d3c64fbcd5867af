package dev.sched.compiler.model;

/** How often a declared signal takes a new value. In a static model everything is ONCE. */
public sealed interface Cadence {
  /** The cadences that need no length. */
  enum Plain implements Cadence {
    ONCE,
    STEP,
    POINTS
  }

  /** Counted from the horizon's start; the horizon's end may cut the last one short. */
  record Every(Period period) implements Cadence {
    // Written out, since linking a record's own takes a cold JVM several milliseconds.
    @Override
    public boolean equals(Object other) {
      return other instanceof Every that && period.equals(that.period);
    }

    @Override
    public int hashCode() {
      return period.hashCode();
    }
  }
}
