package dev.sched.data.format;

import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import java.util.regex.Pattern;

/** Finds what separates the cells of a text. */
final class Separators {
  /** Stands for a text of one column. */
  static final char NONE = '\u001F';

  private static final int SAMPLE_LINES = 400;
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern COMMA_NUMBER = Pattern.compile("\\s*[-+]?[\\d.]+(,\\d+)?\\s*");
  private static final Pattern NO_DECIMAL_MARK = Pattern.compile("(?<!\\d),|,(?!\\d)");
  private static final Pattern SPACED_NUMBER =
      Pattern.compile("[^,]*\\S +[-+]?[\\d.]+(,\\d+)?([eE][-+]?\\d+)? *");

  private Separators() {}

  /** A semicolon or tab on most lines wins over the comma, which may be a decimal mark. */
  static char detect(String head) {
    List<String> all = firstLines(head);
    List<String> lines = new ArrayList<>();
    boolean commaInHeader = false;
    for (String line : all) {
      if (mayHoldData(line)) {
        lines.add(line);
      } else {
        commaInHeader |= line.indexOf(',') >= 0;
      }
    }
    if (lines.isEmpty()) {
      return ',';
    }
    for (char separator : new char[] {';', '\t', '|'}) {
      if (2 * count(lines, separator) > lines.size()) {
        return liesInCells(all, separator) ? ',' : separator;
      }
    }
    String first = all.get(0);
    boolean namesOneColumn = first.indexOf(',') < 0 && !COMMA_NUMBER.matcher(first).matches();
    if (namesOneColumn
        && all.stream().skip(1).allMatch(line -> COMMA_NUMBER.matcher(line).matches())) {
      return NONE;
    }
    if (commaInHeader && count(lines, ',') > 0) {
      return ',';
    }
    long spaced =
        lines.stream()
            .filter(line -> line.length() < 2000 && SPACED_NUMBER.matcher(line).matches())
            .count();
    return 2 * spaced > lines.size() ? ' ' : ',';
  }

  /** Whether the character is mere text, as in BZN|FI: the header lacks it, and fits the commas. */
  private static boolean liesInCells(List<String> lines, char separator) {
    int first = 0;
    while (lines.get(first).strip().indexOf(separator) < 0) {
      first++;
    }
    long inHeader = first == 0 ? 0 : commas(lines.get(first - 1));
    List<String> rows = lines.subList(first, lines.size());
    long fitting =
        rows.stream()
            .filter(row -> commas(row) == inHeader && NO_DECIMAL_MARK.matcher(row).find())
            .count();
    return commas(rows.get(0)) == inHeader && 2 * fitting > rows.size();
  }

  private static long commas(String line) {
    return line.chars().filter(character -> character == ',').count();
  }

  /** Without comments, and with a {@code q} for each quoted cell. */
  private static List<String> firstLines(String head) {
    List<String> lines = new ArrayList<>();
    StringTokenizer rest = new StringTokenizer(head, "\r\n");
    while (rest.hasMoreTokens() && lines.size() < SAMPLE_LINES) {
      String line = rest.nextToken();
      if (!line.isBlank() && !line.startsWith("#")) {
        lines.add(line.indexOf('"') < 0 ? line : QUOTED.matcher(line).replaceAll("q"));
      }
    }
    return lines;
  }

  /** The lines that have the character inside. */
  private static int count(List<String> lines, char separator) {
    int count = 0;
    for (String line : lines) {
      count += line.strip().indexOf(separator) >= 0 ? 1 : 0;
    }
    return count;
  }

  private static boolean mayHoldData(String line) {
    for (int i = 0; i < line.length(); i++) {
      if (Character.isDigit(line.charAt(i))) {
        return true;
      }
    }
    return line.startsWith("q");
  }
}
