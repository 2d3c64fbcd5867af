package dev.sched.compiler.unit;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes a unit's text as symbols with whole exponents, in the order written. */
final class UnitText {
  private static final Pattern FACTOR =
      Pattern.compile("([*/]?)(?:\\(([^()]+)\\)|([^*/^()\\s]+))(?:\\^\\(?(-?\\d{1,3})\\)?)?");
  private static final Pattern WATTS = Pattern.compile("[mkMGT]?W");
  private static final Pattern WATT_HOURS = Pattern.compile("[mkMGT]?Wh");

  private UnitText() {}

  static Optional<Map<String, Integer>> read(String text) {
    Map<String, Integer> factors = Map.of();
    Matcher matcher = FACTOR.matcher(text);
    for (int at = 0; at < text.length(); at = matcher.end()) {
      if (!matcher.region(at, text.length()).lookingAt()
          || matcher.group(1).isEmpty() != (at == 0)) {
        return Optional.empty();
      }
      int exponent = matcher.group(4) == null ? 1 : Integer.parseInt(matcher.group(4));
      String symbol = matcher.group(3);
      Optional<Map<String, Integer>> part =
          symbol == null
              ? read(matcher.group(2))
              : Optional.of(symbol.equals("1") ? Map.of() : Map.of(symbol, 1));
      if (part.isEmpty()) {
        return part;
      }
      factors = product(factors, part.get(), matcher.group(1).equals("/") ? -exponent : exponent);
    }
    return Optional.of(factors);
  }

  /** The exponents of left * right^exponent. */
  static Map<String, Integer> product(
      Map<String, Integer> left, Map<String, Integer> right, int exponent) {
    Map<String, Integer> result = new LinkedHashMap<>(left);
    right.forEach((symbol, power) -> result.merge(symbol, power * exponent, Integer::sum));
    result.values().removeIf(power -> power == 0);
    return Collections.unmodifiableMap(result);
  }

  static Optional<Map<String, Integer>> power(Map<String, Integer> factors, double exponent) {
    Map<String, Integer> result = new LinkedHashMap<>();
    for (Map.Entry<String, Integer> factor : factors.entrySet()) {
      double raised = factor.getValue() * exponent;
      if (!(Math.abs(raised - Math.rint(raised)) < 1e-9 && Math.abs(raised) < 1000)) {
        return Optional.empty();
      }
      result.put(factor.getKey(), (int) Math.rint(raised));
    }
    return Optional.of(product(Map.of(), result, 1));
  }

  /** Takes MWh apart into MW and h, so that either can cancel. */
  static Map<String, Integer> splitHours(Map<String, Integer> factors) {
    Map<String, Integer> result = new LinkedHashMap<>();
    factors.forEach(
        (symbol, power) -> {
          if (WATT_HOURS.matcher(symbol).matches()) {
            result.merge(symbol.substring(0, symbol.length() - 1), power, Integer::sum);
            result.merge("h", power, Integer::sum);
          } else {
            result.merge(symbol, power, Integer::sum);
          }
        });
    return product(Map.of(), result, 1);
  }

  private static Map<String, Integer> joinHours(Map<String, Integer> factors) {
    Map<String, Integer> result = new LinkedHashMap<>();
    int hours = factors.getOrDefault("h", 0);
    for (Map.Entry<String, Integer> factor : factors.entrySet()) {
      int power = factor.getValue();
      if (WATTS.matcher(factor.getKey()).matches()
          && power * hours > 0
          && Math.abs(hours) >= Math.abs(power)) {
        result.put(factor.getKey() + "h", power);
        hours -= power;
      } else if (!factor.getKey().equals("h")) {
        result.put(factor.getKey(), power);
      }
    }
    return product(result, Map.of("h", hours), 1);
  }

  static String write(Map<String, Integer> factors) {
    StringBuilder above = new StringBuilder();
    StringBuilder below = new StringBuilder();
    joinHours(factors)
        .forEach(
            (symbol, power) -> {
              String factor = Math.abs(power) == 1 ? symbol : symbol + "^" + Math.abs(power);
              if (power < 0) {
                below.append('/').append(factor);
              } else {
                above.append(above.length() == 0 ? "" : "*").append(factor);
              }
            });
    return above.length() == 0 && below.length() > 0 ? "1" + below : above.append(below).toString();
  }
}
