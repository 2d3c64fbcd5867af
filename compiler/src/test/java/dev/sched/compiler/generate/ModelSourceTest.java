package dev.sched.compiler.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.lower.RandomPlants;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.replay.Replay;
import dev.sched.runtime.embed.CompiledModel;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.signal.Signals;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.AccessibleObject;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelSourceTest {
  private static final String EVERYTHING =
      """
      time 4 h from 2026-03-28 in "Europe/Berlin" step 1 h collocation 2
      series s = repeat [3, -1, 4]
      param k = 2
      var x in [-1, 2] initial 0
      state c in [-5, 5] initial 1
      der(c) = (x - c) / 1 h
      fn curve = piecewise [(0, 1), (1, 1.2), (2, 3)]
      fn square(u) = u^2
      fn chords = piecewise square in [0, 2] within 0.1
      modes m { cyclic; mode on { stay >= 2 h; log(x) <= k }; mode off { }; on <-> off }
      storage tank { level in [0, 9]; initial 1; inflow x / 1 h efficiency 0.9; outflow 0.1 / 1 h
        loss 1 % per 1 h; exclusive }
      fsr lag { input x; response [0.5, 1]; initial 0 }
      hw y { input x; delay 10 min; continuous per 1 h { A = [[-1]]; B = [1]; C = [1] } }
      ann n { input x; layer tanh { weights = [[1]]; bias = [0] } }
      require each 2 h: max(rate(lag) * 1 h + prev(tank)) <= 7
      let cost = match m { on: curve(x), off: y } + (if hour > 1 then chords(x) else n)
      minimize sum(s * cost) + sum(m enters on)
      """;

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

  /** The source is written beside the lowering, so a new kind of term or block must join both. */
  @Test
  void everyKindOfTermAndBlockGivesTheProblemOfTheLowering() throws Exception {
    Instance instance = RandomPlants.instance(EVERYTHING);
    Set<Class<?>> kinds = new HashSet<>(Set.of(Term.Argument.class, Term.ByScenario.class));
    Terms.forEach(instance.model().terms(), term -> kinds.add(term.getClass()));
    instance.model().definitions().values().forEach(each -> kinds.add(each.getClass()));
    assertThat(kinds).containsAll(records(Term.class)).containsAll(records(Definition.class));

    Problem lowered = Lowering.lower(instance).problem();
    Problem generated = built(instantiate(instance));
    assertThat(generated.graph().size()).isEqualTo(lowered.graph().size());
    assertThat(shapes(generated)).containsExactlyInAnyOrderElementsOf(shapes(lowered));
  }

  private static List<Class<?>> records(Class<?> type) {
    return type.isRecord()
        ? List.of(type)
        : Arrays.stream(type.getPermittedSubclasses()).flatMap(x -> records(x).stream()).toList();
  }

  /** The variables and constraints that a generated class builds. */
  private static Problem built(Object plant) throws Exception {
    Class<?> type = plant.getClass().getDeclaredClasses()[0];
    var constructor = type.getDeclaredConstructor(plant.getClass());
    var solve = type.getDeclaredMethod("solve", double.class, double.class);
    var signals = type.getDeclaredField("signals");
    AccessibleObject.setAccessible(new AccessibleObject[] {constructor, solve, signals}, true);
    Object build = constructor.newInstance(plant);
    solve.invoke(build, 1.0, 0.0);
    return ((Signals) signals.get(build)).builder().minimize(Affine.ZERO);
  }

  /** What does not depend on the order of the nodes. */
  private static List<List<?>> shapes(Problem problem) {
    List<List<?>> shapes = new ArrayList<>();
    for (Variable x : problem.variables()) {
      shapes.add(List.of(x.lower(), x.upper(), x.kind(), x.stage()));
    }
    for (Constraint row : problem.constraints()) {
      Affine form = row.form();
      List<Double> weights =
          IntStream.range(0, form.size()).mapToObj(form::coefficient).sorted().toList();
      shapes.add(List.of(row.lower(), row.upper(), weights, row.isGuarded(), row.stage()));
    }
    return shapes;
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
