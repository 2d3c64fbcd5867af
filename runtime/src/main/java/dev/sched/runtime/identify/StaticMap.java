package dev.sched.runtime.identify;

import java.util.Arrays;

/** A function of one variable that is linear in its coefficients. */
public sealed interface StaticMap {
  double[] coefficients();

  double value(double x);

  double slope(double x);

  /** The functions that the coefficients multiply, each at these points. */
  double[][] basis(double[] x);

  StaticMap with(double[] coefficients);

  /** The function x to outer.out(this(inner.in(x))). */
  StaticMap rescaled(Scale inner, Scale outer);

  default double[] values(double[] x) {
    double[] values = new double[x.length];
    for (int k = 0; k < x.length; k++) {
      values[k] = value(x[k]);
    }
    return values;
  }

  /** A polynomial in the scaled argument, with rising powers. */
  record Polynomial(Scale argument, double[] coefficients) implements StaticMap {
    @Override
    public double value(double x) {
      double t = argument.in(x);
      double sum = 0;
      for (int j = coefficients.length - 1; j >= 0; j--) {
        sum = sum * t + coefficients[j];
      }
      return sum;
    }

    @Override
    public double slope(double x) {
      double t = argument.in(x);
      double sum = 0;
      for (int j = coefficients.length - 1; j >= 1; j--) {
        sum = sum * t + j * coefficients[j];
      }
      return sum / argument.radius();
    }

    @Override
    public double[][] basis(double[] x) {
      double[][] basis = new double[coefficients.length][x.length];
      Arrays.fill(basis[0], 1);
      for (int j = 1; j < basis.length; j++) {
        for (int k = 0; k < x.length; k++) {
          basis[j][k] = basis[j - 1][k] * argument.in(x[k]);
        }
      }
      return basis;
    }

    @Override
    public Polynomial with(double[] others) {
      return new Polynomial(argument, others);
    }

    @Override
    public Polynomial rescaled(Scale inner, Scale outer) {
      double[] scaled = Arrays.stream(coefficients).map(c -> c * outer.radius()).toArray();
      scaled[0] += outer.centre();
      return new Polynomial(
          new Scale(inner.out(argument.centre()), inner.radius() * argument.radius()), scaled);
    }
  }

  /** Straight lines through (knot, coefficient), the outer ones continued without end. */
  record Piecewise(double[] knots, double[] coefficients) implements StaticMap {
    private int segment(double x) {
      int segment = 0;
      while (segment < knots.length - 2 && x > knots[segment + 1]) {
        segment++;
      }
      return segment;
    }

    private double slopeOf(int j) {
      return (coefficients[j + 1] - coefficients[j]) / (knots[j + 1] - knots[j]);
    }

    @Override
    public double value(double x) {
      int j = segment(x);
      return coefficients[j] + slopeOf(j) * (x - knots[j]);
    }

    @Override
    public double slope(double x) {
      return slopeOf(segment(x));
    }

    @Override
    public double[][] basis(double[] x) {
      double[][] basis = new double[knots.length][x.length];
      for (int k = 0; k < x.length; k++) {
        int j = segment(x[k]);
        basis[j + 1][k] = (x[k] - knots[j]) / (knots[j + 1] - knots[j]);
        basis[j][k] = 1 - basis[j + 1][k];
      }
      return basis;
    }

    @Override
    public Piecewise with(double[] others) {
      return new Piecewise(knots, others);
    }

    @Override
    public Piecewise rescaled(Scale inner, Scale outer) {
      return new Piecewise(
          Arrays.stream(knots).map(inner::out).toArray(),
          Arrays.stream(coefficients).map(outer::out).toArray());
    }

    /** The same function with its end knots moved out to take in a range. */
    public Piecewise covering(double low, double high) {
      double[] wider = knots.clone();
      wider[0] = Math.min(wider[0], low);
      wider[wider.length - 1] = Math.max(wider[wider.length - 1], high);
      return new Piecewise(wider, values(wider));
    }
  }
}
