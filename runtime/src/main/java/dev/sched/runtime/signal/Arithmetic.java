package dev.sched.runtime.signal;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.ProblemBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Entry-wise mathematics on signals, under a guard. The graph evaluates every node, so where the
 * guard is 0 a partial function is handed a harmless constant instead of its argument.
 */
public final class Arithmetic {
  private static final double ROUNDING = 1e-12;

  /** A zero that rounding has pushed this far below zero still has a root. */
  private static final double ROOT_TOLERANCE = 1e-9;

  private final Signals signals;
  private final ProblemBuilder builder;
  private final @Nullable Signal guard;

  public Arithmetic(Signals signals) {
    this(signals, null);
  }

  private Arithmetic(Signals signals, @Nullable Signal guard) {
    this.signals = signals;
    this.builder = signals.builder();
    this.guard = guard;
  }

  /** Arithmetic for what is evaluated only where the condition holds as well. */
  public Arithmetic where(Signal condition) {
    return new Arithmetic(signals, guard == null ? condition : and(guard, condition));
  }

  public Signal add(Signal... terms) {
    if (terms.length == 2) {
      return signals.zip(terms[0], terms[1], Affine::plus);
    }
    return signals.combine(
        List.of(terms),
        row -> {
          Affine.Sum sum = new Affine.Sum();
          row.forEach(sum::add);
          return sum.build();
        });
  }

  public Signal subtract(Signal a, Signal b) {
    return signals.zip(a, b, Affine::minus);
  }

  public Signal negate(Signal x) {
    return signals.map(x, entry -> entry.times(-1));
  }

  public Signal multiply(Signal a, Signal b) {
    return signals.zip(a, b, builder::product);
  }

  public Signal divide(Signal a, Signal b) {
    return partial(b, a, 1, divisor -> divisor != 0, (divisor, x) -> builder.quotient(x, divisor));
  }

  public Signal power(Signal base, Signal exponent) {
    return signals.combineEntries(
        List.of(base, exponent, guardOrOne()),
        (row, skipped) -> {
          Affine x = row.get(0);
          Affine y = row.get(1);
          double fixed = y.constant();
          if (y.isConstant() && fixed >= 0 && fixed == Math.rint(fixed)) {
            return builder.power(x, fixed);
          }
          if (x.isConstant()
              && x.constant() < 0
              && x.constant() > -ROOT_TOLERANCE
              && fixed != Math.rint(fixed)) {
            x = Affine.ZERO;
          }
          if (skipped && x.isConstant() && !Double.isFinite(Math.pow(x.constant(), fixed))) {
            return Affine.ZERO;
          }
          DoublePredicate defined =
              at -> y.isConstant() ? Double.isFinite(Math.pow(at, fixed)) : at > 0;
          Affine safe = guarded(row.get(2), x, 1, defined);
          return y.isConstant()
              ? builder.power(safe, fixed)
              : builder.apply(Function.EXP, builder.product(y, builder.apply(Function.LOG, safe)));
        });
  }

  public Signal sqrt(Signal x) {
    return power(x, signals.constant(0.5));
  }

  public Signal apply(Function function, Signal x) {
    return function == Function.LOG
        ? partial(x, 1, at -> at > 0, entry -> builder.apply(function, entry))
        : signals.map(x, entry -> builder.apply(function, entry));
  }

  public Signal apply(Curve curve, Signal x) {
    return partial(
        x,
        curve.lower(),
        at -> at >= curve.lower() && at <= curve.upper(),
        entry -> builder.apply(curve, entry));
  }

  /** The signal, required to lie in the range wherever it is evaluated. */
  public Signal confine(Signal x, double lower, double upper) {
    return partial(
        x,
        lower,
        at -> at >= lower && at <= upper,
        entry -> {
          builder.require(entry, lower, upper);
          return entry;
        });
  }

  public Signal abs(Signal x) {
    return signals.map(x, builder::abs);
  }

  public Signal relu(Signal x) {
    return max(x, signals.constant(0));
  }

  public Signal max(Signal... rivals) {
    return signals.combine(List.of(rivals), builder::max);
  }

  public Signal min(Signal... rivals) {
    return signals.combine(List.of(rivals), builder::min);
  }

  public Signal and(Signal a, Signal b) {
    return signals.zip(a, b, this::both);
  }

  public Signal or(Signal a, Signal b) {
    return signals.zip(a, b, (x, y) -> x.plus(y).minus(both(x, y)));
  }

  public Signal not(Signal condition) {
    return signals.map(condition, Affine.ONE::minus);
  }

  /** Compares data; values that differ by rounding alone count as equal. */
  public Signal less(Signal a, Signal b) {
    return signals.zip(a, b, (x, y) -> truth(x.constant() < y.constant() && !close(x, y)));
  }

  public Signal lessOrEqual(Signal a, Signal b) {
    return not(less(b, a));
  }

  public Signal equal(Signal a, Signal b) {
    return signals.zip(a, b, (x, y) -> truth(close(x, y)));
  }

  public Signal select(Signal condition, Signal then, Signal otherwise) {
    return signals.combine(
        List.of(condition, then, otherwise),
        row -> builder.select(row.get(0), row.get(1), row.get(2)));
  }

  /** The arm whose condition holds, of conditions of which exactly one does. */
  public Signal match(List<Signal> conditions, List<Signal> arms) {
    List<Signal> operands = new ArrayList<>(conditions);
    operands.addAll(arms);
    return signals.combine(
        operands,
        row -> {
          Affine.Sum sum = new Affine.Sum();
          for (int arm = 0; arm < arms.size(); arm++) {
            sum.add(builder.select(row.get(arm), row.get(arms.size() + arm), Affine.ZERO));
          }
          return sum.build();
        });
  }

  private Signal partial(
      Signal x, double harmless, DoublePredicate defined, UnaryOperator<Affine> function) {
    return partial(x, x, harmless, defined, (safe, unused) -> function.apply(safe));
  }

  private Signal partial(
      Signal x,
      Signal other,
      double harmless,
      DoublePredicate defined,
      BinaryOperator<Affine> function) {
    return signals.combineEntries(
        List.of(x, other, guardOrOne()),
        (row, skipped) ->
            skipped && row.get(0).isConstant() && !defined.test(row.get(0).constant())
                ? Affine.ZERO
                : function.apply(guarded(row.get(2), row.get(0), harmless, defined), row.get(1)));
  }

  private Affine guarded(Affine active, Affine x, double harmless, DoublePredicate defined) {
    return x.isConstant() && defined.test(x.constant())
        ? x
        : builder.select(active, x, Affine.constant(harmless));
  }

  private Affine both(Affine x, Affine y) {
    return x.equals(y) ? x : builder.select(x, y, Affine.ZERO);
  }

  private Signal guardOrOne() {
    return guard == null ? signals.constant(1) : guard;
  }

  private static boolean close(Affine x, Affine y) {
    double distance = Math.abs(x.constant() - y.constant());
    return x.constant() == y.constant()
        || (Double.isFinite(distance)
            && distance <= ROUNDING * Math.max(Math.abs(x.constant()), Math.abs(y.constant())));
  }

  private static Affine truth(boolean holds) {
    return holds ? Affine.ONE : Affine.ZERO;
  }
}
