package dev.sched.runtime.milp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import org.junit.jupiter.api.Test;

class ReformulationTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final Curve CONVEX = new Curve(new double[] {1, 2, 4}, new double[] {3, 4, 10});

  private final ProblemBuilder builder = new ProblemBuilder();

  private int binaries(Affine objective) {
    return Reformulation.of(builder.minimize(objective)).program().integerColumns().length;
  }

  private static LpSolution relaxation(Reformulation form) {
    try (LpSession session = Backends.of(Settings.Backend.HIGHS).open(form.program())) {
      return session.solve(Control.within(600));
    }
  }

  @Test
  void onlyANegativePriceCostsABinary() {
    Affine.Sum cost = new Affine.Sum();
    for (double price : new double[] {10, -10, 5}) {
      cost.add(price, builder.apply(CONVEX, builder.variable(1, 4)));
      cost.add(price, builder.abs(builder.variable(-1, 1)));
    }
    assertThat(binaries(cost.build())).isEqualTo(2);
  }

  @Test
  void aBoundOnAMonotoneCurveIsInverted() {
    Affine x = builder.variable(0, 9);
    builder.require(builder.apply(CONVEX, x), 3.5, 7);
    LinearProgram program = Reformulation.of(builder.minimize(x)).program();
    assertThat(program.rows()).isZero();
    assertThat(program.lowers()).containsExactly(1.5);
    assertThat(program.uppers()).containsExactly(3);
  }

  @Test
  void curvesOfOneArgumentShareTheirBinaries() {
    Affine x = builder.variable(1, 4);
    Curve other = new Curve(new double[] {2, 4, 8}, new double[] {0, -1, 1});
    assertThat(binaries(builder.apply(CONVEX, x).plus(builder.apply(other, x.times(2))).times(-1)))
        .isEqualTo(1);
  }

  /** At its best point, 4 for a load of 2, a unit that runs a quarter of the time draws 1. */
  @Test
  void aSwitchedCurveRelaxesToItsPerspective() {
    Affine on = builder.variable(0, 1, Variable.Kind.INTEGER);
    Affine load = builder.variable(0, 4);
    Affine bought = builder.variable(-9, 9);
    builder.require(load.minus(on.times(4)), -INF, 0);
    builder.require(load.plus(bought), 0.5, 0.5);
    Affine draw =
        builder.select(
            on, builder.apply(CONVEX, builder.select(on, load, Affine.ONE)), Affine.ZERO);
    Problem problem = builder.minimize(draw.plus(builder.abs(bought).times(100)));
    assertThat(relaxation(Reformulation.of(problem)).objective()).isCloseTo(1, within(1e-9));
  }

  @Test
  void aStoreThatWholeUnitsFillRelaxesToWholeUnits() {
    Affine level = Affine.constant(1);
    Affine.Sum cost = new Affine.Sum();
    for (int step = 0; step < 6; step++) {
      builder.stage(step);
      Affine pumps = builder.variable(0, 2, Variable.Kind.INTEGER);
      level = builder.state(level.plus(pumps.times(1.3)).plus(-0.7));
      builder.require(level, 0, 4);
      cost.add(step == 5 ? 100 : 10 - step, pumps);
    }
    // A pump must have run by step 1 and a second by step 3; a third is due by step 5.

    assertThat(relaxation(Reformulation.of(builder.minimize(cost.build()))).objective())
        .isCloseTo(9 + 7 + 6, within(1e-9));
  }

  @Test
  void aFullBatteryBurnsNothingInTheRelaxation() {
    Affine level = Affine.constant(10);
    Affine.Sum cost = new Affine.Sum();
    for (int step = 0; step < 2; step++) {
      builder.stage(step);
      Affine filling = builder.variable(0, 1, Variable.Kind.INTEGER);
      Affine in = builder.variable(0, 10);
      Affine out = builder.variable(0, 10);
      builder.requireWhen(filling, out, 0, 0);
      builder.requireWhen(Affine.ONE.minus(filling), in, 0, 0);
      level = builder.state(level.plus(in.times(0.9)).minus(out.over(0.9)));
      builder.require(level, 0, 10);
      cost.add(step == 0 ? -50 : 0, in.minus(out));
    }
    assertThat(relaxation(Reformulation.of(builder.minimize(cost.build()))).objective())
        .isCloseTo(0, within(1e-9));
  }

  @Test
  void theFaithfulFormKeepsAConstraintsPrice() {
    Affine x = builder.variable(0, 10);
    builder.require(x.times(2), -INF, 6);
    Reformulation form = Reformulation.faithful(builder.minimize(x.times(-5)));
    assertThat(form.rowSource(0).constraint()).isZero();
    assertThat(relaxation(form).duals()).containsExactly(-2.5);
  }

  @Test
  void findsTheFirstNonlinearNode() {
    Affine x = builder.variable(0, 1);
    Affine count = builder.variable(0, 5, Variable.Kind.INTEGER);
    builder.product(count, builder.abs(x));
    builder.apply(Function.EXP, count);
    Affine square = builder.power(x, 2);
    assertThat(Linearity.firstNonlinearNode(builder.minimize(square))).isEqualTo(square.node(0));
  }
}
