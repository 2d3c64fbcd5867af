package dev.sched.api.export;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Spells names in ASCII as a format allows, each differently from all that it has spelt before. */
final class Spelling {
  private static final int LONGEST_STEM = 200;

  /** What readers of LP files take for a keyword, or for the start of a number. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "(?i)(inf|nan|e\\d).*|e|st|s\\.t\\.?|st\\.|subject|such|that|to|free|end|bounds?|bin"
              + "|binary|binaries|gen|generals?|int|integers?|semis?|sos|s[12]|lazy|user"
              + "|min|max|minimi[sz]e|maximi[sz]e|minimum|maximum|name|rows|columns|rhs|ranges"
              + "|objsense|objname|endata|marker|indicators|sets|quadobj|q(c?matrix|section)|csection");

  private final boolean algebraic;
  private final Set<String> used = new HashSet<>();
  private final Map<String, Integer> repeats = new HashMap<>();
  private final Map<String, String> stems = new HashMap<>();

  /** In an algebraic format, brackets, signs and colons have a meaning of their own. */
  Spelling(boolean algebraic) {
    this.algebraic = algebraic;
  }

  String of(Names.Name name) {
    String stem = stems.computeIfAbsent(name.stem(), this::stem);
    String time = name.time().isEmpty() ? "" : plain("[" + name.time() + "]");
    String text = stem + time;
    while (!used.add(text)) {
      text = stem + "." + (1 + repeats.merge(stem + time, 1, Integer::sum)) + time;
    }
    return text;
  }

  private String stem(String text) {
    String stem = plain(Normalizer.normalize(text, Normalizer.Form.NFKD));
    stem = stem.substring(0, Math.min(LONGEST_STEM, stem.length()));
    return RESERVED.matcher(stem).matches() ? "_" + stem : stem;
  }

  private String plain(String text) {
    StringBuilder out = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      char sign = text.charAt(at);
      if (sign > 127) {
        out.append(
            Character.getType(sign) == Character.NON_SPACING_MARK
                ? ""
                : "u" + Integer.toHexString(sign));
      } else if (Character.isLetterOrDigit(sign)
          || (algebraic ? ".,@" : ".,@[]-:").indexOf(sign) >= 0) {
        out.append(sign);
      } else if (sign != ' ') {
        out.append(sign == '[' ? '(' : sign == ']' ? ')' : '_');
      }
    }
    return out.toString();
  }

  /** A number in the fewest digits that read back exactly. */
  static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value).replace('E', 'e');
  }
}
