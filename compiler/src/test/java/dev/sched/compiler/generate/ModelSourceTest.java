package dev.sched.compiler.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.RandomPlants;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.replay.Replay;
import dev.sched.runtime.embed.CompiledModel;
import dev.sched.runtime.graph.Graph;
import java.io.ByteArrayOutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelSourceTest {
  @TempDir Path folder;

  /** Compiles against the runtime alone. */
  private Object instantiate(Instance instance) throws Exception {
    Path source =
        Files.writeString(folder.resolve("Plant.java"), ModelSource.of(instance, "", "Plant"));
    Path runtime = Path.of(Graph.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    int exit =
        ToolProvider.getSystemJavaCompiler()
            .run(null, log, log, "-proc:none", "-cp", runtime.toString(), source.toString());
    assertThat(exit).as(log.toString()).isZero();
    ClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, Graph.class.getClassLoader());
    return loader.loadClass("Plant").getConstructor().newInstance();
  }

  private static CompiledModel.Result solve(Object plant) throws Exception {
    return (CompiledModel.Result)
        plant.getClass().getMethod("solve", double.class, double.class).invoke(plant, 1e-6, 300.0);
  }

  @Test
  void solvesWithNewPricesAndParams() throws Exception {
    Object plant =
        instantiate(
            RandomPlants.instance(
                """
                time 3 h step 1 h
                series price : EUR/MWh = [10, 20, 30]
                param need = 1 MWh
                param most = 2 * need / 1 h
                var power : MW in [0, most]
                require integral(power) >= 3 * need
                minimize cost : EUR = integral(price * power)
                """));
    assertThat(solve(plant).objective()).isCloseTo(2 * 10 + 20, within(1e-6));
    var setPrice = plant.getClass().getMethod("setPrice", double[].class);
    setPrice.invoke(plant, new double[] {50, 7, 5});
    plant.getClass().getMethod("setNeed", double.class).invoke(plant, 2.0);
    CompiledModel.Result result = solve(plant);
    assertThat(result.status()).isEqualTo("optimal");
    assertThat(result.values("power")).containsExactly(new double[] {0, 2, 4}, within(1e-6));
    assertThatThrownBy(() -> setPrice.invoke(plant, new double[2]))
        .hasRootCauseMessage("price needs 3 finite values");
  }

  @Test
  void namesAndCommentsStayText() throws Exception {
    Object plant =
        instantiate(
            RandomPlants.instance(
                """
                param class = 2 // */ static { System.exit(1); } /* \\u000a $L
                var größe in [class, 5]
                var grosse in [1, 5]
                var signals in [1, 5]
                var Δ in [1, 5]
                minimize größe + grosse + signals + Δ
                """));
    assertThat(solve(plant).values("größe")).containsExactly(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        time 2 days from 2026-03-28 in "Europe/Berlin" step 1 h
        series price = repeat [3, -1, 4, 1, 5, 9, 2]
        var x in [0, 2] initial 0
        fn curve = piecewise [(0.5, 1), (1, 1.2), (2, 3)]
        modes m { initial off for 1 h; mode on { stay in [2, 6] h }; mode off { x == 0 }; on <-> off }
        storage tank { level in [0, 9]; cyclic; inflow x / 1 h; outflow 0.5 / 1 h; loss 1 % per 1 h }
        fsr lag { input x; response [0.5, 1]; initial 0 }
        require each 1 day: sum(m enters on) <= 3
        require when hour > 3: rate(lag) * 1 h <= 1
        minimize sum(price * match m { on: curve(x), off: 0 })
        """,
        """
        time 1 h step 30 min collocation 2
        var x in [0, 2]
        state c in [-5, 5] initial 1
        der(c) = (x - c) / 1 h
        hw y { input x; delay 10 min; continuous per 1 h { A = [[-1]]; B = [1]; C = [1]; D = 0.5 } }
        ann n { input x; layer tanh { weights = [[1], [-2]]; bias = [0, 1] }
          layer linear { weights = [[1, 1]]; bias = [0] } }
        maximize mean(n) - last((c - y)^2)
        """
      })
  void itsSchedulePassesTheReplay(String text) throws Exception {
    Instance instance = RandomPlants.instance(text);
    CompiledModel.Result result = solve(instantiate(instance));
    Map<String, double[]> decisions = new HashMap<>(result.signals());
    decisions.computeIfPresent("tank", (name, levels) -> new double[] {levels[levels.length - 1]});
    Replay replay = Replay.of(instance, new Schedule(decisions));
    assertThat(result.status()).isEqualTo("optimal");
    assertThat(replay.violations()).isEmpty();
    assertThat(result.objective()).isCloseTo(replay.objective(), within(1e-6));
  }
}
