package dev.sched.compiler.simulate;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.replay.Clock;
import dev.sched.compiler.replay.Curves;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.replay.Trace;
import dev.sched.runtime.collocation.Radau;
import dev.sched.runtime.network.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;

/**
 * The values of terms at any moment, given the states. A term is computed from its operands where
 * it moves within a step; all else, such as data, decisions and stores, is held from a replay.
 */
final class Instant {
  private final Instance instance;
  private final Evaluation held;
  private final Influence moving;
  private final Map<String, Integer> states;
  private final IdentityHashMap<Term, Integer> slots = new IdentityHashMap<>();
  private final List<Input> inputs = new ArrayList<>();
  private final List<Input> polynomials = new ArrayList<>();
  private final List<Step> program = new ArrayList<>();
  private final int[] outputs;
  private final double[] registers;
  private int size;
  private boolean looksBack;

  private record Input(int slot, Trace trace) {}

  private record Step(int slot, int[] from, double[] operands, ToDoubleFunction<double[]> rule) {}

  /** The states are numbered from 0, and take the first registers. */
  Instant(Instance instance, Evaluation held, Map<String, Integer> states, List<Term> terms) {
    this.instance = instance;
    this.held = held;
    this.states = states;
    moving = new Influence(instance.model(), Instant::moves, term -> false, definition -> false);
    size = states.size();
    outputs = terms.stream().mapToInt(this::slot).toArray();
    registers = new double[size];
  }

  static boolean moves(Definition definition) {
    return definition instanceof Definition.State
        || (definition instanceof Definition.Variable variable
            && variable.cadence() == Cadence.Plain.POINTS);
  }

  /** Whether something that is held follows from the states, as a store that one fills does. */
  boolean looksBack() {
    return looksBack;
  }

  /** The steps' boundaries, and every other moment at which something that is held changes. */
  double[] changes() {
    TreeSet<Double> moments = new TreeSet<>();
    List<Clock> clocks = new ArrayList<>(List.of(held.clock(Cadence.Plain.STEP)));
    inputs.stream().map(input -> input.trace().clock()).distinct().forEach(clocks::add);
    for (Clock clock : clocks) {
      for (int entry = 0; entry < clock.size(); entry++) {
        moments.add(clock.start(entry));
        moments.add(clock.end(entry));
      }
    }
    return moments.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Takes what is held from a moment that lies between two changes. */
  void hold(double seconds) {
    inputs.forEach(input -> registers[input.slot()] = input.trace().at(seconds));
  }

  /** The terms' values at a moment of the given step; NaN where they are undefined. */
  double[] at(int step, double seconds, double[] state) {
    System.arraycopy(state, 0, registers, 0, states.size());
    for (Input input : polynomials) {
      registers[input.slot()] = interpolate(input.trace(), step, seconds);
    }
    for (Step each : program) {
      for (int operand = 0; operand < each.from().length; operand++) {
        each.operands()[operand] = registers[each.from()[operand]];
      }
      registers[each.slot()] = each.rule().applyAsDouble(each.operands());
    }
    double[] values = new double[outputs.length];
    Arrays.setAll(values, output -> registers[outputs[output]]);
    return values;
  }

  /** Collocation takes a value at points for the polynomial through a step's points. */
  private static double interpolate(Trace trace, int step, double seconds) {
    Radau scheme = Objects.requireNonNull(trace.clock().scheme());
    long[] ends = trace.clock().boundaries();
    double share = (seconds - (double) ends[step]) / (double) (ends[step + 1] - ends[step]);
    double sum = 0;
    for (int point = 0; point < scheme.points(); point++) {
      double term = trace.values()[step * scheme.points() + point];
      for (int other = 0; other < scheme.points(); other++) {
        if (other != point) {
          term *= (share - scheme.node(other)) / (scheme.node(point) - scheme.node(other));
        }
      }
      sum += term;
    }
    return sum;
  }

  private int slot(Term term) {
    Integer known = slots.get(term);
    if (known == null) {
      known = moving.reaches(term) ? compile(term) : input(inputs, term);
      slots.put(term, known);
    }
    return known;
  }

  private int compile(Term term) {
    List<Term> operands = new ArrayList<>(Terms.operands(term));
    if (term instanceof Term.Ref ref) {
      Definition definition = instance.model().definition(ref.name());
      if (definition instanceof Definition.Let let) {
        return slot(let.value());
      } else if (moves(definition)) {
        Integer state = states.get(ref.name());
        return state != null ? state : input(polynomials, term);
      }
    } else if (term instanceof Term.Apply apply) {
      return step(operands, x -> apply.operator().apply(x));
    } else if (term instanceof Term.If) {
      return step(operands, x -> Double.isNaN(x[0]) ? x[0] : x[0] > 0.5 ? x[1] : x[2]);
    } else if (term instanceof Term.Match match) {
      operands.add(new Term.Ref(match.modes(), term.span()));
      return step(operands, x -> x[(int) x[x.length - 1]]);
    } else if (term instanceof Term.Piecewise curve) {
      // Between a schedule's points a state may pass the curve's end; the replay reports that.
      double lower = curve.curve().lower();
      double upper = curve.curve().upper();
      return step(operands, x -> Curves.interpolate(curve.curve(), clamp(x[0], lower, upper)));
    } else if (term instanceof Term.Approximation curve) {
      return slot(Terms.exact(curve, curve.argument()));
    } else if (term instanceof Term.Network use) {
      Network network = instance.network(use.source());
      return step(operands, x -> network.values(x)[use.output()]);
    }
    looksBack = true;
    return input(inputs, term);
  }

  private static double clamp(double x, double lower, double upper) {
    return Math.min(Math.max(x, lower), upper);
  }

  private int step(List<Term> operands, ToDoubleFunction<double[]> rule) {
    int[] from = operands.stream().mapToInt(this::slot).toArray();
    program.add(new Step(size, from, new double[from.length], rule));
    return size++;
  }

  private int input(List<Input> kind, Term term) {
    kind.add(new Input(size, held.of(term)));
    return size++;
  }
}
