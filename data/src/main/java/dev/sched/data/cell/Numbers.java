package dev.sched.data.cell;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads numbers as people write them: either decimal mark, grouped digits, signs and symbols. */
public final class Numbers {
  private static final int MAX_LENGTH = 400;
  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };
  private static final Pattern POINT = spelling("\\.", ",");
  private static final Pattern COMMA = spelling(",", "\\.");
  private static final Pattern DRESSED =
      Pattern.compile(
          "(\\(?)([-+]?) ?([€$£]|[A-Z]{3} )? ?([-+]?)([\\d.,][\\d.,' ]*?(?:[eE][-+]?\\d+)?)"
              + "(-?) ?([\\p{L}€$£%°][\\p{L}€$£/³. ]*)?(\\)?)");

  private Numbers() {}

  private static Pattern spelling(String mark, String group) {
    String whole =
        "(\\d*|[1-9]\\d{0,2}([" + group + "' ]\\d{3})+|[1-9]\\d?(,\\d\\d)+,\\d{3}(?=\\.))";
    return Pattern.compile("(?=.*\\d)" + whole + "(" + mark + "\\d*)?((?<=[\\d.])[eE][-+]?\\d+)?");
  }

  /** Whether the text is a number with one decimal mark or the other. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(parse(text, '.')) || !Double.isNaN(parse(text, ','));
  }

  /** The number that the text is with this decimal mark, or NaN. */
  public static double parse(String text, char mark) {
    int length = text.length();
    int first = length > 0 && text.charAt(0) == '-' ? 1 : 0;
    long digits = 0;
    int count = 0;
    int markAt = -1;
    for (int i = first; i < length; i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9' && count < 15) {
        digits = 10 * digits + (c - '0');
        count++;
      } else if (c == mark && markAt < 0) {
        markAt = i;
      } else {
        return dressed(text, mark);
      }
    }
    // Both operands are exact, so the quotient is correctly rounded.
    double value = count == 0 ? Double.NaN : digits / TENS[markAt < 0 ? 0 : length - markAt - 1];
    return first == 1 ? 0 - value : value;
  }

  /** The unit or currency written with a number, or nothing. */
  public static String symbol(String text) {
    if (text.isEmpty()
        || text.length() > MAX_LENGTH
        || ((isDigit(text.charAt(0))
                || (text.length() > 1 && isDigit(text.charAt(1)) && text.charAt(0) == '-'))
            && isDigit(text.charAt(text.length() - 1)))) {
      return "";
    }
    Matcher parts = DRESSED.matcher(plain(text));
    if (!parts.matches()) {
      return "";
    }
    return ((parts.group(3) == null ? "" : parts.group(3))
            + (parts.group(7) == null ? "" : parts.group(7)))
        .strip();
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static double dressed(String text, char mark) {
    if (text.length() > MAX_LENGTH || text.indexOf(':') >= 0) {
      return Double.NaN;
    }
    Matcher parts = DRESSED.matcher(plain(text));
    if (!parts.matches()
        || parts.group(1).length() != parts.group(8).length()
        || (parts.group(3) != null && !Units.isSymbol(parts.group(3).strip()))
        || (parts.group(7) != null && !Units.isSymbol(parts.group(7).strip()))) {
      return Double.NaN;
    }
    String signs = parts.group(1) + parts.group(2) + parts.group(4) + parts.group(6);
    String body = parts.group(5);
    if (signs.length() > 1 || !(mark == '.' ? POINT : COMMA).matcher(body).matches()) {
      return Double.NaN;
    }
    String digits = body.replace(mark == '.' ? "," : ".", "").replace("'", "").replace(" ", "");
    if (digits.startsWith(mark + "e") || digits.startsWith(mark + "E")) {
      return Double.NaN;
    }
    double value = Double.parseDouble(digits.replace(',', '.'));
    if (Double.isInfinite(value)) {
      return Double.NaN;
    }
    return signs.isEmpty() || signs.equals("+") ? value : 0 - value;
  }

  /** The text with ASCII in place of full-width forms, other spaces, dashes and apostrophes. */
  private static String plain(String text) {
    StringBuilder narrow = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      narrow.append(
          Character.isSpaceChar(c) ? ' ' : c >= '！' && c <= '～' ? (char) (c - '！' + '!') : c);
    }
    return narrow.toString().replace('−', '-').replace('–', '-').replace('’', '\'');
  }
}
