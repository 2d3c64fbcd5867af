package dev.sched.runtime.collocation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RadauTest {
  @Test
  void threePointsHaveTheirClosedForm() {
    Radau scheme = new Radau(3);
    assertThat(scheme.node(0)).isCloseTo((4 - Math.sqrt(6)) / 10, within(1e-14));
    assertThat(scheme.node(1)).isCloseTo((4 + Math.sqrt(6)) / 10, within(1e-14));
    assertThat(scheme.weight(2)).isCloseTo(1.0 / 9, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 7, 9})
  void integratesPolynomialsUpToDegreeTwoNMinusTwo(int points) {
    Radau scheme = new Radau(points);
    for (int degree = 0; degree <= 2 * points - 2; degree++) {
      double sum = 0;
      for (int point = 0; point < points; point++) {
        sum += scheme.weight(point) * Math.pow(scheme.node(point), degree);
      }
      assertThat(sum).isCloseTo(1.0 / (degree + 1), within(1e-9));
    }
  }
}
