package dev.sched.compiler.state;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import java.util.IdentityHashMap;
import java.util.List;

/** How a {@code once} variable may still change, without making the past infeasible. */
final class Revision {
  /** The ways in which a term can follow a rise of the variable. */
  private record Trend(boolean rises, boolean falls) {
    static final Trend NONE = new Trend(false, false);
    static final Trend ANY = new Trend(true, true);

    Trend or(Trend other) {
      return new Trend(rises || other.rises, falls || other.falls);
    }

    Trend negated() {
      return new Trend(/* rises= */ falls, /* falls= */ rises);
    }
  }

  private final Definition.Variable variable;
  private final Shapes shapes;
  private final Influence influence;
  private final IdentityHashMap<Term, Trend> trends = new IdentityHashMap<>();
  private Trend slack = Trend.NONE;

  Revision(Model model, Inventory inventory, Definition.Variable variable) {
    this.variable = variable;
    shapes = inventory.shapes();
    influence =
        new Influence(model, x -> x.name().equals(variable.name()), term -> false, x -> false);
    boolean actedOn =
        variable.shared()
            || inventory.items().stream().anyMatch(item -> influence.reaches(item.term()))
            || model.definitions().values().stream()
                .anyMatch(
                    x ->
                        x.isAlwaysEvaluated()
                            && !x.name().equals(variable.name())
                            && influence.reaches(x.name()))
            || accrues(model);
    if (actedOn) {
      slack = Trend.ANY;
    }
    model.requirements().stream()
        .filter(each -> !Formulas.terms(each).stream().allMatch(shapes::isSingle))
        .forEach(this::limit);
  }

  boolean mayRise() {
    return !slack.falls();
  }

  boolean mayFall() {
    return !slack.rises();
  }

  /** Whether the variable has a part in what the objective adds up step by step. */
  private boolean accrues(Model model) {
    return model.objective() != null
        && shapes.outermost(model.objective().value()).stream()
            .anyMatch(total -> !shapes.isSingle(total.operand()) && influence.reaches(total));
  }

  private void limit(Requirement requirement) {
    if (requirement.guard() != null && influence.reaches(requirement.guard())) {
      slack = Trend.ANY;
    }
    Trend value = trend(requirement.value());
    if (requirement.lower() != null) {
      slack = slack.or(value).or(trend(requirement.lower()).negated());
    }
    if (requirement.upper() != null) {
      slack = slack.or(value.negated()).or(trend(requirement.upper()));
    }
  }

  private Trend trend(Term term) {
    Trend known = influence.reaches(term) ? trends.get(term) : Trend.NONE;
    if (known == null) {
      known = derive(term);
      trends.put(term, known);
    }
    return known;
  }

  private Trend derive(Term term) {
    List<Term> x = shapes.parts(term);
    if (term instanceof Term.Ref ref) {
      return ref.name().equals(variable.name())
          ? new Trend(true, false)
          : x.isEmpty() ? Trend.ANY : trend(x.get(0));
    }
    if (!(term instanceof Term.Apply apply)) {
      return Trend.ANY;
    }
    return switch (apply.operator()) {
      case ADD, MIN, MAX, RELU -> x.stream().map(this::trend).reduce(Trend.NONE, Trend::or);
      case SUBTRACT -> trend(x.get(0)).or(trend(x.get(1)).negated());
      case NEGATE -> trend(x.get(0)).negated();
      case MULTIPLY ->
          isFactor(x.get(0)) ? trend(x.get(1)) : isFactor(x.get(1)) ? trend(x.get(0)) : Trend.ANY;
      case DIVIDE -> isFactor(x.get(1)) ? trend(x.get(0)) : Trend.ANY;
      default -> Trend.ANY;
    };
  }

  private boolean isFactor(Term term) {
    return !influence.reaches(term) && shapes.isNonNegative(term);
  }
}
