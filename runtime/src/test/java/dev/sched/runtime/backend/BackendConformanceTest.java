package dev.sched.runtime.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.backend.highs.HighsLoader;
import dev.sched.runtime.lp.Basis;
import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.LpSolution.State;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.lp.Recession;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings.Backend;
import dev.sched.runtime.solve.Status;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BackendConformanceTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private static Control patient() {
    return Control.within(600);
  }

  private static Row row(double lower, double upper, double... dense) {
    return new Row(IntStream.range(0, dense.length).toArray(), dense, lower, upper);
  }

  /** Dantzig's textbook LP: the optimum is -36 at (2, 6). */
  private static LinearProgram textbook() {
    LinearProgram program = new LinearProgram();
    program.addColumn(-3, 0, 4);
    program.addColumn(-5, 0, 100);
    program.addRow(row(-INF, 12, 0, 2));
    program.addRow(row(-18, INF, -3, -2));
    return program;
  }

  @Test
  void highsLoads() {
    assertThat(HighsLoader.failure()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void givesValuesAndDuals(Backend backend) {
    try (LpSession session = Backends.of(backend).open(textbook())) {
      LpSolution solution = session.solve(patient());
      assertThat(solution.values()).containsExactly(new double[] {2, 6}, within(1e-9));
      assertThat(solution.duals()).containsExactly(new double[] {-1.5, 1}, within(1e-9));
      assertThat(session.safeBound(solution, patient())).isBetween(-36 - 1e-9, -36.0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void followsChanges(Backend backend) {
    try (LpSession session = Backends.of(backend).open(textbook())) {
      session.setBounds(0, 0, 1);
      assertThat(session.solve(patient()).reducedCosts()[0]).isCloseTo(-3, within(1e-9));
      int cut = session.addRow(row(-INF, 5, 1, 1));
      assertThat(session.solve(patient()).objective()).isCloseTo(-25, within(1e-9));
      session.setCoefficient(cut, 1, 2);
      assertThat(session.solve(patient()).objective()).isCloseTo(-13, within(1e-9));
      session.setRowBounds(cut, -INF, 7);
      session.setCost(0, 1);
      assertThat(session.solve(patient()).objective()).isCloseTo(-17.5, within(1e-9));
      int added = session.addColumn(1, 0, 2, new int[] {cut}, new double[] {-1});
      assertThat(session.solve(patient()).objective()).isCloseTo(-20.5, within(1e-9));
      session.deleteRows(new int[] {cut});
      session.deleteColumns(new int[] {added});
      session.setCosts(new double[] {-3, -5});
      session.setBounds(new double[] {0, 0}, new double[] {4, 100});
      session.setOffset(6);
      assertThat(session.solve(patient()).objective()).isCloseTo(-30, within(1e-9));
    }
  }

  @Test
  void aRestoredBasisNeedsNoIterations() {
    try (LpSession session = Backends.of(Backend.HIGHS).open(textbook())) {
      session.solve(patient());
      Basis basis = session.basis();
      session.setCosts(new double[] {1, 1});
      assertThat(session.solve(patient(), 0).state()).isEqualTo(State.LIMIT);
      assertThat(session.solve(patient()).objective()).isZero();
      session.setCosts(new double[] {-3, -5});
      session.setBasis(basis);
      assertThat(session.solve(patient(), 1).objective()).isCloseTo(-36, within(1e-9));
    }
  }

  @ParameterizedTest
  @EnumSource
  void randomProgramsComeWithProof(Backend backend) {
    IntStream.range(0, 150)
        .parallel()
        .forEach(
            seed -> {
              try (LpSession session = Backends.of(backend).open(random(seed, false))) {
                LpSolution solution = session.solve(patient());
                double bound = session.safeBound(solution, patient());
                assertThat(solution.state())
                    .as("seed " + seed)
                    .isIn(State.OPTIMAL, State.INFEASIBLE);
                assertThat(bound)
                    .as("seed " + seed)
                    .isGreaterThanOrEqualTo(solution.objective() - 1e-7);
                if (solution.isOptimal()) {
                  assertThat(session.program().violation(solution.values())).isLessThan(1e-7);
                }
              }
            });
  }

  @ParameterizedTest
  @EnumSource
  void integerProgramsAgreeWithEnumeration(Backend backend) {
    for (int seed = 0; seed < 60; seed++) {
      LinearProgram program = random(seed, true);
      double best = enumerate(program, new double[program.columns()], 0);
      MilpSolution solution = Backends.of(backend).solve(program, MilpRequest.ofGap(0), patient());
      assertThat(solution.status()).isEqualTo(best == INF ? Status.INFEASIBLE : Status.OPTIMAL);
      assertThat(solution.objective()).isCloseTo(best, within(1e-4));
      assertThat(solution.bound()).isCloseTo(best, within(1e-4));
    }
  }

  @ParameterizedTest
  @EnumSource
  void tellsUnboundedFromInfeasible(Backend backend) {
    LinearProgram program = new LinearProgram();
    program.addColumn(-1, 0, INF);
    program.addColumn(0, -INF, INF);
    program.setInteger(program.addColumn(0, 0, 5), true);
    program.addRow(row(0, 0, 1, -1, 1));
    LpBackend solver = Backends.of(backend);
    assertThat(solver.solve(program, MilpRequest.ofGap(0), patient()).status())
        .isEqualTo(Status.UNBOUNDED);
    assertThat(Recession.ray(solver, program, patient()))
        .containsExactly(new double[] {1, 1, 0}, within(1e-9));
    program.addRow(row(1, 1, 0, 0, 2));
    assertThat(solver.solve(program, MilpRequest.ofGap(0), patient()).status())
        .isEqualTo(Status.INFEASIBLE);
  }

  @ParameterizedTest
  @EnumSource
  void solvesProgramsWithoutRowsOrColumns(Backend backend) {
    LinearProgram program = new LinearProgram();
    program.setOffset(2);
    LpBackend solver = Backends.of(backend);
    assertThat(solver.solve(program, MilpRequest.ofGap(0), patient()).objective()).isEqualTo(2);
    LinearProgram box = program.copy();
    box.addColumn(1, -3, 4);
    assertThat(solver.solve(box, MilpRequest.ofGap(0), patient()).objective()).isEqualTo(-1);
    program.addRow(row(1, 1));
    assertThat(solver.solve(program, MilpRequest.ofGap(0), patient()).status())
        .isEqualTo(Status.INFEASIBLE);
  }

  @ParameterizedTest
  @EnumSource
  void aLimitKeepsTheStart(Backend backend) {
    LinearProgram program = marketSplit();
    double[] start = new double[program.columns()];
    for (int row = 0; row < program.rows(); row++) {
      start[60 + row] = program.row(row).lower();
    }
    AtomicInteger reports = new AtomicInteger();
    Control cancelling = new Control(1e6, () -> reports.get() > 1, p -> reports.incrementAndGet());
    for (Control control : new Control[] {Control.within(0), Control.within(0.2), cancelling}) {
      MilpSolution solution =
          Backends.of(backend).solve(program, MilpRequest.ofGap(0).withStart(start), control);
      assertThat(solution.status()).isEqualTo(Status.FEASIBLE);
      assertThat(solution.objective()).isLessThanOrEqualTo(program.objective(start));
      assertThat(program.violation(solution.point())).isLessThan(1e-6);
    }
  }

  @Test
  void wrongDualsStillGiveABound() {
    Random random = new Random(1);
    for (int trial = 0; trial < 1000; trial++) {
      double[] duals = {-1.5 + random.nextGaussian() * 1e-15, 1 + random.nextGaussian() * 1e-15};
      assertThat(DualBound.of(textbook(), duals)).isLessThanOrEqualTo(-36);
      assertThat(DualBound.provesInfeasible(textbook(), duals)).isFalse();
    }
  }

  /** Cornuejols and Dawande's market split, which no branch and bound finishes at this size. */
  private static LinearProgram marketSplit() {
    Random random = new Random(7);
    LinearProgram program = new LinearProgram();
    for (int column = 0; column < 60; column++) {
      program.setInteger(program.addColumn(0, 0, 1), true);
    }
    for (int number = 0; number < 7; number++) {
      Row row = row(1500, 1500, random.ints(60, 0, 100).asDoubleStream().toArray());
      program.addRow(row.withCoefficient(program.addColumn(1, 0, INF), 1));
    }
    return program;
  }

  private static LinearProgram random(int seed, boolean integer) {
    Random random = new Random(seed * 7919L);
    LinearProgram program = new LinearProgram();
    int columns = 2 + random.nextInt(integer ? 4 : 10);
    for (int column = 0; column < columns; column++) {
      int lower = random.nextInt(3) - 2;
      program.addColumn(100 * random.nextGaussian(), lower, lower + random.nextInt(5));
      program.setInteger(column, integer);
    }
    for (int count = 1 + random.nextInt(5); count > 0; count--) {
      double side = random.nextInt(7) - 3;
      int kind = random.nextInt(4);
      double[] dense = random.ints(columns, -4, 5).asDoubleStream().toArray();
      program.addRow(row(kind == 0 ? -INF : side, kind == 1 ? INF : side + 3 * (kind % 2), dense));
    }
    return program;
  }

  private static double enumerate(LinearProgram program, double[] point, int column) {
    if (column == point.length) {
      return program.violation(point) == 0 ? program.objective(point) : INF;
    }
    double best = INF;
    for (point[column] = program.lower(column);
        point[column] <= program.upper(column);
        point[column]++) {
      best = Math.min(best, enumerate(program, point, column + 1));
    }
    return best;
  }
}
