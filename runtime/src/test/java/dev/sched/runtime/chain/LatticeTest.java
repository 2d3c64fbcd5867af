package dev.sched.runtime.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.lattice.Axis;
import dev.sched.runtime.local.LocalOptimum;
import dev.sched.runtime.local.LocalSolver;
import dev.sched.runtime.solve.Control;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LatticeTest {
  private final Control control = Control.within(600);
  private final Random random = new Random(5);

  @Test
  void aTablesInterpolantLiesBelowItsSurface() {
    for (int seed = 0; seed < 36; seed++) {
      Decomposition parts = decompose(RandomChains.of(seed, 4, 1 + seed % 3));
      Site site =
          parts.sites.stream().filter(any -> !any.surfaces.isEmpty()).findFirst().orElseThrow();
      Mesh mesh = new Mesh(parts, 0, 0, control);
      double margin = Double.POSITIVE_INFINITY;
      for (int draw = 0; draw < 300; draw++) {
        margin = Math.min(margin, marginAtARandomPoint(mesh, site, draw % 2 == 0 ? 1 : -1));
      }
      assertThat(margin).as("seed %d", seed).isGreaterThan(-1e-12);
    }
  }

  @Test
  void neitherBoundNorNarrowingLosesAKnownSchedule() {
    int checked = 0;
    for (int seed = 0; seed < 150; seed++) {
      Problem problem =
          seed < 60 ? RandomChains.of(seed, 8, 1 + seed % 2) : RandomDynamics.of(seed, 8);
      double[] start = random.doubles(problem.variables().size(), 0, 2).toArray();
      Optional<LocalOptimum> found = new LocalSolver(problem).solve(start, control);
      if (found.isEmpty()) {
        continue;
      }
      checked++;
      Decomposition parts = decompose(problem);
      Mesh mesh = new Mesh(parts, 0, 0, control);
      Ranges ranges = Ranges.of(parts);
      double[] duals = parts.duals(found.get());
      List<Block> blocks = Block.cut(parts, mesh, ranges, duals, seed % 3 == 0 ? 3 : 8, 1e9);
      Pricer pricer = new Pricer(parts, mesh, blocks, control);
      Pricer.Priced priced = pricer.price(duals, ranges);
      double cutoff = found.get().objective() + 1e-6;
      assertThat(priced.bound()).as("seed %d", seed).isBetween(cutoff - 1e3, cutoff);
      pricer.narrow(priced, cutoff, ranges);
      assertThat(new Feasibility(parts.within(problem, ranges)).violation(found.get().point()))
          .as("seed %d", seed)
          .isLessThan(1e-7);
      Pricer finer = new Pricer(parts, new Mesh(parts, 1, 0, control), blocks, control);
      assertThat(finer.price(duals, ranges).bound()).as("seed %d", seed).isLessThan(cutoff);
    }
    assertThat(checked).isGreaterThan(135);
  }

  @Test
  void reducedDynamicsCostWhatTheTrueOnesDoWithinTheirError() {
    for (int seed = 0; seed < 60; seed++) {
      Problem problem = RandomDynamics.of(seed, 12);
      Plant plant = Plant.of(problem, seed % 2 == 0 ? 0.05 : 1e-5, control);
      Feasibility truth = new Feasibility(problem);
      Feasibility reduced = new Feasibility(plant.smooth());
      for (int draw = 0; draw < 20; draw++) {
        double[] x = random.doubles(12, -1, 3.5).map(u -> Math.max(0, Math.min(2.5, u))).toArray();
        assertThat(reduced.objective(x, 1e9))
            .as("seed %d", seed)
            .isCloseTo(truth.objective(x, 1e9), within(plant.memory().error()));
      }
      assertThat(plant.memory().error()).as("seed %d", seed).isLessThan(seed % 2 == 0 ? 1 : 1e-2);
    }
  }

  private double marginAtARandomPoint(Mesh mesh, Site site, int sign) {
    Axis[] axes = mesh.axes(site);
    int[] cell = new int[axes.length];
    double[] shares = random.doubles(axes.length).toArray();
    double[] x = new double[axes.length];
    for (int axis = 0; axis < axes.length; axis++) {
      double[] points = axes[axis].points;
      cell[axis] = random.nextInt(points.length - 1);
      x[axis] = points[cell[axis]] + shares[axis] * (points[cell[axis] + 1] - points[cell[axis]]);
    }
    double interpolant = 0;
    for (int corner = 0; corner < 1 << axes.length; corner++) {
      int place = 0;
      double weight = 1;
      for (int axis = 0; axis < axes.length; axis++) {
        int up = corner >> axis & 1;
        place = place * axes[axis].points.length + cell[axis] + up;
        weight *= up == 1 ? shares[axis] : 1 - shares[axis];
      }
      interpolant += weight * mesh.table(site, 0, sign).at(place);
    }
    return sign * site.surfaces.get(0).value(x) - interpolant;
  }

  private Decomposition decompose(Problem problem) {
    Plant plant = Plant.of(problem, 1e-4, control);
    return Decomposer.decompose(plant, Propagator.bounds(plant.sites().problem));
  }
}
