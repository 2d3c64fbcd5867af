package dev.sched.compiler.state;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Span;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Cyclic stores on a horizon that is only a part of the period that they cycle over. */
final class CyclicStores {
  private final Frame frame;
  private final Additions added;
  private final Estimates estimates;
  private final @Nullable Entries entries;
  private final Map<String, Term> endLevels = new HashMap<>();

  CyclicStores(Frame frame, Additions added, Estimates estimates, @Nullable Entries entries) {
    this.frame = frame;
    this.added = added;
    this.estimates = estimates;
    this.entries = entries;
  }

  /** The level at which a cyclic store must end the period; null if it is still cyclic. */
  @Nullable Term endLevel(String store) {
    return endLevels.get(store);
  }

  /** A cyclic store as one with a first level, to which it must come back at the period's end. */
  Definition unrolled(Definition.Storage store) {
    Definition.Head head = store.head();
    Span span = head.span();
    Term start = store.initial();
    if (start == null) {
      Definition.Head own =
          new Definition.Head(Definition.INTERNAL + head.name(), head.unit(), span);
      start =
          added.define(
              new Definition.Variable(
                  own, Cadence.Plain.ONCE, store.lower(), store.upper(), false, null, false));
    }
    Term end = start;
    if (entries != null) {
      String key = Inventory.endKey(store);
      entries.allow(key);
      if (frame.counted() > 0) {
        end =
            new Term.Constant(
                entries.quantity(key, PlantState.Kind.STORAGE, head.unit(), span), span);
      }
    }
    endLevels.put(head.name(), end);
    Term.Aggregate last =
        new Term.Aggregate(Term.Aggregate.Kind.LAST, Formulas.ref(store), null, span);
    added.require(
        new Requirement(
            head.name() + " (cyclic)",
            null,
            end,
            estimates.loosened(last, last, Set.of(), false),
            end,
            head.unit(),
            span));
    return store.startingAt(start);
  }
}
