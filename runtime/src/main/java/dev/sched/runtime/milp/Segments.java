package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * Writes all curves of one argument over one set of segments, which fill from left to right. A
 * binary is spent only at a kink that some curve's pressure could exploit. Where a choice confines
 * the argument, each of its ranges gets segments of its own: the perspective form.
 */
final class Segments {
  private static final int MOST_COPIES = 6;

  /** A kink in a range wider than this would hide a big-M in a segment's length. */
  private static final double WIDEST = 1e5;

  /** {@code result = rest + curve(argument)}. */
  private record Bend(int result, Affine rest, Multiple argument, Curve curve) {
    double value(double base) {
      return Curves.value(curve, argument.scale() * base + argument.shift());
    }

    double slope(double base) {
      return argument.scale()
          * curve.slope(curve.segment(argument.scale() * base + argument.shift()));
    }
  }

  private final Draft draft;
  private final Pressures pressures;
  private final Ranges ranges;
  private final Map<Affine, List<Bend>> byBase = new HashMap<>();
  private final Map<Integer, Affine> baseOf = new HashMap<>();

  Segments(Draft draft, Pressures pressures, Ranges ranges) {
    this.draft = draft;
    this.pressures = pressures;
    this.ranges = ranges;
  }

  /** Takes on the curves, and the maxima of two that need a binary or share a curve's argument. */
  void collect(List<Relation> relations) {
    for (Relation relation : relations) {
      if (relation instanceof Relation.Curved curved) {
        add(new Bend(curved.result(), Affine.ZERO, Multiple.of(curved.argument()), curved.curve()));
      }
    }
    for (Relation relation : relations) {
      if (relation instanceof Relation.Largest largest && largest.operands().size() == 2) {
        addHinge(largest);
      }
    }
  }

  /** Writes the relation, unless that is done already. False if it was not taken on. */
  boolean write(Relation relation) {
    Affine base = baseOf.get(relation.result());
    List<Bend> bends = base == null ? null : byBase.remove(base);
    if (base != null && bends != null) {
      write(base, bends);
    }
    return base != null;
  }

  private void add(Bend bend) {
    byBase.computeIfAbsent(bend.argument().base(), key -> new ArrayList<>()).add(bend);
    baseOf.put(bend.result(), bend.argument().base());
  }

  /** Takes max(a, b) as b + max(a - b, 0). */
  private void addHinge(Relation.Largest largest) {
    boolean swap = largest.operands().get(0).isConstant();
    Affine second = largest.operands().get(swap ? 0 : 1);
    Affine lead = largest.operands().get(swap ? 1 : 0).minus(second);
    if (lead.isConstant()) {
      return;
    }
    Multiple argument = Multiple.of(lead);
    boolean shared =
        byBase.containsKey(argument.base()) || !ranges.choicesOf(argument.base()).isEmpty();
    if (shared || pressures.isPressedUp(largest.result())) {
      Range range = ranges.of(lead);
      if (range.lower() < 0 && range.upper() > 0 && range.magnitude() <= WIDEST) {
        double[] xs = {range.lower(), 0, range.upper()};
        add(
            new Bend(
                largest.result(),
                second,
                argument,
                new Curve(xs, new double[] {0, 0, range.upper()})));
      }
    }
  }

  private void write(Affine base, List<Bend> bends) {
    Range domain = ranges.of(base);
    for (Bend bend : bends) {
      domain = domain.meet(bend.argument().toBase(Curves.domain(bend.curve())));
    }
    Choice choice = null;
    Range[] spans = {domain};
    for (Choice candidate : ranges.choicesOf(base)) {
      Range[] under =
          Arrays.stream(ranges.under(candidate, base)).map(domain::meet).toArray(Range[]::new);
      long copies =
          Arrays.stream(under)
              .filter(span -> !span.isEmpty() && !span.isPoint())
              .distinct()
              .count();
      if (copies <= MOST_COPIES && narrowest(under) < 0.9 * narrowest(spans)) {
        choice = candidate;
        spans = under;
      }
    }
    Affine.Sum[] sums = new Affine.Sum[bends.size() + 1];
    Arrays.setAll(
        sums,
        at ->
            new Affine.Sum()
                .add(
                    -1,
                    at == 0
                        ? base
                        : Affine.of(bends.get(at - 1).result()).minus(bends.get(at - 1).rest())));
    Range[] chosen = spans;
    for (Range span : new LinkedHashSet<>(Arrays.asList(spans))) {
      Affine on =
          choice == null ? Affine.ONE : choice.indicator(option -> chosen[option].equals(span));
      if (span.isEmpty()) {
        draft.write(on, Range.atMost(0));
      } else {
        fill(span, on, bends, sums);
      }
    }
    for (Affine.Sum sum : sums) {
      draft.write(withoutNoise(sum.build()), Range.at(0));
    }
    for (Bend bend : bends) {
      if (choice != null && bend.rest().isConstant()) {
        Range[] values = new Range[spans.length];
        Arrays.setAll(
            values,
            option ->
                Curves.image(bend.curve(), bend.argument().fromBase(chosen[option]))
                    .plus(bend.rest().constant()));
        ranges.learn(Affine.of(bend.result()), choice, values);
      }
    }
  }

  private static double narrowest(Range[] spans) {
    return Arrays.stream(spans)
        .filter(span -> !span.isEmpty())
        .mapToDouble(span -> span.upper() - span.lower())
        .min()
        .orElse(0);
  }

  /** Adds the segments of one range, which may fill only where {@code on} is 1. */
  private void fill(Range span, Affine on, List<Bend> bends, Affine.Sum[] sums) {
    double[] xs = breakpoints(span, bends);
    sums[0].add(xs[0], on);
    for (int at = 0; at < bends.size(); at++) {
      sums[at + 1].add(bends.get(at).value(xs[0]), on);
    }
    Affine gate = on;
    List<Affine> run = new ArrayList<>();
    for (int point = 1; point < xs.length; point++) {
      if (point > 1 && isExploitable(bends, xs[point - 2], xs[point - 1], xs[point])) {
        gate = Affine.of(draft.binary());
        for (Affine earlier : run) {
          draft.write(earlier.minus(gate), Range.atLeast(0));
        }
        run.clear();
      }
      Affine share = Affine.of(draft.column(new Range(0, 1), Variable.Kind.CONTINUOUS));
      draft.write(gate.minus(share), Range.atLeast(0));
      run.add(share);
      sums[0].add(xs[point] - xs[point - 1], share);
      for (int at = 0; at < bends.size(); at++) {
        Bend bend = bends.get(at);
        sums[at + 1].add(
            bend.slope((xs[point - 1] + xs[point]) / 2) * (xs[point] - xs[point - 1]), share);
      }
    }
  }

  private boolean isExploitable(List<Bend> bends, double left, double kink, double right) {
    for (Bend bend : bends) {
      double before = bend.slope((left + kink) / 2);
      double turn = bend.slope((kink + right) / 2) - before;
      boolean pressed =
          turn < 0 ? pressures.isPressedDown(bend.result()) : pressures.isPressedUp(bend.result());
      if (pressed && Math.abs(turn) > Range.ROUNDING * Math.abs(before)) {
        return true;
      }
    }
    return false;
  }

  private static double[] breakpoints(Range span, List<Bend> bends) {
    if (span.isPoint()) {
      return new double[] {span.lower()};
    }
    double close = Range.ROUNDING * span.magnitude();
    TreeSet<Double> points = new TreeSet<>(List.of(span.lower(), span.upper()));
    for (Bend bend : bends) {
      for (int point = 1; point + 1 < bend.curve().points(); point++) {
        double x = (bend.curve().x(point) - bend.argument().shift()) / bend.argument().scale();
        if (x > span.lower()
            && x < span.upper()
            && points.subSet(x - close, true, x + close, true).isEmpty()) {
          points.add(x);
        }
      }
    }
    return points.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Drops what is left of a binary's coefficients where they should have cancelled. */
  private Affine withoutNoise(Affine form) {
    double largest = 0;
    for (int term = 0; term < form.size(); term++) {
      Range bounds = draft.bounds(form.node(term));
      largest =
          Math.max(
              largest,
              bounds.magnitude() <= 1 ? Math.abs(form.coefficient(term)) * bounds.magnitude() : 0);
    }
    Affine.Sum sum = new Affine.Sum().add(form.constant());
    for (int term = 0; term < form.size(); term++) {
      if (!draft.isBinary(form.node(term)) || Math.abs(form.coefficient(term)) > 1e-14 * largest) {
        sum.addNode(form.coefficient(term), form.node(term));
      }
    }
    return sum.build();
  }
}
