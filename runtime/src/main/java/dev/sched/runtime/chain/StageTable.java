package dev.sched.runtime.chain;

import dev.sched.runtime.lattice.Table;
import dev.sched.runtime.memory.Stage;
import java.util.Arrays;

/** A stage at the lattice points of one patch, and at the states of its grid. */
final class StageTable {
  final Stage stage;
  final StateGrid grid;
  final double[][] states;

  /** For each input and point: its value, and how far it strays below and above its interpolant. */
  final double[][] inputs;

  final double[][] below;
  final double[][] above;

  /** For each point, what the noise costs that rounding to the lattice adds to the inputs. */
  final double[] noise;

  /** For each of the next step's states and each point, what the inputs add to it. */
  final double[][] shifts;

  /** The stage's cost at each state and point, the point running fastest. */
  final double[] costs;

  private final Patch patch;

  StageTable(Patch patch, Stage stage, StateGrid grid, Mesh mesh) {
    this.patch = patch;
    this.stage = stage;
    this.grid = grid;
    int[] surfaces = patch.site.inputs;
    states = grid.points();
    inputs = new double[surfaces.length][patch.size];
    below = new double[surfaces.length][patch.size];
    above = new double[surfaces.length][patch.size];
    noise = new double[patch.size];
    int[] indices = new int[patch.axes.length];
    for (int input = 0; input < surfaces.length; input++) {
      Table floor = mesh.table(patch.site, surfaces[input], 1);
      Table ceiling = mesh.table(patch.site, surfaces[input], -1);
      for (int point = 0; point < patch.size; point++) {
        int place = patch.locate(point, indices);
        inputs[input][point] = floor.value(place);
        below[input][point] = floor.value(place) - floor.at(place);
        above[input][point] = ceiling.value(place) - ceiling.at(place);
        // Values that differ by at most the swing have a variance of at most swing^2 / 4.
        double swing = floor.swing(place);
        noise[point] += stage.curvatures[stage.states + input] * swing * swing / 8;
      }
    }
    shifts = new double[stage.next.length][patch.size];
    for (int state = 0; state < shifts.length; state++) {
      Stage.combine(stage.next[state], stage.states, inputs, shifts[state]);
    }
    costs = stage.costs(states, inputs);
  }

  boolean isFor(Patch other, StateGrid otherGrid) {
    return grid.hasRangesOf(otherGrid)
        && Arrays.equals(patch.first, other.first)
        && Arrays.equals(patch.count, other.count);
  }
}
