package dev.sched.api.text;

import java.util.regex.Pattern;

/** Makes any text safe between the tags of HTML, SVG or XML. */
public final class Markup {
  /** XML 1.0 cannot hold these even as references. */
  private static final Pattern ILLEGAL =
      Pattern.compile("[^\\t\\n\\x{20}-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

  private Markup() {}

  public static String escape(String text) {
    return legal(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  /** With a space for each character that no document may hold. */
  public static String legal(String text) {
    return ILLEGAL.matcher(text).replaceAll(" ");
  }
}
