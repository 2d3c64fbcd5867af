package dev.sched.compiler.check.warn;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.index.SymbolIndex;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.runtime.interval.Interval;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds what is allowed in a model without errors, but most likely not meant. */
public final class Warnings {
  /** From here on, a bound times a solver's tolerance of 1e-6 is far from nothing. */
  private static final double WIDE = 1e8;

  private final Model model;
  private final SymbolIndex index;
  private final Predicate<Source> shipped;
  private final Enclosures enclosures;
  private final List<Diagnostic> found = new ArrayList<>();

  private Warnings(Model model, SymbolIndex index, Predicate<Source> shipped) {
    this.model = model;
    this.index = index;
    this.shipped = shipped;
    this.enclosures = new Enclosures(model);
  }

  /** The warnings for the model of a file. The predicate tells the standard library's files. */
  public static List<Diagnostic> find(
      Model model, SymbolIndex index, Source file, Predicate<Source> shipped) {
    Warnings warnings = new Warnings(model, index, shipped);
    if (model.objective() != null) {
      warnings.unused(file);
      warnings.openEnds(model.objective());
    }
    model.definitions().values().forEach(warnings::definition);
    warnings.found.addAll(RequirementWarnings.find(model, warnings.enclosures));
    return warnings.found.stream()
        .filter(warning -> !shipped.test(warning.span().source()))
        .toList();
  }

  private void unused(Source file) {
    Set<Symbol> used = new HashSet<>(index.references().values());
    for (Symbol symbol : index.symbols()) {
      Symbol owner = symbol.owner();
      boolean matters =
          switch (symbol.kind()) {
            case PARAM, SERIES, VARIABLE, FUNCTION, COMPONENT, UNIT -> true;
            case PARAMETER -> owner != null && owner.kind() == Symbol.Kind.COMPONENT;
            default -> false;
          };
      if (matters
          && !used.contains(symbol)
          && symbol.span().source().equals(file)
          && !symbol.name().startsWith("_")
          && (owner == null || used.contains(owner))) {
        found.add(
            Diagnostic.warning("unused", symbol.span(), "`" + symbol.name() + "` is never used")
                .withHelp("remove it, or start its name with `_` to keep it"));
      }
    }
  }

  private void definition(Definition definition) {
    if (definition instanceof Definition.Variable variable) {
      wide(definition, variable.lower(), variable.upper());
    } else if (definition instanceof Definition.State state) {
      wide(definition, state.lower(), state.upper());
    } else if (definition instanceof Definition.Storage store) {
      wide(definition, store.lower(), store.upper());
    } else if (definition instanceof Definition.Modes modes) {
      found.addAll(ModeWarnings.find(modes));
    } else if (definition instanceof Definition.Dynamics dynamics) {
      Stability.check(dynamics).ifPresent(found::add);
    }
  }

  private void wide(Definition definition, Term lower, Term upper) {
    Interval least = enclosures.of(lower);
    Interval most = enclosures.of(upper);
    for (Interval bound : List.of(most, least)) {
      if (bound.isBounded() && bound.magnitude() >= WIDE) {
        found.add(
            Diagnostic.warning(
                    "wide-bound",
                    place(definition),
                    "`"
                        + definition.name()
                        + "` has a bound of "
                        + Wording.quantity(bound.middle(), definition.head().unit())
                        + ", which is so wide that it slows the solver and costs accuracy")
                .withHelp(
                    "state the real limit, write `inf` if there is none, or choose a larger unit"));
        return;
      }
    }
  }

  /** Warns of stores whose last level nothing looks at. */
  private void openEnds(Model.Objective objective) {
    List<Definition.Storage> stores =
        model.definitions().values().stream()
            .filter(Definition.Storage.class::isInstance)
            .map(Definition.Storage.class::cast)
            .filter(store -> store.initial() != null && !store.outflows().isEmpty())
            .filter(store -> !store.inflows().isEmpty() && startsAboveFloor(store))
            .toList();
    if (stores.isEmpty()) {
      return;
    }
    List<Term> roots = new ArrayList<>(List.of(objective.value()));
    for (Requirement requirement : model.requirements()) {
      Stream.of(requirement.lower(), requirement.value(), requirement.upper())
          .filter(Objects::nonNull)
          .forEach(roots::add);
    }
    List<Term> atEnd = new ArrayList<>();
    throughLets(
        roots,
        term -> {
          if (term instanceof Term.Aggregate last && last.kind() == Term.Aggregate.Kind.LAST) {
            atEnd.add(last.operand());
          }
        });
    Set<String> watched = throughLets(atEnd, term -> {});
    for (Definition.Storage store : stores) {
      if (!watched.contains(store.name())) {
        found.add(
            Diagnostic.warning(
                    "no-final-level",
                    place(store),
                    "`"
                        + store.name()
                        + "` has no final level, so what it holds at the start is spent for free")
                .withHelp("add `final >=` and a level, or make it `cyclic`"));
      }
    }
  }

  private boolean startsAboveFloor(Definition.Storage store) {
    return store.initial() != null
        && !RequirementWarnings.atMost(
            enclosures.of(store.initial()).upper(), enclosures.of(store.lower()).lower());
  }

  /** Visits the terms and those of the lets that they name, and returns all names met. */
  private Set<String> throughLets(List<Term> roots, Consumer<Term> visitor) {
    Set<String> names = new HashSet<>();
    List<Term> open = roots;
    while (!open.isEmpty()) {
      List<Term> next = new ArrayList<>();
      Terms.forEach(
          open,
          term -> {
            visitor.accept(term);
            if (term instanceof Term.Ref ref
                && names.add(ref.name())
                && model.definition(ref.name()) instanceof Definition.Let let) {
              next.add(let.value());
            }
          });
      open = next;
    }
    return names;
  }

  /** Where a definition is declared or, if that is in the standard library, the user's part. */
  private Span place(Definition definition) {
    Span own = definition.head().span();
    if (!shipped.test(own.source())) {
      return own;
    }
    String part = definition.name().split("[.\\[]", -1)[0];
    return index.symbols().stream()
        .filter(
            symbol ->
                symbol.kind() == Symbol.Kind.PART
                    && symbol.owner() == null
                    && symbol.name().equals(part))
        .map(Symbol::span)
        .findFirst()
        .orElse(own);
  }
}
