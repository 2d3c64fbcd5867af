package dev.sched.compiler.check.warn;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Period;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.interval.Interval;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The range of a term that follows from declared bounds alone, whatever the data. */
final class Enclosures {
  /** Deeper terms count as unbounded, which only means that they raise no warning. */
  private static final int DEEPEST = 500;

  private final Model model;
  private final IdentityHashMap<Term, Interval> known = new IdentityHashMap<>();
  private int depth;

  Enclosures(Model model) {
    this.model = model;
  }

  Interval of(Term term) {
    if (term instanceof Term.Constant constant) {
      return Double.isFinite(constant.value()) ? Interval.of(constant.value()) : Interval.ENTIRE;
    }
    Interval range = known.get(term);
    if (range == null) {
      range = ++depth > DEEPEST ? Interval.ENTIRE : compute(term);
      range = range.isEmpty() ? Interval.ENTIRE : range;
      depth--;
      known.put(term, range);
    }
    return range;
  }

  private Interval compute(Term term) {
    if (term instanceof Term.Ref ref) {
      return declared(model.definition(ref.name()));
    } else if (term instanceof Term.Apply apply) {
      return apply(apply.operator(), apply.operands().stream().map(this::of).toList());
    } else if (term instanceof Term.InMode) {
      return Interval.UNIT;
    } else if (term instanceof Term.If choice) {
      return of(choice.then()).hull(of(choice.otherwise()));
    } else if (term instanceof Term.Match || term instanceof Term.ByScenario) {
      return Terms.operands(term).stream()
          .map(this::of)
          .reduce(Interval::hull)
          .orElse(Interval.ENTIRE);
    } else if (term instanceof Term.Piecewise piecewise) {
      Curve curve = piecewise.curve();
      return IntStream.range(0, curve.points())
          .mapToObj(point -> Interval.of(curve.y(point)))
          .reduce(Interval::hull)
          .orElseThrow();
    } else if (term instanceof Term.Aggregate aggregate) {
      return aggregate(aggregate);
    }
    return Interval.ENTIRE;
  }

  private Interval declared(Definition definition) {
    if (definition instanceof Definition.Param param) {
      return of(param.value());
    } else if (definition instanceof Definition.Let let) {
      return of(let.value());
    } else if (definition instanceof Definition.Variable variable) {
      return between(variable.lower(), variable.upper());
    } else if (definition instanceof Definition.State state) {
      return between(state.lower(), state.upper());
    } else if (definition instanceof Definition.Storage store) {
      return between(store.lower(), store.upper());
    }
    return Interval.ENTIRE;
  }

  private Interval between(Term lower, Term upper) {
    return new Interval(of(lower).lower(), of(upper).upper());
  }

  private Interval aggregate(Term.Aggregate aggregate) {
    Horizon horizon = model.horizon();
    Interval operand = of(aggregate.operand());
    return switch (aggregate.kind()) {
      case SUM -> operand.times(new Interval(1, Double.POSITIVE_INFINITY));
      case INTEGRAL ->
          operand.times(
              horizon == null ? Interval.NON_NEGATIVE : hours(aggregate.window(), horizon));
      default -> operand;
    };
  }

  /** How long a window is; the last one may be cut short, and a day may have 25 hours. */
  private static Interval hours(@Nullable Period window, Horizon horizon) {
    double whole = horizon.seconds() / 3600.0;
    if (window == null) {
      return Interval.of(whole);
    }
    double longest =
        switch (window.kind()) {
          case SECONDS -> window.count() / 3600.0;
          case DAYS -> 24.0 * window.count() + 1;
          case MONTHS -> 24.0 * 31 * window.count() + 1;
        };
    return new Interval(0, Math.min(whole, longest));
  }

  private static Interval apply(Operator operator, List<Interval> x) {
    return switch (operator) {
      case ADD -> x.stream().reduce(Interval.ZERO, Interval::plus);
      case SUBTRACT -> x.get(0).minus(x.get(1));
      case MULTIPLY -> x.get(0).times(x.get(1));
      case DIVIDE -> x.get(1).contains(0) ? Interval.ENTIRE : x.get(0).over(x.get(1));
      case POWER -> x.get(1).equals(Interval.of(2)) ? x.get(0).square() : Interval.ENTIRE;
      case NEGATE -> x.get(0).negate();
      case ABS -> x.get(0).abs();
      case RELU -> x.get(0).max(Interval.ZERO);
      case MAX -> x.stream().reduce(Interval::max).orElseThrow();
      case MIN -> x.stream().map(Interval::negate).reduce(Interval::max).orElseThrow().negate();
      case TANH, SIN, COS -> new Interval(-1, 1);
      case SIGMOID, AND, OR, NOT, LESS, LESS_OR_EQUAL, EQUAL -> Interval.UNIT;
      case EXP -> Interval.NON_NEGATIVE;
      // A requirement on these also keeps their operand in its domain.
      case SQRT, LOG -> Interval.ENTIRE;
    };
  }
}
