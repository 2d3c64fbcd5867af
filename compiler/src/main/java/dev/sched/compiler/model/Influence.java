package dev.sched.compiler.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Knows which terms and definitions depend, however indirectly, on some seeds. */
public final class Influence {
  private final Set<Term> terms = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<String> names = new HashSet<>();
  private final IdentityHashMap<Term, Boolean> foreign = new IdentityHashMap<>();
  private final Predicate<Term> seedTerm;

  /** Nothing spreads into a definition for which {@code sealed} holds. */
  public Influence(
      Model model,
      Predicate<Definition> seed,
      Predicate<Term> seedTerm,
      Predicate<Definition> sealed) {
    this.seedTerm = seedTerm;
    IdentityHashMap<Object, List<Object>> users = new IdentityHashMap<>();
    Deque<Object> open = new ArrayDeque<>();
    List<Term> roots = new ArrayList<>();
    for (Definition definition : model.definitions().values()) {
      if (seed.test(definition)) {
        open.add(definition);
      } else if (!sealed.test(definition)) {
        for (Term term : Terms.of(definition)) {
          roots.add(term);
          users.computeIfAbsent(term, key -> new ArrayList<>()).add(definition);
        }
      }
    }
    Set<Term> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    while (!roots.isEmpty()) {
      Term term = roots.remove(roots.size() - 1);
      if (seen.add(term)) {
        List<Object> used = new ArrayList<>(parts(term));
        roots.addAll(parts(term));
        Optional.ofNullable(Formulas.named(term)).map(model::definition).ifPresent(used::add);
        used.forEach(each -> users.computeIfAbsent(each, key -> new ArrayList<>()).add(term));
        if (seedTerm.test(term)) {
          open.add(term);
        }
      }
    }
    while (!open.isEmpty()) {
      Object reached = open.pop();
      if ((reached instanceof Term term && terms.add(term))
          || (reached instanceof Definition definition && names.add(definition.name()))) {
        open.addAll(users.getOrDefault(reached, List.of()));
      }
    }
  }

  /** What depends on a decision. */
  public static Influence ofDecisions(Model model) {
    return new Influence(
        model,
        x ->
            x instanceof Definition.Variable
                || x instanceof Definition.Modes
                || x instanceof Definition.State
                || (x instanceof Definition.Storage store && store.initial() == null),
        term -> false,
        definition -> false);
  }

  public boolean reaches(String name) {
    return names.contains(name);
  }

  public boolean reaches(Term term) {
    Boolean known = terms.contains(term) ? Boolean.TRUE : foreign.get(term);
    if (known == null) {
      known =
          seedTerm.test(term)
              || names.contains(Formulas.named(term))
              || parts(term).stream().anyMatch(this::reaches);
      foreign.put(term, known);
    }
    return known;
  }

  private static List<Term> parts(Term term) {
    return term instanceof Term.Approximation curve
        ? List.of(curve.body(), curve.argument())
        : Terms.operands(term);
  }
}
