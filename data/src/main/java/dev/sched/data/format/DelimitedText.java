package dev.sched.data.format;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads CSV, TSV and columns set apart by spaces. */
final class DelimitedText {
  private static final Pattern DECLARED = Pattern.compile("\"?sep=([^\"\\r\\n])");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");
  private static final Pattern DATE = Pattern.compile("\\d{1,4}[-./]\\d\\d?[-./]\\d{1,4}");
  private static final Pattern CLOCK = Pattern.compile("\\d\\d?:\\d\\d.*");
  private static final Pattern SUFFIX = Pattern.compile("[\\[(].*|[AP]M");

  private DelimitedText() {}

  static Sheet read(String name, Text text, @Nullable Character given, Budget budget)
      throws IOException {
    String head = text.head();
    Matcher declared = DECLARED.matcher(head);
    char separator =
        given != null
            ? given
            : declared.lookingAt() ? declared.group(1).charAt(0) : Separators.detect(head);
    if (separator == ' ') {
      return spaced(name, text.reader(), budget);
    }
    Sheet sheet =
        text.mayHaveQuotes()
            ? parse(name, text.reader(), separator, budget)
            : split(name, text.reader(), separator, budget);
    return given == null && separator != Separators.NONE ? unwrapped(sheet, budget) : sheet;
  }

  /** A spreadsheet that did not know the separator saves each line as one quoted cell. */
  private static Sheet unwrapped(Sheet sheet, Budget budget) throws IOException {
    StringBuilder inner = new StringBuilder();
    int line = 1;
    for (int row = 0; row < sheet.size(); row++) {
      if (sheet.width(row) > 1 || inner.length() > Budget.BYTES / 4) {
        return sheet;
      }
      inner.append("\n".repeat(sheet.line(row) - line)).append(sheet.cell(row, 0));
      line = sheet.line(row);
    }
    char separator = Separators.detect(inner.substring(0, Math.min(inner.length(), 1 << 16)));
    return sheet.size() == 0 || separator == ' ' || sheet.cell(0, 0).indexOf(separator) < 0
        ? sheet
        : parse(sheet.name(), new StringReader(inner.toString()), separator, budget);
  }

  private static Sheet parse(String name, Reader source, char separator, Budget budget)
      throws IOException {
    var sheet = builder(name, separator, budget);
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    RowLimit reader = new RowLimit(source);
    long line = 1;
    try (CSVParser parser = format.parse(reader)) {
      for (CSVRecord row : parser) {
        sheet.add((int) line, Arrays.asList(row.values()));
        line = parser.getCurrentLineNumber() + 1;
        reader.rowEnded();
      }
    } catch (UncheckedIOException e) {
      throw new FormatException("a quotation mark in row " + line + " is never closed", e);
    }
    return sheet.build();
  }

  /** Without quotes a row is a line, cut at each separator, which a cold JVM does much sooner. */
  private static Sheet split(String name, Reader source, char separator, Budget budget)
      throws IOException {
    var sheet = builder(name, separator, budget);
    RowLimit limit = new RowLimit(source);
    BufferedReader reader = new BufferedReader(limit);
    List<String> cells = new ArrayList<>();
    int number = 0;
    for (String line = reader.readLine(); line != null; line = reader.readLine()) {
      int from = 0;
      for (int to = line.indexOf(separator); to >= 0; to = line.indexOf(separator, from)) {
        cells.add(line.substring(from, to));
        from = to + 1;
      }
      cells.add(line.substring(from));
      sheet.add(++number, cells);
      cells.clear();
      limit.rowEnded();
    }
    return sheet.build();
  }

  private static Sheet.Builder builder(String name, char separator, Budget budget) {
    return new Sheet.Builder(
        name, separator == ';' ? Sheet.Style.SEMICOLONS : Sheet.Style.TEXT, budget);
  }

  private static Sheet spaced(String name, Reader source, Budget budget) throws IOException {
    var sheet = new Sheet.Builder(name, Sheet.Style.TEXT, budget);
    RowLimit limit = new RowLimit(source);
    BufferedReader reader = new BufferedReader(limit);
    int headerWidth = 0;
    int number = 0;
    for (String line = reader.readLine(); line != null; line = reader.readLine()) {
      List<String> words = words(line);
      boolean dated = false;
      for (int i = 0; i + 1 < words.size(); i++) {
        if (DATE.matcher(words.get(i)).matches() && CLOCK.matcher(words.get(i + 1)).matches()) {
          dated = true;
          if (words.size() > headerWidth) {
            words.set(i, words.get(i) + " " + words.remove(i + 1));
          }
        }
      }
      headerWidth = dated || words.isEmpty() ? headerWidth : words.size();
      sheet.add(++number, words);
      limit.rowEnded();
    }
    return sheet.build();
  }

  private static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    for (Matcher word = WORD.matcher(line); word.find(); ) {
      Budget.check(words.size(), Budget.COLUMNS, "columns");
      String text = word.group(1) != null ? word.group(1) : word.group();
      int last = words.size() - 1;
      if (last >= 0 && words.get(last).length() < 100 && SUFFIX.matcher(text).matches()) {
        words.set(last, words.get(last) + " " + text);
      } else {
        words.add(text);
      }
    }
    return words;
  }

  /** Stops a parser before it gathers an endless row. */
  private static final class RowLimit extends FilterReader {
    private long length;

    RowLimit(Reader in) {
      super(in);
    }

    void rowEnded() {
      length = 0;
    }

    @Override
    public int read(char[] buffer, int offset, int count) throws IOException {
      int read = super.read(buffer, offset, count);
      length += read;
      Budget.check(length, Budget.ROW_LENGTH, "characters in one row or between two quotes");
      return read;
    }
  }
}
