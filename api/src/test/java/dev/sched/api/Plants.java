package dev.sched.api;

import dev.sched.api.load.Request;
import dev.sched.api.solve.Task;
import dev.sched.api.state.Start;
import dev.sched.compiler.state.PlantState;
import dev.sched.grammar.Source;
import dev.sched.runtime.solve.Settings;
import java.nio.file.Path;
import java.util.List;

/** Small models, each with something else to remember, over twelve hours of one price. */
public final class Plants {
  public static final String HEAD =
      """
      time 12 h step 1 h
      series price : EUR/MWh = [31, 52, 17, 64, 23, 48, 71, 12, 39, 83, 27, 56]
      """;
  private static final String LOAD = "var x : MW in [0, 4]\n";
  private static final String COST = "\nminimize cost : EUR = integral(price * x)";

  private static final List<String> BODIES =
      List.of(
          LOAD
              + """
          series demand : MW every 2 h = repeat [1, 2, 1.5]
          modes m { initial on for 1 h
            mode on { stay in [3 h, 4 h]; x >= 1 MW }
            mode off { stay >= 2 h; x == 0 } }
          storage s : MWh { level in [0, 9]; initial 4; final >= 4; inflow x; outflow demand; loss 2 % per 1 h }
          require rate(s) <= 2.4 MW"""
              + COST
              + " + 9 EUR * sum(m enters on)",
          LOAD + "storage s : MWh { level in [0, 5]; cyclic; inflow x; outflow 1.5 MW }" + COST,
          LOAD
              + """
          modes m { cyclic
            mode on { stay in [2 h, 3 h]; x >= 2 MW }
            mode off { stay in [1 h, 4 h]; x == 0 } }"""
              + COST,
          LOAD
              + "require mean(x) >= 1.5 MW\nrequire rate(x) in [-1, 1] MW/h"
              + COST
              + " + 60 EUR/MW * max(x)",
          LOAD
              + "require each 5 h: integral(x) >= 5 MWh\nrequire each 4 h: max(x) - min(x) <= 3 MW\nrequire last(x) >= first(x) + 1 MW"
              + COST,
          LOAD + "require quota each 4 h penalty 40 EUR/MWh: integral(x) >= 6 MWh" + COST,
          LOAD
              + "require integral(x) >= 14 MWh\nrequire when price > mean(price): x >= 0.5 MW\nrequire prev(prev(x)) + x + prev(price) * 0.01 MW*MWh/EUR <= 5 MW"
              + COST,
          LOAD
              + "var peak : MW in [0, 4] once\nrequire x <= peak\nrequire sum(x) >= 16 MW"
              + COST
              + " + 70 EUR/MW * peak",
          """
          var x : MW in [0, 4] every 3 h initial 1
          require rate(x) in [-0.5, 0.5] MW/h
          require sum(x) >= 7 MW"""
              + COST
              + " + 2 EUR/MWh * integral(prev(x))",
          LOAD
              + """
          modes m every 3 h { initial off for 3 h
            mode on { stay <= 6 h; x >= 1 MW }
            mode off { x == 0 } }
          require when m enters on: x <= 2 MW
          require integral(x) >= 15 MWh"""
              + COST
              + " + 5 EUR * sum(m enters on)",
          LOAD
              + """
          fsr y : MW { input x; response [0.2, 0.5, 0.9, 1]; initial 2 }
          require y >= 1.2 MW
          require y - prev(y) <= 0.6 MW"""
              + COST,
          LOAD
              + """
          hw y : MW { input x as MW; continuous per 1 h { numerator = [1]; denominator = [2, 3, 1] }; delay 90 min }
          require each 6 h: last(y) >= 1 MW
          require rate(y) <= 0.7 MW/h"""
              + COST,
          LOAD
              + """
          state c : MWh in [1, 6] initial 3
          der(c) = x - c / 2 h
          require mean(c) >= 2.5 MWh"""
              + COST);

  private Plants() {}

  public static List<String> all() {
    return BODIES.stream().map(body -> HEAD + body).toList();
  }

  public static Start start(String text, String length, PlantState state) {
    Request request = Request.of(Path.of("test.sched")).withLength(length);
    return Start.of(request, new Source("test.sched", null, text), state);
  }

  public static Task task() {
    return Task.of(Settings.ofGap(1e-9), Double.POSITIVE_INFINITY);
  }
}
