package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.relax.SwitchedMappingTerm.Use;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.structure.Pressure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the mappings that count only while a condition holds, and makes their terms. */
final class SwitchedMappings {
  private static final double MOST_PROBING_WORK = 3e8;

  private final Graph graph;
  private final Map<Output, List<Use>> uses = new LinkedHashMap<>();

  private record Output(RelaxableMapping mapping, int index) {}

  private SwitchedMappings(Propagator propagator, Box root) {
    graph = propagator.problem().graph();
    for (int node = 0; node < graph.size(); node++) {
      for (int side = 0; side < 2; side++) {
        if (graph.op(node) == Op.SELECT) {
          add(node, graph.operand(node, 0), 1 - side, graph.operand(node, 1 + side));
        } else if (graph.op(node) == Op.PRODUCT) {
          int factor = graph.operand(node, side);
          if (propagator.incidence().isWhole(factor)
              && root.lower(factor) == 0
              && root.upper(factor) == 1) {
            add(node, factor, 1, graph.operand(node, 1 - side));
          }
        }
      }
    }
  }

  static List<Term> terms(Propagator propagator, Box root, Pressure pressure, Control control) {
    SwitchedMappings found = new SwitchedMappings(propagator, root);
    List<Term> terms = new ArrayList<>();
    found.uses.forEach(
        (output, uses) -> {
          if ((double) uses.size() * root.size() > MOST_PROBING_WORK) {
            return;
          }
          MappingRelaxation shared = found.relaxation(output, uses, root, control);
          for (Use use : uses) {
            Box inUse = root.copy();
            Box notInUse = root.copy();
            if (!control.shouldStop()
                && root.width(use.condition()) > 0
                && assume(propagator, inUse, use.condition(), use.value())
                && assume(propagator, notInUse, use.condition(), 1 - use.value())) {
              terms.add(
                  new SwitchedMappingTerm(found.graph, use, shared, pressure, inUse, notInUse));
            }
          }
        });
    return terms;
  }

  private static boolean assume(Propagator propagator, Box box, int condition, int value) {
    box.set(condition, value, value);
    return propagator.tightenAfter(box, Double.POSITIVE_INFINITY, condition);
  }

  private void add(int result, int condition, int value, int branch) {
    Affine form = graph.form(branch);
    if (form.size() == 1
        && graph.op(form.node(0)) == Op.MAPPING
        && graph.mapping(form.node(0)) instanceof RelaxableMapping mapping) {
      uses.computeIfAbsent(
              new Output(mapping, graph.output(form.node(0))), fresh -> new ArrayList<>())
          .add(new Use(result, condition, value, form));
    }
  }

  private MappingRelaxation relaxation(Output output, List<Use> steps, Box root, Control control) {
    double[] lower = new double[output.mapping.inputs()];
    double[] upper = new double[lower.length];
    for (int input = 0; input < lower.length; input++) {
      Interval range = Interval.EMPTY;
      for (Use use : steps) {
        range = range.hull(root.get(graph.operand(use.mapped(), input)));
      }
      lower[input] = range.lower();
      upper[input] = range.upper();
    }
    return output.mapping.relaxation(output.index, lower, upper, control);
  }
}
