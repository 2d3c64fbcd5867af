package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Makes schedules from relaxations: first the modes, and then the other integers. Thread-safe. */
final class ModeRounding {
  /** How much keeping to the relaxation counts, against the modes' own largest cost. */
  private static final double LOYALTY = 0.2;

  private final Transitions transitions;
  private final LpBackend backend;
  private final MilpRequest request;
  private final Subproblems subproblems;
  private final Standing standing;
  private final Set<BitSet> tried = ConcurrentHashMap.newKeySet();

  ModeRounding(
      Transitions transitions,
      LpBackend backend,
      MilpRequest request,
      Subproblems subproblems,
      Standing standing) {
    this.transitions = transitions;
    this.backend = backend;
    this.request = request;
    this.subproblems = subproblems;
    this.standing = standing;
  }

  /** Offers the standing a schedule of the program whose modes lie near the values. */
  void round(LinearProgram program, double[] values, int length, Control control) {
    BitSet pattern = nearestPattern(program, values, control);
    if (pattern.isEmpty() || !tried.add(pattern)) {
      return;
    }
    LinearProgram fixed = transitions.program.copy();
    transitions
        .modes
        .all()
        .forEach(
            column ->
                fixed.setBounds(column, pattern.get(column) ? 1 : 0, pattern.get(column) ? 1 : 0));
    Relaxation guide = Relaxation.of(fixed, backend, request.gap(), standing.objective(), control);
    if (guide == null
        || guide.bound() == Double.POSITIVE_INFINITY
        || request.closes(standing.objective(), guide.bound())) {
      return;
    }
    Staged staged = new Staged(fixed, transitions.stages());
    double[] point = new RollingDive(staged, guide, length, subproblems).run(control);
    if (point != null && offer(fixed, point, control)) {
      offer(fixed, Sweep.improve(staged, point, length, subproblems, control), control);
    }
  }

  /** Whether the point is within the gap of the best. */
  private boolean offer(LinearProgram fixed, double[] point, Control control) {
    double[] polished = subproblems.polish(fixed, point, control);
    standing.offer(polished);
    return request.closes(fixed.objective(polished), standing.objective());
  }

  /** The modes' binaries that are 1 in a sequence that meets all rows on modes alone. */
  private BitSet nearestPattern(LinearProgram program, double[] values, Control control) {
    BitSet modes = new BitSet();
    transitions.modes.all().forEach(modes::set);
    IntPredicate own = column -> modes.get(column) || column >= transitions.originalColumns();
    int[] rows =
        IntStream.range(0, program.rows())
            .filter(row -> Arrays.stream(program.row(row).columns()).allMatch(own))
            .toArray();
    double largest =
        modes.stream().mapToDouble(column -> Math.abs(program.cost(column))).max().orElse(0);
    double weight = largest == 0 ? 1 : LOYALTY * largest;
    Piece piece =
        Piece.around(program, rows, new int[0])
            .costing(
                column -> modes.get(column) ? program.cost(column) - weight * values[column] : 0);
    double[] found = subproblems.search(piece.program(), 1, null, control).point();
    BitSet pattern = new BitSet();
    for (int local = 0; found != null && local < found.length; local++) {
      pattern.set(piece.columns()[local], modes.get(piece.columns()[local]) && found[local] > 0.5);
    }
    return pattern;
  }
}
