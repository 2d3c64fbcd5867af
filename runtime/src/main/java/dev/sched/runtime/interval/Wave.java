package dev.sched.runtime.interval;

/** Intervals of sine and cosine, both seen as sin(x + quarters * pi / 2). */
public final class Wave {
  private static final Interval FULL = new Interval(-1, 1);
  private static final double TURN = 2 * Math.PI;

  /** Beyond this, doubles no longer tell where in its period an argument lies. */
  private static final double FAR = 1e9;

  public static final Wave SINE = new Wave(0);
  public static final Wave COSINE = new Wave(Math.PI / 2);

  private final double phase;

  private Wave(double phase) {
    this.phase = phase;
  }

  public Interval range(Interval x) {
    if (x.isEmpty() || x.width() >= TURN || x.magnitude() > FAR) {
      return x.isEmpty() ? x : FULL;
    }
    Interval ends = Interval.around(value(x.lower()), value(x.upper())).intersect(FULL);
    return new Interval(
        meets(x, -Math.PI / 2) ? -1 : ends.lower(), meets(x, Math.PI / 2) ? 1 : ends.upper());
  }

  public Interval preimage(Interval y, Interval x) {
    Interval values = y.intersect(FULL);
    if (values.isEmpty() || x.magnitude() > FAR) {
      return values.isEmpty() ? Interval.EMPTY : x;
    }
    double slack = slack(x);
    Interval rising =
        new Interval(Math.asin(values.lower()) - slack, Math.asin(values.upper()) + slack);
    return repeats(rising, x).hull(repeats(rising.negate().plus(Math.PI), x));
  }

  public double nextInflection(double x) {
    double next = (Math.floor((x + phase) / Math.PI) + 1) * Math.PI - phase;
    return next > x ? next : next + Math.PI;
  }

  /** The hull of the points of x whose angle lies in the arc, up to whole turns. */
  private Interval repeats(Interval arc, Interval x) {
    double first = Math.ceil((x.lower() + phase - arc.upper()) / TURN);
    double last = Math.floor((x.upper() + phase - arc.lower()) / TURN);
    return first > last
        ? Interval.EMPTY
        : x.intersect(
            new Interval(arc.lower() + first * TURN - phase, arc.upper() + last * TURN - phase));
  }

  private boolean meets(Interval x, double angle) {
    return !repeats(new Interval(angle - slack(x), angle + slack(x)), x).isEmpty();
  }

  private static double slack(Interval x) {
    return 32 * Rounding.EPSILON * (TURN + x.magnitude());
  }

  private double value(double x) {
    return phase == 0 ? Math.sin(x) : Math.cos(x);
  }
}
