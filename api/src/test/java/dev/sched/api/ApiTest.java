package dev.sched.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiTest {
  private static final Model PLANT =
      Model.parse(
              """
          time 4 h from 2024-05-12 in "Europe/Berlin" step 1 h
          series price : EUR/MWh
          param size = 2 MWh
          var x : MW in [0, 3]
          modes pump { mode on { x >= 0.5 MW }; mode off { x == 0 } }
          storage tank : MWh { level in [0, size]; initial 0; inflow x; outflow 1 MW }
          minimize cost : EUR = integral(price * x)
          baseline { x = 1 MW }
          """)
          .series("price", new double[] {10, 40, 30, 20});

  /** A market-split problem, whose proof takes far longer than a test. */
  private static final String HARD = hard();

  @TempDir Path folder;

  @Test
  void solvesAndReadsSignals() {
    Result result = PLANT.solve();
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(50, within(1e-6));
    assertThat(result.saving()).isCloseTo(50, within(1e-6));
    assertThat(result.signal("x").values())
        .containsExactly(new double[] {3, 0, 0, 1}, within(1e-6));
    assertThat(result.signal("pump").modes()).containsExactly("on", "off", "off", "on");
    assertThat(result.signal("tank").times().get(3))
        .hasToString("2024-05-12T03:00+02:00[Europe/Berlin]");
    assertThat(result.json()).contains("\"status\":\"optimal\"");
    assertThatThrownBy(() -> result.signal("tnak")).hasMessageContaining("did you mean `tank`");
  }

  @Test
  void datedValuesAreResampled() {
    Model held =
        PLANT.series(
            "price",
            Instant.parse("2024-05-11T20:00:00Z"),
            Duration.ofHours(2),
            new double[] {99, 10, 30});
    assertThat(held.solve().signal("price").values()).containsExactly(10, 10, 30, 30);
  }

  @Test
  void solvesRunSideBySide() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(4);
    List<Callable<Double>> solves =
        IntStream.range(0, 12)
            .<Callable<Double>>mapToObj(i -> () -> PLANT.set("size", i % 3).solve().objective())
            .toList();
    List<Future<Double>> objectives = pool.invokeAll(solves);
    pool.shutdown();
    for (int i = 0; i < 12; i++) {
      assertThat(objectives.get(i).get())
          .isCloseTo(new double[] {100, 70, 50}[i % 3], within(1e-6));
    }
  }

  @Test
  void faultsAreMessagesWithTheirPlace() {
    Model wrong = Model.parse("var x : MW in [0, 1]\nminimize x + 1 MWh");
    assertThat(wrong.check()).anyMatch(each -> each.error() && each.place().startsWith("model:2:"));
    assertThatThrownBy(wrong::solve)
        .isInstanceOf(SchedException.class)
        .hasMessageStartingWith("model:2:");
    assertThatThrownBy(() -> PLANT.set("siez", 1).solve())
        .isInstanceOf(SchedException.class)
        .hasMessageContaining("size");
    assertThatThrownBy(() -> PLANT.series("price", new double[] {1}).solve())
        .isInstanceOf(SchedException.class)
        .hasMessageContaining("no value for 2024-05-12T01:00");
    assertThatThrownBy(() -> Model.load(folder.resolve("absent.sched")))
        .isInstanceOf(SchedException.class);
  }

  @Test
  void aFileThatDeclaresNothingGetsAWarningAndALibraryNone() {
    assertThat(Model.parse("// to do\n").check())
        .singleElement()
        .matches(each -> !each.error() && each.code().equals("empty-file"));
    assertThat(Model.parse("fn twice(x) = 2 * x").check()).isEmpty();
  }

  @Test
  void aSolveIsCancelledByItsListenerOrByAnInterrupt() {
    AtomicBoolean heard = new AtomicBoolean();
    Result cancelled =
        Model.parse(HARD)
            .solve(
                Options.defaults().onProgress(progress -> heard.set(true)).cancelWhen(heard::get));
    assertThat(cancelled.finished()).isFalse();

    Thread caller = Thread.currentThread();
    Result interrupted =
        Model.parse(HARD).solve(Options.defaults().onProgress(progress -> caller.interrupt()));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(interrupted.finished()).isFalse();

    Options failing =
        Options.defaults()
            .onProgress(
                progress -> {
                  throw new IllegalStateException("mine");
                });
    assertThatThrownBy(() -> Model.parse(HARD).solve(failing)).hasMessage("mine");
  }

  @Test
  void aLongChainOfDefinitionsNeedsNoLargeStackOfTheCaller() {
    String chain =
        IntStream.range(0, 5000)
            .mapToObj(i -> "let y" + (i + 1) + " = y" + i + " + 1\n")
            .collect(Collectors.joining());
    Result result =
        Model.parse("time 2 h step 1 h\nvar y0 in [1, 2]\n" + chain + "minimize mean(y5000)")
            .solve();
    assertThat(result.objective()).isCloseTo(5001, within(1e-6));
    assertThat(result.stateAt("1h").json()).contains("mean(y5000)");
  }

  @Test
  void whatIsWrittenCanBeVerifiedAndContinued() {
    Result result = PLANT.solve();
    assertThat(result.write(folder)).contains(folder.resolve("state.json"));
    Path schedule = folder.resolve("schedule.csv");
    assertThat(PLANT.verify(schedule).holds()).isTrue();
    assertThat(PLANT.set("size", "1 MWh").verify(schedule).violations()).hasSize(1);

    State state =
        State.read(result.stateAt("2h").write(folder.resolve("noon.json"))).measured("tank", 0);
    Result rest = PLANT.state(state).length("2h").series("price", new double[] {30, 20}).solve();
    assertThat(rest.objective()).isCloseTo(50, within(1e-6));
    assertThat(rest.signal("x").times().get(0).getHour()).isEqualTo(2);
  }

  @Test
  void rollsAndSweeps() {
    List<Rolling.Window> windows = new ArrayList<>();
    Result rolled = PLANT.roll(Rolling.of("2h", "1h").onWindow(windows::add), Options.defaults());
    assertThat(windows).hasSize(3);
    assertThat(rolled.objective()).isCloseTo(70, within(1e-3));
    assertThat(rolled.bound()).isCloseTo(50, within(0.01));
    assertThat(PLANT.sweep(Sweep.over("size", "0", "1000 kWh"), Options.defaults()))
        .extracting(each -> Math.round(each.objective()))
        .containsExactly(100L, 70L);
  }

  @Test
  void noInternalTypeIsInAPublicSignature() throws Exception {
    List<Class<?>> types = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/sched/api"))) {
      for (Path file :
          files.filter(each -> each.toString().matches(".*[A-Z]\\w+\\.java")).toList()) {
        Class<?> type =
            Class.forName("dev.sched.api." + file.getFileName().toString().replace(".java", ""));
        types.add(type);
        types.addAll(List.of(type.getClasses()));
      }
    }
    List<String> signatures =
        types.stream()
            .filter(type -> Modifier.isPublic(type.getModifiers()))
            .<Executable>flatMap(
                type ->
                    Stream.concat(
                        Stream.<Method>of(type.getMethods()), Stream.of(type.getConstructors())))
            .map(Executable::toGenericString)
            .toList();
    assertThat(signatures)
        .hasSizeGreaterThan(60)
        .noneMatch(text -> text.matches(".*dev\\.sched\\.(?!api\\.[A-Z]).*"));
  }

  private static String hard() {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("binary b[i in 1..50]\nminimize 0");
    for (int row = 0; row < 6; row++) {
      text.append(" + abs(-1250");
      IntStream.rangeClosed(1, 50)
          .forEach(
              i ->
                  text.append(" + ")
                      .append(random.nextInt(100))
                      .append(" * b[")
                      .append(i)
                      .append(']'));
      text.append(')');
    }
    return text.toString();
  }
}
