package dev.sched.runtime.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Problem;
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
    for (int seed = 0; seed < 60; seed++) {
      Problem problem = RandomChains.of(seed, 8, 1 + seed % 2);
      double[] start = random.doubles(problem.variables().size(), 0, 2).toArray();
      Optional<LocalOptimum> found = new LocalSolver(problem).solve(start, control);
      if (found.isEmpty()) {
        continue;
      }
      checked++;
      Decomposition parts = decompose(problem);
      Mesh mesh = new Mesh(parts, 0, 0, control);
      Ranges ranges = Ranges.of(parts);
      double[] duals = parts.duals(found.get().multipliers());
      List<Block> blocks = Block.cut(parts, mesh, ranges, duals, seed % 3 == 0 ? 3 : 8, 1e9);
      Pricer pricer = new Pricer(parts, mesh, blocks, control);
      Pricer.Priced priced = pricer.price(duals, ranges);
      double cutoff = found.get().objective() + 1e-6;
      assertThat(priced.bound()).as("seed %d", seed).isBetween(cutoff - 1e3, cutoff);
      pricer.narrow(priced, cutoff, ranges);
      assertThat(new Feasibility(parts.within(ranges)).violation(found.get().point()))
          .as("seed %d", seed)
          .isLessThan(1e-7);
    }
    assertThat(checked).isGreaterThan(50);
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

  private static Decomposition decompose(Problem problem) {
    return Decomposition.of(problem, new Sites(problem), Propagator.bounds(problem));
  }
}
