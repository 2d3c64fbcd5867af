package dev.sched.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.Model;
import dev.sched.api.Options;
import dev.sched.api.Result;
import dev.sched.api.Rolling;
import dev.sched.api.Status;
import dev.sched.api.Sweep;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of rolling, scenarios, sweeps and the Java API. */
class WorkflowsTest {
  @TempDir Path folder;

  @Test
  void theMillSavesMoreTheBetterItKnowsThePrices() {
    Model mill = Model.load(Path.of("rolling/mill.sched")).length("7days");
    Rolling daily = Rolling.of("48h", "24h").foresight(Duration.ZERO);
    Result informed = mill.roll(daily, Options.defaults());
    Result guessing =
        mill.roll(
            daily.forecast("price", Path.of("rolling/synthetic_forecast.csv")), Options.defaults());
    assertThat(guessing.saving()).isPositive().isLessThan(informed.saving());
    informed.write(folder);
    assertThat(mill.verify(folder.resolve("schedule.csv")).holds()).isTrue();
  }

  @Test
  void planningForAllWeathersBeatsPlanningForTheirMean() {
    Result result = Model.load(Path.of("scenarios/purchase.sched")).solve();
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.stochasticValue()).isGreaterThan(1);
    Map<String, Double> cost = result.scenarios();
    double expected = 0.5 * cost.get("mild") + 0.35 * cost.get("cool") + 0.15 * cost.get("frost");
    assertThat(result.objective())
        .isCloseTo(0.7 * expected + 0.3 * cost.get("frost"), within(1e-6));
  }

  @Test
  void aLargerTowerIsWorthMoreUnderVolatilePrices() {
    Sweep sweep =
        Sweep.over("price", "sweep/synthetic_calm.csv", "sweep/synthetic_volatile.csv")
            .and("size", "1000", "2000");
    double[] cost =
        Model.load(Path.of("sweep/pump.sched")).sweep(sweep, Options.defaults()).stream()
            .mapToDouble(Sweep.Case::objective)
            .toArray();
    assertThat(cost[0] - cost[1]).isPositive().isLessThan(cost[2] - cost[3]);
  }

  @Test
  void theJavaExampleRunsAsItsCommentSays() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "DayByDay.java")
            .directory(new File("api"))
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output).contains("2024-05-08: OPTIMAL, sells 2.85 MWh today");
  }
}
