package dev.sched.runtime.milp;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.recursion.Recursion;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Solver;
import dev.sched.runtime.solve.Status;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Solves a problem that has an exact form as a mixed-integer linear program. */
public final class MilpSolver implements Solver {
  @Override
  public Outcome solve(
      Problem problem, double @Nullable [] start, Settings settings, Control control) {
    String asked = settings.backend().name().toLowerCase(Locale.ROOT);
    Reformulation form = Reformulation.of(problem);
    if (form.looksInfeasible() && Propagator.bounds(problem) == null) {
      double none = Double.POSITIVE_INFINITY;
      return new Outcome(Status.INFEASIBLE, null, none, none, List.of(), asked, 0);
    }
    Scaling scaling = new Scaling(form);
    Incumbent incumbent = new Incumbent(problem, form, scaling, settings.backend());
    boolean recursive = settings.method() == Settings.Method.AUTO && form.guards().isEmpty();
    double known =
        recursive ? recurse(form, scaling, incumbent, settings, control) : Double.NEGATIVE_INFINITY;
    if (settings.closes(incumbent.objective(), known)) {
      double objective = incumbent.objective();
      double bound = Math.min(known, objective);
      control.report(new Control.Progress(objective, bound, 1));
      return new Outcome(Status.OPTIMAL, incumbent.point(), objective, bound, List.of(), asked, 1);
    }
    LpBackend backend = Backends.of(settings.backend());
    ExactSearch.Engine engine =
        settings.method() == Settings.Method.MILP
            ? backend::solve
            : new Automatic(form, settings, backend, recursive && Double.isInfinite(known));
    ExactSearch search =
        new ExactSearch(scaling, form.guards(), incumbent, engine, settings, control);
    double bound =
        search.run(start == null ? null : hint(start, scaling, incumbent, backend, control), known);
    double objective = incumbent.objective();
    List<Integer> unbounded = incumbent.runaways();
    Status status;
    if (!unbounded.isEmpty()) {
      status = Status.UNBOUNDED;
      bound = Double.NEGATIVE_INFINITY;
    } else if (settings.closes(objective, bound)) {
      status = Status.OPTIMAL;
    } else if (bound == Double.POSITIVE_INFINITY) {
      status = Status.INFEASIBLE;
    } else {
      status = incumbent.point() == null ? Status.UNKNOWN : Status.FEASIBLE;
      unbounded = looseVariables(problem, form, search.openGuards());
    }
    control.report(new Control.Progress(objective, bound, search.nodes()));
    return new Outcome(
        status, incumbent.point(), objective, bound, unbounded, backend.name(), search.nodes());
  }

  /** Tries dynamic programming, which needs no back end, and returns the bound that it proves. */
  private static double recurse(
      Reformulation form,
      Scaling scaling,
      Incumbent incumbent,
      Settings settings,
      Control control) {
    LinearProgram program = scaling.program();
    if (program.integerColumns().length == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    MilpSolution solution =
        Recursion.solve(
            program,
            form.stages(),
            form::isWhole,
            ExactSearch.request(settings, scaling.costUnit()),
            control);
    double[] point = solution.point();
    if (point != null) {
      incumbent.offer(point, program, List.of(), false, control);
    }
    return solution.bound() * scaling.costUnit();
  }

  /** The start as scaled columns; a feasible one becomes the incumbent and is completed. */
  private static double[] hint(
      double[] start, Scaling scaling, Incumbent incumbent, LpBackend backend, Control control) {
    double[] hint = new double[scaling.program().columns()];
    Arrays.setAll(
        hint, column -> column < start.length ? start[column] / scaling.unit(column) : Double.NaN);
    if (Arrays.stream(start).anyMatch(Double::isNaN)
        || !incumbent.offerVariables(start, 1e-7)
        || hint.length == start.length) {
      return hint;
    }
    LinearProgram fixed = scaling.program().copy();
    for (int column = 0; column < start.length; column++) {
      fixed.setBounds(column, hint[column], hint[column]);
    }
    double[] completed =
        backend
            .solve(fixed, MilpRequest.ofGap(1e-3), control.part(control.secondsLeft() / 10))
            .point();
    return completed == null ? hint : completed;
  }

  /** The variables without a usable bound that the open guards depend on. */
  private static List<Integer> looseVariables(
      Problem problem, Reformulation form, List<Guard> guards) {
    Graph graph = problem.graph();
    BitSet reached = new BitSet();
    for (Guard guard : guards) {
      Arrays.stream(guard.then().columns())
          .map(column -> form.columnSource(column).node())
          .filter(node -> node >= 0)
          .forEach(reached::set);
    }
    TreeSet<Integer> loose = new TreeSet<>();
    for (int node = reached.length() - 1; node >= 0; node = reached.previousSetBit(node - 1)) {
      for (int at = 0; at < graph.arity(node); at++) {
        reached.set(graph.operand(node, at));
      }
      if (graph.op(node) == Op.VARIABLE) {
        int index = graph.variable(node);
        if (form.program().upper(index) - form.program().lower(index) > GuardBounds.TRUSTED) {
          loose.add(index);
        }
      }
    }
    return List.copyOf(loose);
  }
}
