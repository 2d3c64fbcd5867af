package dev.sched.data.cell;

import java.util.Locale;
import java.util.Set;

/** What a cell looks like, taken alone. */
public enum CellKind {
  /** Empty, or a mark for a missing value such as {@code n/e}. */
  MISSING,
  NUMBER,
  /** A date without a time of day. */
  DATE,
  DATE_TIME,
  /** A time of day without a date. */
  CLOCK,
  TEXT;

  private static final Set<String> MISSING_MARKS =
      Set.of(
          "", "-", "--", "---", "–", "—", ".", "..", "...", "?", "n/e", "n/a", "na", "n.a.", "n.v.",
          "k.a.", "nan", "nat", "null", "none", "nil", "<na>", "#n/a", "#nv", "\\n", "missing");

  public static CellKind of(String cell) {
    if (isMissing(cell)) {
      return MISSING;
    }
    if (Numbers.isNumber(cell)) {
      return NUMBER;
    }
    Stamp stamp = StampParser.parse(cell);
    if (stamp == null) {
      return TEXT;
    }
    return !stamp.hasDate() ? CLOCK : stamp.hasClock() ? DATE_TIME : DATE;
  }

  public static boolean isMissing(String cell) {
    return cell.length() < 8 && MISSING_MARKS.contains(cell.toLowerCase(Locale.ROOT));
  }

  public boolean isDated() {
    return this == DATE || this == DATE_TIME;
  }
}
