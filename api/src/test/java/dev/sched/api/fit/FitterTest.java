package dev.sched.api.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sched.api.Models;
import dev.sched.api.fit.FitRequest.Columns;
import dev.sched.api.fit.FitRequest.Kind;
import dev.sched.api.fit.FitRequest.Shape;
import dev.sched.api.fit.FitRequest.Structure;
import dev.sched.runtime.identify.Criterion;
import dev.sched.runtime.identify.HwOrders;
import dev.sched.runtime.solve.Control;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xml.sax.InputSource;

/** The text of a block, run by the compiler and the replay, must be the model that was fitted. */
class FitterTest {
  private static final Path RECORDS = Path.of("../../shared/identification");
  private static final int STEPS = 30;

  @TempDir Path folder;

  private Path trial() throws IOException {
    Random random = new Random(5);
    StringBuilder text = new StringBuilder("time;feed [t/h];air;power <total> [MW]\n");
    double feed = 3;
    double state = 0;
    for (int k = 0; k < 240; k++) {
      double air = random.nextDouble();
      text.append(LocalDateTime.of(2024, 1, 15, 0, 0).plusMinutes(15L * k))
          .append(';')
          .append(feed)
          .append(';')
          .append(air);
      text.append(';')
          .append(Math.min(5.7, 5 + Math.tanh(state) + 0.01 * random.nextGaussian()))
          .append('\n');
      state = 0.7 * state + 0.1 * (feed * feed - 9) + 0.1 * air;
      feed = random.nextInt(3) == 0 ? 2 + 2 * random.nextDouble() : feed;
    }
    return Files.writeString(folder.resolve("trial.csv"), text);
  }

  private static Fitted fit(
      Columns training, Columns validation, Structure structure, double step) {
    return Fitter.fit(
        new FitRequest(training, validation, structure, 0.3, step, List.of(), null),
        Control.within(1e9));
  }

  /** Weights that differ from step to step let one number vouch for the whole trajectory. */
  private static void assertReplays(Fitted fit, String step, String use) {
    double[] weights = IntStream.range(0, STEPS).mapToDouble(k -> 1 + Math.sin(k * k)).toArray();
    double[][] inputs = fit.training().inputs();
    String model =
        fit.text()
            + "time "
            + STEPS * fit.seconds()
            + " s step "
            + step
            + "\nseries given : t/h = "
            + Arrays.toString(Arrays.copyOf(inputs[0], STEPS))
            + "\nseries other = "
            + Arrays.toString(Arrays.copyOf(inputs[inputs.length - 1], STEPS))
            + "\nseries weight = "
            + Arrays.toString(weights)
            + "\nvar flow : t/h in [given, given]\n"
            + use
            + "\nminimize total : MW = sum(weight * p.power_total)";
    double expected =
        IntStream.range(0, STEPS).mapToDouble(k -> weights[k] * fit.training().fitted()[k]).sum();
    assertThat(Models.solve(model).objective()).isCloseTo(expected, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"POLYNOMIAL,2,1,0,1", "POLYNOMIAL,1,2,3,2", "PIECEWISE,2,0,1,2", "PARALLEL,2,1,1,1"})
  void hammersteinWienerReplays(Shape shape, int poles, int zeros, int delay, int inputs)
      throws IOException {
    Structure structure =
        new Structure(
            Kind.HW,
            shape,
            Criterion.BIC,
            new HwOrders(poles, zeros, delay, 2, 3, HwOrders.Form.POLYNOMIAL),
            -1);
    Columns columns =
        new Columns(trial(), Map.of(), List.of("feed", "air").subList(0, inputs), "power");
    Fitted fit = fit(columns, null, structure, 0);
    assertThat(fit.heldOut().count()).isEqualTo(72);
    assertReplays(
        fit,
        "15 min",
        "part p = PowerTotalModel(feed = flow" + (inputs == 2 ? ", air = other)" : ")"));
  }

  @Test
  void stepResponseReplaysAtALongerStep() throws Exception {
    Columns columns = new Columns(trial(), Map.of(), List.of("feed"), "power");
    Fitted fit = fit(columns, null, Structure.of(Kind.FSR, Shape.AUTO), 1800);
    assertReplays(fit, "30 min", "part p = PowerTotalModel(feed = flow)");
    var drawing =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(FitDrawing.svg(fit))));
    assertThat(drawing.getDocumentElement().getTextContent())
        .contains("power <total> [MW]", "held out");
  }

  @Test
  void aCurveIsAFunction() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("curve.csv"), "load,draw\n0,1\n1,2\n2,3\n3,4\n4,7\n5,10\n6,13");
    Fitted fit =
        fit(
            new Columns(file, Map.of(), List.of(), null),
            null,
            Structure.of(Kind.CURVE, Shape.AUTO),
            0);
    assertThat(Models.solve(fit.text() + "var x in [3.5, 6]\nminimize draw(x)").objective())
        .isCloseTo(5.5, within(1e-5));
  }

  @Test
  void faultyRecordsAreRefused() throws IOException {
    Path file = trial();
    Structure structure = Structure.of(Kind.FSR, Shape.AUTO);
    assertThatThrownBy(() -> fit(new Columns(file, Map.of(), List.of(), null), null, structure, 0))
        .hasMessageContaining("--input and --output");
    Columns columns = new Columns(file, Map.of(), List.of("feed"), "power");
    assertThatThrownBy(() -> fit(columns, null, structure, 1000))
        .hasMessageContaining("not a multiple");
    Files.writeString(file, Files.readString(file).replaceFirst("2024-01-15T01:00.*\n", ""));
    assertThatThrownBy(() -> fit(columns, null, structure, 0))
        .hasMessageContainingAll("row 6", "1800 s");
  }

  @Test
  void cascadedTanks() {
    assumeTrue(Files.isDirectory(RECORDS), "the measured records are not here");
    Path file = RECORDS.resolve("dataBenchmark.csv");
    Fitted fit =
        fit(
            new Columns(file, Map.of(), List.of("uEst"), "yEst"),
            new Columns(file, Map.of(), List.of("uVal"), "yVal"),
            Structure.of(Kind.HW, Shape.AUTO),
            0);
    assertThat(fit.seconds()).isEqualTo(4);
    assertThat(fit.heldOut().rmse()).isLessThan(0.5);
  }

  @ParameterizedTest
  @CsvSource({"dryer.dat,1000", "exchanger.dat,4000"})
  void recordsWithoutAHeader(String name, int size) {
    assumeTrue(Files.isDirectory(RECORDS), "the measured records are not here");
    Recording data =
        Recording.read(new Columns(RECORDS.resolve(name), Map.of(), List.of(), null), true);
    assertThat(data.samples().size()).isEqualTo(size);
    assertThat(data.samples().inputs()[0][0]).isIn(6.41, 0.3);
  }
}
