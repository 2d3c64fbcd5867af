package dev.sched.runtime.milp;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.lp.Recession;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a reformulated problem without trusting the MILP solver's tolerances. As a rule one solve
 * does it. Where the solver's point fails on the graph, because it leaned on a tolerance or broke a
 * guard that has no big-M, the search splits the program there and solves both parts.
 */
final class ExactSearch {
  /** A way to solve one program. */
  interface Engine {
    MilpSolution solve(LinearProgram program, MilpRequest request, Control control);
  }

  private record Part(List<Row> rows, double bound, boolean strict) {}

  private final Settings settings;
  private final Control control;
  private final LpBackend backend;
  private final Engine engine;
  private final LinearProgram program;
  private final Incumbent incumbent;
  private final double costUnit;
  private final PriorityQueue<Part> open =
      new PriorityQueue<>(
          Comparator.comparingDouble(Part::bound).thenComparingInt(part -> -part.rows().size()));
  private List<Guard> guards;
  private double closedBound = Double.POSITIVE_INFINITY;
  private long nodes;

  ExactSearch(
      Scaling scaling,
      List<Guard> guards,
      Incumbent incumbent,
      Engine engine,
      Settings settings,
      Control control) {
    this.settings = settings;
    this.control = control;
    this.backend = Backends.of(settings.backend());
    this.engine = engine;
    this.program = scaling.program();
    this.incumbent = incumbent;
    this.costUnit = scaling.costUnit();
    this.guards =
        GuardBounds.withoutHugeRows(program, guards.stream().map(scaling::scale).toList());
  }

  /** Searches on from a known bound, and returns the proven one: +infinity if there is no point. */
  double run(double @Nullable [] start, double known) {
    if (!openGuards().isEmpty()) {
      closeGuards();
    }
    open.add(new Part(List.of(), known, false));
    while (!open.isEmpty() && !control.shouldStop() && incumbent.runaways().isEmpty()) {
      Part part = open.remove();
      if (settings.closes(incumbent.objective(), part.bound())) {
        closedBound = Math.min(closedBound, part.bound());
      } else {
        solve(part, incumbent.columns() == null ? start : incumbent.columns());
      }
    }
    return bound(incumbent.objective());
  }

  long nodes() {
    return nodes;
  }

  /** The guards that still have no big-M row. */
  List<Guard> openGuards() {
    return guards.stream().filter(guard -> guard.bigM() < 0).toList();
  }

  private double bound(double current) {
    Part next = open.peek();
    return Math.min(Math.min(current, closedBound), next == null ? current : next.bound());
  }

  /** Bounds by LP; failing that, finds a point with guessed big-Ms, and bounds by its objective. */
  private void closeGuards() {
    guards = GuardBounds.close(program, guards, Double.POSITIVE_INFINITY, backend, quarter());
    if (openGuards().isEmpty()) {
      return;
    }
    LinearProgram guessed = program.copy();
    openGuards().forEach(guard -> guessed.addRow(GuardBounds.guessed(guard)));
    double[] point = backend.solve(guessed, strict(request()), quarter()).point();
    if (point != null) {
      incumbent.offer(point, program, guards, false, control);
    }
    double cutoff = incumbent.objective() / costUnit;
    if (Double.isFinite(cutoff) && incumbent.runaways().isEmpty()) {
      guards =
          GuardBounds.close(
              program, guards, cutoff + 1e-6 * (1 + Math.abs(cutoff)), backend, quarter());
    }
  }

  private Control quarter() {
    return control.part(control.secondsLeft() / 4);
  }

  private MilpRequest request() {
    return request(settings, costUnit);
  }

  /** What to ask of a solve of the scaled program. */
  static MilpRequest request(Settings settings, double costUnit) {
    // A little is kept back for what rounding the integers may cost.
    return MilpRequest.ofGap(0.995 * settings.gap())
        .withAbsoluteGap(Math.min(1e-6, 0.5 * Settings.ABSOLUTE_GAP / costUnit));
  }

  private static MilpRequest strict(MilpRequest request) {
    return request.withTuning("mip_feasibility_tolerance", "1e-9");
  }

  private void solve(Part part, double @Nullable [] start) {
    LinearProgram restricted = part.rows().isEmpty() ? program : program.copy();
    part.rows().forEach(row -> impose(restricted, row));
    MilpRequest request = (part.strict() ? strict(request()) : request()).withStart(start);
    MilpSolution solution = solveTwiceIfInfeasible(restricted, request, part);
    nodes += solution.nodes();
    double bound = Math.max(part.bound(), solution.bound() * costUnit);
    double[] point = solution.point();
    // A solver that gives up with time to spare has had numerical trouble, and gets a stricter try.
    boolean gaveUp =
        !control.shouldStop()
            && !part.strict()
            && (solution.status() == Status.FEASIBLE || solution.status() == Status.UNKNOWN);
    if (point == null && gaveUp) {
      open.add(new Part(part.rows(), bound, true));
      return;
    }
    if (point == null) {
      closedBound = Math.min(closedBound, bound);
      return;
    }
    boolean unbounded = solution.status() == Status.UNBOUNDED;
    double before = incumbent.objective();
    incumbent.offer(point, restricted, guards, unbounded, control);
    double found = incumbent.objective();
    boolean refuted = found < before && found < bound - 1e-6 * Math.max(costUnit, Math.abs(bound));
    bound = refuted ? part.bound() : bound;
    boolean finished = solution.status() == Status.OPTIMAL || unbounded || gaveUp;
    if (settings.closes(found, bound) || !finished) {
      closedBound = Math.min(closedBound, bound);
      return;
    }
    List<List<Row>> sides = refuted ? List.of() : split(restricted, point, unbounded, part);
    if (sides.isEmpty() && part.strict()) {
      closedBound = Math.min(closedBound, bound);
    } else if (sides.isEmpty()) {
      open.add(new Part(part.rows(), bound, true));
    }
    for (List<Row> side : sides) {
      open.add(new Part(Stream.concat(part.rows().stream(), side.stream()).toList(), bound, true));
    }
  }

  /** A row on one integer column becomes a bound, which no tolerance softens. */
  private static void impose(LinearProgram program, Row row) {
    if (row.size() != 1 || !program.isInteger(row.columns()[0]) || Math.abs(row.values()[0]) != 1) {
      program.addRow(row);
      return;
    }
    int column = row.columns()[0];
    Range range = new Range(row.lower(), row.upper()).over(row.values()[0]);
    program.setBounds(
        column,
        Math.max(program.lower(column), range.lower()),
        Math.min(program.upper(column), range.upper()));
  }

  /** Presolve is where a solver most often loses a feasible point, so it gets a second opinion. */
  private MilpSolution solveTwiceIfInfeasible(
      LinearProgram restricted, MilpRequest request, Part part) {
    double left = control.secondsLeft();
    Control reporting =
        new Control(
            left,
            control::cancelled,
            progress -> {
              // A point that may break an open guard is not worth showing.
              double objective =
                  guards.isEmpty() ? progress.objective() * costUnit : Double.POSITIVE_INFINITY;
              objective = Math.min(objective, incumbent.objective());
              double proven = bound(Math.max(part.bound(), progress.bound() * costUnit));
              control.report(
                  new Control.Progress(
                      objective, Math.min(proven, objective), nodes + progress.nodes()));
            });
    MilpSolution first = engine.solve(restricted, request, reporting);
    if (first.status() != Status.INFEASIBLE || !backend.name().equals("highs")) {
      return first;
    }
    Control brief = control.part(1 + 2 * (left - control.secondsLeft()));
    MilpRequest plain = request.withTuning("presolve", "off");
    MilpSolution second =
        backend.solve(restricted, plain.withTarget(Double.MAX_VALUE).withNodeLimit(2000), brief);
    return second.point() == null
        ? first
        : backend.solve(restricted, plain.withStart(second.point()), reporting);
  }

  /** Two sets of rows that rule out the point and lose nothing; none if it has no visible flaw. */
  private List<List<Row>> split(
      LinearProgram restricted, double[] point, boolean unbounded, Part part) {
    double[] ray = unbounded ? Recession.ray(backend, restricted, control) : null;
    Guard worst = null;
    double worstMiss = 1e-9;
    for (Guard guard : guards) {
      double miss = guard.isActive(point) ? guard.then().violation(point) : 0;
      miss = ray == null ? miss : Math.max(miss, guard.then().activity(ray));
      if (miss > worstMiss && !isDecided(guard, part)) {
        worst = guard;
        worstMiss = miss;
      }
    }
    if (worst != null) {
      return List.of(List.of(worst.condition(), worst.then()), List.of(worst.negation()));
    }
    int column = mostLeanedOn(restricted, point);
    if (column < 0 || !part.strict()) {
      return List.of();
    }
    Row alone = new Row(new int[] {column}, new double[] {1}, 0, 0);
    double floor = Math.floor(point[column]);
    return List.of(
        List.of(alone.withBounds(Double.NEGATIVE_INFINITY, floor)),
        List.of(alone.withBounds(floor + 1, Double.POSITIVE_INFINITY)));
  }

  private static boolean isDecided(Guard guard, Part part) {
    Row negation = guard.negation();
    return part.rows().contains(guard.then()) || part.rows().contains(negation);
  }

  /** The integer column whose rounding moves a row most, or -1 if none moves any. */
  private static int mostLeanedOn(LinearProgram program, double[] point) {
    int chosen = -1;
    double largest = 1e-10;
    for (int number = 0; number < program.rows(); number++) {
      Row row = program.row(number);
      for (int term = 0; term < row.size(); term++) {
        int column = row.columns()[term];
        double value = point[column];
        double shift = Math.abs(row.values()[term] * (value - Math.rint(value)));
        if (program.isInteger(column)
            && shift > largest
            && value > program.lower(column)
            && value < program.upper(column)) {
          largest = shift;
          chosen = column;
        }
      }
    }
    return chosen;
  }
}
