package dev.sched.api.text;

import java.util.Locale;

/** A drawing on white, built up element by element. */
public final class Svg {
  private final StringBuilder elements = new StringBuilder();

  /** The point of a text that stands at its position. */
  public enum Anchor {
    START,
    MIDDLE,
    END
  }

  /** The least step of 1, 2 or 5 times a power of ten that cuts a length into at most so many. */
  public static double tick(double length, int parts) {
    double rough = length / parts;
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double ratio = rough / decade;
    return decade * (ratio > 5 ? 10 : ratio > 2 ? 5 : ratio > 1 ? 2 : 1);
  }

  /** A command of a path, such as {@code M} or {@code L}, with its point. */
  public static String to(char command, double x, double y) {
    return command + number(x) + " " + number(y);
  }

  public void text(double x, double y, Anchor anchor, String colour, String text) {
    elements
        .append(
            "<text x='"
                + number(x)
                + "' y='"
                + number(y)
                + "' text-anchor='"
                + anchor.name().toLowerCase(Locale.ROOT)
                + "' fill='"
                + colour
                + "'>")
        .append(Markup.escape(text))
        .append("</text>\n");
  }

  public void line(double x1, double y1, double x2, double y2, String colour) {
    path(to('M', x1, y1) + to('L', x2, y2), colour, 1);
  }

  public void path(CharSequence commands, String colour, double width) {
    elements
        .append("<path d='")
        .append(commands)
        .append("' fill='none' stroke='" + colour + "' stroke-width='" + number(width) + "'/>\n");
  }

  /** A small circle, which shows its title under the mouse. */
  public void marker(double x, double y, String colour, boolean filled, String title) {
    elements
        .append(
            "<circle cx='"
                + number(x)
                + "' cy='"
                + number(y)
                + "' r='3.5' stroke='"
                + colour
                + "' fill='"
                + (filled ? colour : "white")
                + "'>")
        .append(title.isEmpty() ? "" : "<title>" + Markup.escape(title) + "</title>")
        .append("</circle>\n");
  }

  public String document(int width, int height) {
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d' role='img'
          font-family='sans-serif' font-size='13' stroke-linecap='round' stroke-linejoin='round'>
        <rect width='100%%' height='100%%' fill='white'/>
        %3$s</svg>
        """,
        width,
        height,
        elements);
  }

  private static String number(double value) {
    return Double.toString(Math.rint(10 * value) / 10);
  }
}
