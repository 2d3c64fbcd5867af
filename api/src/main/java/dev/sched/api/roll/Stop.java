package dev.sched.api.roll;

import dev.sched.api.solve.Solution;
import dev.sched.api.text.Moments;
import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Status;
import org.jspecify.annotations.Nullable;

/**
 * Why a roll ends at a window.
 *
 * @param failed the window's solve that gave no schedule; null if there is none to explain
 */
record Stop(Window window, Cause cause, @Nullable Solution failed) {
  /** What became of the window. */
  enum Cause {
    INFEASIBLE,
    /** So is the whole period, solved at once. */
    INFEASIBLE_PERIOD,
    /** It has a plan, which nothing can fit to the actual data. */
    UNSETTLED,
    /** Likewise, but the decisions that were taken {@code now} stand in the way. */
    COMMITTED,
    UNBOUNDED,
    INTERRUPTED,
    TIME_LIMIT,
    /** The solver ended with neither a proof nor a schedule that passes the replay. */
    UNSOLVED
  }

  static Stop early(Window window, Control control) {
    return new Stop(window, control.cancelled() ? Cause.INTERRUPTED : Cause.TIME_LIMIT, null);
  }

  Status status() {
    return switch (cause) {
      case INFEASIBLE, INFEASIBLE_PERIOD, UNSETTLED, COMMITTED -> Status.INFEASIBLE;
      case UNBOUNDED -> Status.UNBOUNDED;
      case INTERRUPTED, TIME_LIMIT, UNSOLVED -> Status.UNKNOWN;
    };
  }

  Diagnostic message(Model period, int windows, boolean resumable) {
    String text =
        "window "
            + (window.index() + 1)
            + " of "
            + windows
            + ", from "
            + Moments.iso(period, window.from())
            + " to "
            + Moments.iso(period, window.to())
            + ", "
            + reason();
    Span span = period.time().span();
    if (status() == Status.UNKNOWN) {
      Diagnostic warning = Diagnostic.warning("roll-stopped", span, text);
      return resumable && cause != Cause.UNSOLVED
          ? warning.withHelp("run the same command again to go on from here")
          : warning;
    }
    Diagnostic error = Diagnostic.error("roll-stopped", span, text);
    if (status() != Status.INFEASIBLE) {
      return error;
    }
    String outlook =
        switch (cause) {
          case INFEASIBLE_PERIOD -> "the whole period is infeasible too";
          case COMMITTED -> "plan on data or scenarios that cover what happened";
          default -> "a longer window may see the trouble coming";
        };
    boolean hours = failed != null && period.time().start() == null;
    return error.withHelp(
        window.index() == 0
            ? outlook
            : "all before it is kept; "
                + outlook
                + (hours ? "; the hours below count from its start" : ""));
  }

  private String reason() {
    return switch (cause) {
      case INFEASIBLE, INFEASIBLE_PERIOD ->
          window.index() == 0
              ? "is infeasible"
              : "is infeasible from the state that the windows before it left";
      case UNSETTLED -> "cannot be carried out on the actual data";
      case COMMITTED ->
          "cannot be carried out on the actual data with the decisions that it took `now`";
      case UNBOUNDED -> "is unbounded";
      case INTERRUPTED -> "was interrupted";
      case TIME_LIMIT -> "was not solved within the time limit";
      case UNSOLVED -> "has no schedule that passes the replay";
    };
  }
}
