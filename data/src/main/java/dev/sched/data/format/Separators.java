package dev.sched.data.format;

import java.util.List;
import java.util.regex.Pattern;

/** Finds what separates the cells of a text. */
final class Separators {
  /** Stands for a text of one column. */
  static final char NONE = '\u001F';

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern COMMA_NUMBER = Pattern.compile("\\s*[-+]?[\\d.]+(,\\d+)?\\s*");
  private static final Pattern SPACED_NUMBER =
      Pattern.compile("[^,]*\\S +[-+]?[\\d.]+(,\\d+)?([eE][-+]?\\d+)? *");

  private Separators() {}

  /** A semicolon or tab on most lines wins over the comma, which may be a decimal mark. */
  static char detect(String head) {
    List<String> all =
        head.lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .limit(400)
            .map(line -> QUOTED.matcher(line).replaceAll("q"))
            .toList();
    List<String> lines = all.stream().filter(Separators::mayHoldData).toList();
    if (lines.isEmpty()) {
      return ',';
    }
    for (char separator : new char[] {';', '\t', '|'}) {
      long inside = lines.stream().filter(line -> line.strip().indexOf(separator) >= 0).count();
      if (2 * inside > lines.size()) {
        return separator;
      }
    }
    String first = all.get(0);
    boolean namesOneColumn = first.indexOf(',') < 0 && !COMMA_NUMBER.matcher(first).matches();
    if (namesOneColumn
        && all.stream().skip(1).allMatch(line -> COMMA_NUMBER.matcher(line).matches())) {
      return NONE;
    }
    long spaced =
        lines.stream()
            .filter(line -> line.length() < 2000 && SPACED_NUMBER.matcher(line).matches())
            .count();
    boolean commaInHeader = all.stream().anyMatch(l -> !mayHoldData(l) && l.indexOf(',') >= 0);
    boolean anyComma = lines.stream().anyMatch(line -> line.indexOf(',') >= 0);
    return 2 * spaced > lines.size() && !(anyComma && commaInHeader) ? ' ' : ',';
  }

  private static boolean mayHoldData(String line) {
    return line.startsWith("q") || line.chars().anyMatch(Character::isDigit);
  }
}
