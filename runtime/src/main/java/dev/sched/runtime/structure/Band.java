package dev.sched.runtime.structure;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric matrix, of which each row keeps what lies between its first entry and the diagonal.
 */
public final class Band {
  private static final int BISECTIONS = 7;

  /** rows[i][k] is the entry in row i and column i - k. */
  private double[][] rows = new double[16][];

  private int size;
  private long entries;

  public int size() {
    return size;
  }

  long entries() {
    return entries;
  }

  /** The first column that row i keeps. */
  public int first(int i) {
    return i + 1 - rows[i].length;
  }

  /** The entry in row i and a column j from {@code first(i)} to i. */
  public double get(int i, int j) {
    return rows[i][i - j];
  }

  /** Adds to the entry (i, j) and to its mirror image, growing the matrix if need be. */
  public void add(int i, int j, double value) {
    int row = Math.max(i, j);
    int back = Math.abs(i - j);
    for (; size <= row; size++) {
      rows = size < rows.length ? rows : Arrays.copyOf(rows, 2 * size);
      rows[size] = new double[1];
    }
    if (back >= rows[row].length) {
      entries += back + 1 - rows[row].length;
      rows[row] = Arrays.copyOf(rows[row], back + 1);
    }
    rows[row][back] += value;
  }

  public Band times(double factor) {
    Band scaled = new Band();
    for (int i = 0; i < size; i++) {
      for (int j = first(i); j <= i; j++) {
        scaled.add(i, j, factor * get(i, j));
      }
    }
    return scaled;
  }

  /** This matrix times a vector. */
  public double[] times(double[] x) {
    double[] product = new double[size];
    for (int i = 0; i < size; i++) {
      double[] row = rows[i];
      double sum = row[0] * x[i];
      for (int back = 1; back < row.length; back++) {
        sum += row[back] * x[i - back];
        product[i - back] += row[back] * x[i];
      }
      product[i] += sum;
    }
    return product;
  }

  /**
   * The entries off the diagonal under as small a diagonal as is found to make them positive
   * definite. What that leaves of this matrix's diagonal is separable.
   *
   * @param scales the widths of the variables; positive
   */
  public Band convexPart(double[] scales) {
    double[] dominant = new double[size];
    for (int i = 0; i < size; i++) {
      for (int j = first(i); j < i; j++) {
        dominant[i] += Math.abs(get(i, j)) * scales[j] / scales[i];
        dominant[j] += Math.abs(get(i, j)) * scales[i] / scales[j];
      }
    }
    double[] own = new double[size];
    for (int i = 0; i < size; i++) {
      own[i] = dominant[i] > 0 && get(i, i) > 0 ? get(i, i) : dominant[i];
    }
    double dominantShare = Math.min(1 + 1e-9, leastShare(dominant));
    double ownShare = leastShare(own);
    double advantage = 0;
    for (int i = 0; i < size; i++) {
      advantage += (dominantShare * dominant[i] - ownShare * own[i]) * scales[i] * scales[i];
    }
    return advantage > 0 ? under(own, ownShare) : under(dominant, dominantShare);
  }

  /** About the least multiple of the diagonal, up to 1, that does; else +infinity. */
  private double leastShare(double[] diagonal) {
    double enough = 1 + 1e-9;
    double tooLittle = 0;
    if (under(diagonal, enough).factor() == null) {
      return Double.POSITIVE_INFINITY;
    }
    for (int step = 0; step < BISECTIONS; step++) {
      double share = (enough + tooLittle) / 2;
      if (under(diagonal, share).factor() == null) {
        tooLittle = share;
      } else {
        enough = share;
      }
    }
    return enough;
  }

  private Band under(double[] diagonal, double share) {
    Band copy = copy();
    for (int i = 0; i < size; i++) {
      copy.rows[i][0] = share * diagonal[i];
    }
    return copy;
  }

  public Band copy() {
    Band copy = new Band();
    copy.size = size;
    copy.entries = entries;
    copy.rows = new double[rows.length][];
    for (int i = 0; i < size; i++) {
      copy.rows[i] = rows[i].clone();
    }
    return copy;
  }

  /**
   * L and D of L D L', with D on the diagonal in place of L's ones; null unless the matrix is
   * positive definite, apart from rows of zeros.
   */
  @Nullable Band factor() {
    Band factor = copy();
    double[][] l = factor.rows;
    double[] weighted = new double[size];
    for (int i = 0; i < size; i++) {
      double pivot = l[i][0];
      for (int j = first(i); j < i; j++) {
        double sum = l[i][i - j];
        for (int k = Math.max(first(i), first(j)); k < j; k++) {
          sum -= weighted[k] * l[j][j - k];
        }
        weighted[j] = sum;
        l[i][i - j] = sum == 0 ? 0 : sum / l[j][0];
        pivot -= sum * l[i][i - j];
      }
      if (!(pivot > 0 || (pivot == 0 && l[i][0] == 0))) {
        return null;
      }
      l[i][0] = pivot;
    }
    return factor;
  }
}
