package dev.sched.api.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers and pieces of source as people read them, the same in every locale. */
public final class Wording {
  private static final int EXCERPT = 60;

  private Wording() {}

  /** Six significant digits, but never fewer than two decimals of a large number. */
  public static String number(double value) {
    return number(value, 6);
  }

  public static String number(double value, int digits) {
    double size = Math.abs(value);
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "undefined" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal exact = BigDecimal.valueOf(value);
    BigDecimal rounded = exact.round(new MathContext(digits)).stripTrailingZeros();
    if (size != 0 && (size < 1e-4 || size >= 1e15)) {
      return Double.toString(rounded.doubleValue()).replace(".0E", "E").replace('E', 'e');
    }
    if (Math.abs(rounded.doubleValue()) < 10_000) {
      return rounded.toPlainString();
    }
    String plain =
        exact
            .setScale(digits < 6 ? 0 : 2, RoundingMode.HALF_UP)
            .stripTrailingZeros()
            .toPlainString();
    StringBuilder grouped = new StringBuilder(plain);
    int point = plain.indexOf('.') < 0 ? plain.length() : plain.indexOf('.');
    for (int at = point - 3; at > (value < 0 ? 1 : 0); at -= 3) {
      grouped.insert(at, ',');
    }
    return grouped.toString();
  }

  public static String quantity(double value, String unit) {
    return unit.isEmpty() ? number(value) : number(value) + " " + unit;
  }

  /** A column's name, with the unit in brackets if there is one. */
  public static String heading(String name, String unit) {
    return unit.isEmpty() ? name : name + " [" + unit + "]";
  }

  public static String percent(double share) {
    return number(Math.abs(share) < 1e-9 ? 0 : 100 * share, 3) + " %";
  }

  /** A count with its noun, which takes an s in the plural. */
  public static String count(long count, String noun) {
    return number((double) count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** A piece of source text on one line, cut to a length that fits into a sentence. */
  public static String excerpt(String text) {
    String line = text.replaceAll("[\\s\\p{Cntrl}]+", " ");
    return line.codePointCount(0, line.length()) <= EXCERPT
        ? line
        : line.substring(0, line.offsetByCodePoints(0, EXCERPT - 3)) + "...";
  }
}
