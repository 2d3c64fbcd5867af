package dev.sched.runtime.graph;

import java.util.Arrays;

/**
 * An immutable sparse form, constant + sum of coefficient * node, with its nodes ascending. Nodes
 * count from a base, so that the forms of one expression at many time steps share their arrays.
 */
public final class Affine {
  private static final int[] NO_OFFSETS = {};
  private static final double[] NO_COEFFICIENTS = {};
  private static final int[] AT_BASE = {0};
  private static final double[] UNIT = {1};

  public static final Affine ZERO = constant(0);
  public static final Affine ONE = constant(1);

  private final double constant;
  private final int base;
  private final int[] offsets;
  private final double[] coefficients;

  private Affine(double constant, int base, int[] offsets, double[] coefficients) {
    this.constant = constant + 0.0; // -0.0 would hash apart from 0.0
    this.base = base;
    this.offsets = offsets;
    this.coefficients = coefficients;
  }

  public static Affine constant(double value) {
    return new Affine(value, 0, NO_OFFSETS, NO_COEFFICIENTS);
  }

  public static Affine of(int node) {
    return new Affine(0, node, AT_BASE, UNIT);
  }

  public double constant() {
    return constant;
  }

  public int size() {
    return offsets.length;
  }

  public int node(int term) {
    return base + offsets[term];
  }

  public double coefficient(int term) {
    return coefficients[term];
  }

  public boolean isConstant() {
    return offsets.length == 0;
  }

  /** Whether this is one node as it stands. */
  public boolean isNode() {
    return offsets.length == 1 && coefficients[0] == 1 && constant == 0;
  }

  /** The same form in the nodes that come a number of places later. */
  public Affine shifted(int places) {
    return places == 0 || isConstant()
        ? this
        : new Affine(constant, base + places, offsets, coefficients);
  }

  public Affine plus(double value) {
    return value == 0 ? this : new Affine(constant + value, base, offsets, coefficients);
  }

  public Affine plus(Affine other) {
    if (other.isConstant()) {
      return plus(other.constant);
    }
    return isConstant() ? other.plus(constant) : merge(1, other);
  }

  public Affine minus(Affine other) {
    return other.isConstant() ? plus(-other.constant) : merge(-1, other);
  }

  /** This plus factor * other, in one pass over both. */
  private Affine merge(double factor, Affine other) {
    int[] merged = new int[size() + other.size()];
    double[] sums = new double[merged.length];
    int kept = 0;
    for (int i = 0, j = 0; i < size() || j < other.size(); ) {
      int mine = i < size() ? node(i) : Integer.MAX_VALUE;
      int theirs = j < other.size() ? other.node(j) : Integer.MAX_VALUE;
      merged[kept] = Math.min(mine, theirs);
      sums[kept] =
          (mine <= theirs ? coefficients[i++] : 0)
              + (theirs <= mine ? factor * other.coefficients[j++] : 0);
      kept += sums[kept] == 0 ? 0 : 1;
    }
    return trimmed(constant + factor * other.constant, merged, sums, kept);
  }

  private static Affine trimmed(double constant, int[] nodes, double[] coefficients, int size) {
    if (size <= 1) {
      return size == 0
          ? constant(constant)
          : new Affine(
              constant,
              nodes[0],
              AT_BASE,
              coefficients[0] == 1 ? UNIT : new double[] {coefficients[0]});
    }
    return size == nodes.length
        ? new Affine(constant, 0, nodes, coefficients)
        : new Affine(constant, 0, Arrays.copyOf(nodes, size), Arrays.copyOf(coefficients, size));
  }

  public Affine times(double factor) {
    if (factor == 0 || factor == 1) {
      return factor == 0 ? ZERO : this;
    }
    double[] scaled = isConstant() ? NO_COEFFICIENTS : new double[offsets.length];
    for (int term = 0; term < scaled.length; term++) {
      scaled[term] = factor * coefficients[term];
    }
    return new Affine(factor * constant, base, offsets, scaled);
  }

  /** Divides rather than multiplies, so that a coefficient divided by itself is exactly 1. */
  public Affine over(double divisor) {
    if (divisor == 1) {
      return this;
    }
    double[] scaled = isConstant() ? NO_COEFFICIENTS : new double[offsets.length];
    for (int term = 0; term < scaled.length; term++) {
      scaled[term] = coefficients[term] / divisor;
    }
    return new Affine(constant / divisor, base, offsets, scaled);
  }

  /** This form with each node replaced by its entry in the array. */
  public Affine substitute(Affine[] replacements) {
    Sum sum = new Sum().add(constant);
    for (int term = 0; term < offsets.length; term++) {
      sum.add(coefficients[term], replacements[node(term)]);
    }
    return sum.build();
  }

  /** The value, given the value of every node. */
  public double value(double[] nodeValues) {
    double sum = constant;
    for (int term = 0; term < offsets.length; term++) {
      sum += coefficients[term] * nodeValues[base + offsets[term]];
    }
    return sum;
  }

  @Override
  public boolean equals(Object other) {
    if (!(other instanceof Affine that)
        || Double.compare(constant, that.constant) != 0
        || size() != that.size()) {
      return false;
    }
    for (int term = 0; term < offsets.length; term++) {
      if (node(term) != that.node(term)) {
        return false;
      }
    }
    return Arrays.equals(coefficients, that.coefficients);
  }

  @Override
  public int hashCode() {
    int hash = 1;
    for (int offset : offsets) {
      hash = 31 * hash + base + offset;
    }
    return (31 * hash + Arrays.hashCode(coefficients)) * 31 + Double.hashCode(constant);
  }

  /** Adds many forms in time n log n. */
  public static final class Sum {
    /** Terms whose nodes lie at most this far apart on average are added in place, not sorted. */
    private static final int DENSE = 8;

    /** So many terms are kept in order as they come. */
    private static final int FEW = 32;

    private double constant;
    private int[] nodes = new int[8];
    private double[] weights = new double[8];
    private int size;
    private boolean ascending = true;

    public Sum add(double value) {
      constant += value;
      return this;
    }

    public Sum add(Affine form) {
      return add(1, form);
    }

    public Sum add(double factor, Affine form) {
      if (factor != 0) {
        constant += factor * form.constant;
        for (int term = 0; term < form.size(); term++) {
          addNode(factor * form.coefficients[term], form.node(term));
        }
      }
      return this;
    }

    public Sum addNode(double coefficient, int node) {
      if (size == nodes.length) {
        nodes = Arrays.copyOf(nodes, 2 * size);
        weights = Arrays.copyOf(weights, 2 * size);
      }
      int at = size;
      while (size <= FEW && at > 0 && nodes[at - 1] > node) {
        at--;
      }
      if (size <= FEW && at > 0 && nodes[at - 1] == node) {
        weights[at - 1] += coefficient;
        return this;
      }
      ascending &= at == 0 || nodes[at - 1] < node;
      for (int term = size++; term > at; term--) {
        nodes[term] = nodes[term - 1];
        weights[term] = weights[term - 1];
      }
      nodes[at] = node;
      weights[at] = coefficient;
      return this;
    }

    public Affine build() {
      if (ascending) {
        return nonzero(Arrays.copyOf(nodes, size), Arrays.copyOf(weights, size), size);
      }
      int lowest = nodes[0];
      int highest = lowest;
      for (int term = 0; term < size; term++) {
        lowest = Math.min(lowest, nodes[term]);
        highest = Math.max(highest, nodes[term]);
      }
      return (highest - lowest) / DENSE < size ? scattered(lowest, highest) : sorted();
    }

    private Affine scattered(int lowest, int highest) {
      double[] totals = new double[highest - lowest + 1];
      for (int term = 0; term < size; term++) {
        totals[nodes[term] - lowest] += weights[term];
      }
      int[] found = new int[size];
      double[] coefficients = new double[size];
      int kept = 0;
      for (int offset = 0; offset < totals.length; offset++) {
        if (totals[offset] != 0) {
          found[kept] = lowest + offset;
          coefficients[kept++] = totals[offset];
        }
      }
      return trimmed(constant, found, coefficients, kept);
    }

    private Affine sorted() {
      long[] keys = new long[size];
      for (int term = 0; term < size; term++) {
        keys[term] = (long) nodes[term] << 32 | term;
      }
      Arrays.sort(keys);
      int[] found = new int[size];
      double[] totals = new double[size];
      int count = 0;
      for (long key : keys) {
        int node = nodes[(int) key];
        if (count == 0 || found[count - 1] != node) {
          found[count++] = node;
        }
        totals[count - 1] += weights[(int) key];
      }
      return nonzero(found, totals, count);
    }

    private Affine nonzero(int[] found, double[] totals, int count) {
      int kept = 0;
      for (int term = 0; term < count; term++) {
        found[kept] = found[term];
        totals[kept] = totals[term];
        kept += totals[term] == 0 ? 0 : 1;
      }
      return trimmed(constant, found, totals, kept);
    }
  }
}
