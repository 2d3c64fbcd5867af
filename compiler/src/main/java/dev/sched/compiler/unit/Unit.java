package dev.sched.compiler.unit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.Optional;

/**
 * A unit of measure.
 *
 * @param text as a user writes it; empty for a plain number
 * @param scale its size in the base units of its dimensions
 * @param dimensions the nonzero exponent of each base unit
 */
public record Unit(String text, double scale, Map<String, Integer> dimensions) {
  public static final Unit PLAIN = new Unit("", 1, Map.of());
  public static final Unit SECOND = new Unit("s", 1, Map.of("s", 1));
  public static final Unit HOUR = new Unit("h", 3600, Map.of("s", 1));

  private static final MathContext ROUND_FACTOR = new MathContext(12);

  public Unit times(Unit other) {
    if (other.isPlain()) {
      return this;
    }
    if (isPlain()) {
      return other;
    }
    return new Unit(
        UnitText.write(UnitText.product(factors(), other.factors(), 1)),
        tidy(scale * other.scale),
        UnitText.product(dimensions, other.dimensions, 1));
  }

  public Unit over(Unit other) {
    if (other.isPlain()) {
      return this;
    }
    return new Unit(
        UnitText.write(UnitText.product(factors(), other.factors(), -1)),
        tidy(scale / other.scale),
        UnitText.product(dimensions, other.dimensions, -1));
  }

  public Unit power(int exponent) {
    if (exponent == 1 || isPlain()) {
      return this;
    }
    return new Unit(
        UnitText.write(UnitText.product(Map.of(), factors(), exponent)),
        tidy(Math.pow(scale, exponent)),
        UnitText.product(Map.of(), dimensions, exponent));
  }

  /** This unit to any power, if that leaves each of its symbols a whole exponent. */
  public Optional<Unit> fractionalPower(double exponent) {
    Optional<Map<String, Integer>> symbols = UnitText.power(factors(), exponent);
    Optional<Map<String, Integer>> raised = UnitText.power(dimensions, exponent);
    if (symbols.isEmpty() || raised.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Unit(UnitText.write(symbols.get()), tidy(Math.pow(scale, exponent)), raised.get()));
  }

  /** The unit of the same dimension that is made of base units alone. */
  public Unit base() {
    return new Unit(UnitText.write(dimensions), 1, dimensions);
  }

  public boolean sameDimension(Unit other) {
    return dimensions.equals(other.dimensions);
  }

  /** Whether it has no dimension, as a plain number, {@code %} and {@code ppm}. */
  public boolean isDimensionless() {
    return dimensions.isEmpty();
  }

  public boolean isPlain() {
    return text.isEmpty();
  }

  /** What a value in this unit is multiplied by to give it in the other. */
  public double factorTo(Unit other) {
    if (!sameDimension(other)) {
      throw new IllegalArgumentException("cannot convert " + text + " to " + other.text);
    }
    return tidy(scale / other.scale);
  }

  Map<String, Integer> factors() {
    return UnitText.read(text).map(UnitText::splitHours).orElse(Map.of(text, 1));
  }

  /** Removes the rounding noise from a factor that is, or is one over, a short decimal. */
  private static double tidy(double factor) {
    if ((factor == Math.rint(factor) && factor < 1e12)
        || !Double.isFinite(factor)
        || !Double.isFinite(1 / factor)) {
      return factor;
    }
    double rounded = new BigDecimal(factor).round(ROUND_FACTOR).doubleValue();
    if (Math.abs(rounded - factor) <= 2e-15 * factor) {
      return rounded;
    }
    double inverse = 1 / new BigDecimal(1 / factor).round(ROUND_FACTOR).doubleValue();
    return Math.abs(inverse - factor) <= 2e-15 * factor ? inverse : factor;
  }
}
