package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.BASELINE;
import static dev.sched.grammar.antlr.SchedParser.BIND;
import static dev.sched.grammar.antlr.SchedParser.BLOCK;
import static dev.sched.grammar.antlr.SchedParser.CHOICE;
import static dev.sched.grammar.antlr.SchedParser.COMPONENT;
import static dev.sched.grammar.antlr.SchedParser.CONTINUOUS;
import static dev.sched.grammar.antlr.SchedParser.DER;
import static dev.sched.grammar.antlr.SchedParser.DISCRETE;
import static dev.sched.grammar.antlr.SchedParser.EXPECT;
import static dev.sched.grammar.antlr.SchedParser.FLAG;
import static dev.sched.grammar.antlr.SchedParser.FLOW;
import static dev.sched.grammar.antlr.SchedParser.FN;
import static dev.sched.grammar.antlr.SchedParser.FOR;
import static dev.sched.grammar.antlr.SchedParser.INITIAL_MODE;
import static dev.sched.grammar.antlr.SchedParser.LAYER;
import static dev.sched.grammar.antlr.SchedParser.LET;
import static dev.sched.grammar.antlr.SchedParser.LIMIT;
import static dev.sched.grammar.antlr.SchedParser.LOSS;
import static dev.sched.grammar.antlr.SchedParser.MODE;
import static dev.sched.grammar.antlr.SchedParser.NEW_UNIT;
import static dev.sched.grammar.antlr.SchedParser.OBJECTIVE;
import static dev.sched.grammar.antlr.SchedParser.ORDER;
import static dev.sched.grammar.antlr.SchedParser.PARAM;
import static dev.sched.grammar.antlr.SchedParser.PART;
import static dev.sched.grammar.antlr.SchedParser.REQUIRE;
import static dev.sched.grammar.antlr.SchedParser.RISK;
import static dev.sched.grammar.antlr.SchedParser.SCENARIOS;
import static dev.sched.grammar.antlr.SchedParser.SERIES;
import static dev.sched.grammar.antlr.SchedParser.SETTING;
import static dev.sched.grammar.antlr.SchedParser.START_DATE;
import static dev.sched.grammar.antlr.SchedParser.TEST;
import static dev.sched.grammar.antlr.SchedParser.TIME;
import static dev.sched.grammar.antlr.SchedParser.USE;
import static dev.sched.grammar.antlr.SchedParser.VALUES;
import static dev.sched.grammar.antlr.SchedParser.VARIABLE;
import static dev.sched.grammar.antlr.SchedParser.WAVELETS;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A kind of block, and the words that can start a statement in it. */
public enum Scope {
  /** A file or a component. */
  DECLARATIONS,
  MODES,
  /** The body of one mode. */
  MODE_BODY,
  STORAGE,
  HW,
  FSR,
  ANN,
  WAVELET_LINES,
  BASELINE_LINES,
  TEST_LINES,
  SCENARIO_LIST,
  /** The matrices of a linear system or of a layer. */
  ENTRIES;

  /** A first word, its token, and a statement that shows its use, if it has one. */
  record Key(String word, int type, @Nullable String example) {}

  private static final Map<Scope, Map<String, Key>> KEYS = new HashMap<>();

  static {
    DECLARATIONS
        .key(USE, "use \"plant.sched\"")
        .key(TIME, "time 7 days from 2024-01-01 in \"Europe/Berlin\" step 1 h")
        .key(NEW_UNIT, "unit Nm3 = 1.25 kg")
        .key(PARAM, "param capacity = 5 MW")
        .key(SERIES, "series price : EUR/MWh = read(\"prices.csv\")")
        .key(VARIABLE, "var power : MW in [0, 5]")
        .key(VARIABLE, "binary running")
        .key(VARIABLE, "integer batches in [0, 3]")
        .key(VARIABLE, "state heat : MWh in [0, 10] initial 5")
        .key(LET, "let power : MW = 2 MWh/t * production")
        .key(DER, "der(heat) = supply - demand")
        .key(FN, "fn draw(u) = 2 * u^2")
        .key(REQUIRE, "require ramp: rate(power) <= 2 MW/h")
        .key(OBJECTIVE, "minimize cost : EUR = integral(price * power)")
        .key(OBJECTIVE, "maximize profit : EUR = integral(price * power)")
        .key(BASELINE, "baseline { power = 3 MW }")
        .key(FOR, "for i in 1..3 { require x[i] >= 0 }")
        .key(COMPONENT, "component Pump(capacity : MW) { var load : MW in [0, capacity] }")
        .key(PART, "part pump = Pump(capacity = 2 MW)")
        .key(BLOCK, "modes plant { mode on, off { } }")
        .key(BLOCK, "storage tank : t { level in [0, 80]; initial 40; inflow production }")
        .key(
            BLOCK,
            "hw power : MW { input u; discrete 1 h { A = [[0.5]]; B = [1]; C = [1]; D = 0 } }")
        .key(BLOCK, "fsr output : MW { input setpoint; response [0.2, 0.7, 1]; initial 10 }")
        .key(BLOCK, "ann power : MW { file \"net.onnx\"; input feed as mol/s }")
        .key(WAVELETS, "wavelets feed { order by price; limit 16 }")
        .key(SCENARIOS, "scenarios { low: 0.3, high: 0.7 }")
        .key(RISK, "risk cvar 95 % weight 0.3")
        .key(TEST, "test \"stays cheap\" { expect cost <= 100 EUR }");
    MODES
        .key(INITIAL_MODE, "initial on for 3 h")
        .key(FLAG, "cyclic")
        .key(MODE, "mode on { stay >= 2 h; power >= 1 MW }");
    MODE_BODY
        .key(LIMIT, "stay in [2, 8] h")
        .key(REQUIRE, "require least: power >= 1 MW")
        .key(FOR, "for i in 1..3 { x[i] == 0 }");
    STORAGE
        .key(LIMIT, "level in [0, 80]")
        .key(SETTING, "initial 40")
        .key(FLAG, "cyclic")
        .key(LIMIT, "final >= 40")
        .key(FLOW, "inflow charge efficiency 0.9")
        .key(FLOW, "outflow discharge efficiency 0.9")
        .key(LOSS, "loss 1 % per 1 h")
        .key(FLAG, "exclusive");
    HW.key(VALUES, "input feed as mol/s")
        .key(VALUES, "hammerstein piecewise [(0, 0), (1, 2)]")
        .key(DISCRETE, "discrete 3 min { A = [[0.5]]; B = [1]; C = [1]; D = 0 }")
        .key(CONTINUOUS, "continuous per 1 h { A = [[-1]]; B = [1]; C = [1]; D = 0 }")
        .key(SETTING, "wiener draw")
        .key(SETTING, "delay 20 min")
        .key(SETTING, "every 6 min");
    FSR.key(VALUES, "input setpoint")
        .key(SETTING, "response [0.2, 0.7, 1]")
        .key(SETTING, "initial 10");
    ANN.key(SETTING, "file \"net.onnx\"")
        .key(VALUES, "input feed as mol/s")
        .key(LAYER, "layer tanh { weights = [[1], [2]]; bias = [0, 0] }")
        .key(VALUES, "trained [0, 1], [5, 9]");
    WAVELET_LINES
        .key(ORDER, "order by price")
        .key(CHOICE, "space coefficients")
        .key(CHOICE, "insert multipliers")
        .key(CHOICE, "refine together")
        .key(CHOICE, "reactivate later")
        .key(SETTING, "start 4")
        .key(SETTING, "add 4")
        .key(SETTING, "drop 1e-3")
        .key(SETTING, "limit 40")
        .key(SETTING, "batch 8 h")
        .key(SETTING, "iterations 10")
        .key(SETTING, "tolerance 1e-3");
    BASELINE_LINES.key(FOR, "for i in 1..3 { x[i] = 1 MW }");
    // Read only so that the checker can say why it is out of place.
    BASELINE_LINES.keys().put("require", new Key("require", REQUIRE, null));
    TEST_LINES
        .key(BIND, "set capacity = 2 MW")
        .key(BIND, "data price = [10, 20]")
        .key(SETTING, "length 4 h")
        .key(START_DATE, "from 2024-01-01")
        .key(SETTING, "gap 1e-6")
        .key(EXPECT, "expect cost in [1, 2] EUR");
  }

  private Scope key(int type, String example) {
    int end = 0;
    while (end < example.length() && Character.isLetter(example.charAt(end))) {
      end++;
    }
    String word = example.substring(0, end);
    KEYS.putIfAbsent(this, new LinkedHashMap<>());
    keys().put(word, new Key(word, type, example));
    return this;
  }

  private Map<String, Key> keys() {
    return KEYS.getOrDefault(this, Map.of());
  }

  @Nullable Key find(String word) {
    return keys().get(word);
  }

  /** The words that start a statement here. */
  public List<String> words() {
    return keys().values().stream().filter(key -> key.example() != null).map(Key::word).toList();
  }

  /** A statement that starts with the word, if it starts any here. */
  public Optional<String> example(String word) {
    return Optional.ofNullable(find(word)).map(Key::example);
  }

  /** The scope of the block that a statement here opens, if it opens one. */
  @Nullable Scope inside(String keyword) {
    return switch (keyword) {
      case "component" -> DECLARATIONS;
      case "for" -> this;
      case "modes" -> MODES;
      case "mode" -> MODE_BODY;
      case "storage" -> STORAGE;
      case "hw" -> HW;
      case "fsr" -> FSR;
      case "ann" -> ANN;
      case "wavelets" -> WAVELET_LINES;
      case "baseline" -> BASELINE_LINES;
      case "test" -> TEST_LINES;
      case "scenarios" -> SCENARIO_LIST;
      case "discrete", "continuous", "layer" -> ENTRIES;
      default -> null;
    };
  }
}
