package dev.sched.runtime.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class AffineTest {
  /** Few and many terms, close together and far apart, take different ways through a sum. */
  @Test
  void aSumIsThatOfItsTermsByNode() {
    Random random = new Random(1);
    for (int round = 0; round < 400; round++) {
      int spacing = round % 2 == 0 ? 1 : 1000;
      Affine.Sum sum = new Affine.Sum();
      Affine chain = Affine.ZERO;
      Map<Integer, Double> expected = new TreeMap<>();
      for (int term = 0; term < round / 3; term++) {
        int node = spacing * random.nextInt(60);
        double weight = random.nextInt(5) - 2;
        sum.addNode(weight, node);
        chain = chain.plus(Affine.of(node).times(weight));
        expected.merge(node, weight, Double::sum);
      }
      expected.values().removeIf(weight -> weight == 0);
      Affine form = sum.build();
      assertThat(form.size()).isEqualTo(expected.size());
      int term = 0;
      for (Map.Entry<Integer, Double> each : expected.entrySet()) {
        assertThat(form.node(term)).isEqualTo(each.getKey());
        assertThat(form.coefficient(term++)).isEqualTo(each.getValue());
      }
      assertThat(form).isEqualTo(chain).hasSameHashCodeAs(chain);
    }
  }

  @Test
  void aShiftedFormEqualsOneBuiltInPlace() {
    Affine shifted = Affine.of(2).minus(Affine.of(5)).plus(7).shifted(10);
    Affine built = Affine.of(12).minus(Affine.of(15)).plus(7);
    assertThat(shifted).isEqualTo(built).hasSameHashCodeAs(built).isNotEqualTo(built.shifted(1));
  }
}
