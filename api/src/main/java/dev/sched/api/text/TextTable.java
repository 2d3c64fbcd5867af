package dev.sched.api.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows of cells as lines with aligned columns. */
public final class TextTable {
  private TextTable() {}

  /** The columns from the given index on are set to the right, as numbers are. */
  public static List<String> lines(List<List<String>> rows, int firstRight) {
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths, column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0));
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String cell = row.get(column);
        String padding = " ".repeat(widths[column] - cell.length());
        line.append(column < firstRight ? cell + padding : padding + cell).append("  ");
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }
}
