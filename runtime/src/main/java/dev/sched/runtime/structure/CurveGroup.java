package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Bases;
import dev.sched.runtime.bounds.Incidence;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Graph;
import java.util.ArrayList;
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
}
