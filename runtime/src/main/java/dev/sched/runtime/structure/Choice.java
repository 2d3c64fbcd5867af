package dev.sched.runtime.structure;

import dev.sched.runtime.graph.Affine;
import java.util.Arrays;

/**
 * Binaries of which at most one is 1, as the modes of a plant at one step. Option k is "binary k is
 * 1". Unless one of them must be, a last option is "none is".
 */
public final class Choice {
  private final int[] binaries;
  private final boolean exhaustive;

  /** The binaries are nodes, in rising order. */
  Choice(int[] binaries, boolean exhaustive) {
    this.binaries = binaries;
    this.exhaustive = exhaustive;
  }

  public int options() {
    return binaries.length + (exhaustive ? 0 : 1);
  }

  /** The node that is 1 under the option; negative for "none is". */
  public int binary(int option) {
    return option < binaries.length ? binaries[option] : -1;
  }

  boolean contains(int node) {
    return Arrays.binarySearch(binaries, node) >= 0;
  }

  /** The coefficient in the form of the option's binary. */
  double weight(Affine form, int option) {
    for (int term = 0; term < form.size(); term++) {
      if (form.node(term) == binary(option)) {
        return form.coefficient(term);
      }
    }
    return 0;
  }
}
