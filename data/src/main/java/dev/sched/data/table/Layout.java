package dev.sched.data.table;

import dev.sched.data.cell.CellKind;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Units;
import dev.sched.data.cell.Zones;
import dev.sched.data.format.Sheet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells a sheet's titles, header, units, data and footer apart. */
final class Layout {
  static final int MAX_PREAMBLE = 200;
  private static final int SAMPLE_CELLS = 300;
  private static final Pattern TYPE_ROW =
      Pattern.compile(
          "(?i)|[\\[(].*[])]|[-=: ]+|string|number|float|he|date|units?|einheit|local|[ymdhs:./ -]{5,}");
  private static final Pattern SUMMARY =
      Names.anyWord("total|sum|summe|gesamt|average|avg|mean|mittelwert|min|max|minimum|maximum");

  private final Sheet sheet;
  private final List<CellKind> kinds = new ArrayList<>();
  private final List<String> titles = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  /** The first column of dates, or else of times of day; -1 if there is none. */
  private final int anchor;

  private int header = -1;
  private int body;

  Layout(Sheet sheet) {
    this.sheet = sheet;
    profile();
    anchor =
        IntStream.range(0, kinds.size())
            .filter(column -> kinds.get(column).isDated())
            .findFirst()
            .orElse(kinds.indexOf(CellKind.CLOCK));
    if (sheet.style() == Sheet.Style.TREE) {
      header = 0;
      body = 1;
      names.addAll(sheet.row(0));
    } else {
      findHeader();
    }
  }

  /** The cells above the header. */
  List<String> titles() {
    return titles;
  }

  /** The header's cells with the units below them; nothing if there is no header. */
  List<String> names() {
    return names;
  }

  /** The rows of data, without comments, repeated headers and the footer. */
  int[] rows() {
    int end = sheet.size();
    while (sheet.style() != Sheet.Style.TREE && end > body && isFooter(end - 1)) {
      end--;
    }
    int[] rows = new int[Math.max(0, end - body)];
    int count = 0;
    for (int row = body; row < end; row++) {
      if (Character.isDigit(sheet.initial(row)) || (!isComment(row) && !isHeader(row))) {
        rows[count++] = row;
      }
    }
    return Arrays.copyOf(rows, count);
  }

  /** Gives each column the kind that most of its cells have, over the rows that hold a number. */
  private void profile() {
    List<Map<CellKind, Integer>> votes = new ArrayList<>();
    int wanted = SAMPLE_CELLS / Math.max(1, sheet.width(sheet.size() / 2));
    int stride = sheet.size() / Math.max(30, wanted) | 1;
    List<List<CellKind>> sample = new ArrayList<>();
    for (int row = sheet.size() - 1; row >= 0; row -= stride) {
      sample.add(sheet.row(row).stream().map(CellKind::of).toList());
    }
    if (sample.stream().anyMatch(row -> row.contains(CellKind.NUMBER))) {
      sample.removeIf(row -> !row.contains(CellKind.NUMBER));
    }
    for (List<CellKind> row : sample) {
      for (int column = 0; column < row.size(); column++) {
        if (column == votes.size()) {
          votes.add(new EnumMap<>(CellKind.class));
        }
        votes.get(column).merge(row.get(column), 1, Integer::sum);
      }
    }
    votes.forEach(count -> kinds.add(majority(count)));
  }

  /** The commonest kind; a midnight written as a bare date counts as a date with a time. */
  static CellKind majority(Map<CellKind, Integer> votes) {
    votes.remove(CellKind.MISSING);
    if (votes.containsKey(CellKind.DATE_TIME) && votes.containsKey(CellKind.DATE)) {
      votes.merge(CellKind.DATE_TIME, votes.getOrDefault(CellKind.DATE, 0), Integer::sum);
    }
    CellKind best = CellKind.MISSING;
    for (Map.Entry<CellKind, Integer> vote : votes.entrySet()) {
      best = vote.getValue() > votes.getOrDefault(best, 0) ? vote.getKey() : best;
    }
    return best;
  }

  private void findHeader() {
    int limit = Math.min(sheet.size(), MAX_PREAMBLE);
    int first = 0;
    while (first < limit && !isData(first)) {
      first++;
    }
    first = first == limit ? Math.min(1, sheet.size()) : first;
    long used = kinds.stream().filter(kind -> kind != CellKind.MISSING).count();
    for (int row = first - 1; row >= 0 && header < 0; row--) {
      boolean wide = 2 * filled(row) >= used && !isDamagedData(row);
      header = wide && !(row > 0 && isUnits(row)) ? row : -1;
    }
    body = first;
    while (body > header + 1 && isDamagedData(body - 1)) {
      body--;
    }
    if (header >= 0) {
      names.addAll(sheet.row(header));
      names.set(0, names.get(0).replaceFirst("^[#%]\\s+", ""));
    }
    for (int row = 0; row < body; row++) {
      if (header >= 0 && row > header && isUnits(row)) {
        addUnits(row);
      } else if (row != header) {
        sheet.row(row).stream().filter(cell -> !cell.isEmpty()).forEach(titles::add);
      }
    }
  }

  private void addUnits(int row) {
    for (int column = 0; column < Math.min(names.size(), sheet.width(row)); column++) {
      String cell = sheet.cell(row, column);
      boolean unit =
          Units.parse(cell) != null
              || Units.currencyIn(cell) != null
              || (continuesHeader(row) && !cell.isEmpty());
      if (column == anchor ? Zones.inName(cell) != null : unit) {
        String shown = cell.matches(".*[\\[(].*") ? cell : "[" + cell + "]";
        names.set(column, names.get(column) + " " + shown);
      }
    }
  }

  private boolean isData(int row) {
    if (isComment(row)) {
      return false;
    }
    if (anchor >= 0) {
      boolean titled = row + 1 < sheet.size() && !isTimed(row + 1) && numbers(row) == 0;
      return isTimed(row) && !titled;
    }
    int fitting = 0;
    for (int column = 0; column < kinds.size(); column++) {
      CellKind kind = CellKind.of(sheet.cell(row, column));
      if (kinds.get(column) == CellKind.NUMBER) {
        fitting += kind == CellKind.NUMBER ? 1 : kind == CellKind.MISSING ? 0 : -kinds.size();
      }
    }
    return fitting > 0 && 2 * sheet.width(row) > sheet.width(sheet.size() / 2);
  }

  /** A row with numbers whose time is mistyped is data to complain about, not a header. */
  private boolean isDamagedData(int row) {
    if (numbers(row) == 0 || isComment(row)) {
      return false;
    }
    String time = sheet.cell(row, Math.max(anchor, 0));
    boolean underHeader = row > 0 && numbers(row - 1) == 0 && filled(row - 1) >= filled(row);
    return anchor >= 0 ? startsWithDigit(time) || (underHeader && numbers(row) == 1) : underHeader;
  }

  private boolean isUnits(int row) {
    boolean allUnits = true;

    for (int column = 0; column < sheet.width(row); column++) {
      String cell = sheet.cell(row, column);
      String above = sheet.cell(row - 1, column);
      if (!cell.isEmpty() && above.isEmpty()) {
        return false;
      }
      boolean unit = Units.parse(cell) != null;

      allUnits &=
          (unit && !cell.matches(".*\\p{L}{4}.*[ _(\\[].*"))
              || cell.equals(above)
              || Units.isSymbol(cell)
              || TYPE_ROW.matcher(cell).matches()
              || (cell.length() < 20 && !cell.contains(" ") && Zones.inName(cell) != null);
    }
    return allUnits || continuesHeader(row);
  }

  /** A second header row leaves the time's cell empty, where the first has named it. */
  private boolean continuesHeader(int row) {
    return anchor >= 0
        && sheet.cell(row, anchor).isEmpty()
        && !sheet.cell(row - 1, anchor).isEmpty();
  }

  private boolean isFooter(int row) {
    if (anchor >= 0 && startsWithDigit(sheet.cell(row, anchor)) && numbers(row) > 0) {
      return false;
    }
    boolean summary = Names.has(sheet.cell(row, 0), SUMMARY);
    if (anchor >= 0) {
      boolean cutShort = sheet.cell(row, anchor).matches("\\d[\\d.:/T+ -]*");
      return !isTimed(row) && !cutShort && (summary || numbers(row) == 0 || anchorless(row));
    }
    boolean mistyped = sheet.cell(row, 0).matches("\\S{0,20}\\d\\S{0,20}");
    return (numbers(row) == 0 && !mistyped) || (summary && kinds.get(0) == CellKind.NUMBER);
  }

  /** A sum under its column, or a line such as "Rows, 24". */
  private boolean anchorless(int row) {
    return sheet.cell(row, anchor).chars().noneMatch(Character::isDigit);
  }

  private boolean isComment(int row) {
    String first = sheet.cell(row, 0);
    return first.startsWith("//")
        || (first.startsWith("#") && !first.matches("#(\\d+|[A-Z/0!?]+)"));
  }

  private boolean isHeader(int row) {
    return header >= 0
        && sheet.width(row) == sheet.width(header)
        && sheet.cell(row, 0).equals(sheet.cell(header, 0))
        && sheet.row(row).equals(sheet.row(header));
  }

  private boolean isTimed(int row) {
    CellKind kind = CellKind.of(sheet.cell(row, anchor));
    return kind.isDated() || (kind == CellKind.CLOCK && kinds.get(anchor) == CellKind.CLOCK);
  }

  private int numbers(int row) {
    int count = 0;
    for (int column = 0; column < Math.min(kinds.size(), sheet.width(row)); column++) {
      boolean number = CellKind.of(sheet.cell(row, column)) == CellKind.NUMBER;
      count += number && kinds.get(column) == CellKind.NUMBER ? 1 : 0;
    }
    return count;
  }

  private long filled(int row) {
    return sheet.row(row).stream().filter(cell -> !cell.isEmpty()).count();
  }

  private static boolean startsWithDigit(String cell) {
    return !cell.isEmpty() && Character.isDigit(cell.charAt(0));
  }
}
