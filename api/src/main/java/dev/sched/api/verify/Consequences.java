package dev.sched.api.verify;

import dev.sched.api.explain.Rule;
import dev.sched.api.explain.Rules;
import dev.sched.api.explain.Sequences;
import dev.sched.api.solve.Plan;
import dev.sched.api.text.Wording;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.replay.Recursions;
import dev.sched.compiler.replay.Trace;
import dev.sched.compiler.replay.Violation;
import dev.sched.compiler.scenario.Risk;
import dev.sched.runtime.collocation.Marching;
import dev.sched.runtime.explain.Completion;
import dev.sched.runtime.explain.Limit;
import dev.sched.runtime.explain.Solving;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Fills in what follows from a schedule's decisions: states, cyclic starts, and the compiler's own
 * variables.
 */
public final class Consequences {
  private static final double SOLVER_SECONDS = 30;
  private static final double NO_LOSS = 1e-9;

  /** States and start levels may each depend on the other. */
  private static final int ROUNDS = 3;

  private final Instance instance;
  private final Model model;
  private final Map<String, double[]> values;
  private final List<Definition.State> states = new ArrayList<>();
  private final List<Definition.Storage> stores = new ArrayList<>();
  private final List<String> helpers = new ArrayList<>();

  private Consequences(Instance instance, Schedule given) {
    this.instance = instance;
    this.model = instance.model();
    this.values = new LinkedHashMap<>(given.values());
    for (Definition definition : model.definitions().values()) {
      if (definition instanceof Definition.State state) {
        states.add(state);
      } else if (definition instanceof Definition.Storage store && store.initial() == null) {
        stores.add(store);
      } else if (isHelper(definition) && !values.containsKey(definition.name())) {
        helpers.add(definition.name());
        values.put(definition.name(), new double[1]);
      }
    }
  }

  /**
   * The plan of a schedule that gives every variable and mode. States and start levels that it
   * gives too are kept if they fit the decisions.
   */
  public static Plan fill(Instance instance, Schedule given, Consumer<String> notes) {
    return new Consequences(instance, given).run(notes);
  }

  /** Whether it is one number that the compiler added, and that no one would think to write. */
  static boolean isHelper(Definition definition) {
    return definition instanceof Definition.Variable variable
        && variable.cadence() == Cadence.Plain.ONCE
        && (variable.isInternal() || variable.name().equals(Risk.THRESHOLD));
  }

  private Plan run(Consumer<String> notes) {
    boolean statesGiven = states.stream().allMatch(state -> values.containsKey(state.name()));
    boolean startsGiven = helpers.isEmpty() && stores.stream().allMatch(this::hasStart);
    stores.stream()
        .filter(store -> !hasStart(store))
        .forEach(store -> values.put(store.name(), new double[1]));
    Plan plan = statesGiven ? plan() : null;
    if (plan == null || !followsDerivatives(plan)) {
      march();
      plan = plan();
      notes.accept("the states were computed from the decisions");
    }
    if (!startsGiven || (!stores.isEmpty() && !plan.replay().feasible())) {
      Plan found = withBestStarts();
      if (!startsGiven || faults(found) < faults(plan)) {
        plan = found;
        for (Definition.Storage store : stores) {
          double start = plan.replay().values().startLevel(store);
          notes.accept(
              "the cyclic `"
                  + store.name()
                  + "` was taken to start at "
                  + Wording.quantity(start, store.head().unit().text()));
        }
      }
    }
    return plan;
  }

  private Plan withBestStarts() {
    Plan plan = null;
    for (int round = 0; plan == null || (round < ROUNDS && !followsDerivatives(plan)); round++) {
      if (round > 0) {
        march();
      }
      stores.forEach(store -> values.put(store.name(), new double[] {lowestStart(store)}));
      plan = plan();
    }
    // Requirements on the level, and the objective, may ask for another start than the lowest.
    Rules rules = Rules.of(Lowering.lower(instance));
    Map<String, double[]> decided = new LinkedHashMap<>(values);
    stores.forEach(store -> decided.remove(store.name()));
    helpers.forEach(decided::remove);
    double[] known = rules.lowered().point(new Schedule(decided));
    List<Limit> onAmounts =
        rules.of(EnumSet.complementOf(EnumSet.of(Rule.Kind.SEQUENCE, Rule.Kind.EXCLUSIVE)));
    Plan solved =
        Completion.of(rules.limits(), rules.limits().all(), known, solving())
            .or(() -> Completion.of(rules.limits(), onAmounts, known, solving()))
            .map(point -> withStarts(rules.lowered().schedule(point)))
            .orElse(plan);
    int sign = model.objective() == null ? 1 : model.goal().sign();
    boolean cheaper =
        sign * (plan.objective() - solved.objective()) > 1e-9 * Math.abs(plan.objective());
    return faults(solved) < faults(plan) || (faults(solved) == faults(plan) && cheaper)
        ? solved
        : plan;
  }

  private Plan withStarts(Schedule found) {
    stores.forEach(store -> values.put(store.name(), found.values().get(store.name())));
    helpers.forEach(name -> values.put(name, found.values().get(name)));
    return plan();
  }

  /** The level is linear in the start. With a loss only one start recurs; without, any does. */
  private double lowestStart(Definition.Storage store) {
    Evaluation evaluation = new Evaluation(instance, new Schedule(values));
    Trace fromEmpty = Recursions.level(evaluation, store, 0);
    double[] levels = fromEmpty.values();
    int last = levels.length - 1;
    double probe = Math.max(1, Math.abs(levels[last]));
    double kept =
        (Recursions.level(evaluation, store, probe).values()[last] - levels[last]) / probe;
    if (Math.abs(1 - kept) > NO_LOSS) {
      return levels[last] / (1 - kept);
    }
    double least = Double.NEGATIVE_INFINITY;
    double most = Double.POSITIVE_INFINITY;
    for (int step = 0; step <= last; step++) {
      double at = fromEmpty.clock().start(step);
      least = Math.max(least, evaluation.of(store.lower()).at(at) - levels[step]);
      most = Math.min(most, evaluation.of(store.upper()).at(at) - levels[step]);
    }
    return Double.isFinite(least) ? least : Math.min(0, most);
  }

  /**
   * Solves the collocation equations of a model that has no rule that the decisions could break.
   */
  private void march() {
    if (states.isEmpty()) {
      return;
    }
    Model bare = new Model(model.horizon(), model.definitions(), List.of(), null, null, null, null);
    Map<String, double[]> decided = new LinkedHashMap<>(values);
    states.forEach(state -> decided.remove(state.name()));
    for (Definition definition : model.definitions().values()) {
      if (definition instanceof Definition.Modes modes) {
        bare = bare.with(Sequences.free(modes));
      }
    }
    Rules rules = Rules.of(Lowering.lower(instance.with(bare)));
    Lowered lowered = rules.lowered();
    Evaluation data = new Evaluation(instance, Schedule.EMPTY);
    Map<String, double[]> guesses = new LinkedHashMap<>();
    for (Definition.State state : states) {
      double[] guess = new double[data.clock(Cadence.Plain.POINTS).size()];
      Arrays.fill(guess, data.number(state.initial()));
      guesses.put(state.name(), guess);
    }
    double[] guessed = lowered.point(new Schedule(guesses));
    List<Integer> unknowns =
        IntStream.range(0, guessed.length)
            .filter(at -> !Double.isNaN(guessed[at]))
            .boxed()
            .toList();
    double[] known = lowered.point(new Schedule(decided));
    unknowns.forEach(at -> known[at] = guessed[at]);
    // A derivative may use `enters`, which stands on flows that the modes imply.
    double[] start =
        Completion.of(rules.limits(), rules.of(Set.of(Rule.Kind.SEQUENCE)), known, solving())
            .orElse(known);
    List<Constraint> equations =
        rules.of(Set.of(Rule.Kind.DYNAMICS)).stream()
            .filter(Limit::isUpper)
            .map(limit -> lowered.problem().constraints().get(limit.index()))
            .toList();
    Schedule solved =
        lowered.schedule(Marching.solve(lowered.problem(), equations, unknowns, start));
    states.forEach(state -> values.put(state.name(), solved.values().get(state.name())));
  }

  private static Solving solving() {
    return Rules.solving(Settings.ofGap(1e-6), Control.within(SOLVER_SECONDS));
  }

  private boolean hasStart(Definition.Storage store) {
    double[] start = values.get(store.name());
    return start != null && Double.isFinite(start[0]);
  }

  private static boolean followsDerivatives(Plan plan) {
    return plan.replay().violations().stream()
        .noneMatch(violation -> violation.complaint().equals(Violation.OFF_DERIVATIVE));
  }

  private static int faults(Plan plan) {
    return plan.replay().violations().size();
  }

  private Plan plan() {
    return Plan.of(instance, new Schedule(new LinkedHashMap<>(values)));
  }
}
