package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.OPEN_STRING;

import dev.sched.grammar.Diagnostic;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Explains signs that the language does not have, and names ours. */
final class ForeignSigns {
  private ForeignSigns() {}

  static Diagnostic explain(Lexeme found) {
    String sign = found.word;
    if (found.is(OPEN_STRING)) {
      return Problems.error(found.span, "this string is never closed")
          .withHelp("end it with `\"` on the same line");
    }
    if (sign.length() > 1 && (sign.startsWith("'") || sign.startsWith("\u2018"))) {
      return Problems.error(found.span, "a string stands in double quotes")
          .withHelp("write `\"` at both ends")
          .withReplacement('"' + sign.substring(1, sign.length() - 1) + '"');
    }
    int point = sign.codePointAt(0);
    String code = point > ' ' && point < 0x7F ? "" : String.format(Locale.ROOT, " (U+%04X)", point);
    Diagnostic problem =
        Problems.error(found.span, Problems.quote(sign) + code + " is not part of the language");
    String ours = ours(sign);
    if (ours != null) {
      return problem.withHelp("write `" + ours.strip() + "`").withReplacement(ours);
    }
    return switch (sign) {
      case "°" ->
          problem.withHelp("units with an offset are not supported: give temperatures in K");
      case "\\" -> problem.withHelp("to continue a line, end it with an operator or a comma");
      case "?" -> problem.withHelp("write `if condition then a else b`");
      default -> problem;
    };
  }

  private static @Nullable String ours(String sign) {
    return switch (sign) {
      case "**" -> "^";
      case "&&", "&" -> " and ";
      case "||", "|" -> " or ";
      case "!", "~", "¬" -> "not ";
      case "=<", "≤" -> "<=";
      case "=>", "≥" -> ">=";
      case "<>", "~=", "≠" -> "!=";
      case ":=" -> "=";
      case "×", "·", "⋅" -> "*";
      case "÷" -> "/";
      case "—" -> "-";
      case "→" -> "->";
      case "↔" -> "<->";
      case "…" -> "..";
      case "²" -> "^2";
      case "³" -> "^3";
      case "∞" -> "inf";
      case "∈" -> "in";
      case "€" -> "EUR";
      case "$" -> "USD";
      case "£" -> "GBP";
      default -> null;
    };
  }
}
