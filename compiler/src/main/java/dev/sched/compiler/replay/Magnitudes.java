package dev.sched.compiler.replay;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Term;
import java.util.IdentityHashMap;
import java.util.List;

/** The size of a term's largest summand, to which a requirement's tolerance is relative. */
final class Magnitudes {
  private final Evaluation values;
  private final IdentityHashMap<Term, Trace> known = new IdentityHashMap<>();

  Magnitudes(Evaluation values) {
    this.values = values;
  }

  Trace of(Term term) {
    Trace magnitude = known.get(term);
    if (magnitude == null) {
      magnitude = largest(List.of(values.of(term), summands(term)));
      known.put(term, magnitude);
    }
    return magnitude;
  }

  /** A level is the sum of all flows so far, so its terms are as large as its largest value. */
  Trace of(Definition.Storage store) {
    Trace level = values.of(store.name());
    double[] peak = new double[level.values().length];
    double running = Math.abs(values.startLevel(store));
    for (int step = 0; step < peak.length; step++) {
      running = Math.max(running, Math.abs(level.values()[step]));
      peak[step] = running;
    }
    return new Trace(level.clock(), peak, 0);
  }

  static Trace largest(List<Trace> traces) {
    return Trace.combine(
        traces,
        row -> {
          double largest = 0;
          for (double value : row) {
            largest = Double.isFinite(value) ? Math.max(largest, Math.abs(value)) : largest;
          }
          return largest;
        });
  }

  private Trace summands(Term term) {
    if (term instanceof Term.Ref ref) {
      Definition definition = values.model().definition(ref.name());
      if (definition instanceof Definition.Let let) {
        return of(let.value());
      } else if (definition instanceof Definition.Storage store) {
        return of(store);
      }
    } else if (term instanceof Term.Apply apply) {
      List<Term> x = apply.operands();
      return switch (apply.operator()) {
        case ADD, SUBTRACT, NEGATE -> largest(x.stream().map(this::of).toList());
        case MULTIPLY -> Trace.combine(List.of(of(x.get(0)), of(x.get(1))), y -> y[0] * y[1]);
        case DIVIDE -> Trace.combine(List.of(of(x.get(0)), values.of(x.get(1))), y -> y[0] / y[1]);
        default -> values.of(term);
      };
    } else if (term instanceof Term.Aggregate total) {
      return Aggregates.of(total.kind(), of(total.operand()), values.windows(total));
    } else if (term instanceof Term.Rate rate) {
      return Aggregates.perHour(of(rate.operand()));
    }
    return values.of(term);
  }
}
