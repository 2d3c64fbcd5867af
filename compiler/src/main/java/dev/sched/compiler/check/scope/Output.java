package dev.sched.compiler.check.scope;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The pieces of the model, as they are checked. */
public final class Output {
  /** What a soft limit costs: its price times its violation. */
  public record Penalty(Value price, Value violation, Scope scope) {}

  public final Map<String, Definition> definitions = new LinkedHashMap<>();
  public final List<Requirement> requirements = new ArrayList<>();
  public final List<Penalty> penalties = new ArrayList<>();
  private final List<Term> folded = new ArrayList<>();

  public void define(Definition definition) {
    definitions.put(definition.name(), definition);
  }

  public void require(Requirement requirement) {
    requirements.add(requirement);
    if (requirements.size() > Limits.REQUIREMENTS) {
      throw Limits.tooLarge(requirement.span(), Limits.REQUIREMENTS, "requirements");
    }
  }

  /** Notes that the model's shape depends on the value of a constant. */
  public void fold(Value constant) {
    if (!(constant.term() instanceof Term.Constant)) {
      folded.add(constant.term());
    }
  }

  /** Marks every param that a folded constant depends on as structural. */
  public void markStructural() {
    Set<Term> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Term> open = new ArrayDeque<>(folded);
    while (!open.isEmpty()) {
      Term term = open.pop();
      if (!seen.add(term)) {
        continue;
      }
      if (term instanceof Term.Ref ref
          && definitions.get(ref.name()) instanceof Definition.Param param) {
        define(new Definition.Param(param.head(), param.value(), true));
        open.push(param.value());
      } else if (term instanceof Term.Apply apply) {
        open.addAll(apply.operands());
      } else if (term instanceof Term.Piecewise curve) {
        open.push(curve.argument());
      }
    }
  }
}
