package dev.sched.compiler.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Walks and rebuilds terms. */
public final class Terms {
  private Terms() {}

  /** A term's direct operands. The body of an approximation is none of them. */
  public static List<Term> operands(Term term) {
    if (term instanceof Term.Apply apply) {
      return apply.operands();
    }
    List<Term> operands = new ArrayList<>();
    map(
        term,
        operand -> {
          operands.add(operand);
          return operand;
        });
    return operands;
  }

  /** The same kind of term, over its changed operands. */
  public static Term map(Term term, UnaryOperator<Term> change) {
    if (term instanceof Term.Apply apply) {
      return new Term.Apply(apply.operator(), all(apply.operands(), change), term.span());
    } else if (term instanceof Term.If choice) {
      return new Term.If(
          change.apply(choice.condition()),
          change.apply(choice.then()),
          change.apply(choice.otherwise()),
          term.span());
    } else if (term instanceof Term.Match match) {
      return new Term.Match(match.modes(), all(match.arms(), change), term.span());
    } else if (term instanceof Term.Piecewise curve) {
      return new Term.Piecewise(curve.curve(), change.apply(curve.argument()), term.span());
    } else if (term instanceof Term.Approximation curve) {
      return new Term.Approximation(
          curve.body(),
          change.apply(curve.argument()),
          curve.lower(),
          curve.upper(),
          curve.tolerance(),
          term.span());
    } else if (term instanceof Term.Network network) {
      return new Term.Network(
          network.source(), network.output(), all(network.inputs(), change), term.span());
    } else if (term instanceof Term.Aggregate total) {
      return new Term.Aggregate(
          total.kind(), change.apply(total.operand()), total.window(), term.span());
    } else if (term instanceof Term.Previous previous) {
      return new Term.Previous(change.apply(previous.operand()), term.span());
    } else if (term instanceof Term.Rate rate) {
      return new Term.Rate(change.apply(rate.operand()), term.span());
    } else if (term instanceof Term.ByScenario match) {
      return new Term.ByScenario(all(match.arms(), change), term.span());
    }
    return term;
  }

  /** Visits each of the roots and their subterms once. References are not followed. */
  public static void forEach(List<Term> roots, Consumer<Term> visitor) {
    Set<Term> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Term> open = new ArrayDeque<>(roots);
    while (!open.isEmpty()) {
      Term term = open.poll();
      if (seen.add(term)) {
        visitor.accept(term);
        open.addAll(operands(term));
      }
    }
  }

  /** The terms that a definition holds. */
  public static List<Term> of(Definition definition) {
    List<Term> terms = new ArrayList<>();
    if (definition instanceof Definition.Param param) {
      terms.add(param.value());
    } else if (definition instanceof Definition.Let let) {
      terms.add(let.value());
    } else if (definition instanceof Definition.Variable variable) {
      Collections.addAll(terms, variable.lower(), variable.upper());
      if (variable.initial() != null) {
        terms.add(variable.initial());
      }
    } else if (definition instanceof Definition.State state) {
      Collections.addAll(terms, state.lower(), state.upper(), state.initial(), state.derivative());
    } else if (definition instanceof Definition.Storage store) {
      Collections.addAll(terms, store.lower(), store.upper(), store.loss());
      if (store.initial() != null) {
        terms.add(store.initial());
      }
      store.inflows().forEach(flow -> Collections.addAll(terms, flow.rate(), flow.efficiency()));
      store.outflows().forEach(flow -> Collections.addAll(terms, flow.rate(), flow.efficiency()));
    } else if (definition instanceof Definition.Dynamics dynamics) {
      terms.addAll(dynamics.drives());
    } else if (definition instanceof Definition.StepResponse response) {
      terms.add(response.input());
      terms.addAll(response.past());
    }
    return terms;
  }

  /** The exact curve of an approximation, at its argument. */
  public static Term exact(Term.Approximation curve, Term argument) {
    return substitute(curve.body(), argument, new IdentityHashMap<>());
  }

  private static Term substitute(Term body, Term argument, IdentityHashMap<Term, Term> done) {
    Term known = done.get(body);
    if (known == null) {
      known =
          body instanceof Term.Argument
              ? argument
              : map(body, operand -> substitute(operand, argument, done));
      done.put(body, known);
    }
    return known;
  }

  private static List<Term> all(List<Term> terms, UnaryOperator<Term> change) {
    return terms.stream().map(change).toList();
  }
}
