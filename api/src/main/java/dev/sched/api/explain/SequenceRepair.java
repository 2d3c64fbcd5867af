package dev.sched.api.explain;

import dev.sched.api.solve.Plan;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Definition.Modes;
import dev.sched.runtime.explain.Completion;
import dev.sched.runtime.explain.Solving;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds how little a stay limit or a block's arrows must change, by solving changed models. */
final class SequenceRepair {
  private static final int MOST_ARROWS = 8;

  private final Instance instance;

  /** A schedule of the changed model, and whether no smaller change will do. */
  record Mended(Plan plan, boolean least) {}

  /** What became of a changed model: a schedule, a proof that it has none, or neither. */
  private record Trial(@Nullable Plan plan, boolean refuted) {}

  SequenceRepair(Instance instance) {
    this.instance = instance;
  }

  Optional<Mended> of(Rule rule, Solving part) {
    return rule.kind() == Rule.Kind.ARROWS ? ofArrows(rule, part) : ofStay(rule, part);
  }

  /** Bisects between the stay limit as written and the visits of a schedule without it. */
  private Optional<Mended> ofStay(Rule rule, Solving part) {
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
    return best == null ? Optional.empty() : Optional.of(new Mended(best, proven));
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
  private Optional<Mended> ofArrows(Rule rule, Solving part) {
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
        return Optional.of(new Mended(plan, true));
      }
    }
    return Optional.of(new Mended(free, false));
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
}
