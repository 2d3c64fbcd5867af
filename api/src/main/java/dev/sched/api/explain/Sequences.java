package dev.sched.api.explain;

import dev.sched.compiler.lower.Origin;
import dev.sched.compiler.model.Definition.Modes;
import java.util.ArrayList;
import java.util.List;

/**
 * Modes blocks with fewer rules. A problem's rows mix stay limits and arrows, and a missing arrow
 * has no row at all, so these rules are left out of the model and it is lowered again.
 */
public final class Sequences {
  private Sequences() {}

  /** The block without any stay limit, and with every arrow. */
  public static Modes free(Modes block) {
    Modes free = block;
    for (Rule rule : rules(block, 0)) {
      free = without(free, rule);
    }
    return free;
  }

  /** The block's rules, but for least stays so short that they cannot be broken. */
  static List<Rule> rules(Modes block, long stepSeconds) {
    Origin origin = new Origin.Declared(block);
    List<Rule> rules = new ArrayList<>();
    for (int mode = 0; mode < block.modes().size(); mode++) {
      if (block.modes().get(mode).leastSeconds() > stepSeconds) {
        rules.add(new Rule(Rule.Kind.LEAST_STAY, origin, mode));
      }
      if (block.modes().get(mode).longestSeconds() != Modes.UNLIMITED) {
        rules.add(new Rule(Rule.Kind.LONGEST_STAY, origin, mode));
      }
    }
    if (!missingArrows(block).isEmpty()) {
      rules.add(new Rule(Rule.Kind.ARROWS, origin, -1));
    }
    return rules;
  }

  static Modes without(Modes block, Rule rule) {
    return switch (rule.kind()) {
      case LEAST_STAY -> withStay(block, rule, 0);
      case LONGEST_STAY -> withStay(block, rule, Modes.UNLIMITED);
      default -> withArrows(block, missingArrows(block));
    };
  }

  static Modes withStay(Modes block, Rule rule, long seconds) {
    List<Modes.Mode> modes = new ArrayList<>(block.modes());
    Modes.Mode mode = modes.get(rule.mode());
    boolean least = rule.kind() == Rule.Kind.LEAST_STAY;
    modes.set(
        rule.mode(),
        new Modes.Mode(
            mode.name(),
            least ? seconds : mode.leastSeconds(),
            least ? mode.longestSeconds() : seconds,
            mode.span()));
    return changed(block, modes, block.arrows());
  }

  static Modes withArrows(Modes block, List<Modes.Arrow> added) {
    List<Modes.Arrow> arrows = new ArrayList<>(block.arrows());
    arrows.addAll(added);
    return changed(block, block.modes(), arrows);
  }

  static List<Modes.Arrow> missingArrows(Modes block) {
    List<Modes.Arrow> missing = new ArrayList<>();
    for (int from = 0; from < block.modes().size(); from++) {
      for (int to = 0; to < block.modes().size(); to++) {
        if (from != to && !block.arrows().contains(new Modes.Arrow(from, to))) {
          missing.add(new Modes.Arrow(from, to));
        }
      }
    }
    return missing;
  }

  private static Modes changed(Modes block, List<Modes.Mode> modes, List<Modes.Arrow> arrows) {
    return new Modes(
        block.head(),
        block.cadence(),
        modes,
        arrows,
        block.history(),
        block.cyclic(),
        block.shared());
  }
}
