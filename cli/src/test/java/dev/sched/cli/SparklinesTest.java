package dev.sched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Task;
import dev.sched.grammar.Source;
import dev.sched.runtime.solve.Settings;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class SparklinesTest {
  private static List<String> lines(String text) {
    Loaded loaded = Loaded.of(Request.of(Path.of("m.sched")), new Source("m.sched", null, text));
    return Sparklines.of(
        Planner.solve(loaded, Task.of(Settings.ofGap(0), 1e6)).plan().replay().values());
  }

  @Test
  void showsPriceModesAndPointsOnOneAxis() {
    assertThat(
            lines(
                """
                time 2 h step 1 h
                series price : EUR/MWh = [-5, 9]
                var load : MW in [0, 2] at points
                modes plant { mode on { load >= 1 MW }; mode off { load == 0 } }
                minimize cost : EUR = integral(price * load)
                """))
        .containsExactly(
            "  price  " + "▁".repeat(28) + "█".repeat(28) + "  -5 to 9 EUR/MWh",
            "  load   " + "█".repeat(28) + "▁".repeat(28) + "  0 to 2 MW",
            "  plant  " + "n".repeat(28) + "f".repeat(28) + "  n=on f=off");
  }

  @Test
  void showsTheValuesOfAStaticModel() {
    assertThat(lines("var x : t in [1.5, 2]\nminimize x")).containsExactly("  x  1.5 t");
  }
}
