package dev.sched.api.roll;

import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.scenario.Expansion;
import dev.sched.compiler.state.Additions;
import dev.sched.compiler.state.Continuation;
import dev.sched.compiler.state.PlantState;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans one window, and settles the plan on the actual data. */
final class WindowSolver {
  /** A change of a mode or of a whole number counts as this many changes of a full range. */
  private static final double DISCRETE_WEIGHT = 10;

  private static final double NEGLIGIBLE = 1e-6;

  private final Timetable data;
  private final Binder binder;
  private final Settings settings;
  private final Window window;
  private final @Nullable PlantState state;
  private final Control control;
  private final List<Solution> solves = new ArrayList<>();
  private final Set<Mark> marks = EnumSet.noneOf(Mark.class);

  /** What an infeasible solve would mean at this point. */
  private Stop.Cause misfit = Stop.Cause.INFEASIBLE;

  WindowSolver(
      Timetable data,
      Binder binder,
      Settings settings,
      Window window,
      @Nullable PlantState state,
      Control control) {
    this.data = data;
    this.binder = binder;
    this.settings = settings;
    this.window = window;
    this.state = state;
    this.control = control;
  }

  /** Nothing if the window has no schedule; then {@link #stop} says why. */
  Optional<Decided> solve(Schedule hint) {
    long started = System.nanoTime();
    Plan plan = paced(open -> data.planning(window, state, open), Schedule.EMPTY, hint).plan();

    Schedule schedule = plan == null ? null : settle(plan.schedule());
    if (schedule == null) {
      return Optional.empty();
    }
    List<Solution> counted = solves.stream().filter(each -> each.plan() != null).toList();
    if (counted.stream().anyMatch(each -> each.status() != Status.OPTIMAL)) {
      marks.add(Mark.UNPROVEN);
    }
    Solution.Effort effort =
        solves.stream().map(Solution::effort).reduce(Solution.Effort::plus).orElseThrow();
    return Optional.of(
        new Decided(
            schedule,
            marks,
            counted.stream().allMatch(Solution::done),
            effort.withSeconds((System.nanoTime() - started) / 1e9)));
  }

  Solution last() {
    return solves.get(solves.size() - 1);
  }

  /** Why there is no schedule; the control is that of the whole run. */
  Stop stop(Control run) {
    if (misfit == Stop.Cause.COMMITTED) {
      return new Stop(window, misfit, null);
    }
    Stop.Cause cause =
        switch (last().status()) {
          case INFEASIBLE -> misfit;
          case UNBOUNDED -> Stop.Cause.UNBOUNDED;
          default -> run.shouldStop() ? Stop.early(window, run).cause() : Stop.Cause.UNSOLVED;
        };
    return new Stop(window, cause, last());
  }

  private @Nullable Schedule settle(Schedule plan) {
    misfit = Stop.Cause.UNSETTLED;
    if (!data.hasScenarios() && !data.canUpsetPlans()) {
      return plan;
    }
    Model model = data.settling(window, state, false).model();
    if (!data.hasScenarios() && Plan.of(binder.bind(model), plan).replay().feasible()) {
      return plan;
    }
    Schedule taken = takenNow(model, plan);
    Solution settled;
    if (data.hasScenarios()) {
      settled = paced(open -> data.settling(window, state, open), taken, plan);
    } else {
      settled =
          run(nearest(data.settling(window, state, true).model(), plan), taken, plan, control);
      if (settled.objective() > NEGLIGIBLE) {
        marks.add(Mark.REPAIRED);
      }
    }
    if (settled.status() == Status.INFEASIBLE && !taken.values().isEmpty()) {
      // An explanation knows only the model's own rules, so those alone must be shown to conflict.
      Solution free =
          run(data.settling(window, state, true).model(), Schedule.EMPTY, plan, control);
      misfit = free.status() == Status.INFEASIBLE ? misfit : Stop.Cause.COMMITTED;
    }
    return settled.plan() == null ? null : settled.plan().schedule();
  }

  /** Keeps the pace of the period's totals, or else comes as close to it as the window allows. */
  private Solution paced(Function<Boolean, Continuation> windowed, Schedule fixed, Schedule hint) {
    Solution strict = run(windowed.apply(false).model(), fixed, hint, control);
    if (strict.status() != Status.INFEASIBLE) {
      return strict;
    }
    Continuation open = windowed.apply(true);
    if (open.leeway().isEmpty()) {
      return strict;
    }
    marks.add(Mark.OFF_PACE);
    Term departure =
        Formulas.fold(Operator.ADD, open.leeway().stream().<Term>map(Formulas::ref).toList());
    Solution closest =
        run(
            minimizing(open.model(), departure),
            fixed,
            Schedule.EMPTY,
            control.part(control.secondsLeft() / 2));
    Plan plan = closest.plan();
    if (plan == null) {
      return closest;
    }
    Model model = open.model();
    for (Definition.Variable leeway : open.leeway()) {
      double needed =
          plan.schedule().values().entrySet().stream()
              .filter(entry -> entry.getKey().split("@", -1)[0].equals(leeway.name()))
              .mapToDouble(entry -> entry.getValue()[0])
              .reduce(0, Math::max);
      model =
          model.with(
              Formulas.variable(leeway.head(), Cadence.Plain.ONCE, 0, needed * (1 + NEGLIGIBLE)));
    }
    Solution best = run(model, fixed, plan.schedule(), control);
    return best.plan() == null ? closest : best;
  }

  /** The model whose optimum departs least from a plan, in the part that is carried out. */
  private Model nearest(Model model, Schedule plan) {
    Additions added = new Additions(model, model.time());
    Span span = model.time().span();
    List<Term> distances = new ArrayList<>(List.of(new Term.Constant(0, span)));
    for (Definition definition : model.definitions().values()) {
      double[] values = plan.values().get(definition.name());
      if (!(definition instanceof Definition.Decision decision)
          || decision.cadence() == Cadence.Plain.POINTS
          || values == null
          || definition.isInternal()) {
        continue;
      }
      Cadence cadence = decision.cadence();
      Term distance;
      double weight = DISCRETE_WEIGHT;
      if (definition instanceof Definition.Modes modes) {
        List<Term> arms =
            IntStream.range(0, modes.modes().size())
                .mapToObj(mode -> added.data(cadence, span, at -> values[at] == mode ? 0 : 1))
                .toList();
        distance = new Term.Match(modes.name(), arms, span);
      } else {
        distance =
            Formulas.apply(
                Operator.ABS,
                Formulas.apply(
                    Operator.SUBTRACT,
                    Formulas.ref(definition),
                    added.data(cadence, span, at -> values[at])));
        if (!((Definition.Variable) definition).whole()) {
          weight = 1 / Arrays.stream(values).map(Math::abs).reduce(1, Math::max);
        }
      }
      int kept = keptIntervals(model, cadence);
      Term counted =
          Formulas.apply(
              Operator.MULTIPLY, added.data(cadence, span, at -> at < kept ? 1 : 0), distance);
      distances.add(
          Formulas.times(weight, new Term.Aggregate(Term.Aggregate.Kind.SUM, counted, null, span)));
    }
    return minimizing(added.to(model), Formulas.fold(Operator.ADD, distances));
  }

  /** The plan's decisions that are taken {@code now}, as far as they are carried out. */
  private Schedule takenNow(Model model, Schedule plan) {
    Map<String, double[]> taken = new LinkedHashMap<>();
    for (Definition definition : model.definitions().values()) {
      double[] values = plan.values().get(definition.name());
      if (definition instanceof Definition.Decision decision
          && Expansion.isShared(decision)
          && values != null) {
        Cadence cadence = decision.cadence();
        int points = cadence == Cadence.Plain.POINTS ? model.time().collocation() : 1;
        double[] fixed = values.clone();
        Arrays.fill(fixed, points * keptIntervals(model, cadence), fixed.length, Double.NaN);
        taken.put(definition.name(), fixed);
      }
    }
    return new Schedule(taken);
  }

  private int keptIntervals(Model model, Cadence cadence) {
    return (int)
        Arrays.stream(model.time().boundaries(cadence))
            .filter(at -> at < window.kept() - window.from())
            .count();
  }

  private Solution run(Model model, Schedule fixed, Schedule hint, Control within) {
    Solution solution =
        Planner.search(Planner.job(model, binder, fixed).withHint(hint), settings, within);
    solves.add(solution);
    return solution;
  }

  private static Model minimizing(Model x, Term value) {
    Model.Objective goal =
        new Model.Objective("departure", false, value, Unit.PLAIN, x.time().span());
    return new Model(
        x.horizon(), x.definitions(), x.requirements(), goal, null, null, x.scenarios());
  }
}
