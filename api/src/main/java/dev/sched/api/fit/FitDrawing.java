package dev.sched.api.fit;

import dev.sched.api.text.Svg;
import dev.sched.api.text.Svg.Anchor;
import dev.sched.api.text.Wording;
import dev.sched.runtime.identify.Scale;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws a fit as SVG: measured and fitted output, the error, and the inputs. */
public final class FitDrawing {
  private static final int WIDTH = 1000;
  private static final int LEFT = 80;
  private static final int RIGHT = 980;
  private static final int MOST_DOTS = 3000;
  private static final String GRID = "#e4e4e4";
  private static final String MEASURED = "#767676";
  private static final String FITTED = "#0b62c4";
  private static final String HELD_OUT = "#d2600a";

  private final Svg svg = new Svg();
  private final Fitted fit;
  private final List<Comparison> parts;
  private final double[][] x;
  private final Scale across;
  private final String axis;
  private Scale up = new Scale(0, 1);
  private int top = 76;
  private int height;

  private FitDrawing(Fitted fit) {
    this.fit = fit;
    parts =
        fit.heldOut() == null ? List.of(fit.training()) : List.of(fit.training(), fit.heldOut());
    int before = fit.training().measured().length;
    double length = before * fit.seconds();
    int unit = length > 20_000 ? 3600 : length > 1000 ? 60 : 1;
    axis =
        fit.seconds() == 0
            ? fit.inputs().get(0)
            : "time in " + (unit == 3600 ? "h" : unit == 60 ? "min" : "s");
    x = new double[parts.size()][];
    for (int p = 0; p < x.length; p++) {
      int first = p * before;
      x[p] =
          fit.seconds() == 0
              ? parts.get(p).inputs()[0]
              : IntStream.range(first, first + parts.get(p).measured().length)
                  .mapToDouble(k -> k * fit.seconds() / unit)
                  .toArray();
    }
    across = range(x);
  }

  public static String svg(Fitted fit) {
    return new FitDrawing(fit).draw();
  }

  private String draw() {
    svg.text(LEFT, 22, Anchor.START, "#000", fit.structure());
    svg.text(LEFT, 44, Anchor.START, MEASURED, "measured");
    svg.text(
        LEFT + 90,
        44,
        Anchor.START,
        FITTED,
        "fitted: RMS error " + Wording.quantity(fit.training().rmse(), fit.unit()));
    if (fit.heldOut() != null) {
      svg.text(
          LEFT + 350,
          44,
          Anchor.START,
          HELD_OUT,
          "held out: RMS error " + Wording.quantity(fit.heldOut().rmse(), fit.unit()));
    }
    double[][] measured = parts.stream().map(Comparison::measured).toArray(double[][]::new);
    double[][] fitted = parts.stream().map(Comparison::fitted).toArray(double[][]::new);
    panel(fit.output(), 280, range(new double[][] {all(measured), all(fitted)}));
    for (int p = 0; p < x.length; p++) {
      dots(x[p], measured[p], MEASURED);
    }
    lines(fitted);
    double[][] errors = new double[x.length][];
    Arrays.setAll(
        errors,
        p ->
            IntStream.range(0, x[p].length)
                .mapToDouble(k -> measured[p][k] - fitted[p][k])
                .toArray());
    panel("measured less fitted", 110, range(errors));
    for (int p = 0; p < x.length; p++) {
      dots(x[p], errors[p], p == 0 ? FITTED : HELD_OUT);
    }
    for (int i = 0; fit.seconds() > 0 && i < fit.inputs().size(); i++) {
      int input = i;
      double[][] values = parts.stream().map(part -> part.inputs()[input]).toArray(double[][]::new);
      panel(fit.inputs().get(i), 110, range(values));
      lines(values);
    }
    svg.text((LEFT + RIGHT) / 2.0, top + height + 38, Anchor.MIDDLE, "#000", axis);
    return svg.document(WIDTH, top + height + 50);
  }

  private void panel(String title, int size, Scale range) {
    top += height == 0 ? 0 : height + 48;
    height = size;
    up = new Scale(range.centre(), 1.05 * range.radius());
    svg.text(LEFT, top - 7, Anchor.START, "#000", title);
    for (double tick : ticks(up, Math.max(5, size / 40))) {
      svg.line(LEFT, down(tick), RIGHT, down(tick), GRID);
      svg.text(LEFT - 6, down(tick) + 4, Anchor.END, "#444", Wording.number(tick));
    }
    for (double tick : ticks(across, 11)) {
      svg.line(right(tick), top, right(tick), top + height, GRID);
      svg.text(right(tick), top + height + 16, Anchor.MIDDLE, "#444", Wording.number(tick));
    }
  }

  /** One line a part; of the points in one pixel's width, the lowest and the highest are drawn. */
  private void lines(double[][] y) {
    for (int p = 0; p < (fit.seconds() == 0 ? 1 : x.length); p++) {
      double[] xs = x[p];
      int[] order =
          IntStream.range(0, xs.length)
              .boxed()
              .sorted(Comparator.comparingDouble(k -> xs[k]))
              .mapToInt(k -> k)
              .toArray();
      StringBuilder points = new StringBuilder();
      for (int from = 0, to = 0; from < order.length; from = to) {
        int low = from;
        int high = from;
        for (; to < order.length && right(xs[order[to]]) < right(xs[order[from]]) + 1; to++) {
          low = y[p][order[to]] < y[p][order[low]] ? to : low;
          high = y[p][order[to]] > y[p][order[high]] ? to : high;
        }
        for (int k : IntStream.of(low, high).distinct().sorted().toArray()) {
          points.append(
              Svg.to(points.isEmpty() ? 'M' : 'L', right(xs[order[k]]), down(y[p][order[k]])));
        }
      }
      svg.path(points, p == 0 ? FITTED : HELD_OUT, 1.5);
    }
  }

  private void dots(double[] xs, double[] ys, String colour) {
    StringBuilder points = new StringBuilder();
    for (int k = 0; k < xs.length; k += 1 + xs.length / MOST_DOTS) {
      points.append(Double.isNaN(ys[k]) ? "" : Svg.to('M', right(xs[k]), down(ys[k])) + "h0");
    }
    svg.path(points, colour, xs.length > 300 ? 2 : 4);
  }

  private double right(double value) {
    return LEFT + (RIGHT - LEFT) * (across.in(value) + 1) / 2;
  }

  private double down(double value) {
    return top + height * (1 - up.in(value)) / 2;
  }

  private static double[] ticks(Scale range, int most) {
    double step = Svg.tick(2 * range.radius(), most);
    return DoubleStream.iterate(Math.ceil(range.out(-1) / step), k -> k + 1)
        .limit(20)
        .map(k -> k * step)
        .filter(tick -> tick <= range.out(1))
        .toArray();
  }

  private static Scale range(double[][] parts) {
    return Scale.of(all(parts));
  }

  private static double[] all(double[][] parts) {
    return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
  }
}
