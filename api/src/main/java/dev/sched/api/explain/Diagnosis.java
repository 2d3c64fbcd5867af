package dev.sched.api.explain;

import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Definition.Modes;
import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.explain.Conflict;
import dev.sched.runtime.explain.ConflictSearch;
import dev.sched.runtime.explain.Limit;
import dev.sched.runtime.explain.Prover;
import dev.sched.runtime.explain.Solving;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds out why a model is infeasible. */
public final class Diagnosis {
  /** Without a time limit, an explanation may take this long, and twice what the proof took. */
  private static final double SECONDS = 40;

  private final Instance instance;
  private final Rules rules;
  private final Conflict conflict;
  private final List<Infeasibility.Member> members = new ArrayList<>();
  private final List<Rule> sequenceRules = new ArrayList<>();
  private Model reduced;
  private Rules reducedRules;
  private boolean minimal;

  private Diagnosis(Instance instance, Solving solving) {
    this.instance = instance;
    rules = Rules.of(Lowering.lower(instance));
    conflict = ConflictSearch.find(rules.limits(), rules.limits().all(), solving.within(0.45));
    minimal = conflict.minimal();
    reduced = instance.model();
    reducedRules = rules;
  }

  /** An infeasible solution with its explanation, and any other as it is. */
  public static Solution explain(Solution solution, Settings settings, Control control) {
    if (solution.status() != Status.INFEASIBLE) {
      return solution;
    }
    Control part = control.part(SECONDS + 2 * solution.effort().seconds());
    long started = System.nanoTime();
    Solution explained = explain(solution, Rules.solving(settings, part));
    double seconds = solution.effort().seconds() + (System.nanoTime() - started) / 1e9;
    return explained.with(solution.effort().withSeconds(seconds));
  }

  static Solution explain(Solution solution, Solving solving) {
    return new Diagnosis(solution.instance(), solving).run(solution, solving);
  }

  private Solution run(Solution solution, Solving solving) {
    Solving refining = solving.within(0.4);
    Map<Integer, List<Rule>> parts = new LinkedHashMap<>();
    for (int number : conflict.rules()) {
      Rule rule = rules.rule(number);
      parts.put(number, List.of(rule));
      if (rule.kind() == Rule.Kind.SEQUENCE) {
        List<Rule> needed = neededParts((Modes) rule.definition(), refining);
        sequenceRules.addAll(needed);
        parts.put(number, needed);
      }
    }
    List<Limit> own =
        ConflictSearch.shorten(
            reducedRules.limits(),
            reducedRules.counterparts(rules, conflict.limits()),
            solving.within(0.3));
    Conflict shortest = new Conflict(rules.counterparts(reducedRules, own), minimal);
    RuleText text = new RuleText(instance);
    for (int number : shortest.rules()) {
      List<Limit> timed =
          rules.rule(number).kind() == Rule.Kind.CYCLIC ? List.of() : shortest.of(number);
      Times times = Times.of(instance.model(), rules.limits(), timed);
      for (Rule part : parts.getOrDefault(number, List.of())) {
        members.add(new Infeasibility.Member(part, text.of(part), times));
      }
    }
    members.sort(
        Comparator.<Infeasibility.Member, String>comparing(
                member -> member.rule().span().source().name())
            .thenComparingInt(member -> member.rule().span().start()));
    Remedies search = new Remedies(instance, rules, solving);
    List<Remedy> remedies = search.of(conflict, shortest, sequenceRules);
    Plan counterexample = search.counterexample();
    if (counterexample != null) {
      return overruled(solution, counterexample);
    }
    Infeasibility found = new Infeasibility(instance.model(), members, minimal, remedies);
    return solution.with(found).with(found.diagnostics());
  }

  /** Those of a block's stay limits and arrows without which the conflict would be none. */
  private List<Rule> neededParts(Modes block, Solving solving) {
    long step = instance.model().time().nominalSeconds(block.cadence());
    List<Rule> needed = new ArrayList<>();
    for (Rule part : Sequences.rules(block, block.history() == null ? step : 0)) {
      Model without =
          reduced.with(Sequences.without((Modes) reduced.definition(block.name()), part));
      if (solving.control().shouldStop()) {
        needed.add(part);
        minimal = false;
        continue;
      }
      Rules variant = Rules.of(Lowering.lower(instance.with(without)));
      Prover.Verdict verdict =
          Prover.COMPLETE.judge(
              variant.limits(), variant.counterparts(rules, conflict.limits()), solving);
      if (verdict == Prover.Verdict.INFEASIBLE) {
        reduced = without;
        reducedRules = variant;
      } else {
        needed.add(part);
        minimal &= verdict == Prover.Verdict.FEASIBLE;
      }
    }
    return needed;
  }

  /** A schedule that passes the replay outweighs a solver's proof that there is none. */
  private static Solution overruled(Solution solution, Plan plan) {
    Diagnostic warning =
        Diagnostic.warning(
                "bound-rejected",
                solution.goal().span(),
                "the solver found no schedule, but this one passes the replay; no bound is claimed")
            .withHelp("some limits are met only within the tolerance of 1e-6; widen them");
    return new Solution(
            solution.instance(),
            Status.FEASIBLE,
            plan,
            solution.goal().sign() * Double.NEGATIVE_INFINITY,
            false,
            solution.effort(),
            solution.messages(),
            solution.details())
        .with(List.of(warning));
  }
}
