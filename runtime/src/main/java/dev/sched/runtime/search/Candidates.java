package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Bases;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.relax.Blame;
import dev.sched.runtime.relax.Term;
import dev.sched.runtime.search.Bounder.Bounding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lists the splits that would mend a relaxation's point. */
final class Candidates {
  private static final double SLIVER = 1e-3;

  private static final double WHOLE = 1e-7;

  /** An open end is not pursued beyond this. */
  private static final double FARTHEST = 1e10;

  /** Where there are more inner arguments than this per variable, only variables are split. */
  private static final int MOST_INNER_PER_VARIABLE = 4;

  private final Context context;
  private final Graph graph;
  private final Bases bases;
  private final BitSet splittable = new BitSet();

  /** The variables on which some nonlinear term depends. */
  private final BitSet nonlinear = new BitSet();

  Candidates(Context context) {
    this.context = context;
    graph = context.problem().graph();
    bases = context.formulation().propagator().bases();
    for (Term term : context.relaxation().terms()) {
      Arrays.stream(term.arguments()).forEach(node -> nonlinear.set(bases.of(node)));
    }
    List<Variable> variables = context.problem().variables();
    long inner = nonlinear.stream().filter(node -> graph.op(node) != Op.VARIABLE).count();
    if (inner <= (long) MOST_INNER_PER_VARIABLE * variables.size()) {
      splittable.or(nonlinear);
    }
    for (int node = graph.size() - 1; node >= 0; node--) {
      for (int position = 0; nonlinear.get(node) && position < graph.arity(node); position++) {
        nonlinear.set(graph.operand(node, position));
      }
      if (graph.op(node) == Op.VARIABLE || context.relaxation().isCondition(node)) {
        splittable.set(node);
      }
    }
  }

  boolean isNonlinear(Variable variable) {
    return nonlinear.get(variable.node());
  }

  List<Split> fractional(Box box, double[] values) {
    List<Split> splits = new ArrayList<>();
    for (Variable variable : context.problem().variables()) {
      double value = box.get(variable.node()).clamp(values[variable.node()]);
      if (variable.kind() == Variable.Kind.INTEGER
          && Math.abs(value - Math.rint(value)) > WHOLE
          && Math.abs(value) < FARTHEST) {
        splits.add(new Split(variable.node(), Math.floor(value), Math.ceil(value), value, true, 0));
      }
    }
    return splits;
  }

  List<Split> spatial(Box box, Bounder bounder, Bounding bounding) {
    double[] values = bounding.values();
    List<Term> terms = context.relaxation().terms();
    double unpriced = context.incumbent().shortfall(bounding.bound()) / (terms.size() + 3);
    Blame blame =
        new Blame(
            context.root(), box, context.relaxation().pressure(), bounding.prices(), unpriced);
    bounder.blame(box, bounding, blame);
    List<Split> splits = new ArrayList<>();
    for (int node = graph.size() - 1; node >= 0; node--) {
      double charge = blame.charged(node);
      if (charge > 0) {
        boolean direct = splittable.get(node) || !Double.isNaN(blame.hint(node));
        Split split = direct ? split(box, node, values[node], blame.hint(node), charge) : null;
        if (split != null) {
          splits.add(split);
        }
        passDown(box, node, charge, blame);
      }
    }
    return splits;
  }

  /**
   * The splits without the slivers among them. Pseudocosts favour a sliver, whose children often
   * vanish, over a wide range that must be split several times before the bound moves.
   */
  List<Split> withoutSlivers(Box box, List<Split> splits) {
    Blame blame = new Blame(context.root(), box, context.relaxation().pressure(), new double[0], 0);
    double widest =
        splits.stream().mapToDouble(split -> blame.openness(split.node())).max().orElse(0);
    return splits.stream()
        .filter(split -> split.fractional() || blame.openness(split.node()) >= SLIVER * widest)
        .toList();
  }

  private void passDown(Box box, int node, double charge, Blame blame) {
    if (bases.of(node) != node) {
      blame.charge(bases.of(node), charge);
      return;
    }
    int[] operands =
        IntStream.range(0, graph.arity(node)).map(i -> graph.operand(node, i)).toArray();
    double total = 0;
    for (int i = 0; graph.op(node) == Op.AFFINE && i < operands.length; i++) {
      total += Math.abs(graph.coefficient(node, i)) * box.width(operands[i]);
    }
    if (total > 0 && Double.isFinite(total)) {
      for (int i = 0; i < operands.length; i++) {
        double reach = Math.abs(graph.coefficient(node, i)) * box.width(operands[i]);
        blame.charge(operands[i], charge * reach / total);
      }
    } else {
      blame.share(charge, operands);
    }
  }

  /** Where the relaxation gives no advice: the most open variable that is not merely linear. */
  @Nullable Split widest(Box box) {
    Blame blame = new Blame(context.root(), box, context.relaxation().pressure(), new double[0], 0);
    Split best = null;
    double bestOpenness = 0;
    for (Variable variable : context.problem().variables()) {
      int node = variable.node();
      double openness = blame.openness(node);
      if ((variable.isWhole() || nonlinear.get(node)) && openness > bestOpenness) {
        Split split = split(box, node, box.get(node).middle(), Double.NaN, 0);
        best = split == null ? best : split;
        bestOpenness = split == null ? bestOpenness : openness;
      }
    }
    return best;
  }

  private @Nullable Split split(Box box, int node, double value, double hint, double error) {
    Interval range = box.get(node);
    boolean whole = context.relaxation().isWhole(node);
    double at = Double.isNaN(hint) ? position(range, range.clamp(value), whole) : hint;
    if (context.relaxation().isCondition(node)) {
      return range.contains(0.5) ? new Split(node, 0, 1, value, false, error) : null;
    }
    if (range.width() <= 1e-15 + 1e-11 * Math.abs(at)
        || !(Math.abs(at) < FARTHEST || range.isBounded())) {
      return null;
    }
    double below = whole ? Math.min(Math.floor(at), range.upper() - 1) : at;
    return new Split(node, below, whole ? below + 1 : below, value, false, error);
  }

  /** Near the relaxation's value, but never so near an end that one child stays as it was. */
  private static double position(Interval range, double value, boolean whole) {
    if (range.isBounded()) {
      if (whole) {
        return value + (value < range.middle() ? 0.25 : -0.25);
      }
      return range.clamp(0.7 * value + 0.3 * range.middle());
    }
    if (range.contains(-1) && range.contains(1)) {
      return 0;
    }
    double end = Double.isFinite(range.lower()) ? range.lower() : range.upper();
    double step = Math.max(9 * Math.abs(end) + 2, Math.min(1e4, 2 * Math.abs(value - end)));
    return Double.isFinite(range.lower()) ? end + step : end - step;
  }
}
