package dev.sched.api.fit;

import dev.sched.runtime.identify.Criterion;
import dev.sched.runtime.identify.HwOrders;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to fit, and to which measurements.
 *
 * @param validation a second record to test on; without one, the end of the first is held out
 * @param holdout the share to hold out if there is no second record
 * @param step the block's sample time in seconds; 0 for that of the measurements
 * @param initial the inputs' steady values before the horizon; none to start as the record does
 * @param name the block's name; null to derive it from the output's
 */
public record FitRequest(
    Columns training,
    @Nullable Columns validation,
    Structure structure,
    double holdout,
    double step,
    List<Double> initial,
    @Nullable String name) {
  /**
   * A record of measurements. With no names given, the last column of values is the output, and the
   * one before it the input.
   *
   * @param options as for reading a series
   */
  public record Columns(
      Path file, Map<String, String> options, List<String> inputs, @Nullable String output) {}

  /** The kinds of block. */
  public enum Kind {
    HW,
    FSR,
    CURVE
  }

  /** The form of a Hammerstein-Wiener model's two functions. */
  public enum Shape {
    AUTO,
    POLYNOMIAL,
    PIECEWISE,
    PARALLEL
  }

  /**
   * The form of the block; the criterion chooses each order that is {@link HwOrders#FREE}.
   *
   * @param size the values of a step response, or the segments of a curve
   */
  public record Structure(Kind kind, Shape shape, Criterion criterion, HwOrders orders, int size) {
    /** A kind of block with all orders left to the BIC. */
    public static Structure of(Kind kind, Shape shape) {
      int free = HwOrders.FREE;
      return new Structure(
          kind,
          shape,
          Criterion.BIC,
          new HwOrders(free, free, free, free, free, HwOrders.Form.POLYNOMIAL),
          free);
    }
  }
}
