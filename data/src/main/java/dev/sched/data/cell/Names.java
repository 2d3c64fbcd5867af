package dev.sched.data.cell;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Compares the names of columns without regard to case, accents and punctuation. */
public final class Names {
  private static final Pattern ACCENT = Pattern.compile("\\p{M}+");
  private static final Pattern BREAK =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{3})");
  private static final Pattern BRACKETS = Pattern.compile("\\s*[\\[(].*");

  private Names() {}

  /** The name's words in lower case, with single spaces: {@code HourUTC} is {@code hour utc}. */
  public static String words(String name) {
    String head = name.length() > 300 ? name.substring(0, 300) : name;
    String bare = ACCENT.matcher(Normalizer.normalize(head, Normalizer.Form.NFKD)).replaceAll("");
    return BREAK.matcher(bare).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
  }

  /** The name's letters and digits alone. */
  public static String squeezed(String name) {
    return words(name).replace(" ", "");
  }

  /** The name up to its first bracket, which is where a unit usually stands. */
  public static String base(String name) {
    return name.length() > 300 ? name : BRACKETS.matcher(name).replaceFirst("");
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
    return "'" + head.replaceAll("\\p{Cc}", " ") + "'";
  }
}
