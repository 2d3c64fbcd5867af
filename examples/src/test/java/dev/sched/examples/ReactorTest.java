package dev.sched.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.simulate.Simulated;
import dev.sched.api.simulate.Trial;
import dev.sched.api.simulate.Tuner;
import dev.sched.api.solve.Task;
import dev.sched.api.sweep.Axis;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.data.SeriesAddress;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The nonlinear reactor, against what Baader et al. report of it. */
class ReactorTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"0.1, 6.05", "0.3, 5.43", "0.5, 4.65"})
  void followsItsSetPointToThePublishedCooling(double setpoint, double cooling) throws IOException {
    Path plan = folder.resolve("plan.csv");
    Files.writeString(
        plan,
        "setpoint,chiller[1].running,chiller[2].running,chiller[3].running\n"
            + setpoint
            + ",1,1,1\n");
    Request request = Request.of(Path.of("reactor/detailed.sched")).withLength("5h");
    Evaluation values =
        Simulated.of(
                Loaded.of(request).model(),
                SeriesAddress.parse(plan.toString()),
                Control.within(Double.POSITIVE_INFINITY))
            .run()
            .replay()
            .values();
    assertThat(values.of("worst_error").at(0)).isLessThan(0.003);
    assertThat(values.of("reactor.cooling").at(5 * 3600)).isCloseTo(cooling, within(0.01));
  }

  @Test
  void followsThePublishedTuningButNotAFarFasterOne() {
    List<Trial> trials =
        new Tuner(
                Request.of(Path.of("reactor/transitions.sched")),
                Path.of("reactor/transitions_detailed.sched"),
                List.of(Axis.parse("beta", "0.15,0.36")))
            .run(Task.of(Settings.ofGap(0.01), Double.POSITIVE_INFINITY), trial -> {})
            .trials();
    assertThat(trials)
        .extracting(Trial::status)
        .containsExactly(Trial.Status.BROKEN, Trial.Status.FOLLOWED);
  }
}
