package dev.sched.runtime.relax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.bounds.RandomModels;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.structure.Identities;
import dev.sched.runtime.structure.NormalForm;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RelaxationTest {
  @Test
  void noRowOrCutLosesAFeasiblePoint() {
    int checked = 0;
    for (int seed = 0; seed < Integer.getInteger("models", 400); seed++) {
      Random random = new Random(seed);
      Problem original = RandomModels.problem(random);
      Box first = Propagator.bounds(original);
      Problem normal = first == null ? null : NormalForm.of(new Propagator(original), first);
      Box second = normal == null ? null : Propagator.bounds(normal);
      Problem problem = second == null ? null : Identities.added(normal, second);
      Box box = problem == null ? null : Propagator.bounds(problem);
      List<Row> rows = box == null ? null : rows(problem, box, random);
      for (int trial = 0; trial < 40; trial++) {
        double[] point = RandomModels.point(random, original);
        if (RandomModels.isFeasible(original, RandomModels.values(original, point), 0)) {
          assertThat(rows).as("seed %d", seed).isNotNull();
          double[] values = RandomModels.values(problem, point);
          double worst = rows.stream().mapToDouble(row -> row.violation(values)).max().orElse(0);
          assertThat(worst).as("seed %d", seed).isLessThan(1e-10);
          checked += rows.size();
        }
      }
    }
    assertThat(checked).isGreaterThan(50_000);
  }

  private static List<Row> rows(Problem problem, Box box, Random random) {
    Relaxation relaxation = new Relaxation(new Propagator(problem), box, Control.within(1e6));
    List<Row> rows = new ArrayList<>(relaxation.rows());
    for (int round = 0; round < 5; round++) {
      double[] point = new double[box.size()];
      for (int node = 0; node < point.length; node++) {
        double share = Math.max(0, Math.min(1, 1.4 * random.nextDouble() - 0.2));
        boolean bounded = box.get(node).isBounded();
        point[node] = box.get(node).clamp(bounded ? box.lower(node) + share * box.width(node) : 0);
      }
      Cuts cuts = new Cuts(box, relaxation.pressure(), round == 0 ? null : point, 1e-7);
      for (Term term : relaxation.terms()) {
        if (round == 0) {
          term.outline(box, cuts);
        } else {
          term.separate(box, point, cuts);
        }
      }
      cuts.found().forEach(cut -> rows.add(cut.row()));
    }
    return rows;
  }
}
