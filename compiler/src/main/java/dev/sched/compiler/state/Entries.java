package dev.sched.compiler.state;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.unit.Unit;
import dev.sched.compiler.unit.Units;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.Suggestions;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Hands out a state's entries in a model's units, and collects the ways in which they misfit. */
final class Entries {
  private final PlantState state;
  private final Set<String> known = new LinkedHashSet<>();
  private final List<Diagnostic> errors = new ArrayList<>();

  Entries(PlantState state) {
    this.state = state;
  }

  /** Notes a key that the model may have, whether or not it is needed now. */
  void allow(String key) {
    known.add(key);
  }

  boolean has(String key) {
    return state.entries().containsKey(key);
  }

  <T extends PlantState.Entry> Optional<T> get(String key, Class<T> type, Span span) {
    allow(key);
    PlantState.Entry entry = state.entries().get(key);
    if (entry == null) {
      errors.add(
          Diagnostic.error("bad-state", span, "the state has no entry `" + key + "`")
              .withHelp(
                  "use a state that was saved from this model, or add the entry to its file"));
    } else if (!type.isInstance(entry)) {
      misfit(key, span, "is of another kind than the model's");
    }
    return Optional.ofNullable(entry).filter(type::isInstance).map(type::cast);
  }

  /** NaN after an error, and for a total or an earlier value that is not known. */
  double quantity(String key, PlantState.Kind kind, @Nullable Unit unit, Span span) {
    PlantState.Quantity entry = get(key, PlantState.Quantity.class, span).orElse(null);
    if (entry == null) {
      return Double.NaN;
    }
    boolean needsValue =
        kind == PlantState.Kind.STORAGE
            || kind == PlantState.Kind.STATE
            || kind == PlantState.Kind.VARIABLE;
    if (entry.kind() != kind) {
      misfit(key, span, "is of another kind than the model's");
    } else if (needsValue && Double.isNaN(entry.value())) {
      misfit(key, span, "has no value");
    }
    return entry.value() * factor(key, entry.unit(), unit, span);
  }

  double factor(String key, @Nullable String stated, @Nullable Unit wanted, Span span) {
    if (stated == null || (wanted != null && stated.equals(wanted.text()))) {
      return 1;
    }
    Unit found = stated.isEmpty() ? Unit.PLAIN : Units.parse(stated).orElse(null);
    if (found == null || wanted == null || !found.sameDimension(wanted)) {
      String target =
          wanted == null
              ? "the units of the model's expression"
              : wanted.isPlain() ? "a plain number" : wanted.text();
      misfit(
          key,
          span,
          "is "
              + (stated.isEmpty() ? "a plain number" : "in " + stated)
              + ", which cannot be converted to "
              + target);
      return 1;
    }
    return found.factorTo(wanted);
  }

  int mode(String key, Definition.Modes block, String name) {
    List<String> names = block.modes().stream().map(Definition.Modes.Mode::name).toList();
    if (!names.contains(name)) {
      misfit(
          key,
          block.head().span(),
          "is in mode `" + name + "`, but the model has " + String.join(", ", names));
    }
    return Math.max(0, names.indexOf(name));
  }

  void misfit(String key, Span span, String complaint) {
    errors.add(Diagnostic.error("bad-state", span, "the state's `" + key + "` " + complaint));
  }

  /** Throws if anything was missing or unfit, or if the state has entries of some other model. */
  void verify(Span span) {
    for (String key : state.entries().keySet()) {
      if (!known.contains(key)) {
        errors.add(
            Diagnostic.error(
                    "bad-state",
                    span,
                    "the state has an entry `" + key + "`, for which the model has no use")
                .withHelp(
                    Suggestions.closest(key, known)
                        .map(meant -> "did you mean `" + meant + "`?")
                        .orElse(
                            "use a state that was saved from this model, or remove the entry")));
      }
    }
    if (!errors.isEmpty()) {
      throw new ModelException(errors);
    }
  }
}
