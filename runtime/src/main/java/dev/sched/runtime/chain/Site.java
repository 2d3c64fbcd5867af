package dev.sched.runtime.chain;

import dev.sched.runtime.lattice.Surface;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.memory.Stage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Up to three variables and the functions of them that the linear rows use. */
final class Site {
  /** The variables' nodes. */
  final int[] nodes;

  /** Sites of one family share a lattice. */
  final int family;

  /** The variables, then one value per surface, and with a stage, its states and its cost. */
  final List<Item> items = new ArrayList<>();

  final List<Surface> surfaces = new ArrayList<>();

  /** The step of linear dynamics that the site drives, if any. */
  @Nullable Stage stage;

  /** The surface of each of the stage's inputs. */
  int[] inputs = {};

  /** The rows that tie the stage's states to the site before. */
  int[] stateRows = {};

  /** Whether ramp limits or dynamics tie it to the site before. */
  boolean linked;

  /** The place of its first item among all. */
  int first;

  Site(int[] nodes, int family) {
    this.nodes = nodes;
    this.family = family;
    for (int variable = 0; variable < nodes.length; variable++) {
      items.add(new Item());
    }
  }

  int dimensions() {
    return nodes.length;
  }

  /** The place among all items of the stage's first state. */
  int firstState() {
    return first + nodes.length + surfaces.size();
  }

  /** The stage's arguments, among the values of the items from the offset on. */
  double[] arguments(double[] values, int offset) {
    double[] arguments = new double[stateRows.length + inputs.length];
    for (int argument = 0; argument < arguments.length; argument++) {
      arguments[argument] = values[first - offset + itemOf(argument)];
    }
    return arguments;
  }

  /** The stage's arguments in these states, and at these values of the variables. */
  double[] argumentsAt(double[] states, double[] x) {
    double[] arguments = Arrays.copyOf(states, states.length + inputs.length);
    for (int input = 0; input < inputs.length; input++) {
      arguments[states.length + input] = surfaces.get(inputs[input]).value(x);
    }
    return arguments;
  }

  int end() {
    return first + items.size();
  }

  Item variable(int node) {
    return items.get(dimension(node));
  }

  int dimension(int node) {
    int dimension = 0;
    while (nodes[dimension] != node) {
      dimension++;
    }
    return dimension;
  }

  Item valueOf(Surface surface) {
    if (!surfaces.contains(surface)) {
      surfaces.add(surface);
      items.add(new Item());
    }
    return items.get(nodes.length + surfaces.indexOf(surface));
  }

  void drive(Stage own, List<Surface> driving) {
    stage = own;
    inputs = new int[driving.size()];
    for (int input = 0; input < inputs.length; input++) {
      valueOf(driving.get(input));
      inputs[input] = surfaces.indexOf(driving.get(input));
    }
  }

  /** Once all surfaces are known, adds the stage's items, and the rows that define its states. */
  void addStageItems(Stage own, @Nullable Site before, LinearProgram program) {
    stateRows = new int[own.states];
    for (int state = 0; before != null && before.stage != null && state < own.states; state++) {
      double[] weights = before.stage.next[state];
      double constant = weights[weights.length - 1];
      stateRows[state] = program.addRow(new Row(new int[0], new double[0], constant, constant));
      add(1).enter(stateRows[state], 1);
      for (int argument = 0; argument < weights.length - 1; argument++) {
        before.items.get(before.itemOf(argument)).enter(stateRows[state], -weights[argument]);
      }
    }
    add(own.magnitude).cost = 1;
  }

  /** The place among this site's items of one of the stage's arguments. */
  int itemOf(int argument) {
    int states = stateRows.length;
    return nodes.length
        + (argument < states ? surfaces.size() + argument : inputs[argument - states]);
  }

  private Item add(double magnitude) {
    Item item = new Item();
    item.lower = -magnitude;
    item.upper = magnitude;
    items.add(item);
    return item;
  }
}
