package dev.sched.runtime.wavelet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class HaarTest {
  @Test
  void fourEntriesGiveTheTextbookCoefficients() {
    double root = Math.sqrt(2);
    assertThat(new Haar(0, 4).transform(new double[] {9, 7, 3, 5}))
        .containsExactly(new double[] {12, 4, root, -root}, within(1e-14));
  }

  @Property(tries = 60, seed = "1")
  void isOrthonormalAndInvertsAtAnyLength(
      @ForAll @IntRange(min = 1, max = 25) int first,
      @ForAll @IntRange(min = 1, max = 25) int second) {
    int size = first + second;
    Haar basis = new Haar(0, first, size);
    double[][] functions = new double[size][];
    for (int i = 0; i < size; i++) {
      double[] unit = new double[size];
      unit[i] = 1;
      functions[i] = basis.invert(unit);
      for (int j = 0; j <= i; j++) {
        double product = 0;
        for (int entry = 0; entry < size; entry++) {
          product += functions[i][entry] * functions[j][entry];
        }
        assertThat(product).isCloseTo(i == j ? 1 : 0, within(1e-13));
      }
    }
    double[] values = new Random(size).doubles(size, -5, 5).toArray();
    assertThat(basis.invert(basis.transform(values))).containsExactly(values, within(1e-13));
  }
}
