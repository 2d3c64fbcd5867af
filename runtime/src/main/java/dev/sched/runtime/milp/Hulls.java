package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import java.util.stream.IntStream;

/** Writes "the form lies in this range under this option" as the rows of the convex hull. */
final class Hulls {
  /** Past this, a big-M is listed as a guard, for the solver to keep an eye on. */
  private static final double LARGE = 1e4;

  private static final double AS_GOOD_AS_INFINITE = 1e14;

  private final Draft draft;

  Hulls(Draft draft) {
    this.draft = draft;
  }

  /**
   * Writes sum of lower * option <= form <= sum of upper * option.
   *
   * @param wanted what must be enforced under each option
   * @param known what is valid under each option in any case; it supplies the big-Ms
   */
  void write(Affine form, Choice choice, Range[] wanted, Range[] known) {
    int options = choice.options();
    double[] uppers = new double[options];
    double[] negatedLowers = new double[options];
    boolean[] above = new boolean[options];
    boolean[] below = new boolean[options];
    boolean equation = true;
    Range reach = draft.faithful ? Range.ALL : draft.bounds(form);
    for (int option = 0; option < options; option++) {
      Range range = wanted[option].meet(known[option]);
      if (range.isEmpty()) {
        int excluded = option;
        draft.write(choice.indicator(other -> other == excluded), Range.atMost(0));
        uppers[option] = Double.NaN;
        negatedLowers[option] = Double.NaN;
        continue;
      }
      uppers[option] = range.upper();
      negatedLowers[option] = -range.lower();
      above[option] = wanted[option].upper() < reach.upper();
      below[option] = wanted[option].lower() > reach.lower();
      equation &= range.isPoint() && range.magnitude() <= LARGE;
    }
    if (equation) {
      draft.write(form.minus(choice.form(uppers)), Range.at(0));
    } else {
      writeAbove(form, choice, uppers, above);
      writeAbove(form.times(-1), choice, negatedLowers, below);
    }
  }

  private void writeAbove(Affine form, Choice choice, double[] uppers, boolean[] wanted) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int option = 0; option < uppers.length; option++) {
      least = wanted[option] ? Math.min(least, uppers[option]) : least;
      most = Double.isNaN(uppers[option]) ? most : Math.max(most, uppers[option]);
    }
    if (least == Double.POSITIVE_INFINITY) {
      return;
    }
    int row = -1;
    if (most - least < AS_GOOD_AS_INFINITE) {
      row = draft.write(form.minus(choice.form(uppers)), Range.atMost(0));
      if (row < 0 || most - least <= LARGE) {
        return;
      }
    }
    for (double upper :
        IntStream.range(0, uppers.length)
            .filter(option -> wanted[option])
            .mapToDouble(option -> uppers[option])
            .distinct()
            .toArray()) {
      Affine condition = choice.indicator(option -> wanted[option] && uppers[option] == upper);
      draft.guards.add(
          new Guard(
              Draft.row(condition, Range.atLeast(1)), Draft.row(form, Range.atMost(upper)), row));
    }
  }
}
