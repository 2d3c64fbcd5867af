package dev.sched.compiler.model;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;

/** What {@code prev} and {@code rate} see in the first step: a term's value before the horizon. */
public final class Past {
  private final Model model;
  private final IdentityHashMap<Term, Optional<Term>> known = new IdentityHashMap<>();

  public Past(Model model) {
    this.model = model;
  }

  /** A single number, or nothing if any part of the term has no value before the horizon. */
  public Optional<Term> of(Term term) {
    if (!known.containsKey(term)) {
      known.put(term, derive(term));
    }
    return known.getOrDefault(term, Optional.empty());
  }

  private Optional<Term> derive(Term term) {
    if (term instanceof Term.Ref ref) {
      return of(model.definition(ref.name()), ref);
    } else if (term instanceof Term.Calendar) {
      return Optional.empty();
    } else if (term instanceof Term.Aggregate total) {
      return total.window() == null ? Optional.of(term) : Optional.empty();
    } else if (term instanceof Term.Previous previous) {
      return of(previous.operand());
    } else if (term instanceof Term.Rate rate) {
      return of(rate.operand()).map(steady -> new Term.Constant(0, term.span()));
    } else if (term instanceof Term.InMode test) {
      Definition.Modes modes = (Definition.Modes) model.definition(test.modes());
      Definition.Modes.History history = modes.history();
      return history == null
          ? wrapped(modes.cyclic(), term)
          : Optional.of(
              new Term.Constant(
                  !test.entering() && history.mode() == test.mode() ? 1 : 0, term.span()));
    } else if (term instanceof Term.Match match) {
      return of(match);
    }
    return Terms.operands(term).stream().allMatch(operand -> of(operand).isPresent())
        ? Optional.of(Terms.map(term, operand -> of(operand).orElseThrow()))
        : Optional.empty();
  }

  private Optional<Term> of(Term.Match match) {
    Definition.Modes modes = (Definition.Modes) model.definition(match.modes());
    if (modes.history() != null) {
      return of(match.arms().get(modes.history().mode()));
    }
    Term chain = match.arms().get(0);
    for (int mode = 1; mode < match.arms().size(); mode++) {
      Term active = new Term.InMode(match.modes(), mode, false, match.span());
      chain = new Term.If(active, match.arms().get(mode), chain, match.span());
    }
    return of(chain);
  }

  private Optional<Term> of(Definition definition, Term.Ref ref) {
    if (definition instanceof Definition.Param) {
      return Optional.of(ref);
    } else if (definition instanceof Definition.Let let) {
      return let.before() == null ? of(let.value()) : Optional.of(let.before());
    } else if (definition instanceof Definition.Variable variable) {
      return variable.initial() == null && variable.cadence() == Cadence.Plain.ONCE
          ? Optional.of(ref)
          : Optional.ofNullable(variable.initial());
    } else if (definition instanceof Definition.State state) {
      return Optional.of(state.initial());
    } else if (definition instanceof Definition.Storage store) {
      return store.initial() == null ? wrapped(true, ref) : Optional.of(store.initial());
    } else if (definition instanceof Definition.StepResponse block) {
      return Optional.of(response(block, ref));
    }
    return Optional.empty();
  }

  private static Term response(Definition.StepResponse block, Term at) {
    List<Term> terms = new ArrayList<>(List.of(new Term.Constant(0, at.span())));
    double[] response = block.response();
    for (int age = 0; age < response.length; age++) {
      Term weight =
          new Term.Constant(response[age] - (age == 0 ? 0 : response[age - 1]), at.span());
      Term input = block.past().get(Math.min(age, block.past().size() - 1));
      terms.add(new Term.Apply(Operator.MULTIPLY, List.of(weight, input), at.span()));
    }
    return new Term.Apply(Operator.ADD, terms, at.span());
  }

  private static Optional<Term> wrapped(boolean cyclic, Term term) {
    return cyclic
        ? Optional.of(new Term.Aggregate(Term.Aggregate.Kind.LAST, term, null, term.span()))
        : Optional.empty();
  }
}
