package dev.sched.runtime.wavelet;

import java.util.ArrayList;
import java.util.List;

/**
 * The orthonormal Haar basis on batches of any length. A stretch of odd length splits unevenly, and
 * its wavelet is weighted so that it still sums to zero.
 */
public final class Haar {
  /**
   * One basis function: positive on [from, middle), negative on [middle, to). A batch's mean has
   * level -1 and no negative part.
   *
   * @param parent the index of the function one level up, or -1
   */
  public record Wavelet(int batch, int level, int from, int middle, int to, int parent) {
    public boolean isMean() {
      return level < 0;
    }

    public double high() {
      double left = middle - from;
      return Math.sqrt((isMean() ? 1 : (to - middle) / left) / (to - from));
    }

    public double low() {
      return isMean() ? 0 : -high() * (middle - from) / (to - middle);
    }
  }

  private final List<Wavelet> wavelets = new ArrayList<>();

  /** The batches lie between rising boundaries, from 0 to the number of entries. */
  public Haar(int... boundaries) {
    for (int batch = 0; batch + 1 < boundaries.length; batch++) {
      int to = boundaries[batch + 1];
      wavelets.add(new Wavelet(batch, -1, boundaries[batch], to, to, -1));
      split(wavelets.size() - 1, boundaries[batch], to);
    }
  }

  public int size() {
    return wavelets.size();
  }

  /** The functions come depth first: a stretch of n entries has the next n - 1 indices. */
  public Wavelet wavelet(int index) {
    return wavelets.get(index);
  }

  public double[] transform(double[] values) {
    double[] coefficients = new double[size()];
    for (int index = 0; index < coefficients.length; index++) {
      Wavelet wavelet = wavelets.get(index);
      double high = wavelet.high();
      double low = wavelet.low();
      for (int entry = wavelet.from(); entry < wavelet.to(); entry++) {
        coefficients[index] += values[entry] * (entry < wavelet.middle() ? high : low);
      }
    }
    return coefficients;
  }

  public double[] invert(double[] coefficients) {
    double[] values = new double[size()];
    for (int index = 0; index < coefficients.length; index++) {
      Wavelet wavelet = wavelets.get(index);
      double high = wavelet.high();
      double low = wavelet.low();
      for (int entry = wavelet.from(); entry < wavelet.to(); entry++) {
        values[entry] += coefficients[index] * (entry < wavelet.middle() ? high : low);
      }
    }
    return values;
  }

  private void split(int parent, int from, int to) {
    if (to - from > 1) {
      Wavelet above = wavelets.get(parent);
      int middle = from + (to - from + 1) / 2;
      int index = wavelets.size();
      wavelets.add(new Wavelet(above.batch(), above.level() + 1, from, middle, to, parent));
      split(index, from, middle);
      split(index, middle, to);
    }
  }
}
