package dev.sched.data.read;

import dev.sched.data.DataException;
import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.cell.Names;
import dev.sched.data.format.FormatException;
import dev.sched.data.format.Sheet;
import dev.sched.data.format.SheetFile;
import dev.sched.data.table.Match;
import dev.sched.data.table.Table;
import dev.sched.data.time.TimeColumns;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The tables of one file, and the choice among them. */
final class TableFile {
  private static final Pattern ASIDE =
      Names.anyWord("blocks?|aggregates?|averages?|summary|statistics|meta|metadata|info|notes");

  private final String name;
  private final List<Table> tables = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  TableFile(Path file, Map<String, String> given) {
    name = file.toString();
    Options options = new Options(name, given);
    try {
      SheetFile content = SheetFile.read(file, options.charset(), options.separator());
      if (content.encodingGuessed()) {
        notes.add("The text is not Unicode, and was read as Windows-1252.");
      }
      for (Sheet sheet : named(content.sheets(), options.get(ReadOption.SHEET))) {
        boolean several = content.sheets().size() > 1 && !sheet.name().isEmpty();
        tables.add(new Table(several ? name + " (" + sheet.name() + ")" : name, sheet, options));
      }
    } catch (FormatException e) {
      throw new DataException(name + ": " + e.getMessage(), e);
    }
    tables.removeIf(table -> table.rowCount() == 0);
    if (tables.isEmpty()) {
      throw new DataException(name + ": there are no rows of data");
    }
  }

  String name() {
    return name;
  }

  List<String> notes() {
    return notes;
  }

  private List<Sheet> named(List<Sheet> sheets, @Nullable String wanted) {
    if (wanted == null) {
      return sheets;
    }
    for (Match match : Match.values()) {
      if (match == Match.WORDS
          && wanted.matches("[1-9]\\d{0,3}")
          && Integer.parseInt(wanted) <= sheets.size()) {
        return List.of(sheets.get(Integer.parseInt(wanted) - 1));
      }
      List<Sheet> found = sheets.stream().filter(s -> match.test(s.name(), wanted)).toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    throw new DataException(
        name
            + ": there is no sheet "
            + Names.quoted(wanted)
            + "; there are "
            + Table.listed(sheets.stream().map(Sheet::name).toList()));
  }

  /** The tables that may hold what is wanted. */
  List<Table> candidates(@Nullable String wanted) {
    List<Table> left = tables;
    left =
        Match.narrowed(left, table -> IntStream.range(0, table.width()).anyMatch(table::isNumeric));
    if (wanted != null) {
      List<String> parts = List.of(wanted.split("#", -1));
      left =
          Match.narrowed(
              left, table -> parts.stream().anyMatch(p -> Match.LOOSE.test(table.sheetName(), p)));
      left =
          Match.narrowed(
              left,
              table ->
                  table.columns().stream()
                      .anyMatch(
                          column -> parts.stream().anyMatch(p -> Match.LOOSE.test(column, p))));
    }
    left = Match.narrowed(left, table -> !Names.has(table.sheetName(), ASIDE));
    left = Match.narrowed(left, table -> TimeColumns.of(table).isDated());
    if (left.size() < tables.size()) {
      notes.add(
          "Of its tables, "
              + Table.listed(left.stream().map(Table::sheetName).toList())
              + " was read.");
    }
    return left;
  }

  /** The tables, which must have one header, so that they can be pieces of one series. */
  List<Table> alike(List<Table> candidates) {
    if (candidates.stream().map(table -> Set.copyOf(table.columns())).distinct().count() > 1) {
      throw several(candidates);
    }
    return candidates;
  }

  Table only(List<Table> candidates) {
    if (candidates.size() > 1) {
      throw several(candidates);
    }
    return candidates.get(0);
  }

  private DataException several(List<Table> candidates) {
    List<String> names = candidates.stream().map(Table::sheetName).toList();
    return new DataException(
        name
            + ": it holds several tables: "
            + Table.listed(names)
            + "; to pick one, "
            + Options.say(ReadOption.SHEET, names.get(0).isEmpty() ? "1" : names.get(0)));
  }
}
