package dev.sched.compiler.simulate;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.Rewriter;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.replay.Clock;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.replay.Replay;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A schedule's decisions, run through the model's differential equations in continuous time.
 *
 * @param replay on the integrated states and integrals
 * @param points how many moments of each step were judged; 0 for a model without states
 */
public record Simulation(Replay replay, int points) {
  private static final int POINTS = 10;
  private static final int MOST_SWEEPS = 200;
  private static final double SETTLED = 1e-8;

  /** Throws a {@link java.util.concurrent.CancellationException} if the control says stop. */
  public static Simulation of(Instance given, Schedule decisions, Control control) {
    List<Definition.State> states = new ArrayList<>();
    for (Definition definition : given.model().definitions().values()) {
      if (definition instanceof Definition.State state) {
        states.add(state);
      }
    }
    if (states.isEmpty()) {
      return new Simulation(Replay.of(given, decisions), 0);
    }
    Instance instance = given.with(refined(given.model()));
    Model model = instance.model();
    List<Term.Aggregate> integrals = integrals(model);
    Map<String, double[]> values = new LinkedHashMap<>(decisions.values());
    Sweep sweep = settle(instance, states, integrals, values, control);
    IdentityHashMap<Term, Double> totals = new IdentityHashMap<>();
    for (int index = 0; index < integrals.size(); index++) {
      Term.Aggregate total = integrals.get(index);
      double hours =
          total.kind() == Term.Aggregate.Kind.MEAN ? (double) model.time().seconds() / 3600 : 1;
      totals.put(total, sweep.end(states.size() + index) / hours);
    }
    Rewriter integrated =
        new Rewriter() {
          @Override
          protected Term change(Term term) {
            Double total = totals.get(term);
            return total == null ? super.change(term) : new Term.Constant(total, term.span());
          }
        };
    Replay replay = Replay.sampled(instance.with(integrated.of(model)), new Schedule(values));
    return new Simulation(replay, model.time().collocation());
  }

  public double objective() {
    return replay.objective();
  }

  public boolean holds() {
    return replay.feasible();
  }

  /**
   * Sweeps until what looks back at the states, such as a store that one fills, agrees with them.
   */
  private static Sweep settle(
      Instance instance,
      List<Definition.State> states,
      List<Term.Aggregate> integrals,
      Map<String, double[]> values,
      Control control) {
    Evaluation data = new Evaluation(instance, Schedule.EMPTY);
    Clock points = data.clock(Cadence.Plain.POINTS);
    Map<String, Integer> numbers = new LinkedHashMap<>();
    List<Term> slopes = new ArrayList<>();
    double[] start = new double[states.size() + integrals.size()];
    for (Definition.State state : states) {
      double[] guess = new double[points.size()];
      start[numbers.size()] = data.number(state.initial());
      Arrays.fill(guess, start[numbers.size()]);
      values.put(state.name(), guess);
      numbers.put(state.name(), numbers.size());
      slopes.add(state.derivative());
    }
    integrals.forEach(total -> slopes.add(total.operand()));
    for (int round = 0; round < MOST_SWEEPS; round++) {
      Evaluation held = new Evaluation(instance, new Schedule(new LinkedHashMap<>(values)));
      Instant instant = new Instant(instance, held, numbers, slopes);
      Sweep sweep = new Sweep(instant, states, start, instance.model().time(), points, control);
      sweep.run();
      boolean settled = true;
      for (int index = 0; index < states.size(); index++) {
        String name = states.get(index).name();
        settled &= close(held.of(name).values(), sweep.samples(index));
        values.put(name, sweep.samples(index));
      }
      if (settled || !instant.looksBack()) {
        return sweep;
      }
    }
    throw new ModelException(
        Diagnostic.error(
                "simulation-stuck",
                states.get(0).head().span(),
                "the states do not settle: a derivative depends on a store, a block or a total"
                    + " that depends on the states in turn")
            .withHelp("write that store or block as a `state` too"));
  }

  private static boolean close(double[] before, double[] after) {
    double size = Math.max(1e-3, Arrays.stream(after).map(Math::abs).max().orElse(0));
    for (int entry = 0; entry < after.length; entry++) {
      if (!(Math.abs(after[entry] - before[entry]) <= SETTLED * size)) {
        return false;
      }
    }
    return true;
  }

  /** The integrals and means over the horizon that the integrator takes along with the states. */
  private static List<Term.Aggregate> integrals(Model model) {
    Influence moving = new Influence(model, Instant::moves, term -> false, definition -> false);
    List<Term.Aggregate> found = new ArrayList<>();
    if (!hasDecisionsAtPoints(model)) {
      Terms.forEach(
          model.terms(),
          term -> {
            if (term instanceof Term.Aggregate total
                && total.window() == null
                && (total.kind() == Term.Aggregate.Kind.INTEGRAL
                    || total.kind() == Term.Aggregate.Kind.MEAN)
                && moving.reaches(total.operand())) {
              found.add(total);
            }
          });
    }
    return found;
  }

  /** The model on more points a step, unless its meaning depends on their number. */
  private static Model refined(Model model) {
    Influence moving = new Influence(model, Instant::moves, term -> false, definition -> false);
    List<Term> counting = new ArrayList<>();
    Terms.forEach(
        model.terms(),
        term -> {
          boolean counts =
              term instanceof Term.Previous
                  || term instanceof Term.Rate
                  || (term instanceof Term.Aggregate total
                      && (total.kind() == Term.Aggregate.Kind.SUM
                          || total.kind() == Term.Aggregate.Kind.FIRST));
          if (counts && moving.reaches(term)) {
            counting.add(term);
          }
        });
    if (!counting.isEmpty() || hasDecisionsAtPoints(model)) {
      return model;
    }
    Horizon old = model.time();
    Horizon finer =
        new Horizon(
            old.start(),
            old.seconds(),
            old.stepSeconds(),
            Math.max(POINTS, old.collocation()),
            old.span(),
            old.elapsed());
    return new Model(
        finer,
        model.definitions(),
        model.requirements(),
        model.objective(),
        model.baseline(),
        model.wavelets(),
        model.scenarios());
  }

  private static boolean hasDecisionsAtPoints(Model model) {
    return model.definitions().values().stream()
        .anyMatch(each -> each instanceof Definition.Variable && Instant.moves(each));
  }
}
