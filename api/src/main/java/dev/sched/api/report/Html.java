package dev.sched.api.report;

import dev.sched.api.text.Markup;
import dev.sched.api.text.Wording;
import java.util.List;
import java.util.Locale;

/** Markup. A string can enter only as text, so nothing from a model becomes a tag. */
final class Html {
  static final Html NOTHING = new Html("");

  private static final int MOST_ROWS = 200;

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

  static Html section(String title, String remark, Html... content) {
    return tag(
        "section",
        tag("h2", capital(title)),
        remark.isEmpty() ? NOTHING : tag("p", remark),
        List.of(content));
  }

  /** The headings of the columns of words, and then of those of numbers, which are set right. */
  static Html table(List<String> words, List<String> numbers, List<Html> rows) {
    Html head =
        tag(
            "tr",
            words.stream().map(each -> tag("th", each)).toList(),
            numbers.stream().map(each -> tag("th.number", each)).toList());
    int more = rows.size() - MOST_ROWS;
    return tag(
        "div.scroll",
        tag("table", head, rows.subList(0, Math.min(MOST_ROWS, rows.size()))),
        more > 0 ? tag("p", Wording.count(more, "more row") + " in result.json") : NOTHING);
  }

  static String capital(String text) {
    return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
  }

  private static void append(Object child, StringBuilder out) {
    if (child instanceof Html html) {
      out.append(html.markup);
    } else if (child instanceof List<?> children) {
      children.forEach(each -> append(each, out));
    } else {
      out.append(Markup.escape(child.toString()));
    }
  }

  @Override
  public String toString() {
    return markup;
  }
}
