package dev.sched.compiler.lower;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Past;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.signal.Arithmetic;
import dev.sched.runtime.signal.Grid;
import dev.sched.runtime.signal.OverTime;
import dev.sched.runtime.signal.Signal;
import dev.sched.runtime.signal.Signals;
import dev.sched.runtime.signal.StateNetwork;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lowers terms to signals. A branch gets a lowering of its own, for those of its terms that could
 * be undefined where the branch is not taken.
 */
final class TermLowering {
  private final Lowering lowering;
  private final Model model;
  private final Signals signals;
  private final Arithmetic math;
  private final @Nullable TermLowering unguarded;
  private final Past past;
  private final Domains domains;
  private final NetworkLowering networks;
  private final IdentityHashMap<Term, Signal> lowered = new IdentityHashMap<>();

  TermLowering(Lowering lowering) {
    this.lowering = lowering;
    model = lowering.instance().model();
    signals = lowering.signals();
    math = new Arithmetic(signals);
    unguarded = null;
    past = new Past(model);
    domains = new Domains(model);
    networks = new NetworkLowering(lowering.instance(), signals);
  }

  private TermLowering(TermLowering outer, Signal condition) {
    lowering = outer.lowering;
    model = outer.model;
    signals = outer.signals;
    math = outer.math.where(condition);
    unguarded = outer.unguarded == null ? outer : outer.unguarded;
    past = outer.past;
    domains = outer.domains;
    networks = outer.networks;
  }

  TermLowering where(Signal condition) {
    return new TermLowering(this, condition);
  }

  List<Diagnostic> warnings() {
    return networks.warnings();
  }

  Signal lower(Term term) {
    if (unguarded != null && (!domains.isPartial(term) || unguarded.lowered.containsKey(term))) {
      return unguarded.lower(term);
    }
    Signal signal = lowered.get(term);
    if (signal == null) {
      signal = lowering.from(new Origin.Computed(term), () -> build(term));
      lowered.put(term, signal);
    }
    return signal;
  }

  private Signal build(Term term) {
    if (term instanceof Term.Constant constant) {
      return signals.constant(constant.value());
    } else if (term instanceof Term.Ref ref) {
      return unguarded != null && model.definition(ref.name()) instanceof Definition.Let let
          ? lower(let.value())
          : lowering.blocks().signal(ref.name());
    } else if (term instanceof Term.Calendar calendar) {
      return signals.data(signals.timeline().steps(), model.time().calendar(calendar.field()));
    } else if (term instanceof Term.Apply apply) {
      return apply(apply);
    } else if (term instanceof Term.If choice) {
      Signal condition = lower(choice.condition());
      return math.select(
          condition,
          branch(choice.then(), condition),
          branch(choice.otherwise(), math.not(condition)));
    } else if (term instanceof Term.Match match) {
      return match(match);
    } else if (term instanceof Term.InMode test) {
      StateNetwork network = lowering.blocks().network(test.modes());
      return test.entering() ? network.enters(test.mode()) : network.active().get(test.mode());
    } else if (term instanceof Term.Piecewise curve) {
      return math.apply(curve.curve(), lower(curve.argument()));
    } else if (term instanceof Term.Approximation curve) {
      return exact(curve);
    } else if (term instanceof Term.Network use) {
      return networks.lower(use, use.inputs().stream().map(this::lower).toList());
    } else if (term instanceof Term.Aggregate total) {
      return aggregate(total);
    } else if (term instanceof Term.Previous previous) {
      return new OverTime(signals).previous(lower(previous.operand()), before(previous.operand()));
    } else if (term instanceof Term.Rate rate) {
      return new OverTime(signals).rate(lower(rate.operand()), before(rate.operand()));
    }
    throw new IllegalStateException("not expanded before lowering: " + term.span().place());
  }

  private Signal branch(Term term, Signal condition) {
    return domains.isPartial(term) ? where(condition).lower(term) : lower(term);
  }

  private Signal match(Term.Match match) {
    List<Signal> active = lowering.blocks().network(match.modes()).active();
    List<Signal> arms = new ArrayList<>();
    for (int mode = 0; mode < active.size(); mode++) {
      arms.add(branch(match.arms().get(mode), active.get(mode)));
    }
    return math.match(active, arms);
  }

  private Signal exact(Term.Approximation curve) {
    Term argument = new Term.Argument(curve.span());
    TermLowering body = lowering.terms();
    body.lowered.put(argument, math.confine(lower(curve.argument()), curve.lower(), curve.upper()));
    return body.lower(Terms.exact(curve, argument));
  }

  private @Nullable Signal before(Term term) {
    return past.of(term).map(this::lower).orElse(null);
  }

  private Signal aggregate(Term.Aggregate total) {
    OverTime time = new OverTime(signals);
    Signal x = lower(total.operand());
    Grid windows =
        lowering.grid(
            total.window() == null ? Cadence.Plain.ONCE : new Cadence.Every(total.window()));
    return switch (total.kind()) {
      case INTEGRAL -> time.integral(x, windows);
      case MEAN -> time.mean(x, windows);
      case SUM -> time.sum(x, windows);
      case MAX -> time.max(x, windows);
      case MIN -> time.min(x, windows);
      case FIRST -> time.first(x, windows);
      case LAST -> time.last(x, windows);
    };
  }

  private Signal apply(Term.Apply apply) {
    Signal[] x = new Signal[apply.operands().size()];
    for (int index = 0; index < x.length; index++) {
      x[index] = lower(apply.operands().get(index));
    }
    return switch (apply.operator()) {
      case ADD -> math.add(x);
      case SUBTRACT -> math.subtract(x[0], x[1]);
      case MULTIPLY -> math.multiply(x[0], x[1]);
      case DIVIDE -> math.divide(x[0], x[1]);
      case POWER -> math.power(x[0], x[1]);
      case NEGATE -> math.negate(x[0]);
      case SQRT -> math.sqrt(x[0]);
      case EXP -> math.apply(Function.EXP, x[0]);
      case LOG -> math.apply(Function.LOG, x[0]);
      case TANH -> math.apply(Function.TANH, x[0]);
      case SIGMOID -> math.apply(Function.SIGMOID, x[0]);
      case SIN -> math.apply(Function.SIN, x[0]);
      case COS -> math.apply(Function.COS, x[0]);
      case RELU -> math.relu(x[0]);
      case ABS -> math.abs(x[0]);
      case MIN -> math.min(x);
      case MAX -> math.max(x);
      case AND -> math.and(x[0], x[1]);
      case OR -> math.or(x[0], x[1]);
      case NOT -> math.not(x[0]);
      case LESS -> math.less(x[0], x[1]);
      case LESS_OR_EQUAL -> math.lessOrEqual(x[0], x[1]);
      case EQUAL -> math.equal(x[0], x[1]);
    };
  }
}
