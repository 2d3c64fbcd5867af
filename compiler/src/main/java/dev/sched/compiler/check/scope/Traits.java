package dev.sched.compiler.check.scope;

import java.util.List;

/**
 * What a value depends on.
 *
 * @param timed whether it may change over the horizon
 * @param windowed whether it holds an aggregate over the windows of a {@code require each}
 */
public record Traits(Level level, boolean timed, boolean windowed) {
  /** Each level includes the ones before it. */
  public enum Level {
    CONSTANT,
    /** Made of params, some of which differ between scenarios. */
    SCENARIO,
    DATA,
    DECISION,
    /** The result of an error that has been reported. */
    BAD
  }

  public static final Traits CONSTANT = new Traits(Level.CONSTANT, false, false);
  public static final Traits DATA = new Traits(Level.DATA, true, false);
  public static final Traits DECISION = new Traits(Level.DECISION, true, false);

  public Traits join(Traits other) {
    return new Traits(
        within(other.level) ? other.level : level,
        timed || other.timed,
        windowed || other.windowed);
  }

  public boolean within(Level highest) {
    return level.compareTo(highest) <= 0;
  }

  public static Traits of(List<Value> values) {
    Traits all = CONSTANT;
    for (Value value : values) {
      all = all.join(value.traits());
    }
    return all;
  }
}
