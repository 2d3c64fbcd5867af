package dev.sched.runtime.explain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.milp.MilpSolver;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds conflicts and relaxations of small random integer programs against enumeration. */
class ConflictSearchTest {
  private static final int VARIABLES = 6;

  private static Solving solving(Solver solver) {
    return new Solving(solver, Settings.ofGap(0), Control.within(1e6));
  }

  /** Six rules of two rows each, some guarded, over six binaries. */
  private static Limits random(int seed) {
    Random random = new Random(seed);
    ProblemBuilder builder = new ProblemBuilder();
    List<Affine> x = new ArrayList<>();
    for (int stage = 0; stage < VARIABLES; stage++) {
      builder.stage(stage);
      x.add(builder.variable(0, 1, Variable.Kind.INTEGER));
    }
    List<Limit> limits = new ArrayList<>();
    for (int row = 0; row < 12; row++) {
      int last = 2 + random.nextInt(VARIABLES - 2);
      Affine form = Affine.ZERO;
      for (int back = 0; back < 3; back++) {
        form =
            form.plus(
                x.get(last - back)
                    .times((random.nextBoolean() ? 1 : -1) * (1 + random.nextInt(3))));
      }
      builder.stage(last);
      Affine guard = row % 3 == 0 ? x.get(random.nextInt(VARIABLES)) : Affine.ONE;
      builder.requireWhen(guard, form, Double.NEGATIVE_INFINITY, random.nextInt(4) - 1);
      limits.add(new Limit(row / 2, Limit.Kind.ROW_UPPER, row));
    }
    return new Limits(builder.minimize(Affine.ZERO), limits);
  }

  /** The least worst miss of one rule, over the points that meet the other limits. */
  private static double leastMiss(Limits limits, List<Limit> kept, int softRule) {
    double least = Double.POSITIVE_INFINITY;
    for (int code = 0; code < 1 << VARIABLES; code++) {
      int bits = code;
      double[] point = IntStream.range(0, VARIABLES).mapToDouble(at -> bits >> at & 1).toArray();
      double worst = 0;
      for (Limit limit : kept) {
        double miss = limits.guard(limit).value(point) * limits.excess(limit).value(point);
        worst =
            Math.max(worst, miss > 0 && limit.rule() != softRule ? Double.POSITIVE_INFINITY : miss);
      }
      least = Math.min(least, worst);
    }
    return least;
  }

  private static List<Limits> infeasibleProblems() {
    return IntStream.range(0, 200)
        .mapToObj(ConflictSearchTest::random)
        .filter(limits -> leastMiss(limits, limits.all(), -1) > 0)
        .limit(40)
        .toList();
  }

  @Test
  void conflictsAreInfeasibleAndMinimalAndRelaxationsLeast() {
    Solving solving = solving(new MilpSolver());
    assertThat(infeasibleProblems()).hasSize(40);
    for (Limits limits : infeasibleProblems()) {
      Conflict conflict = ConflictSearch.find(limits, limits.all(), solving);

      assertThat(leastMiss(limits, conflict.limits(), -1)).isInfinite();
      assertThat(leastMiss(limits, ConflictSearch.shorten(limits, conflict.limits(), solving), -1))
          .isInfinite();
      assertThat(conflict.minimal()).isTrue();
      for (int rule : conflict.rules()) {
        assertThat(leastMiss(limits, conflict.limits(), rule)).isFinite();
        double least = leastMiss(limits, limits.all(), rule);
        Optional<Relaxation> found =
            RelaxationSearch.find(limits, limits.all(), Set.of(rule), solving);
        assertThat(found.map(Relaxation::worst).orElse(Double.POSITIVE_INFINITY))
            .isCloseTo(least, within(1e-6));
      }
    }
  }

  @Test
  void aSearchStoppedAtAnyMomentLeavesATrueConflictAndNoFalseClaim() {
    int unfinished = 0;
    int patience = 0;
    for (Limits limits : infeasibleProblems()) {
      AtomicInteger polls = new AtomicInteger(patience += 3);
      Control control = new Control(1e6, () -> polls.decrementAndGet() < 0, progress -> {});
      Conflict conflict =
          ConflictSearch.find(
              limits, limits.all(), new Solving(new MilpSolver(), Settings.ofGap(0), control));

      assertThat(leastMiss(limits, conflict.limits(), -1)).isInfinite();
      for (int rule : conflict.minimal() ? conflict.rules() : List.<Integer>of()) {
        assertThat(leastMiss(limits, conflict.limits(), rule)).isFinite();
      }
      unfinished += conflict.minimal() ? 0 : 1;
    }
    assertThat(unfinished).isPositive();
  }
}
