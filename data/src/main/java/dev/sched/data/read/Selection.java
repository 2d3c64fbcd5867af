package dev.sched.data.read;

import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.cell.CellKind;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Units;
import dev.sched.data.table.Market;
import dev.sched.data.table.Match;
import dev.sched.data.table.Table;
import dev.sched.data.time.TimeColumns;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Picks one series out of a table: a column of values, and the rows of one zone or node. */
final class Selection {
  private static final Pattern IDENTIFIER =
      Names.anyWord("id|geoid|ptid|version|nbr|sequence|pos|group|unnamed|index");
  private static final Pattern PLACE =
      Pattern.compile(
          "(?i).*(area|region|node|location|settlement.?point|country|zone)(.?(name|id|code))?");
  private static final Pattern COMPONENT =
      Pattern.compile(
          "congestion|loss|component|system energy|intraday|export|exc vat|co2|\\b(gas|min|max)\\b");
  private static final Pattern DAY_AHEAD = Pattern.compile("day ?ahead|\\bda\\b");

  private record Hit(int column, @Nullable String label) {}

  private final Table table;
  private final TimeColumns time;
  private final List<String> notes;
  private final boolean price;
  private final List<Integer> labelColumns;
  private final List<String> labels = new ArrayList<>();
  private List<Integer> columns;
  private int[] rows;

  /**
   * Makes the choice.
   *
   * @param price whether a price is wanted, so that the usual one may be taken unasked
   */
  Selection(
      Table table, TimeColumns time, @Nullable String wanted, boolean price, List<String> notes) {
    this.table = table;
    this.time = time;
    this.notes = notes;
    this.price = price;
    rows = table.allRows();
    columns = valueColumns(table, time);
    labelColumns =
        IntStream.range(0, table.width())
            .filter(
                c -> !time.holds(c) && !columns.contains(c) && table.kind(c) != CellKind.MISSING)
            .boxed()
            .toList();
    if (wanted != null) {
      boolean whole =
          !wanted.contains("#")
              || !hits(Match.BASE, wanted).isEmpty()
              || !hits(Match.EXACT, wanted).isEmpty();
      for (String part : whole ? List.of(wanted) : List.of(wanted.split("#", -1))) {
        pick(part.strip());
      }
    }
    keepOneSeries();
    chooseColumn();
  }

  static List<Integer> valueColumns(Table table, TimeColumns time) {
    List<Integer> numeric =
        IntStream.range(0, table.width())
            .filter(c -> table.isNumeric(c) && !time.holds(c))
            .boxed()
            .toList();
    return Match.narrowed(
        numeric,
        c ->
            (Units.isPrice(table.column(c)) || !Names.has(table.column(c), IDENTIFIER))
                && !isRowNumber(table, c));
  }

  private static boolean isRowNumber(Table table, int column) {
    return column == 0
        && table.column(0).matches("(?i)column 1|nr\\.?|no\\.?|#|row")
        && table.text(0, 0).matches("\\d+")
        && table.text(table.rowCount() - 1, 0).matches("\\d+")
        && IntStream.range(1, table.width()).anyMatch(c -> table.kind(c).isDated());
  }

  int column() {
    return columns.get(0);
  }

  int[] rows() {
    return rows;
  }

  /** The labels by which the rows were picked. */
  List<String> labels() {
    return labels;
  }

  private void pick(String wanted) {
    for (Match match : Match.values()) {
      if (match == Match.WORDS
          && wanted.matches("[1-9]\\d{0,3}")
          && Integer.parseInt(wanted) <= table.width()) {
        columns = List.of(Integer.parseInt(wanted) - 1);
        return;
      }
      List<Hit> hits = hits(match, wanted);
      List<Hit> named = hits.stream().filter(hit -> hit.label() == null).toList();
      List<Hit> valued = named.stream().filter(hit -> columns.contains(hit.column())).toList();
      if (!valued.isEmpty()) {
        columns = valued.stream().map(Hit::column).toList();
        return;
      }
      List<Hit> labelled = Match.narrowed(hits, hit -> hit.label() != null);
      labelled =
          Match.narrowed(
              labelled, hit -> price && hit.label() != null && Units.isPrice(hit.label()));
      if (!hits.isEmpty()) {
        take(labelled, wanted);
        return;
      }
    }
    if (Match.LOOSE.test(table.sheetName(), wanted)
        || table.titles().stream()
            .anyMatch(title -> title.length() < 60 && Match.LOOSE.test(title, wanted))) {
      return;
    }
    StringBuilder known = new StringBuilder("its columns of values are " + table.names(columns));
    for (int column : labelColumns.stream().limit(4).toList()) {
      known.append("; ").append(Names.quoted(table.column(column))).append(" holds ");
      known.append(Table.listed(List.copyOf(distinct(column))));
    }
    throw table.error("nothing is called " + Names.quoted(wanted) + ": " + known);
  }

  private void take(List<Hit> hits, String wanted) {
    List<String> names =
        hits.stream()
            .map(h -> h.label() == null ? table.column(h.column()) : h.label())
            .distinct()
            .toList();
    if (names.size() > 1) {
      throw table.error(
          Names.quoted(wanted)
              + " fits several: "
              + Table.listed(names)
              + "; give more of the name");
    }
    Hit hit = hits.get(0);
    if (hit.label() != null) {
      keep(hit.column(), hit.label()::equals);
    } else if (!table.column(hit.column()).contains("|")) {
      // ENTSO-E names the zone, as BZN|PL, in the header of an empty column.
      columns = List.of(hit.column());
    }
  }

  private List<Hit> hits(Match match, String wanted) {
    List<Hit> hits = new ArrayList<>();
    boolean loose = match == Match.WORDS || match == Match.PART;
    for (int column = 0; column < table.width(); column++) {
      boolean eligible =
          !loose || columns.contains(column) || table.kind(column) == CellKind.MISSING;
      if (eligible && match.test(table.column(column), wanted)) {
        hits.add(new Hit(column, null));
      }
    }
    for (int column : labelColumns) {
      for (String label : distinct(column)) {
        if (match.test(label, wanted)) {
          hits.add(new Hit(column, label));
        }
      }
    }
    return hits;
  }

  private void keep(int column, Predicate<String> test) {
    Set<String> kept =
        distinct(column).stream().filter(test).collect(Collectors.toCollection(LinkedHashSet::new));
    rows = IntStream.of(rows).filter(row -> kept.contains(table.text(row, column))).toArray();
    labels.addAll(kept);
    notes.add(
        "The rows are those where "
            + Names.quoted(table.column(column))
            + " is "
            + Table.listed(List.copyOf(kept))
            + ".");
  }

  private void keepOneSeries() {
    for (int column : labelColumns) {
      Set<String> all = distinct(column);
      boolean onePrice =
          price && all.size() < 12 && all.stream().filter(Units::isPrice).count() == 1;
      Predicate<String> usual =
          label ->
              Market.isUsual(table.column(column), label) || (onePrice && Units.isPrice(label));
      if (all.size() > 1 && all.size() < 12 && all.stream().anyMatch(usual) && splits(column)) {
        keep(column, usual);
      }
    }
    for (int column :
        labelColumns.stream()
            .sorted((a, b) -> Boolean.compare(table.isNumeric(a), table.isNumeric(b)))
            .toList()) {
      Set<String> all = distinct(column);
      all.remove("");
      if (all.size() > 1 && (PLACE.matcher(table.column(column)).matches() || splits(column))) {
        throw table.error(
            "it holds several series, by "
                + Names.quoted(table.column(column))
                + ": "
                + Table.listed(List.copyOf(all))
                + "; "
                + howToName(all.iterator().next()));
      }
    }
  }

  /** Whether rows of one time differ in this column more often than a clock change explains. */
  private boolean splits(int column) {
    int[] parts = time.parts();
    Map<String, String> seen = new HashMap<>();
    int clashes = 0;
    for (int i = 0; i < rows.length && parts.length > 0; i++) {
      StringBuilder key = new StringBuilder();
      for (int part : parts) {
        key.append(table.text(rows[i], part)).append('|');
      }
      String label = table.text(rows[i], column);
      String before = seen.putIfAbsent(key.toString(), label);
      clashes += before == null || before.equals(label) ? 0 : 1;
      if (clashes > 12 + rows.length / 2000 || 12 * clashes > rows.length) {
        return true;
      }
    }
    return false;
  }

  private void chooseColumn() {
    if (columns.isEmpty() && labelColumns.isEmpty()) {
      throw table.error(
          "there are times but no values; its columns are " + Table.listed(table.columns()));
    }
    if (columns.isEmpty()) {
      int last = labelColumns.get(labelColumns.size() - 1);
      throw table.error(
          0,
          "no column holds numbers ("
              + Names.quoted(table.column(last))
              + " begins with "
              + Names.quoted(table.text(0, last))
              + "); if the cells were not told apart, "
              + Options.say(ReadOption.SEPARATOR, "semicolon"));
    }
    List<Integer> all = columns;
    narrow(c -> IntStream.of(rows).anyMatch(row -> !CellKind.isMissing(table.text(row, c))));
    if (price) {
      narrow(c -> table.market().holdsUsualPrice(table.column(c)));
      narrow(c -> Units.isPrice(table.column(c)));
      if (Units.isPrice(table.column(column()))) {
        narrow(c -> !Names.has(Names.base(table.column(c)), COMPONENT));
        narrow(c -> Names.has(table.column(c), DAY_AHEAD));
        preferEuros();
      }
    }
    if (columns.size() > 1) {
      throw table.error(
          "it has several columns of values: "
              + table.names(columns)
              + "; "
              + howToName(Names.base(table.column(column()))));
    }
    List<Integer> others = all.stream().filter(c -> c != column()).toList();
    notes.add(
        "The values are those of "
            + Names.quoted(table.column(column()))
            + (others.isEmpty()
                ? "."
                : ", the usual choice; the file also has " + table.names(others) + "."));
  }

  /** Only among currencies of one price: a zone in euros is not a better zone. */
  private void preferEuros() {
    long prices =
        columns.stream()
            .map(c -> Names.words(Names.base(table.column(c))))
            .map(
                name ->
                    name.replaceAll("\\b(eur|dkk|sek|nok|pln|czk|huf|ron|bgn|chf|gbp|usd)\\b", ""))
            .distinct()
            .count();
    narrow(c -> prices == 1 && "EUR".equals(Units.currencyIn(table.column(c))));
  }

  private void narrow(Predicate<Integer> test) {
    columns = Match.narrowed(columns, test);
  }

  private static String howToName(String example) {
    String name = example.substring(0, Math.min(example.length(), 60)).replaceAll("\\p{Cc}", " ");
    return "name one, as in read(FILE, \"" + name + "\") or FILE#" + name;
  }

  private Set<String> distinct(int column) {
    Set<String> found = new LinkedHashSet<>();
    for (int row : rows) {
      found.add(table.text(row, column));
    }
    return found;
  }
}
