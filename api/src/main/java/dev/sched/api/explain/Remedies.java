package dev.sched.api.explain;

import dev.sched.api.solve.Plan;
import dev.sched.api.text.Breach;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Origin;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Violation;
import dev.sched.runtime.explain.Conflict;
import dev.sched.runtime.explain.Limit;
import dev.sched.runtime.explain.Relaxation;
import dev.sched.runtime.explain.RelaxationSearch;
import dev.sched.runtime.explain.Solving;
import dev.sched.runtime.graph.Variable;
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

  /** With more whole variables, one solve of the whole model outlasts the time for all remedies. */
  private static final int MOST_WHOLES = 30_000;

  private static final double AGREEMENT = 1e-3;

  /** The order in which rules are asked to give way. */
  private enum Rank {
    /** A store that runs short is what an operator understands best. */
    STORE,
    /** What is asked of the plant. The later ones say what it can do. */
    DEMAND,
    CONDITIONAL,
    BOUND,
    /** An equation in a mode, which says what the mode is. */
    MEANING
  }

  private final Instance instance;
  private final Rules rules;
  private final Solving solving;
  private @Nullable Plan counterexample;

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
      if (whole.isEmpty() || rank(number) != Rank.MEANING) {
        ofModel(Set.of(number), solving.within(0.4)).ifPresent(whole::add);
      }
    }
    for (Rule rule : sequenceRules.subList(0, Math.min(MOST, sequenceRules.size()))) {
      new SequenceRepair(instance)
          .of(rule, solving.within(0.4))
          .flatMap(mended -> remedy(List.of(rule), mended.plan(), mended.least()))
          .ifPresent(whole::add);
    }
    if (whole.isEmpty()) {
      Set<Integer> demands =
          rules.elastic().stream()
              .filter(number -> rank(number).compareTo(Rank.DEMAND) <= 0)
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
            Comparator.comparing(this::rank)
                .thenComparing(number -> rules.rule(number).kind() != Rule.Kind.LOWER_BOUND))
        .limit(MOST)
        .toList();
  }

  private Rank rank(int number) {
    Rule rule = rules.rule(number);
    if (!(rule.origin() instanceof Origin.Required required)) {
      return rule.isOfStore() ? Rank.STORE : Rank.BOUND;
    } else if (required.requirement().guard() == null) {
      return Rank.DEMAND;
    }
    return rule.hasPrice() ? Rank.CONDITIONAL : Rank.MEANING;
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
