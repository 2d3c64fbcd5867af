package dev.sched.api.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sched.api.Models;
import dev.sched.api.Programs;
import dev.sched.api.load.RequestException;
import dev.sched.compiler.model.ModelException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
  private static final String PLANT =
      """
      time 6 h from 2023-10-29 in "Europe/Berlin" step 1 h
      series price : EUR/MWh = [30, -8, 25, 90, 60, 10]
      var inflow_rate : MW in [0, 3]
      var wärme[i in 1..2] : MW in [-2, -0.5]
      var free : MW
      integer e1 in [-3, inf] once
      fn draw = piecewise [(0, 0.2), (1, 1.5), (2, 1.7), (3, 3.5)]
      modes plant { mode on { stay >= 2 h; inflow_rate >= 1 MW }; mode off { inflow_rate == 0 } }
      storage tank : MWh { level in [0.5, 3]; cyclic; inflow inflow_rate; outflow 1.2 MW }
      require free + wärme[1] - wärme[2] in [-4, 1] MW
      require 2 * e1 >= -5
      maximize profit : EUR = 1000.5 EUR - integral(price * (draw(inflow_rate as MW) * 1 MW + free)) -
        e1 * 3 EUR - max(inflow_rate) * 4 EUR/MW
      """;

  private static final Map<String, String> LINEAR =
      Map.of(
          "plant",
          PLANT,
          "risky",
          """
          scenarios { low: 0.8, high: 0.2 }
          risk cvar 90 % weight 0.2
          var ahead in [0, 0.5] now
          var later in [0, 1]
          require ahead + later >= 1
          minimize 2.5 * ahead + later * match scenario { low: 1, high: 6 }
          """,
          "constant",
          "var x in [0, 1]\nminimize x - 7",
          "settled",
          "param p = 2\nminimize p + 1",
          "infeasible",
          "var x in [0, 1]\nparam p = 2\nrequire p <= 1\nminimize x");

  private static final Map<String, String> NONLINEAR =
      Map.of(
          "functions",
          """
          var x, y in [0.5, 3]
          integer n in [0, 4]
          integer m in [0, 4]
          binary b
          fn curve = piecewise [(0, 1), (1, 0), (2, 0.5), (3, -0.2)]
          require when b: x * y >= 2
          require m >= 1.5
          maximize 3 + sin(2 * x) + cos(y) + log(x) / y - exp(0.1 * x * n) + sqrt(y) + tanh(x - y) +
            sigmoid(n - 2) * 2 - abs(x - 1.2) + min(x, y, 1.4) - curve(y) - m + (if b then x / 2 else 0.3)
          """,
          "network",
          """
          var x, y in [-1, 2]
          ann f {
            layer tanh { weights = [[1, -2], [0.5, 1]]; bias = [0.1, -0.3] }
            layer relu { weights = [[1, -1], [-1, -0.5]]; bias = [0.2, 0.4] }
            layer softplus { weights = [[2, -1]]; bias = [0.1] }
            input x, y
          }
          minimize f + 0.2 * x^2 + 0.3 * y^2
          """,
          "switched",
          "var x\nbinary b\nrequire when b: x <= 2\nrequire when not b: x <= 1\nmaximize x - 0.5 * b");

  private static String text(String model, Target target) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Export.of(Models.load(model), target).main().writeTo(out);
    return out.toString(StandardCharsets.UTF_8);
  }

  @Test
  void highsAndScipReachOurObjective(@TempDir Path folder) throws Exception {
    String python = System.getenv().getOrDefault("SCHED_PYTHON", "python3");
    assumeTrue(
        Programs.works(python, "-c", "import highspy, pyscipopt"),
        "skipped: no Python with highspy and pyscipopt; name one in SCHED_PYTHON");
    Map<String, Double> ours = new HashMap<>();
    for (Map<String, String> models : List.of(LINEAR, NONLINEAR)) {
      models.forEach(
          (name, model) -> {
            ours.put(name, Models.solve(model).objective());
            for (Target target : List.of(Target.MPS, Target.LP, Target.NL)) {
              if (models == LINEAR || target == Target.NL) {
                Export.of(Models.load(model), target)
                    .write(folder.resolve(name + "." + target.label()));
              }
            }
          });
    }

    String script = Path.of(ExportTest.class.getResource("peers.py").toURI()).toString();
    List<String> results =
        Programs.output(python, script, folder.toString())
            .lines()
            .filter(line -> line.startsWith("RESULT"))
            .toList();

    assertThat(results).hasSize(5 * LINEAR.size() + NONLINEAR.size());
    for (String result : results) {
      String[] words = result.split(" ", -1);
      double expected = ours.get(words[1].replaceFirst("\\..*", ""));
      assertThat(Double.parseDouble(words[3])).as(result).isCloseTo(expected, within(1e-4));
    }
  }

  @Test
  void namesSayWhatAndWhenAcrossTheRepeatedHour() throws IOException {
    assertThat(text(PLANT, Target.MPS))
        .contains("tank.level[2023-10-29T02a]", "tank.level[2023-10-29T02b]")
        .contains("plant.on[2023-10-29T04]", "warme[2][2023-10-29T00]", "OBJSENSE\n    MAX");
    assertThat(text(PLANT, Target.LP)).contains("tank.level(2023_10_29T02a)", "Maximize");
  }

  @Test
  void namesThatSpellAlikeStayApart() throws IOException {
    assertThat(text("var a, ä in [1, 2]\nminimize a + 3 * ä", Target.LP)).contains("+ 1 a + 3 a.2");
  }

  @Test
  void aLinearFormatRefusesWhatItCannotState() {
    assertThatThrownBy(() -> text("var x in [0, 1]\nminimize exp(x)", Target.MPS))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("2:10: `--target mps` needs a linear model, but `exp(x)` is not");
    assertThatThrownBy(() -> text("var x\nbinary b\nrequire when b: x <= 2\nminimize b", Target.LP))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("1:5: `--target lp` needs moderate bounds");
  }

  @Test
  void theGraphShowsOperationsAndWeights() throws IOException {
    assertThat(
            text(
                "var x, y in [0, 1]\nrequire cap: x + 2 * y <= 1\nmaximize 3 * x * y",
                Target.GRAPH))
        .contains("n0 [label=\"x\\n[0, 1]\"", "n0 -> n2\n", "n1 -> n2\n", "n1 -> c0 [label=\"2\"]")
        .contains("cap\\n[-inf, 1]", "n2 -> objective [label=\"3\"]");
  }

  @Test
  void aJavaClassNeedsAValidName() throws IOException {
    assertThat(text("var x in [0, 1]\nminimize x", Target.JAVA)).contains("class TestModel");
    assertThatThrownBy(() -> Export.java(Models.load("var x in [0, 1]\nminimize x"), "my plant"))
        .isInstanceOf(RequestException.class);
  }
}
