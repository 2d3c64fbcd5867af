package dev.sched.runtime.backend.highs;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.lp.SparseMatrix;
import java.lang.ref.Cleaner;
import java.util.function.IntFunction;

/** One native HiGHS object with a program in it; freed on close, or when it is collected. */
final class HighsInstance implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();

  /** HiGHS takes 1e20 for infinity, and refuses it as a lower bound or a cost. */
  private static final double LARGEST = 1e19;

  private final long handle = HighsApi.Highs_create();
  private final Cleaner.Cleanable release;
  private boolean closed;

  HighsInstance(LinearProgram program, boolean withIntegers) {
    long address = handle;
    release = CLEANER.register(this, () -> HighsApi.Highs_destroy(address));
    set("output_flag", "false");
    // HiGHS keeps one scheduler per calling thread; with one worker, any call may create or end it.
    set("threads", "1");
    set("small_matrix_value", "1e-12");
    set("large_matrix_value", "1e300");
    int[] integrality = null;
    if (withIntegers) {
      integrality = new int[program.columns()];
      for (int column : program.integerColumns()) {
        integrality[column] = 1;
      }
    }
    SparseMatrix matrix = SparseMatrix.byRow(program);
    check(
        HighsApi.Highs_passMip(
            handle,
            program.columns(),
            program.rows(),
            matrix.values().length,
            HighsApi.BY_ROW,
            HighsApi.MINIMIZE,
            program.offset(),
            costs(program.costs()),
            lowers(program.lowers()),
            uppers(program.uppers()),
            rowLowers(program.rows(), program::row),
            rowUppers(program.rows(), program::row),
            matrix.starts(),
            matrix.indices(),
            matrix.values(),
            integrality));
  }

  long handle() {
    if (closed) {
      throw new IllegalStateException("the session is closed");
    }
    return handle;
  }

  void set(String option, String value) {
    if (HighsApi.Highs_setStringOptionValue(handle(), option, value) == HighsApi.ERROR) {
      throw new IllegalArgumentException("HiGHS has no option " + option + " = " + value);
    }
  }

  void set(String option, double value) {
    check(HighsApi.Highs_setDoubleOptionValue(handle(), option, value));
  }

  void set(String option, int value) {
    check(HighsApi.Highs_setIntOptionValue(handle(), option, value));
  }

  /** Solves within the seconds, and returns the model status. */
  int run(double seconds) {
    // The limit is compared with a clock that otherwise runs on from solve to solve.
    HighsApi.Highs_zeroAllClocks(handle());
    set("time_limit", seconds);
    NativeOutput.mute();
    try {
      HighsApi.Highs_run(handle);
    } finally {
      NativeOutput.unmute();
    }
    return HighsApi.Highs_getModelStatus(handle);
  }

  int info(String name) {
    int[] value = {0};
    HighsApi.Highs_getIntInfoValue(handle(), name, value);
    return value[0];
  }

  @Override
  public void close() {
    closed = true;
    release.clean();
  }

  static void check(int status) {
    if (status == HighsApi.ERROR) {
      throw new IllegalArgumentException("HiGHS refused the data");
    }
  }

  static double lower(double bound) {
    return Math.min(bound, LARGEST);
  }

  static double upper(double bound) {
    return Math.max(bound, -LARGEST);
  }

  static double cost(double cost) {
    return lower(upper(cost));
  }

  static double[] costs(double[] costs) {
    return clamped(costs, -LARGEST, LARGEST);
  }

  static double[] lowers(double[] bounds) {
    return clamped(bounds, Double.NEGATIVE_INFINITY, LARGEST);
  }

  static double[] uppers(double[] bounds) {
    return clamped(bounds, -LARGEST, Double.POSITIVE_INFINITY);
  }

  static double[] rowLowers(int count, IntFunction<Row> rows) {
    double[] bounds = new double[count];
    for (int row = 0; row < count; row++) {
      bounds[row] = lower(rows.apply(row).lower());
    }
    return bounds;
  }

  static double[] rowUppers(int count, IntFunction<Row> rows) {
    double[] bounds = new double[count];
    for (int row = 0; row < count; row++) {
      bounds[row] = upper(rows.apply(row).upper());
    }
    return bounds;
  }

  private static double[] clamped(double[] values, double least, double most) {
    double[] result = new double[values.length];
    for (int at = 0; at < values.length; at++) {
      result[at] = Math.max(least, Math.min(most, values[at]));
    }
    return result;
  }
}
