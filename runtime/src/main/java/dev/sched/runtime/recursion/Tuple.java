package dev.sched.runtime.recursion;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Numbers that serve as the key of a map. */
final class Tuple {
  final double[] numbers;
  private final int hash;

  Tuple(double[] numbers) {
    this.numbers = numbers;
    // Small whole numbers differ only in their high bits, which Arrays.hashCode soon shifts out.
    long mixed = 0;
    for (double number : numbers) {
      mixed = (mixed ^ (mixed >>> 29) ^ Double.doubleToRawLongBits(number)) * 0x9E3779B97F4A7C15L;
    }
    hash = (int) (mixed >>> 32);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tuple tuple
        && hash == tuple.hash
        && Arrays.equals(numbers, tuple.numbers);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
