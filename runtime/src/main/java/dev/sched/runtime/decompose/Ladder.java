package dev.sched.runtime.decompose;

import org.jspecify.annotations.Nullable;

/** Alternates better schedules and better bounds, over ever longer windows and slots. */
final class Ladder {
  static final int SHORTEST = 4;

  private static final int FRACTIONS_PER_SLOT = 12;
  private static final int ROWS_PER_SLOT = 4000;

  /** A round that closes less of the gap than this is idle. */
  private static final double STALLED = 0.05;

  /** Past this size the whole program is a last resort. */
  private static final int TOO_MANY_ROWS = 50_000;

  /** So many windows show whether plain branching suits the program. */
  private static final int TELLING_WINDOWS = 3;

  private static final int MOST_STEPS = 20;
  private static final double[] RECUTS = {0.67, 1.3, 0.5, 0.85};

  private final Staged staged;
  private final Relaxation relaxation;
  private final Subproblems subproblems;

  private final Standing standing;
  private final int length;
  private Workers workers;

  Ladder(
      Staged staged,
      Relaxation relaxation,
      Subproblems subproblems,
      Workers workers,
      Standing standing) {
    this.staged = staged;
    this.relaxation = relaxation;
    this.subproblems = subproblems;
    this.workers = workers;
    this.standing = standing;
    int fitting = Math.max(Math.max(SHORTEST, 2 * staged.reach()), staged.periods() / 5);
    this.length = Math.min(firstLength(staged, relaxation), fitting);
  }

  /** The periods that hold about as many fractions as a small search can settle. */
  static int firstLength(Staged staged, Relaxation relaxation) {
    long periods = staged.periods();
    long byFractions = FRACTIONS_PER_SLOT * periods / Math.max(1, relaxation.fractions(staged));
    long byRows = ROWS_PER_SLOT * periods / Math.max(1, staged.program.rows());
    return (int)
        Math.max(
            Math.max(SHORTEST, 2 * staged.reach()),
            Math.min(periods, Math.min(byFractions, byRows)));
  }

  /**
   * Keeps the relaxation's prices, and gains by length: slots that disagree are merged. The side
   * that has lately closed more of the gap per node goes next.
   */
  void climb(Rival rival) {
    if (length > staged.periods() / 4 || standing.isOver()) {
      return;
    }
    RollingDive dive = new RollingDive(staged, relaxation, length, subproblems);
    dive.advance(TELLING_WINDOWS * length, standing.share(1));
    if (subproblems.turnToCutsIfNeeded()) {
      workers = rival.lead(workers);
    }
    offer(dive.run(standing.share(1)));
    if (standing.isOver()) {
      return;
    }
    Slots slots = new Slots(staged, relaxation, length, subproblems);
    boolean large = staged.program.rows() > TOO_MANY_ROWS;
    Side dual = new Side(large ? 5 : 2);
    Side primal = new Side(large ? 5 : 1);
    for (int rung = 0; !standing.isOver() && !(dual.isSpent() && primal.isSpent()); rung++) {
      if (rung == 2) {
        rival.tryBriefly();
        workers = rival.start(workers);
      }
      double[] best = standing.best();
      if (rung > 1
          && best != null
          && (dual.isSpent() || (!primal.isSpent() && primal.rate > dual.rate))) {
        int window = (int) (length * Math.pow(1.5, primal.rounds));
        primal.run(
            window <= staged.periods() / 2,
            () -> offer(Sweep.improve(staged, best, window, subproblems, standing.share(0.4))));
      } else if (dual.isSpent()) {
        break;
      } else {
        double before = standing.objective();
        dual.run(rung == 0 || slots.merge(2 * staged.periods() / 3), () -> solve(slots));
        // The slots have found a schedule of another kind, whose windows are worth a new search.
        if (before - standing.objective() > STALLED * (before - standing.bound())) {
          primal = new Side(primal.patience);
        }
      }
    }
    recut();
  }

  /** One unlucky cut can hold the bound down, so slots that have done well are cut anew. */
  private void recut() {
    for (double factor : RECUTS) {
      double lift = standing.bound() - relaxation.bound();
      if (standing.isOver() || lift < standing.objective() - standing.bound()) {
        return;
      }
      Slots slots =
          new Slots(staged, relaxation, Math.max(SHORTEST, (int) (factor * length)), subproblems);
      solve(slots);
      while (!standing.isOver()
          && slots.merge(Math.min(5 * length / 2, 2 * staged.periods() / 3))) {
        solve(slots);
      }
    }
  }

  /** Kelley's scheme: subgradient steps on the prices, and longer slots once those stall. */
  void climbByMultipliers() {
    int first = Math.min(length, staged.periods() / 2);
    Slots slots = new Slots(staged, relaxation, first, subproblems);
    double best = solve(slots);
    if (!standing.isOver()) {
      offer(new RollingDive(staged, relaxation, first, subproblems).run(standing.share(1)));
    }
    for (int window = first; !standing.isOver(); window += window / 2) {
      double bound = best;
      double theta = 1;
      for (int step = 0; step < MOST_STEPS && theta > 0.1 && !standing.isOver(); step++) {
        double aim = Math.min(standing.objective(), best + 0.1 * Math.abs(best));
        if (!Double.isFinite(bound) || !slots.step(theta * (aim - bound))) {
          break;
        }
        bound = solve(slots);
        theta = bound > best ? theta : theta / 2;
        best = Math.max(best, bound);
      }
      double[] schedule = standing.best();
      if (schedule != null && !standing.isOver()) {
        offer(Sweep.improve(staged, schedule, window, subproblems, standing.share(0.4)));
      }
      if (standing.isOver() || !slots.merge(2 * staged.periods() / 3)) {
        return;
      }
      best = solve(slots);
    }
  }

  /** Raises the bound, and tries the slots' integers as a schedule. */
  private double solve(Slots slots) {
    double bound = slots.solve(workers, standing.best(), standing.share(0.4));
    standing.raise(bound);
    offer(slots.joined(bound).values());
    return bound;
  }

  private void offer(double @Nullable [] point) {
    standing.offer(point);
    if (point != null && !standing.isOver()) {
      standing.offer(subproblems.polish(staged.program, point, standing.share(0.5)));
    }
  }

  /** The record of the work on the bound, or on the schedule. */
  private final class Side {
    private double rate = Double.POSITIVE_INFINITY;
    private int rounds;
    private int idle;
    private final int patience;

    Side(int patience) {
      this.patience = patience;
    }

    void run(boolean possible, Runnable work) {
      if (!possible) {
        idle = Integer.MAX_VALUE;
        return;
      }
      double gap = standing.objective() - standing.bound();
      long nodes = subproblems.nodes();
      work.run();
      double gain = Double.isFinite(gap) ? gap - (standing.objective() - standing.bound()) : 0;
      rate = gain / (1 + subproblems.nodes() - nodes);
      idle = gain > STALLED * gap ? 0 : idle + 1;
      rounds++;
    }

    boolean isSpent() {
      return idle >= patience;
    }
  }
}
