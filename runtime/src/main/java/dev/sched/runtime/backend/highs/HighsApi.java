package dev.sched.runtime.backend.highs;

import com.sun.jna.Callback;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/** The part of HiGHS's C interface that is used, mapped directly. All platforms are 64-bit. */
final class HighsApi {
  static final int ERROR = -1;
  static final int BY_ROW = 2;
  static final int MINIMIZE = 1;
  static final int FEASIBLE_SOLUTION = 2;

  static final int OPTIMAL = 7;
  static final int INFEASIBLE = 8;
  static final int UNBOUNDED_OR_INFEASIBLE = 9;
  static final int UNBOUNDED = 10;
  static final int TIME_LIMIT = 13;
  static final int ITERATION_LIMIT = 14;
  static final int INTERRUPTED = 17;

  static final int ON_SIMPLEX_ITERATION = 1;
  static final int ON_IMPROVING_SOLUTION = 4;
  static final int ON_MIP_INTERRUPT = 6;

  // Offsets in HighsCallbackDataOut.
  static final int NODES_AT = 48;
  static final int DUAL_BOUND_AT = 72;
  static final int SOLUTION_AT = 88;

  /** HiGHS's callback. The first int of {@code in} asks for an interrupt. */
  public interface Listener extends Callback {
    void invoke(int event, long message, Pointer out, Pointer in, long data);
  }

  private HighsApi() {}

  static native int Highs_versionMajor();

  static native int Highs_versionMinor();

  static native int Highs_getSizeofHighsInt(long highs);

  static native long Highs_create();

  static native void Highs_destroy(long highs);

  static native int Highs_run(long highs);

  static native int Highs_clearSolver(long highs);

  static native int Highs_zeroAllClocks(long highs);

  static native int Highs_getModelStatus(long highs);

  static native int Highs_setStringOptionValue(long highs, String option, String value);

  static native int Highs_setIntOptionValue(long highs, String option, int value);

  static native int Highs_setDoubleOptionValue(long highs, String option, double value);

  static native int Highs_getIntInfoValue(long highs, String info, int[] value);

  static native int Highs_getInt64InfoValue(long highs, String info, long[] value);

  static native int Highs_getDoubleInfoValue(long highs, String info, double[] value);

  static native int Highs_passMip(
      long highs,
      int columns,
      int rows,
      int nonzeros,
      int format,
      int sense,
      double offset,
      double[] costs,
      double[] lowers,
      double[] uppers,
      double[] rowLowers,
      double[] rowUppers,
      int[] starts,
      int[] indices,
      double[] values,
      int @Nullable [] integrality);

  static native int Highs_addRows(
      long highs,
      int rows,
      double[] lowers,
      double[] uppers,
      int nonzeros,
      int[] starts,
      int[] indices,
      double[] values);

  static native int Highs_addCol(
      long highs,
      double cost,
      double lower,
      double upper,
      int nonzeros,
      int[] rows,
      double[] values);

  static native int Highs_deleteRowsBySet(long highs, int count, int[] rows);

  static native int Highs_deleteColsBySet(long highs, int count, int[] columns);

  static native int Highs_changeColBounds(long highs, int column, double lower, double upper);

  static native int Highs_changeColsBoundsByRange(
      long highs, int first, int last, double[] lowers, double[] uppers);

  static native int Highs_changeColCost(long highs, int column, double cost);

  static native int Highs_changeColsCostByRange(long highs, int first, int last, double[] costs);

  static native int Highs_changeRowBounds(long highs, int row, double lower, double upper);

  static native int Highs_changeCoeff(long highs, int row, int column, double value);

  static native int Highs_getSolution(
      long highs,
      double[] values,
      double @Nullable [] reducedCosts,
      double @Nullable [] activities,
      double @Nullable [] duals);

  static native int Highs_setSparseSolution(long highs, int count, int[] columns, double[] values);

  static native int Highs_getBasis(long highs, int[] columns, int[] rows);

  static native int Highs_setBasis(long highs, int[] columns, int[] rows);

  static native int Highs_getDualRay(long highs, int[] found, double @Nullable [] ray);

  static native int Highs_setCallback(long highs, Listener listener, long data);

  static native int Highs_startCallback(long highs, int event);
}
