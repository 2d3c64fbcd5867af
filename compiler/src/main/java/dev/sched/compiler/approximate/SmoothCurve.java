package dev.sched.compiler.approximate;

import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Power;
import java.util.IdentityHashMap;
import java.util.List;

/** The body of an approximation, in interval arithmetic. */
final class SmoothCurve {
  private final Term body;
  private final Evaluation params;
  private final IdentityHashMap<Term, Boolean> varies = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Term> inner = new IdentityHashMap<>();

  SmoothCurve(Term body, Evaluation params) {
    this.body = body;
    this.params = params;
  }

  Enclosure over(Interval x) {
    return enclose(body, new Enclosure(x, Interval.ONE), new IdentityHashMap<>());
  }

  /** NaN where the curve is undefined, or is made of something that has no enclosure. */
  double at(double x) {
    Interval value = over(Interval.of(x)).value();
    return value.isBounded() && !value.isEmpty() ? value.middle() : Double.NaN;
  }

  private Enclosure enclose(Term term, Enclosure x, IdentityHashMap<Term, Enclosure> done) {
    Enclosure known = done.get(term);
    if (known == null) {
      known = compute(term, x, done);
      done.put(term, known);
    }
    return known;
  }

  private Enclosure compute(Term term, Enclosure x, IdentityHashMap<Term, Enclosure> done) {
    if (term instanceof Term.Argument) {
      return x;
    } else if (!varies(term)) {
      double[] values = params.of(term).values();
      return values.length == 1 && Double.isFinite(values[0])
          ? Enclosure.constant(values[0])
          : Enclosure.UNKNOWN;
    } else if (term instanceof Term.Apply apply) {
      return apply(apply, apply.operands().stream().map(each -> enclose(each, x, done)).toList());
    } else if (term instanceof Term.If choice && !varies(choice.condition())) {
      Interval condition = enclose(choice.condition(), x, done).value();
      return condition.isBounded()
          ? enclose(condition.lower() > 0.5 ? choice.then() : choice.otherwise(), x, done)
          : Enclosure.UNKNOWN;
    } else if (term instanceof Term.Piecewise curve) {
      return polyline(curve.curve(), enclose(curve.argument(), x, done));
    } else if (term instanceof Term.Approximation curve) {
      return enclose(
          inner.computeIfAbsent(term, key -> Terms.exact(curve, curve.argument())), x, done);
    }
    return Enclosure.UNKNOWN;
  }

  private Enclosure apply(Term.Apply apply, List<Enclosure> operands) {
    Enclosure a = operands.get(0);
    Enclosure b = operands.get(operands.size() - 1);
    return switch (apply.operator()) {
      case ADD -> operands.stream().reduce(Enclosure::plus).orElseThrow();
      case SUBTRACT -> a.plus(b.negate());
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.over(b);
      case POWER ->
          varies(apply.operands().get(1)) || !b.value().isBounded()
              ? a.through(Function.LOG).times(b).through(Function.EXP)
              : power(a, b.value().lower());
      case NEGATE -> a.negate();
      case SQRT -> power(a, 0.5);
      case EXP -> a.through(Function.EXP);
      case LOG -> a.through(Function.LOG);
      case TANH -> a.through(Function.TANH);
      case SIGMOID -> a.through(Function.SIGMOID);
      case SIN -> a.through(Function.SIN);
      case COS -> a.through(Function.COS);
      case RELU -> a.max(Enclosure.constant(0));
      case ABS -> a.max(a.negate());
      case MIN -> operands.stream().reduce(Enclosure::min).orElseThrow();
      case MAX -> operands.stream().reduce(Enclosure::max).orElseThrow();
      case AND, OR, NOT, LESS, LESS_OR_EQUAL, EQUAL -> Enclosure.UNKNOWN;
    };
  }

  private static Enclosure power(Enclosure base, double exponent) {
    if (exponent == 0) {
      return Enclosure.constant(1);
    }
    return exponent == 1 ? base : base.through(new Power(exponent));
  }

  private static Enclosure polyline(Curve curve, Enclosure x) {
    Interval values = Interval.EMPTY;
    Interval slopes = Interval.EMPTY;
    for (int left = 0; left + 1 < curve.points(); left++) {
      Interval part = x.value().intersect(new Interval(curve.x(left), curve.x(left + 1)));
      if (!part.isEmpty()) {
        Interval rise = Interval.of(curve.y(left + 1)).plus(-curve.y(left));
        Interval slope = rise.over(Interval.of(curve.x(left + 1)).plus(-curve.x(left)));
        values = values.hull(part.plus(-curve.x(left)).times(slope).plus(curve.y(left)));
        slopes = slopes.hull(slope);
      }
    }
    return values.isEmpty() ? Enclosure.UNKNOWN : new Enclosure(values, slopes.times(x.slope()));
  }

  private boolean varies(Term term) {
    Boolean known = varies.get(term);
    if (known == null) {
      known = term instanceof Term.Argument || Terms.operands(term).stream().anyMatch(this::varies);
      varies.put(term, known);
    }
    return known;
  }
}
