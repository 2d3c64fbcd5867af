package dev.sched.data.cell;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A numbered part of a day, such as {@code 7}, {@code HE 7}, {@code 02X} or {@code H3Q2}.
 *
 * @param repeat 0 without a letter, 1 for A, and 2 for a letter that marks the repeated hour
 */
public record Slot(int number, int repeat) {
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?:he|h|hr|hour|hour ending|stunde|hora|ora|heure|period|p|q|qh|sp)?[ _]?"
              + "(\\d{1,3})(?:\\.0+|:00(?::00)?)? ?(a|b|x|\\*|dst|h)?");
  private static final Pattern QUARTER = Pattern.compile("h(?:our)? ?(\\d\\d?) ?q([1-4])");
  private static final Pattern RANGE = Pattern.compile("(\\d\\d?)\\h?[-–]\\h?(\\d\\d?) ?([ab])?");

  /** The slot that the text names, or null. The range {@code 00-01} is slot 1. */
  public static @Nullable Slot parse(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    Matcher parts = NUMBERED.matcher(lower);
    if (parts.matches()) {
      return new Slot(Integer.parseInt(parts.group(1)), repeat(parts.group(2)));
    }
    parts = QUARTER.matcher(lower);
    if (parts.matches()) {
      return new Slot(
          4 * Integer.parseInt(parts.group(1)) - 4 + Integer.parseInt(parts.group(2)), 0);
    }
    parts = RANGE.matcher(lower);
    return parts.matches()
        ? new Slot(Integer.parseInt(parts.group(1)) + 1, repeat(parts.group(3)))
        : null;
  }

  private static int repeat(@Nullable String letter) {
    return letter == null || letter.equals("h") ? 0 : letter.equals("a") ? 1 : 2;
  }
}
