package dev.sched.compiler.check.message;

import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.Suggestions;
import dev.sched.grammar.tree.Node;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** Pieces of messages. */
public final class Wording {
  private static final int LONGEST_QUOTE = 40;
  private static final int LONGEST_LIST = 12;

  private Wording() {}

  /** The source text in backquotes, shortened if it is long. */
  public static String quote(Span span) {
    int end = Math.min(span.end(), span.start() + 4 * LONGEST_QUOTE);
    String text = span.source().text().substring(span.start(), end).replaceAll("\\s+", " ");
    return "`"
        + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE - 3) + "..." : text)
        + "`";
  }

  /** The keyword that a statement or a line begins with, where a message about it belongs. */
  public static Span firstWord(Node node) {
    Span span = node.span();
    int end = span.start();
    while (end < span.end() && Character.isLetterOrDigit(span.source().text().charAt(end))) {
      end++;
    }
    return end == span.start() ? span : new Span(span.source(), span.start(), end);
  }

  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "?" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(8)).stripTrailingZeros();
    return value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9)
        ? rounded.toPlainString()
        : rounded.toString().replace("E+", "e").replace('E', 'e');
  }

  public static String quantity(double value, Unit unit) {
    return unit.isPlain() ? number(value) : number(value) + " " + unit.text();
  }

  public static String unit(Unit unit) {
    return unit.isPlain() ? "a plain number" : "in " + unit.text();
  }

  public static String time(double seconds) {
    if (seconds % 3600 == 0) {
      return number(seconds / 3600) + " h";
    }
    return seconds % 60 == 0 ? number(seconds / 60) + " min" : number(seconds) + " s";
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String list(Collection<String> names) {
    return names.stream()
            .limit(LONGEST_LIST)
            .map(name -> "`" + name + "`")
            .collect(Collectors.joining(", "))
        + (names.size() > LONGEST_LIST ? ", ..." : "");
  }

  /** Names that lead back to the first, as {@code a -> b -> a}. */
  public static String cycle(List<String> names) {
    List<String> shown = new ArrayList<>(names);
    if (shown.size() > LONGEST_LIST) {
      shown.subList(LONGEST_LIST / 2, shown.size() - LONGEST_LIST / 2).clear();
      shown.add(LONGEST_LIST / 2, "...");
    }
    return String.join(" -> ", shown) + " -> " + names.get(0);
  }

  /** Offers the closest of the known words as the fix, if any is close. */
  public static Diagnostic suggest(Diagnostic message, String word, Collection<String> known) {
    return Suggestions.closest(word, known).map(found -> meant(message, found)).orElse(message);
  }

  /** Offers the closest of a few choices, or else lists them. */
  public static Diagnostic choose(Diagnostic message, String word, Collection<String> choices) {
    return suggest(
        choices.isEmpty() ? message : message.withHelp("choose from " + list(choices)),
        word,
        choices);
  }

  public static Diagnostic meant(Diagnostic message, String word) {
    return message.withHelp("did you mean `" + word + "`?").withReplacement(word);
  }
}
