package dev.sched.api.fit;

import dev.sched.api.load.RequestException;
import dev.sched.api.text.Wording;
import dev.sched.compiler.check.Checker;
import dev.sched.compiler.check.Overrides;
import dev.sched.compiler.check.SourceLoader;
import dev.sched.data.cell.Names;
import dev.sched.grammar.Source;
import dev.sched.runtime.identify.HwModel;
import dev.sched.runtime.identify.Samples;
import dev.sched.runtime.identify.Saturation;
import dev.sched.runtime.identify.Scale;
import dev.sched.runtime.identify.StaticMap;
import dev.sched.runtime.identify.StaticMap.Piecewise;
import dev.sched.runtime.identify.StaticMap.Polynomial;
import dev.sched.runtime.identify.StepResponse;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a fitted model in the language: dynamics as a component, a curve as a function. */
final class BlockText {
  private static final int DIGITS = 10;

  /** Slow poles lie close together near 1, where few digits would move them far. */
  private static final int MATRIX_DIGITS = 16;

  private static final int LINE = 90;

  private final Recording data;
  private final Samples training;
  private final String name;
  private final List<String> taken = new ArrayList<>();
  private final List<String> inputs = new ArrayList<>();
  private final List<String> remarks;
  private final StringBuilder text = new StringBuilder();

  BlockText(Recording data, Samples training, @Nullable String wanted, List<String> remarks) {
    this.data = data;
    this.training = training;
    this.remarks = remarks;
    if (wanted != null && !isName(wanted)) {
      throw new RequestException(
          "--name takes a name of the language, not `" + Wording.excerpt(wanted) + "`");
    }
    name = wanted != null ? wanted : identifier(data.output().column(), "y");
    taken.add(name);
    for (Recording.Signal input : data.inputs()) {
      inputs.add(fresh(identifier(input.column(), "u")));
    }
  }

  String hw(HwModel model, List<Scale> ranges) {
    open(
        "It starts at rest, at "
            + Wording.number(model.wiener().value(0))
            + "; the model's step must be a multiple of "
            + duration(1)
            + ".");
    List<String> drives = new ArrayList<>();
    for (int i = 0; i < model.hammersteins().size(); i++) {
      drives.add(fresh(inputs.size() == 1 ? "drive" : "drive_" + inputs.get(i % inputs.size())));
      function(drives.get(i), model.hammersteins().get(i));
    }
    Scale reach = model.reach(ranges);
    String reading = fresh("reading");
    StaticMap wiener =
        model.wiener() instanceof Piecewise curve
            ? curve.covering(reach.out(-1), reach.out(1))
            : model.wiener();
    function(reading, wiener);
    String cut = cut(reading + "(x)", model.limits());
    if (!cut.startsWith(reading)) {
      reading = fresh("saturated");
      text.append("  fn ").append(reading).append("(x) = ").append(cut).append('\n');
    }
    text.append("\n  hw ").append(name).append(typed(data.output())).append(" {\n");
    text.append("    input ")
        .append(
            IntStream.range(0, drives.size())
                .mapToObj(i -> plain(i % inputs.size()))
                .collect(Collectors.joining(", ")))
        .append('\n');
    text.append("    hammerstein ").append(String.join(", ", drives)).append('\n');
    stateSpace(model);
    if (model.delay() > 1) {
      text.append("    delay ").append(duration(model.delay() - 1)).append('\n');
    }
    return text.append("    wiener ").append(reading).append("\n  }\n}\n").toString();
  }

  String fsr(StepResponse model) {
    open("The model's step must be " + duration(1) + ".");
    String change = fresh("effect");
    String unit = data.output().unit();
    String sum = number(model.offset(), DIGITS) + " + " + change;
    text.append("  fsr ").append(change).append(" {\n    input ").append(plain(0)).append('\n');
    // Round-off in a dead time would give the solver needlessly tiny coefficients.
    double noise = 1e-9 * Arrays.stream(model.response()).map(Math::abs).max().orElse(0);
    double[] response =
        Arrays.stream(model.response()).map(s -> Math.abs(s) < noise ? 0 : s).toArray();
    text.append(list("    response ", numbers(response, DIGITS)));
    text.append("    initial ").append(number(model.initial(), DIGITS)).append("\n  }\n");
    text.append("  let ").append(name).append(typed(data.output())).append(" = ");
    return text.append(unit == null ? sum : "(" + sum + ") * 1 " + unit).append("\n}\n").toString();
  }

  String curve(Piecewise curve) {
    comments();
    String unit = data.output().unit();
    comment("Use it as " + name + "(" + plain(0) + ")" + (unit == null ? "" : " * 1 " + unit));
    return text.append(list("fn " + name + " = piecewise ", points(curve))).toString();
  }

  private static String cut(String value, Saturation limits) {
    String below =
        Double.isFinite(limits.high())
            ? "min(" + value + ", " + number(limits.high(), DIGITS) + ")"
            : value;
    return Double.isFinite(limits.low())
        ? "max(" + below + ", " + number(limits.low(), DIGITS) + ")"
        : below;
  }

  /** The observer canonical form, with the first sample of the delay in it. */
  private void stateSpace(HwModel model) {
    int shift = Math.min(1, model.delay());
    int order = Math.max(model.denominator().length - 1, model.numerators()[0].length - 1 + shift);
    double[] a = Arrays.copyOf(model.denominator(), order + 1);
    double[][] b = new double[model.numerators().length][order + 1];
    for (int i = 0; i < b.length; i++) {
      System.arraycopy(model.numerators()[i], 0, b[i], shift, model.numerators()[i].length);
    }
    List<String> rowsOfA = new ArrayList<>();
    List<String> rowsOfB = new ArrayList<>();
    for (int row = 1; row <= order; row++) {
      double[] entries = new double[order];
      entries[0] = -a[row];
      if (row < order) {
        entries[row] = 1;
      }
      rowsOfA.add(numbers(entries, MATRIX_DIGITS).toString());
      int k = row;
      rowsOfB.add(perInput(Arrays.stream(b).mapToDouble(bi -> bi[k] - a[k] * bi[0]).toArray()));
    }
    double[] c = new double[order];
    c[0] = 1;
    text.append("    discrete ").append(duration(1)).append(" {\n");
    text.append("      A = [").append(String.join(",\n           ", rowsOfA)).append("]\n");
    text.append(list("      B = ", rowsOfB)).append(list("      C = ", numbers(c, 1)));
    text.append("      D = ")
        .append(perInput(Arrays.stream(b).mapToDouble(bi -> bi[0]).toArray()))
        .append("\n    }\n");
  }

  private static String perInput(double[] values) {
    List<String> numbers = numbers(values, MATRIX_DIGITS);
    return values.length == 1 ? numbers.get(0) : numbers.toString();
  }

  private void function(String function, StaticMap map) {
    if (map instanceof Piecewise curve && curve.knots().length > 2) {
      text.append(list("  fn " + function + " = piecewise ", points(curve)));
      return;
    }
    Polynomial polynomial =
        map instanceof Polynomial given && given.coefficients().length > 2
            ? given
            : new Polynomial(new Scale(0, 1), new double[] {map.value(0), map.slope(0)});
    double[] coefficients = polynomial.coefficients();
    Scale scale = polynomial.argument();
    String argument =
        coefficients.length == 2
            ? "x"
            : "((x" + signed(-scale.centre()) + ") / " + number(scale.radius(), DIGITS) + ")";
    text.append("  fn ").append(function).append("(x) = ").append(number(coefficients[0], DIGITS));
    for (int power = 1; power < coefficients.length; power++) {
      if (coefficients[power] == 0) {
        continue;
      }
      String term = signed(coefficients[power]);
      text.append(power == 1 ? term : term.substring(0, 2) + "\n    " + term.substring(3));
      text.append(" * ").append(argument).append(power > 1 ? "^" + power : "");
    }
    text.append('\n');
  }

  private void open(String condition) {
    String component =
        Arrays.stream(name.split("_", -1))
            .filter(word -> !word.isEmpty())
            .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
            .collect(Collectors.joining("", "", "Model"));
    comments();
    comment(condition);
    comment(
        "Use it as part p = "
            + component
            + "("
            + inputs.stream().map(input -> input + " = ...").collect(Collectors.joining(", "))
            + "), and read p."
            + name
            + ".");
    text.append("component ").append(component).append('(');
    text.append(
        IntStream.range(0, inputs.size())
            .mapToObj(i -> inputs.get(i) + typed(data.inputs().get(i)))
            .collect(Collectors.joining(", ")));
    text.append(") {\n");
  }

  private void comments() {
    comment(
        "`"
            + data.output().column()
            + "` as fitted to "
            + data.file().replaceAll(".*[/\\\\]", "")
            + ".");
    remarks.forEach(this::comment);
    for (int i = 0; i < inputs.size(); i++) {
      Scale range = Scale.of(training.inputs()[i]);
      comment(
          "It holds for `"
              + data.inputs().get(i).column()
              + "` from "
              + Wording.number(range.out(-1))
              + " to "
              + Wording.number(range.out(1))
              + ".");
    }
  }

  private void comment(String line) {
    text.append("/// ").append(line.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ")).append('\n');
  }

  private String plain(int input) {
    String unit = data.inputs().get(input).unit();
    return inputs.get(input) + (unit == null ? "" : " as " + unit);
  }

  private static String typed(Recording.Signal signal) {
    return signal.unit() == null ? "" : " : " + signal.unit();
  }

  private String duration(int samples) {
    double seconds = data.seconds() * samples;
    return seconds % 3600 == 0
        ? number(seconds / 3600, DIGITS) + " h"
        : seconds % 60 == 0
            ? number(seconds / 60, DIGITS) + " min"
            : number(seconds, DIGITS) + " s";
  }

  /** The end knots are rounded outward, so that the measured extremes stay inside. */
  private static List<String> points(Piecewise curve) {
    List<String> points = new ArrayList<>();
    double[] knots = curve.knots();
    for (int j = 0; j < knots.length; j++) {
      RoundingMode mode = j == 0 ? RoundingMode.FLOOR : RoundingMode.CEILING;
      double knot =
          new BigDecimal(knots[j], new MathContext(14))
              .round(new MathContext(DIGITS, mode))
              .doubleValue();
      points.add("(" + number(knot, DIGITS) + ", " + number(curve.coefficients()[j], DIGITS) + ")");
    }
    return points;
  }

  private static String list(String head, List<String> items) {
    StringBuilder list = new StringBuilder(head).append('[');
    for (int i = 0; i < items.size(); i++) {
      boolean full = list.length() - list.lastIndexOf("\n") + items.get(i).length() > LINE;
      list.append(i == 0 ? "" : full ? ",\n" + " ".repeat(head.length() + 1) : ", ")
          .append(items.get(i));
    }
    return list.append("]\n").toString();
  }

  private static List<String> numbers(double[] values, int digits) {
    return Arrays.stream(values).mapToObj(value -> number(value, digits)).toList();
  }

  private static String signed(double value) {
    return (value < 0 ? " - " : " + ") + number(Math.abs(value), DIGITS);
  }

  static String number(double value, int digits) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    return Math.abs(value) < 1e-6 ? rounded.toString().replace('E', 'e') : rounded.toPlainString();
  }

  private String fresh(String wanted) {
    String free = wanted;
    for (int number = 2; taken.contains(free); number++) {
      free = wanted + number;
    }
    taken.add(free);
    return free;
  }

  private static String identifier(String column, String otherwise) {
    String words = Names.words(Names.base(column)).replace(' ', '_');
    return !words.matches("column_\\d+") && words.length() <= 30 && isName(words)
        ? words
        : otherwise;
  }

  /** The checker is the judge of which words are free. */
  private static boolean isName(String word) {
    String trial =
        "component Trial("
            + word
            + ") { let trial_value = "
            + word
            + " }\nfn "
            + word
            + "(trial_x) = trial_x\n";
    return word.matches("\\p{L}[\\p{L}\\d_]*")
        && !word.equals("x")
        && Checker.check(new Source("name", null, trial), Overrides.NONE, SourceLoader.FILES)
                .model()
            != null;
  }
}
