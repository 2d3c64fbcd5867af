package dev.sched.grammar;

/** Shows a diagnostic on a terminal: its place, the source line, carets and help. */
public final class DiagnosticText {
  private static final int WIDTH = 120;
  private static final int LEAD = 50;
  private static final String CUT = "...";

  private DiagnosticText() {}

  /** Several lines, with no line end after the last. */
  public static String render(Diagnostic diagnostic) {
    Span span = diagnostic.span();
    String number = Integer.toString(span.line());
    String margin = " ".repeat(number.length() + 2);
    StringBuilder out = new StringBuilder(harmless(span.place()));
    out.append(diagnostic.isError() ? ": error: " : ": warning: ");
    out.append(harmless(diagnostic.message())).append(" [").append(diagnostic.code()).append(']');

    String line = span.source().lineText(span.line());
    int start = Math.min(span.column() - 1, line.length());
    int from = line.length() <= WIDTH ? 0 : boundary(line, Math.max(0, start - LEAD));
    int to = boundary(line, Math.min(line.length(), from + WIDTH));
    int end = Math.min(to, start + span.end() - span.start());
    String before = (from > 0 ? CUT : "") + harmless(line.substring(from, start));
    String marked = harmless(line.substring(start, end));
    String after = harmless(line.substring(end, to)) + (to < line.length() ? CUT : "");
    if (!line.isEmpty()) {
      out.append("\n ").append(number).append(" | ").append(before).append(marked).append(after);
      out.append('\n').append(margin).append("| ").append(" ".repeat(columns(before)));
      out.append("^".repeat(Math.max(1, columns(marked))));
    }
    String help = diagnostic.help();
    if (help != null) {
      out.append('\n').append(margin).append("= help: ").append(harmless(help));
    }
    return out.toString();
  }

  /** Replaces whatever could move the cursor, recolour a terminal or reorder a line. */
  public static String harmless(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); ) {
      int point = text.codePointAt(at);
      at += Character.charCount(point);
      int type = Character.getType(point);
      boolean hidden =
          type == Character.CONTROL
              || type == Character.FORMAT
              || type == Character.SURROGATE
              || type == Character.LINE_SEPARATOR
              || type == Character.PARAGRAPH_SEPARATOR;
      out.appendCodePoint(point == '\t' || point == '\n' ? ' ' : hidden ? 0xFFFD : point);
    }
    return out.toString();
  }

  private static int boundary(String line, int at) {
    return at > 0 && at < line.length() && Character.isLowSurrogate(line.charAt(at)) ? at - 1 : at;
  }

  private static int columns(String text) {
    return text.codePoints().map(DiagnosticText::columnsOf).sum();
  }

  private static int columnsOf(int point) {
    if (Character.getType(point) == Character.NON_SPACING_MARK) {
      return 0;
    }
    boolean wide =
        (point >= 0x2E80 && point <= 0xD7A3)
            || (point >= 0xFF01 && point <= 0xFF60)
            || (point >= 0x1F300 && point <= 0x3FFFF);
    return wide ? 2 : 1;
  }
}
