package dev.sched.api.explain;

import dev.sched.api.solve.Plan;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.lower.Origin;
import dev.sched.compiler.model.Definition.Modes;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Violation;
import dev.sched.runtime.explain.Completion;
import dev.sched.runtime.explain.Conflict;
import dev.sched.runtime.explain.Limit;
import dev.sched.runtime.explain.Relaxation;
import dev.sched.runtime.explain.RelaxationSearch;
import dev.sched.runtime.explain.Solving;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds how little each rule of a conflict must give for the model to have a schedule. */
final class Remedies {
  private static final int MOST = 4;
  private static final int AROUND = 750;
  private static final int MOST_ARROWS = 8;

  /** The rank up to which a rule says what is asked of the plant, and not what it can do. */
  private static final int DEMAND = 1;

  /** The rank of an equation in a mode, which says what the mode is. */
  private static final int MEANING = 4;

  /** With more whole variables, one solve of the whole model outlasts the time for all remedies. */
  private static final int MOST_WHOLES = 30_000;

  private static final double AGREEMENT = 1e-3;

  private final Instance instance;
  private final Rules rules;
  private final Solving solving;
  private @Nullable Plan counterexample;

  /** What became of a changed model: a schedule, a proof that it has none, or neither. */
  private record Trial(@Nullable Plan plan, boolean refuted) {}

  Remedies(Instance instance, Rules rules, Solving solving) {
    this.instance = instance;
    this.rules = rules;
    this.solving = solving;
  }

  /** A schedule that passes the replay of the unchanged model, if one turned up. */
  @Nullable Plan counterexample() {
    return counterexample;
  }

  /** Alternatives, each enough alone; or else what mends the conflict, and what mends it all. */
  List<Remedy> of(Conflict conflict, Conflict shortest, List<Rule> sequenceRules) {
    List<Integer> elastic = candidates(conflict);
    List<Remedy> local = new ArrayList<>();
    boolean huge =
        rules.limits().problem().variables().stream().filter(Variable::isWhole).count()
            > MOST_WHOLES;
    if (!elastic.isEmpty() && shortest.limits().size() < rules.limits().all().size()) {
      // At its shortest a conflict is only just one, so the amount says more over a longer time.
      Optional<Remedy> first = ofConflict(shortest, elastic.get(0), solving.within(0.1));
      ofConflict(around(shortest, conflict), elastic.get(0), solving.within(huge ? 0.5 : 0.15))
          .or(() -> first)
          .ifPresent(local::add);
    }
    if (huge) {
      return local;
    }
    List<Remedy> whole = new ArrayList<>();
    for (int number : elastic) {
      if (whole.isEmpty() || rank(rules.rule(number)) < MEANING) {
        ofModel(Set.of(number), solving.within(0.4)).ifPresent(whole::add);
      }
    }
    for (Rule rule : sequenceRules.subList(0, Math.min(MOST, sequenceRules.size()))) {
      Solving part = solving.within(0.4);
      (rule.kind() == Rule.Kind.ARROWS ? ofArrows(rule, part) : ofStay(rule, part))
          .ifPresent(whole::add);
    }
    if (whole.isEmpty()) {
      Set<Integer> demands =
          rules.elastic().stream()
              .filter(number -> rank(rules.rule(number)) <= DEMAND)
              .collect(Collectors.toSet());
      ofModel(demands, solving.within(0.6))
          .or(() -> ofModel(rules.elastic(), solving))
          .ifPresent(local::add);
      return local;
    }
    return whole;
  }

  private List<Integer> candidates(Conflict conflict) {
    return conflict.rules().stream()
        .filter(number -> rules.rule(number).isElastic())
        .sorted(
            Comparator.<Integer>comparingInt(number -> rank(rules.rule(number)))
                .thenComparing(number -> rules.rule(number).kind() != Rule.Kind.LOWER_BOUND))
        .limit(MOST)
        .toList();
  }

  /** A store that runs short is what an operator understands best. */
  private static int rank(Rule rule) {
    if (rule.origin() instanceof Origin.Required required) {
      return required.requirement().guard() == null ? DEMAND : rule.hasPrice() ? 2 : MEANING;
    }
    return rule.isOfStore() ? 0 : 3;
  }

  /** The shortest conflict, and the same rules in the steps around its end. */
  private Conflict around(Conflict shortest, Conflict conflict) {
    Set<Limit> core = Set.copyOf(shortest.limits());
    int end = core.stream().mapToInt(rules.limits()::stage).max().orElse(0);
    return new Conflict(
        conflict.limits().stream()
            .filter(
                limit ->
                    core.contains(limit) || Math.abs(rules.limits().stage(limit) - end) <= AROUND)
            .toList(),
        false);
  }

  private Optional<Remedy> ofConflict(Conflict conflict, int number, Solving part) {
    return RelaxationSearch.find(rules.limits(), conflict.limits(), Set.of(number), part)
        .filter(found -> !found.misses().isEmpty())
        .map(found -> new Remedy(relaxed(found), Breach.of(misses(found)), found.least(), false));
  }

  private Optional<Remedy> ofModel(Set<Integer> numbers, Solving part) {
    if (part.control().shouldStop()) {
      return Optional.empty();
    }
    Relaxation found =
        RelaxationSearch.find(rules.limits(), rules.limits().all(), numbers, part).orElse(null);
    if (found == null) {
      return Optional.empty();
    }
    List<Rule> relaxed = relaxed(found);
    // Beyond its range a curve has no value, so there the replay can measure nothing.
    if (relaxed.stream().anyMatch(rule -> rule.kind() == Rule.Kind.RANGE)) {
      return Optional.of(new Remedy(relaxed, Breach.of(misses(found)), found.least(), true));
    }
    Plan plan = Plan.of(instance, rules.lowered().schedule(found.point()));
    double worst =
        plan.replay().violations().stream().mapToDouble(Violation::amount).max().orElse(0);
    boolean agrees = Math.abs(worst - found.worst()) <= AGREEMENT * worst;
    return remedy(relaxed, plan, found.least() && agrees);
  }

  /** Bisects between the stay limit as written and the visits of a schedule without it. */
  private Optional<Remedy> ofStay(Rule rule, Solving part) {
    Modes block = (Modes) rule.definition();
    Plan best = attempt(Sequences.without(block, rule), part).plan();
    long step = instance.model().time().nominalSeconds(block.cadence());
    Modes.Mode mode = block.modes().get(rule.mode());
    boolean least = rule.kind() == Rule.Kind.LEAST_STAY;
    boolean proven = true;
    long fails = 0;
    while (best != null && steps(best, step) - fails > 1) {
      long tried = fails == 0 ? 1 : (fails + steps(best, step)) / 2;
      long stay = least ? mode.leastSeconds() - tried * step : mode.longestSeconds() + tried * step;
      Trial trial = attempt(Sequences.withStay(block, rule, Math.max(0, stay)), part);
      if (trial.plan() != null && steps(trial.plan(), step) <= tried) {
        best = trial.plan();
      } else {
        proven &= trial.refuted();
        fails = tried;
      }
    }
    return best == null ? Optional.empty() : remedy(List.of(rule), best, proven);
  }

  /** By how many steps a schedule misses a stay limit at worst. */
  private long steps(Plan plan, long step) {
    double whole = instance.model().time().seconds() / 3600.0;
    double hours =
        plan.replay().violations().stream()
            .mapToDouble(each -> Double.isNaN(each.amount()) ? whole : each.amount())
            .max()
            .orElse(0);
    return (long) Math.ceil(hours * 3600 / (double) step - 1e-9);
  }

  /** Looks for one arrow that is enough, first among those that a schedule with all would take. */
  private Optional<Remedy> ofArrows(Rule rule, Solving part) {
    Modes block = (Modes) rule.definition();
    Plan free = attempt(Sequences.without(block, rule), part).plan();
    if (free == null) {
      return Optional.empty();
    }
    double[] modes = free.replay().values().of(block.name()).values();
    List<Modes.Arrow> taken = new ArrayList<>();
    for (int at = 0; at < modes.length; at++) {
      int before =
          at == 0 && block.history() != null
              ? block.history().mode()
              : (int) modes[Math.floorMod(at - 1, modes.length)];
      taken.add(new Modes.Arrow(before, (int) modes[at]));
    }
    List<Modes.Arrow> missing = new ArrayList<>(Sequences.missingArrows(block));
    missing.sort(Comparator.comparing(arrow -> !taken.contains(arrow)));
    for (Modes.Arrow arrow : missing.subList(0, Math.min(MOST_ARROWS, missing.size()))) {
      Plan plan = attempt(Sequences.withArrows(block, List.of(arrow)), part).plan();
      if (plan != null) {
        return remedy(List.of(rule), plan, true);
      }
    }
    return remedy(List.of(rule), free, false);
  }

  private Trial attempt(Modes changed, Solving part) {
    if (part.control().shouldStop()) {
      return new Trial(null, false);
    }
    Rules variant = Rules.of(Lowering.lower(instance.with(instance.model().with(changed))));
    Outcome outcome = Completion.anyPoint(variant.limits(), part.within(0.5));
    double[] point = outcome.point();
    return new Trial(
        point == null ? null : Plan.of(instance, variant.lowered().schedule(point)),
        outcome.status() == Status.INFEASIBLE);
  }

  /** The replay is the judge: a remedy may break nothing but the rules that it names. */
  private Optional<Remedy> remedy(List<Rule> relaxed, Plan plan, boolean least) {
    List<Violation> violations = plan.replay().violations();
    if (violations.isEmpty()) {
      counterexample = plan;
    }
    boolean confined =
        violations.stream()
            .allMatch(
                each ->
                    relaxed.stream()
                        .anyMatch(
                            rule ->
                                rule.name().equals(each.subject())
                                    || rule.span().equals(each.span())));
    return violations.isEmpty() || !confined
        ? Optional.empty()
        : Optional.of(new Remedy(relaxed, Breach.of(violations), least, true));
  }

  private List<Rule> relaxed(Relaxation found) {
    return found.misses().stream()
        .map(miss -> miss.limit().rule())
        .distinct()
        .map(rules::rule)
        .toList();
  }

  private List<Violation> misses(Relaxation found) {
    Model model = instance.model();
    List<Violation> violations = new ArrayList<>();
    for (Relaxation.Miss miss : found.misses()) {
      Limit limit = miss.limit();
      Rule rule = rules.rule(limit.rule());
      int stage = rules.limits().stage(limit);
      String complaint = "is missed";
      if (rule.isBound()) {
        complaint = limit.isUpper() ? Violation.ABOVE : Violation.BELOW;
      } else if (rule.kind() == Rule.Kind.RANGE) {
        complaint = "has its argument " + (limit.isUpper() ? "above" : "below") + " its range";
      }
      Long seconds =
          stage < 0 || model.horizon() == null ? null : stage * model.time().stepSeconds();
      violations.add(
          new Violation(rule.name(), complaint, rule.span(), seconds, miss.amount(), rule.unit()));
    }
    return violations;
  }
}
