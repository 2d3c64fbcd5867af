package dev.sched.runtime.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The structure of a Hammerstein-Wiener model. As a request, an order may be {@link #FREE}.
 *
 * @param delay in samples; with 0, an input acts on the output of its own sample
 * @param hammerstein the degree or the number of segments; 1 is a straight line
 * @param wiener likewise
 */
public record HwOrders(int poles, int zeros, int delay, int hammerstein, int wiener, Form form) {
  /** The form of the two static functions. */
  public enum Form {
    POLYNOMIAL,
    PIECEWISE,
    /**
     * Polynomial, but an input and its square each have a branch with zeros of its own, so that the
     * response may be faster at one level than at another.
     */
    PARALLEL
  }

  public static final int FREE = -1;

  /** Changes of poles, zeros, delay, Hammerstein and Wiener order. Odd curves need steps of two. */
  private static final int[][] MOVES = {
    {1, 0, 0, 0, 0}, {0, 1, 0, 0, 0}, {1, 1, 0, 0, 0}, {0, 0, 1, 0, 0}, {0, -1, 1, 0, 0},
    {1, 0, -1, 0, 0}, {0, 0, 0, 1, 0}, {0, 0, 0, 2, 0}, {0, 0, 0, 0, 1}, {0, 0, 0, 0, 2},
    {0, 0, 0, 1, -1}
  };

  public boolean piecewise() {
    return form == Form.PIECEWISE;
  }

  /** These orders in another form. The branches of the parallel form take the place of a degree. */
  public HwOrders in(Form other) {
    return new HwOrders(
        poles, zeros, delay, other == Form.PARALLEL ? 1 : hammerstein, wiener, other);
  }

  private int[] counts() {
    return new int[] {poles, zeros, delay, hammerstein, wiener};
  }

  private HwOrders with(int[] counts) {
    return new HwOrders(counts[0], counts[1], counts[2], counts[3], counts[4], form);
  }

  /** These orders, with the free ones taken from others. */
  HwOrders completed(HwOrders others) {
    int[] counts = counts();
    Arrays.setAll(counts, i -> counts[i] == FREE ? others.counts()[i] : counts[i]);
    return with(counts);
  }

  /** The structures one move away that keep what a request fixes, and stay within limits. */
  List<HwOrders> neighbours(HwOrders request, HwOrders most) {
    int[] least = {1, 0, 0, 1, 1};
    List<HwOrders> found = new ArrayList<>();
    for (int[] move : MOVES) {
      for (int sign : new int[] {1, -1}) {
        int[] counts = counts();
        boolean allowed = true;
        for (int i = 0; i < counts.length; i++) {
          counts[i] += sign * move[i];
          allowed &=
              move[i] == 0
                  || (request.counts()[i] == FREE
                      && counts[i] >= least[i]
                      && counts[i] <= most.counts()[i]);
        }
        if (allowed) {
          found.add(with(counts));
        }
      }
    }
    return found;
  }

  /** The number of parameters, less the gains that the blocks can trade among them. */
  int parameters(int inputs) {
    int knots = piecewise() ? inputs * (hammerstein - 1) + wiener - 1 : 0;
    return poles + inputs * (zeros + 1 + hammerstein) + wiener + knots + (delay > 1 ? 1 : 0);
  }
}
