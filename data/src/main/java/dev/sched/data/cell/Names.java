package dev.sched.data.cell;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Compares the names of columns without regard to case, accents and punctuation. */
public final class Names {
  private static final int LONGEST = 300;

  private Names() {}

  /** The name's words in lower case, with single spaces: {@code HourUTC} is {@code hour utc}. */
  public static String words(String name) {
    int[] letters = unaccented(name.substring(0, Math.min(name.length(), LONGEST)));
    StringBuilder words = new StringBuilder();
    for (int i = 0; i < letters.length; i++) {
      if (isWordPart(letters[i])) {
        if (!words.isEmpty() && startsWord(letters, i)) {
          words.append(' ');
        }
        words.appendCodePoint(letters[i]);
      }
    }
    return words.toString().toLowerCase(Locale.ROOT);
  }

  /** The code points in their plainest form. ASCII text spares loading Unicode's tables. */
  private static int[] unaccented(String text) {
    int[] ascii = new int[text.length()];
    for (int i = 0; i < ascii.length; i++) {
      ascii[i] = text.charAt(i);
      if (ascii[i] > 127) {
        String apart = Normalizer.normalize(text, Normalizer.Form.NFKD);
        return apart.replaceAll("\\p{M}+", "").codePoints().toArray();
      }
    }
    return ascii;
  }

  private static boolean isWordPart(int letter) {
    int type = Character.getType(letter);
    return Character.isLetterOrDigit(letter)
        || type == Character.LETTER_NUMBER
        || type == Character.OTHER_NUMBER;
  }

  /** After punctuation, and at the capitals of {@code SpotPrice} and {@code LMPType}. */
  private static boolean startsWord(int[] letters, int i) {
    if (!isWordPart(letters[i - 1])) {
      return true;
    }
    int small = 0;
    while (i + small + 1 < letters.length && Character.isLowerCase(letters[i + small + 1])) {
      small++;
    }
    return Character.isUpperCase(letters[i])
        && (Character.isLowerCase(letters[i - 1])
            || (Character.isUpperCase(letters[i - 1]) && small >= 3));
  }

  /** The name's letters and digits alone. */
  public static String squeezed(String name) {
    return words(name).replace(" ", "");
  }

  /** The name up to its first bracket, which is where a unit usually stands. */
  public static String base(String name) {
    for (int i = 0; i < name.length() && name.length() <= LONGEST; i++) {
      if (name.charAt(i) == '[' || name.charAt(i) == '(') {
        return name.substring(0, i).stripTrailing();
      }
    }
    return name;
  }

  /** A pattern that finds any of these alternatives as whole words in {@link #words}. */
  public static Pattern anyWord(String alternatives) {
    return Pattern.compile("\\b(?:" + alternatives + ")\\b");
  }

  public static boolean has(String name, Pattern pattern) {
    return pattern.matcher(words(name)).find();
  }

  /** The text in quotes, on one line, and cut where it is long. */
  public static String quoted(String text) {
    String head = text.length() > 80 ? text.substring(0, 77) + "..." : text;
    char[] shown = head.toCharArray();
    for (int i = 0; i < shown.length; i++) {
      shown[i] = Character.isISOControl(shown[i]) ? ' ' : shown[i];
    }
    return "'" + new String(shown) + "'";
  }
}
