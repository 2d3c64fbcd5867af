package dev.sched.compiler.check;

import java.util.List;

/**
 * What a value depends on.
 *
 * @param timed whether it may change over the horizon
 * @param windowed whether it holds an aggregate over the windows of a {@code require each}
 */
record Traits(Level level, boolean timed, boolean windowed) {
  /** Each level includes the ones before it. */
  enum Level {
    CONSTANT,
    /** Made of params, some of which differ between scenarios. */
    SCENARIO,
    DATA,
    DECISION,
    /** The result of an error that has been reported. */
    BAD
  }

  static final Traits CONSTANT = new Traits(Level.CONSTANT, false, false);
  static final Traits DATA = new Traits(Level.DATA, true, false);
  static final Traits DECISION = new Traits(Level.DECISION, true, false);

  Traits join(Traits other) {
    if (other.equals(CONSTANT) || other.equals(this)) {
      return this;
    }
    return new Traits(
        within(other.level) ? other.level : level,
        timed || other.timed,
        windowed || other.windowed);
  }

  boolean within(Level highest) {
    return level.compareTo(highest) <= 0;
  }

  static Traits of(List<Value> values) {
    Traits all = CONSTANT;
    for (Value value : values) {
      all = all.join(value.traits());
    }
    return all;
  }
}
