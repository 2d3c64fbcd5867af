package dev.sched.compiler.model;

import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A named value of the flattened model, such as {@code large.load} or {@code chiller[2].load}. Its
 * terms are in its own unit unless they say otherwise. Bounds depend on data alone, and initial
 * values on params alone.
 */
public sealed interface Definition {
  /** What every definition has. The span is that of the declared name. */
  record Head(String name, Unit unit, Span span) {}

  Head head();

  default String name() {
    return head().name();
  }

  /** Whether it is evaluated even if nothing uses it; a mere named expression is not. */
  default boolean isAlwaysEvaluated() {
    return !(this instanceof Let let) || let.role() == Let.Role.BLOCK;
  }

  /** Whether it is a signal in its own right, and no param or part of another definition. */
  default boolean isSignal() {
    return !(this instanceof Param
        || this instanceof Dynamics
        || (this instanceof Let let && let.role() == Let.Role.HIDDEN));
  }

  /** A variable or a modes block: what a schedule gives a value for each interval of a grid. */
  sealed interface Decision extends Definition {
    Cadence cadence();
  }

  /** Begins the names of what a workflow adds to a model for its own use. */
  String INTERNAL = "#";

  /** Whether a workflow has added it, so that no result shows it. */
  default boolean isInternal() {
    return name().startsWith(INTERNAL);
  }

  /**
   * A constant.
   *
   * @param structural whether its value was folded into a duration, matrix, curve, list or index
   */
  record Param(Head head, Term value, boolean structural) implements Definition {}

  /** Data, with one source, or one per scenario. */
  record Series(Head head, Cadence cadence, List<SeriesSource> sources) implements Definition {}

  /**
   * A decision; a binary is a whole one in [0, 1].
   *
   * @param shared whether it is decided now, and so is the same in all scenarios
   */
  record Variable(
      Head head,
      Cadence cadence,
      Term lower,
      Term upper,
      boolean whole,
      @Nullable Term initial,
      boolean shared)
      implements Decision {}

  /**
   * A named expression.
   *
   * @param before its value before the horizon, where a saved state gives that
   */
  record Let(Head head, Term value, Role role, @Nullable Term before) implements Definition {
    public Let(Head head, Term value, Role role) {
      this(head, value, role, null);
    }

    /** Where the expression comes from. */
    public enum Role {
      /** Written by the user; evaluated only where it is used. */
      LET,
      /** The output of an {@code hw} or {@code ann} block; evaluated in every step. */
      BLOCK,
      /** Made by the checker, such as a part's argument; not reported. */
      HIDDEN
    }
  }

  /** A differential state. {@code der(x)} in an expression stands for the derivative, per hour. */
  record State(Head head, Term lower, Term upper, Term initial, Term derivative)
      implements Definition {}

  /**
   * A store. Its {@code final} line is an ordinary requirement on the last level.
   *
   * @param initial null if cyclic
   * @param loss the share that is lost in {@code lossHours}
   */
  record Storage(
      Head head,
      Term lower,
      Term upper,
      @Nullable Term initial,
      List<Flow> inflows,
      List<Flow> outflows,
      Term loss,
      double lossHours,
      boolean exclusive)
      implements Definition {
    /** A flow, in the store's unit per hour. */
    public record Flow(Term rate, Term efficiency) {}

    /** The same store from a given level, and so not cyclic. */
    public Storage startingAt(Term level) {
      return new Storage(head, lower, upper, level, inflows, outflows, loss, lossHours, exclusive);
    }
  }

  /**
   * A state-transition network. The modes' bodies are ordinary guarded requirements.
   *
   * @param arrows the changes that may be made; all of them where the source draws none
   * @param history the mode before the horizon, if one is given
   * @param shared whether it is decided now, and so is the same in all scenarios
   */
  record Modes(
      Head head,
      Cadence cadence,
      List<Mode> modes,
      List<Arrow> arrows,
      @Nullable History history,
      boolean cyclic,
      boolean shared)
      implements Decision {
    /** The longest stay of a mode that has no such limit. */
    public static final long UNLIMITED = Long.MAX_VALUE;

    /** A mode and the limits of a visit, which fit the grid; the least may be 0. */
    public record Mode(String name, long leastSeconds, long longestSeconds, Span span) {}

    /** A change between two different modes, by index. */
    public record Arrow(int from, int to) {
      // Written out, since linking a record's own takes a cold JVM several milliseconds.
      @Override
      public boolean equals(Object other) {
        return other instanceof Arrow that && from == that.from && to == that.to;
      }

      @Override
      public int hashCode() {
        return 1009 * from + to;
      }
    }

    /** The mode before the horizon, and how long it has lasted. */
    public record History(int mode, long seconds) {}
  }

  /**
   * The linear part of an {@code hw} block, named {@code block.z} and not reported. The block
   * itself is a {@link Let} of it.
   *
   * @param drives the inputs after their Hammerstein functions
   * @param memory where the block stands at the horizon's start; null for rest
   */
  record Dynamics(
      Head head, Cadence cadence, List<Term> drives, LinearSystem system, @Nullable Memory memory)
      implements Definition {
    /** The states, and the drives of the samples before the horizon, the latest first. */
    public record Memory(double[] states, double[][] pastDrives) {}
  }

  /**
   * A finite step response.
   *
   * @param past the input in the steps before the horizon, the latest first; the last holds on
   */
  record StepResponse(Head head, Term input, double[] response, List<Term> past)
      implements Definition {}
}
