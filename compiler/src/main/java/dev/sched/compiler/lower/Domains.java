package dev.sched.compiler.lower;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import java.util.IdentityHashMap;

/** Knows which terms can be undefined in a step, and so depend on the branch they stand in. */
public final class Domains {
  private final Model model;
  private final IdentityHashMap<Term, Boolean> partial = new IdentityHashMap<>();

  public Domains(Model model) {
    this.model = model;
  }

  /** Blocks and operations over time are evaluated in every step, so no branch shields them. */
  public boolean isPartial(Term term) {
    Boolean known = partial.get(term);
    if (known == null) {
      known = derive(term);
      partial.put(term, known);
    }
    return known;
  }

  private boolean derive(Term term) {
    if (term instanceof Term.Ref ref) {
      return model.definition(ref.name()) instanceof Definition.Let let
          && let.role() != Definition.Let.Role.BLOCK
          && isPartial(let.value());
    }
    if (term instanceof Term.Aggregate
        || term instanceof Term.Previous
        || term instanceof Term.Rate) {
      return false;
    }
    return term instanceof Term.Piecewise
        || term instanceof Term.Approximation
        || (term instanceof Term.Apply apply && hasDomain(apply))
        || Terms.operands(term).stream().anyMatch(this::isPartial);
  }

  private static boolean hasDomain(Term.Apply apply) {
    Term last = apply.operands().get(apply.operands().size() - 1);
    double fixed = last instanceof Term.Constant constant ? constant.value() : Double.NaN;
    return switch (apply.operator()) {
      case SQRT, LOG -> true;
      case DIVIDE -> fixed == 0 || Double.isNaN(fixed);
      case POWER -> fixed < 0 || fixed != Math.rint(fixed);
      default -> false;
    };
  }
}
