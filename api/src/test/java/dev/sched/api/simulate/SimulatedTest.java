package dev.sched.api.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.Model;
import dev.sched.api.Models;
import dev.sched.api.solve.Solution;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.simulate.Simulation;
import dev.sched.data.SeriesAddress;
import dev.sched.runtime.solve.Control;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatedTest {
  private static final String HEAD = "time 2 h step 1 h\nvar u in [0, 9]\n";

  @TempDir Path folder;

  private Simulated simulate(String model, double first, double second) throws IOException {
    Path file = folder.resolve("plan.csv");
    Files.writeString(file, "time [h],u,other\n0," + first + ",7\n1," + second + ",7\n");
    return Simulated.of(
        Models.load(HEAD + model).model(),
        SeriesAddress.parse(file.toString()),
        Control.within(Double.POSITIVE_INFINITY));
  }

  private double objective(String model, double first, double second) throws IOException {
    return simulate(model, first, second).run().objective();
  }

  @Test
  void aLagFarShorterThanTheStepIsIntegratedExactly() throws IOException {
    // The integral of x is that of u, less tau times the change in x.
    String model = "state x initial 0\nder(x) = (u - x) / 0.002 h\nminimize integral(x)";
    assertThat(objective(model, 1, 3)).isCloseTo(4 - 0.002 * 3, within(1e-7));
  }

  @Test
  void logisticGrowthMeetsItsClosedForm() throws IOException {
    String model = "state x initial 0.1\nder(x) = u * x * (1 - x) / 1 h\nminimize last(x)";
    assertThat(objective(model, 1, 2)).isCloseTo(1 / (1 + 9 * Math.exp(-3)), within(1e-8));
    assertThat(Model.parse(HEAD + model).simulate(folder.resolve("plan.csv")).objective())
        .isCloseTo(1 / (1 + 9 * Math.exp(-3)), within(1e-8));
  }

  @Test
  void aKinkInAMeanIsFound() throws IOException {
    String model = "state x initial 0\nder(x) = u / 1 h\nminimize mean(max(x - 0.37, 0))";
    assertThat(objective(model, 1, 1)).isCloseTo(1.63 * 1.63 / 4, within(1e-7));
  }

  @Test
  void dataThatChangesWithinAStepIsFollowed() throws IOException {
    String model =
        "series s every 30 min = [1, 0, 0, 0]\nstate x initial 0\nder(x) = (s - u * x) / 1 h\n"
            + "minimize last(x)";
    assertThat(objective(model, 1, 1))
        .isCloseTo((1 - Math.exp(-0.5)) * Math.exp(-1.5), within(1e-8));
  }

  @Test
  void aPeakBetweenTheModelsOwnPointsBreaksItsLimit() throws IOException {
    // x = sin(pi t) is 0.47, 0.90 and 0 at the three Radau points.
    Simulated simulated =
        simulate(
            "state x in [-2, 0.95] initial 0\nstate y initial 1\n"
                + "der(x) = u * pi * y / 1 h\nder(y) = -pi * x / 1 h",
            1,
            1);
    assertThat(simulated.run().holds()).isFalse();
    assertThat(simulated.summary()).anyMatch(line -> line.contains("`x` lies above its limit"));
  }

  @Test
  void aStoreThatAStateFillsFeedsBack() throws IOException {
    // The store holds 1/2 after the first hour, so x then rises by 3/2 an hour.
    String model =
        "state x initial 0\nstorage s : h { initial 0; inflow x }\n"
            + "der(x) = (u + prev(s) / 1 h) / 1 h\nminimize last(x)";
    assertThat(objective(model, 1, 1)).isCloseTo(2.5, within(1e-7));
  }

  @Test
  void theBaselineIsSimulatedToo() throws IOException {
    String model = "state x initial 0\nder(x) = u / 1 h\nminimize last(x)\nbaseline { u = 2 }";
    assertThat(simulate(model, 1, 2).saving().share()).isCloseTo(0.25, within(1e-9));
  }

  @Test
  void aDecisionAtPointsIsThePolynomialThroughThem() {
    Solution solved =
        Models.solve(
            "time 2 h step 1 h\nvar v at points\nstate t initial 0\nstate x initial 0\n"
                + "der(t) = 1 / 1 h\nder(x) = v / 1 h\nrequire v == 2 * t\nminimize last(x)");
    Simulation run =
        Simulated.run(
            solved.instance(),
            Handover.of(solved.plan().replay().values(), solved.instance()),
            new ArrayList<>(),
            Control.within(Double.POSITIVE_INFINITY));
    assertThat(run.holds()).isTrue();
    assertThat(run.objective()).isCloseTo(4, within(1e-6));
  }

  @Test
  void aStateThatEndsIsNamedWithItsTime() {
    assertThatThrownBy(() -> simulate("state x initial 1\nder(x) = u * x^2 / 1 h", 0, 2))
        .isInstanceOfSatisfying(
            ModelException.class,
            fault -> assertThat(fault.diagnostics().get(0).message()).contains("1.5 h", "grows"));
    assertThatThrownBy(
            () ->
                simulate(
                    "state x initial 1\nstate y initial 0\nder(x) = -u / 1 h\n"
                        + "der(y) = sqrt(x) / 1 h",
                    0.5,
                    1))
        .isInstanceOfSatisfying(
            ModelException.class,
            fault ->
                assertThat(fault.diagnostics().get(0).message())
                    .contains("1.5 h", "`y` has no derivative"));
  }
}
