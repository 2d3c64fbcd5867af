package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Bases;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Expansion;
import dev.sched.runtime.bounds.Expansion.Expanded;
import dev.sched.runtime.bounds.Jet;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.interval.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A problem with the same feasible points and an objective that is nowhere higher, in which
 * functions of states have become curves and products of curves.
 *
 * <p>A state is z = a + d, with a the term of its strongest leaf and d in [l, u] its memory of the
 * others. If f'' <= M, then with s = (d - l) / (u - l),
 *
 * <pre>f(z) >= (1 - s) f(a + l) + s f(a + u) - M (d - l) (u - d) / 2.</pre>
 *
 * That is exact in a, and its error is of second order in the memory. It does not vanish by
 * branching, so that a minorant gives a first bound and a start, and seldom the last digits.
 */
public final class Minorant extends Rewriter {
  private static final double FADE = 1e-4;
  private static final int MOST_TERMS = 12;
  private static final int MOST_STATES = 30_000;

  /** The memory may span at most this share of a state's range. */
  private static final double MOST_MEMORY = 0.35;

  private static final int SPARE_BITS = 16;

  private final Bases bases;
  private final Box box;
  private final Affine objective;
  private final Affine.Sum sum = new Affine.Sum();

  /** For each strongest leaf, the curves that stand alone (-1), and that multiply another leaf. */
  private final Map<Integer, Map<Integer, Affine.Sum>> curves = new LinkedHashMap<>();

  private Minorant(Propagator propagator, Box box) {
    super(propagator.problem());
    this.box = box;
    bases = propagator.bases();
    objective = source.objective();
  }

  /** Null unless the objective holds functions of states, other than squares, of short memory. */
  public static @Nullable Problem of(Propagator propagator, Box box) {
    return new Minorant(propagator, box).build();
  }

  private @Nullable Problem build() {
    Expansion expansion = new Expansion(graph, bases, box, FADE, MOST_TERMS);
    Map<Integer, Affine.Sum> functions = new TreeMap<>();
    Affine.Sum rest = new Affine.Sum().add(objective.constant());
    int general = 0;
    for (int term = 0; term < objective.size(); term++) {
      int node = objective.node(term);
      int state = bases.of(node);
      if (bases.isCurve(node) && QuadraticPart.isNested(graph, bases, state)) {
        functions
            .computeIfAbsent(state, x -> new Affine.Sum())
            .addNode(objective.coefficient(term), node);
        general +=
            graph.op(node) == Op.POWER
                    && graph.exponent(node) == 2
                    && !bases.isCurve(graph.operand(node, 0))
                ? 0
                : 1;
      } else {
        rest.addNode(objective.coefficient(term), node);
      }
    }
    if (general < 2 || functions.size() > MOST_STATES) {
      return null;
    }
    Map<Integer, Expanded> states = new TreeMap<>();
    List<Affine> needed = new ArrayList<>(List.of(rest.build()));
    for (int node = 0; node < graph.size(); node++) {
      if (expansion.isState(node)) {
        expansion.visit(node);
        if (functions.containsKey(node)) {
          states.put(node, expansion.expanded(node));
          needed.add(expansion.expanded(node).form());
        }
        expansion.release(node);
      }
    }
    copy(needed);
    sum.add(translate(needed.get(0)));
    for (Map.Entry<Integer, Expanded> state : states.entrySet()) {
      Affine function = functions.getOrDefault(state.getKey(), new Affine.Sum()).build();
      if (!add(state.getKey(), function, state.getValue())) {
        return null;
      }
    }
    curves.values().forEach(byPartner -> byPartner.forEach(this::addCurve));
    return builder.minimize(sum.build());
  }

  private boolean add(int state, Affine function, Expanded z) {
    Affine form = z.form();
    int lead = 0;
    for (int term = 1; term < form.size(); term++) {
      lead = reach(form, term) > reach(form, lead) ? term : lead;
    }
    if (form.size() == 0) {
      return false;
    }
    Affine own = Affine.of(form.node(lead)).times(form.coefficient(lead));
    // Round numbers let the steps share their curves.
    double grain = Math.scalb(1.0, Math.getExponent(reach(form, lead)) - 16);
    double error = z.error() + grain;
    Affine memory =
        form.minus(own).plus(-form.constant()).plus(grain * Math.rint(form.constant() / grain));
    Interval exact = box.range(memory).plus(new Interval(-error, error));
    double step = 64 * grain;
    Interval d =
        new Interval(
            step * Math.floor(exact.lower() / step), step * Math.ceil(exact.upper() / step));
    Interval range = box.range(own).plus(d);
    if (!range.isBounded() || !(d.width() <= MOST_MEMORY * range.width()) || d.width() == 0) {
      return false;
    }
    Jet bends = Curvature.enclose(graph, state, function, range);
    double most = bends.curvature().upper();
    if (!bends.curvature().isBounded() || !bends.slope().isBounded()) {
      return false;
    }
    Affine low = at(state, function, translate(own).plus(d.lower()));
    Affine slope = at(state, function, translate(own).plus(d.upper())).minus(low).over(d.width());
    Map<Integer, Affine.Sum> byPartner =
        curves.computeIfAbsent(form.node(lead), x -> new TreeMap<>());
    byPartner
        .computeIfAbsent(-1, x -> new Affine.Sum())
        .add(low)
        .add(memory.constant() - d.lower(), slope);
    for (int term = 0; term < memory.size(); term++) {
      byPartner
          .computeIfAbsent(memory.node(term), x -> new Affine.Sum())
          .add(memory.coefficient(term), slope);
    }
    sum.add(most / 2, builder.power(translate(memory).plus(-d.middle()), 2));
    sum.add(-most / 8 * d.width() * d.width());
    sum.add(-error * bends.slope().magnitude() - 1e-7 * bends.value().magnitude());
    return true;
  }

  private double reach(Affine form, int term) {
    return Math.abs(form.coefficient(term)) * box.width(form.node(term));
  }

  private void addCurve(int partner, Affine.Sum terms) {
    Affine curve = terms.build();
    double scale = curve.isConstant() ? 1 : curve.coefficient(0);
    Affine.Sum shape = new Affine.Sum();
    for (int term = 0; term < curve.size(); term++) {
      shape.addNode(shortened(curve.coefficient(term) / scale, SPARE_BITS), curve.node(term));
    }
    Affine node = builder.state(shape.build());
    Affine factor = partner < 0 ? Affine.ONE : copyOf(partner);
    sum.add(scale, builder.product(node, factor)).add(curve.constant(), factor);
  }

  /** The function with another argument in place of its state. */
  private Affine at(int state, Affine function, Affine argument) {
    Map<Integer, Affine> known = new HashMap<>(Map.of(state, argument));
    Affine.Sum value = new Affine.Sum();
    for (int term = 0; term < function.size(); term++) {
      value.add(function.coefficient(term), at(function.node(term), known));
    }
    return value.build();
  }

  private Affine at(int node, Map<Integer, Affine> known) {
    Affine copy = known.get(node);
    if (copy == null) {
      List<Affine> operands = new ArrayList<>();
      for (int position = 0; position < graph.arity(node); position++) {
        operands.add(at(graph.operand(node, position), known));
      }
      copy = builder.redo(graph, node, operands);
      known.put(node, copy);
    }
    return copy;
  }
}
