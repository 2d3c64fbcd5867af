package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Bases;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Incidence;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.interval.Interval;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The nonlinear functions of one base.
 *
 * @param members all of them, in rising order
 * @param outputs those that the rest of the problem uses
 */
public record CurveGroup(int base, List<Integer> members, List<Integer> outputs) {
  public static List<CurveGroup> all(Propagator propagator) {
    Graph graph = propagator.problem().graph();
    Bases bases = propagator.bases();
    Incidence incidence = propagator.incidence();
    Map<Integer, CurveGroup> groups = new TreeMap<>();
    for (int node = 0; node < graph.size(); node++) {
      if (bases.isCurve(node)) {
        CurveGroup group =
            groups.computeIfAbsent(
                bases.of(node), base -> new CurveGroup(base, new ArrayList<>(), new ArrayList<>()));
        group.members.add(node);
        boolean used = false;
        for (int position = 0; position < incidence.users(node) && !used; position++) {
          int user = incidence.user(node, position);
          used = user >= graph.size() || !bases.isCurve(user) || bases.of(user) != group.base;
        }
        if (used) {
          group.outputs.add(node);
        }
      }
    }
    return List.copyOf(groups.values());
  }

  /** The base, then the outputs. */
  public int[] coordinates() {
    int[] nodes = new int[1 + outputs.size()];
    nodes[0] = base;
    for (int i = 0; i < outputs.size(); i++) {
      nodes[i + 1] = outputs.get(i);
    }
    return nodes;
  }

  /** The binaries that narrow the base, as guards on its bounds or in a row with it alone. */
  public List<Switch> switches(Propagator propagator, Box box) {
    Problem problem = propagator.problem();
    Incidence incidence = propagator.incidence();
    Map<Integer, Switch> found = new LinkedHashMap<>();
    for (int position = 0; position < incidence.users(base); position++) {
      int row = incidence.user(base, position) - problem.graph().size();
      if (row < 0 || row >= problem.constraints().size()) {
        continue;
      }
      Constraint constraint = problem.constraints().get(row);
      Affine form = constraint.form();
      Interval sides = new Interval(constraint.lower(), constraint.upper());
      int own = form.size() > 0 && form.node(0) == base ? 0 : 1;
      if (constraint.guard().isNode() && form.size() == 1 && own == 0) {
        Interval on = sides.over(Interval.of(form.coefficient(0)));
        add(new Switch(constraint.guard().node(0), on, Interval.ENTIRE), found);
      } else if (!constraint.isGuarded() && form.size() == 2) {
        int other = form.node(1 - own);
        boolean binary = incidence.isWhole(other) && box.get(other).equals(Interval.UNIT);
        if (binary && problem.graph().op(other) == Op.VARIABLE) {
          Interval weight = Interval.of(form.coefficient(own));
          Interval on = sides.plus(-form.coefficient(1 - own)).over(weight);
          add(new Switch(other, on, sides.over(weight)), found);
        }
      }
    }
    found.remove(base);
    return List.copyOf(found.values());
  }

  private static void add(Switch found, Map<Integer, Switch> switches) {
    switches.merge(
        found.binary(),
        new Switch(found.binary(), widened(found.on()), widened(found.off())),
        (a, b) -> new Switch(a.binary(), a.on().intersect(b.on()), a.off().intersect(b.off())));
  }

  /** By the rounding of the data, so that bounds which are meant to meet do. */
  private static Interval widened(Interval range) {
    return range.times(new Interval(1 - 1e-12, 1 + 1e-12));
  }
}
