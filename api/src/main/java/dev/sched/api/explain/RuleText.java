package dev.sched.api.explain;

import dev.sched.api.text.Breach;
import dev.sched.api.text.Moments;
import dev.sched.api.text.Wording;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Origin;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.replay.Evaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Says in words what a rule demands. */
final class RuleText {
  private final Model model;
  private final Evaluation data;

  RuleText(Instance instance) {
    model = instance.model();
    data = new Evaluation(instance, Schedule.EMPTY);
  }

  String of(Rule rule) {
    String name = "`" + Wording.excerpt(Breach.bare(rule.name())) + "`";
    return switch (rule.kind()) {
      case SEQUENCE -> name + " keeps to its stay limits and arrows";
      case ARROWS -> name + " changes only along its arrows";
      case LEAST_STAY, LONGEST_STAY -> name + " stays in " + stay(rule);
      case EXCLUSIVE -> name + " is never filled and emptied at once";
      case WHOLE -> name + " is a whole number";
      case DOMAIN -> name + " is defined";
      case RANGE -> "the argument of " + name + " lies in the curve's range" + range(rule);
      case DYNAMICS -> name + " follows its derivative";
      case REQUIREMENT ->
          name + " holds" + circumstances(((Origin.Required) rule.origin()).requirement());
      case CYCLIC -> name + " ends where it began";
      case UPPER_BOUND -> name + " is at most " + bound(rule, true);
      case LOWER_BOUND -> name + " is at least " + bound(rule, false);
    };
  }

  private static String stay(Rule rule) {
    Definition.Modes.Mode mode = ((Definition.Modes) rule.definition()).modes().get(rule.mode());
    return "`"
        + mode.name()
        + "` for "
        + (rule.kind() == Rule.Kind.LEAST_STAY
            ? "at least " + Moments.duration(mode.leastSeconds())
            : "at most " + Moments.duration(mode.longestSeconds()));
  }

  private static String range(Rule rule) {
    Term term = ((Origin.Computed) rule.origin()).term();
    if (term instanceof Term.Piecewise curve) {
      return interval(curve.curve().lower(), curve.curve().upper());
    }
    return term instanceof Term.Approximation curve ? interval(curve.lower(), curve.upper()) : "";
  }

  private static String interval(double lower, double upper) {
    return " [" + Wording.number(lower) + ", " + Wording.number(upper) + "]";
  }

  /** One line of a component or a loop is many requirements; a name that it uses tells which. */
  private String circumstances(Requirement requirement) {
    List<String> unspelt = new ArrayList<>();
    Terms.forEach(
        List.of(requirement.value()),
        term -> {
          if (term instanceof Term.Ref ref
              && !(model.definition(ref.name()) instanceof Definition.Param)
              && !model.definition(ref.name()).isInternal()
              && !requirement.span().text().contains(ref.name())) {
            unspelt.add(ref.name());
          }
        });
    boolean plain = requirement.name() != null || unspelt.isEmpty();
    return (plain ? "" : " for `" + unspelt.get(0) + "`") + guard(requirement);
  }

  /** A line of a mode's body does not show its condition, as any other does. */
  private String guard(Requirement requirement) {
    Term guard = requirement.guard();
    if (guard instanceof Term.InMode test && !requirement.span().text().contains("when")) {
      Definition.Modes block = (Definition.Modes) model.definition(test.modes());
      return " when `"
          + test.modes()
          + (test.entering() ? " enters " : " is ")
          + block.modes().get(test.mode()).name()
          + "`";
    }
    return "";
  }

  private String bound(Rule rule, boolean upper) {
    Definition definition = rule.definition();
    Term term;
    if (definition instanceof Definition.Variable variable) {
      term = upper ? variable.upper() : variable.lower();
    } else if (definition instanceof Definition.State state) {
      term = upper ? state.upper() : state.lower();
    } else {
      Definition.Storage store = (Definition.Storage) definition;
      term = upper ? store.upper() : store.lower();
    }
    double[] values = data.of(term).values();
    return Arrays.stream(values).allMatch(value -> value == values[0])
        ? Wording.quantity(values[0], rule.unit())
        : "`" + Wording.excerpt(term.span().text()) + "`";
  }
}
