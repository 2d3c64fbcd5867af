package dev.sched.runtime.graph;

import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Univariate;
import dev.sched.runtime.interval.Wave;

/**
 * The elementary functions of one argument. All that the solver knows of a function stands here;
 * its relaxations follow from its slope and its inflections.
 */
public enum Function implements Univariate {
  EXP,
  LOG,
  TANH,
  SIGMOID,
  SOFTPLUS,
  SIN,
  COS;

  @Override
  public double value(double x) {
    return switch (this) {
      case EXP -> Math.exp(x);
      case LOG -> Math.log(x);
      case TANH -> Math.tanh(x);
      case SIGMOID -> 1 / (1 + Math.exp(-x));
      case SOFTPLUS -> Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
      case SIN -> Math.sin(x);
      case COS -> Math.cos(x);
    };
  }

  @Override
  public double slope(double x) {
    return switch (this) {
      case EXP -> Math.exp(x);
      case LOG -> 1 / x;
      case TANH -> 4 * SIGMOID.slope(2 * x);
      case SIGMOID -> {
        double small = Math.exp(-Math.abs(x));
        yield small / ((1 + small) * (1 + small));
      }
      case SOFTPLUS -> SIGMOID.value(x);
      case SIN -> Math.cos(x);
      case COS -> -Math.sin(x);
    };
  }

  @Override
  public double curvature(double x) {
    return switch (this) {
      case EXP -> Math.exp(x);
      case LOG -> -1 / (x * x);
      case TANH -> -2 * Math.tanh(x) * slope(x);
      case SIGMOID -> -Math.tanh(x / 2) * slope(x);
      case SOFTPLUS -> SIGMOID.slope(x);
      case SIN, COS -> -value(x);
    };
  }

  @Override
  public Interval range(Interval x) {
    if (x.isEmpty()) {
      return Interval.EMPTY;
    }
    return switch (this) {
      case EXP, SOFTPLUS -> atEnds(x).intersect(Interval.NON_NEGATIVE);
      case LOG -> x.upper() <= 0 ? Interval.EMPTY : atEnds(x.intersect(Interval.NON_NEGATIVE));
      case TANH -> atEnds(x).intersect(new Interval(-1, 1));
      case SIGMOID -> atEnds(x).intersect(Interval.UNIT);
      case SIN -> Wave.SINE.range(x);
      case COS -> Wave.COSINE.range(x);
    };
  }

  @Override
  public Interval slopeRange(Interval x) {
    return switch (this) {
      case EXP -> range(x);
      case LOG -> Interval.ONE.over(x);
      case TANH, SIGMOID -> Interval.around(slope(x.abs().lower()), slope(x.magnitude()));
      case SOFTPLUS -> SIGMOID.range(x);
      case SIN -> COS.range(x);
      case COS -> SIN.range(x).negate();
    };
  }

  @Override
  public Interval curvatureRange(Interval x) {
    return switch (this) {
      case EXP -> range(x);
      case LOG -> slopeRange(x).square().negate();
      case TANH -> range(x).times(slopeRange(x)).times(-2);
      case SIGMOID -> TANH.range(x.times(0.5)).times(slopeRange(x)).negate();
      case SOFTPLUS -> SIGMOID.slopeRange(x);
      case SIN, COS -> range(x).negate();
    };
  }

  @Override
  public Interval preimage(Interval y, Interval x) {
    return switch (this) {
      case EXP -> x.intersect(LOG.range(y));
      case LOG -> x.intersect(EXP.range(y));
      case TANH -> x.intersect(logit(y.plus(1).times(0.5)).times(0.5));
      case SIGMOID -> x.intersect(logit(y));
      case SOFTPLUS -> x.intersect(y.plus(LOG.range(EXP.range(y.negate()).negate().plus(1))));
      case SIN -> Wave.SINE.preimage(y, x);
      case COS -> Wave.COSINE.preimage(y, x);
    };
  }

  @Override
  public double nextInflection(double x) {
    return switch (this) {
      case EXP, LOG, SOFTPLUS -> Double.POSITIVE_INFINITY;
      case TANH, SIGMOID -> x < 0 ? 0 : Double.POSITIVE_INFINITY;
      case SIN -> Wave.SINE.nextInflection(x);
      case COS -> Wave.COSINE.nextInflection(x);
    };
  }

  @Override
  public boolean isSmoothOn(Interval x) {
    return this != LOG || x.lower() > 0;
  }

  private Interval atEnds(Interval x) {
    return Interval.around(value(x.lower()), value(x.upper()));
  }

  /** log(y / (1 - y)); a value that has rounded to 0 or 1 keeps its far arguments. */
  private static Interval logit(Interval y) {
    Interval near = Interval.around(y.lower(), y.upper());
    return LOG.range(near).minus(LOG.range(near.negate().plus(1)));
  }
}
