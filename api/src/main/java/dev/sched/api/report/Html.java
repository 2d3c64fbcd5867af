package dev.sched.api.report;

import java.util.List;
import java.util.Locale;

/** Markup. A string can enter only as text, so nothing from a model becomes a tag. */
final class Html {
  static final Html NOTHING = new Html("");

  private final String markup;

  private Html(String markup) {
    this.markup = markup;
  }

  /**
   * An element. A child is markup, a list of children, or text.
   *
   * @param selector a name, and perhaps classes and an id, as in {@code div.card#cost}
   */
  static Html tag(String selector, Object... children) {
    String[] withId = selector.split("#", -1);
    List<String> parts = List.of(withId[0].split("\\.", -1));
    StringBuilder out = new StringBuilder("<").append(parts.get(0));
    if (parts.size() > 1) {
      out.append(" class=\"").append(String.join(" ", parts.subList(1, parts.size()))).append('"');
    }
    if (withId.length > 1) {
      out.append(" id=\"").append(withId[1]).append('"');
    }
    append(List.of(children), out.append('>'));
    return new Html(out.append("</").append(parts.get(0)).append('>').toString());
  }

  /** A message, with what stands between backticks set as code. */
  static Html message(String text) {
    StringBuilder out = new StringBuilder();
    String[] pieces = text.split("`", -1);
    for (int at = 0; at < pieces.length; at++) {
      append(at % 2 == 0 ? pieces[at] : tag("code", pieces[at]), out);
    }
    return new Html(out.toString());
  }

  /** A bar over a part of its cell's width, given as shares. */
  static Html bar(String kind, double from, double to) {
    return new Html(
        String.format(
            Locale.ROOT,
            "<div class=\"bar %s\" style=\"margin-left:%.2f%%;width:%.2f%%\"></div>",
            kind,
            100 * Math.min(from, to),
            100 * Math.abs(to - from)));
  }

  private static void append(Object child, StringBuilder out) {
    if (child instanceof Html html) {
      out.append(html.markup);
    } else if (child instanceof List<?> children) {
      children.forEach(each -> append(each, out));
    } else {
      out.append(child.toString().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
    }
  }

  @Override
  public String toString() {
    return markup;
  }
}
