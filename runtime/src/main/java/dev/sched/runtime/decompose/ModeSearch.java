package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound over the order and the timing of mode changes. A branch on "how often by then"
 * splits the schedules evenly, which a branch on one period's binary does not. All other integers
 * are left to the slots, which bound a node, and to the rolling dive.
 */
final class ModeSearch {
  private static final double WHOLE = 0.02;
  private static final int MERGES = 3;
  private static final int FIRST_CHECKPOINT = 32;

  /** The search ends when doubling its nodes leaves more of the gap than this. */
  private static final double STALLED = 0.9;

  /** The schedules that meet some further rows. */
  private record Node(List<Row> rows, double bound) {}

  /** A node's bound, and its parts: none if it is closed or cannot be split. */
  private record Verdict(double bound, List<Node> parts, double lift) {}

  private final Transitions transitions;
  private final int[] stages;
  private final LpBackend backend;
  private final MilpRequest request;
  private final Workers workers;
  private final Standing standing;
  private final Subproblems subproblems;
  private final ModeRounding rounding;
  private final PriorityQueue<Node> open =
      new PriorityQueue<>(Comparator.comparingDouble(Node::bound));

  /** The most that slots have added to a node's LP bound. */
  private double lift;

  /** The periods in a slot, as set at the root. */
  private int length;

  ModeSearch(
      Transitions transitions,
      LpBackend backend,
      MilpRequest request,
      Subproblems subproblems,
      Workers workers,
      Standing standing) {
    this.transitions = transitions;
    this.stages = transitions.stages();
    this.backend = backend;
    this.request = request;
    this.subproblems = subproblems;
    this.workers = workers;
    this.standing = standing;
    this.rounding = new ModeRounding(transitions, backend, request, subproblems, standing);
  }

  void run() {
    double closed = Double.POSITIVE_INFINITY;
    open.add(new Node(List.of(), standing.bound()));
    double gapBefore = Double.POSITIVE_INFINITY;
    int checkpoint = FIRST_CHECKPOINT;
    for (int judged = 0; !open.isEmpty() && !standing.isOver(); ) {
      if (judged >= checkpoint) {
        double gap = standing.objective() - standing.bound();
        if (!(gap < STALLED * gapBefore)) {
          return;
        }
        gapBefore = gap;
        checkpoint *= 2;
      }
      List<Node> batch = new ArrayList<>();
      while (batch.size() < workers.threads() && !open.isEmpty()) {
        batch.add(open.remove());
      }
      int first = judged;
      judged += batch.size();
      for (Verdict verdict : workers.map(batch.size(), at -> judge(batch.get(at), first + at))) {
        closed = verdict.parts().isEmpty() ? Math.min(closed, verdict.bound()) : closed;
        lift = Math.max(lift, verdict.lift());
        open.addAll(verdict.parts());
      }
      double bound = open.isEmpty() ? closed : Math.min(closed, open.element().bound());
      // That there is no schedule at all is left for the solve of the whole to confirm.
      standing.raise(bound == Double.POSITIVE_INFINITY ? standing.bound() : bound);
    }
  }

  private Verdict judge(Node node, int number) {
    Control control = standing.share(1);
    LinearProgram program = restricted(node.rows());
    Relaxation relaxation =
        isPruned(node.bound())
            ? null
            : Relaxation.of(program, backend, request.gap(), cutoff(), control);
    double bound = relaxation == null ? node.bound() : Math.max(node.bound(), relaxation.bound());
    if (relaxation == null || isPruned(bound)) {
      return new Verdict(bound, List.of(), 0);
    }
    Staged staged = new Staged(program, stages);
    double[] values = relaxation.values();
    Row branch = changeBranch(values);
    boolean timed = branch == null;
    if (number == 0) {
      length = Math.max(Ladder.SHORTEST, Ladder.firstLength(staged, relaxation) / 2);
    }
    if (timed || (number & (number - 1)) == 0) {
      rounding.round(program, values, length, control);
    }
    branch = timed ? modeBranch(values) : branch;
    double lifted = 0;
    if (!isPruned(bound) && (timed || number == 0 || isPruned(relaxation.bound() + lift))) {
      Slots slots = new Slots(staged, relaxation, length, subproblems);
      double proven = slots.solve(new Workers(1), null, control);
      lifted = proven - relaxation.bound();
      for (int round = 0;
          branch == null && round < MERGES && !isPruned(proven) && slots.merge(3 * length);
          round++) {
        proven = slots.solve(new Workers(1), null, control);
      }
      bound = Math.max(bound, proven);
      branch = branch == null ? deviation(values, slots.joined(proven).values(), program) : branch;
    }
    if (branch == null || isPruned(bound)) {
      return new Verdict(bound, List.of(), lifted);
    }
    Node fewer = part(node, branch.withBounds(Double.NEGATIVE_INFINITY, branch.lower()), bound);
    Node more = part(node, branch.withBounds(branch.upper(), Double.POSITIVE_INFINITY), bound);
    return new Verdict(bound, List.of(fewer, more), lifted);
  }

  private static Node part(Node node, Row row, double bound) {
    return new Node(Stream.concat(node.rows().stream(), Stream.of(row)).toList(), bound);
  }

  private LinearProgram restricted(List<Row> rows) {
    LinearProgram program = transitions.program.copy();
    for (Row row : rows) {
      if (row.upper() == 0) {
        Arrays.stream(row.columns())
            .forEach(column -> program.setBounds(column, program.lower(column), 0));
      } else if (row.size() == 1 && row.lower() == 1) {
        program.setBounds(row.columns()[0], 1, program.upper(row.columns()[0]));
      } else {
        program.addRow(row);
      }
    }
    return program;
  }

  private boolean isPruned(double bound) {
    return bound == Double.POSITIVE_INFINITY || request.closes(standing.objective(), bound);
  }

  private double cutoff() {
    double objective = standing.objective();
    return Double.isFinite(objective)
        ? objective - 0.999 * request.gap() * Math.abs(objective)
        : objective;
  }

  /** A sum that is whole in every schedule but not here, with the whole numbers around it. */
  private @Nullable Row changeBranch(double[] values) {
    Row best = null;
    double bestScore = 0;
    for (int[] change : transitions.changes()) {
      double[] fractions = new double[change.length];
      double count = 0;
      for (int at = 0; at < change.length; at++) {
        count += values[change[at]];
        fractions[at] = fraction(count);
      }
      // Whether a change happens at all comes before when; then the halfway point of the doubt.
      boolean whether = fraction(count) > 5 * WHOLE;
      double doubt = Arrays.stream(fractions).sum();
      double score = whether ? values.length * fraction(count) : doubt;
      if (score > bestScore) {
        int last = 0;
        for (double passed = fractions[0];
            !whether && passed < doubt / 2;
            passed += fractions[last]) {
          last++;
        }
        best = around(Arrays.stream(change, 0, whether ? change.length : last + 1), values);
        bestScore = score;
      }
    }
    return best;
  }

  private @Nullable Row modeBranch(double[] values) {
    int column =
        transitions
            .modes
            .all()
            .boxed()
            .max(Comparator.comparingDouble(each -> fraction(values[each])))
            .orElseThrow();
    return fraction(values[column]) > 0 ? around(IntStream.of(column), values) : null;
  }

  /** A mode's binary on which the slots part from the relaxation. */
  private @Nullable Row deviation(double[] values, double[] slots, LinearProgram program) {
    return transitions
        .modes
        .all()
        .filter(
            column ->
                Math.abs(values[column] - slots[column]) > 0.5
                    && program.lower(column) < program.upper(column))
        .mapToObj(column -> Transitions.sum(IntStream.of(column), 0, 1))
        .findFirst()
        .orElse(null);
  }

  private static Row around(IntStream columns, double[] values) {
    Row sum = Transitions.sum(columns, 0, 0);
    double floor = Math.floor(sum.activity(values));
    return sum.withBounds(floor, floor + 1);
  }

  private static double fraction(double value) {
    double fraction = Math.abs(value - Math.rint(value));
    return fraction > WHOLE ? fraction : 0;
  }
}
