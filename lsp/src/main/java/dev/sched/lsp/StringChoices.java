package dev.sched.lsp;

import dev.sched.data.DataException;
import dev.sched.data.ReadOption;
import dev.sched.data.read.Tables;
import dev.sched.data.table.Table;
import dev.sched.grammar.Span;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What may stand in a string: time zones, files, the columns of a data file, and options. */
final class StringChoices {
  private static final long LARGEST_FILE = 30_000_000;
  private static final int MOST_FILES = 2000;

  private String lastFile = "";
  private List<String> lastColumns = List.of();

  /** The choices for a string, of which the span has been typed. */
  List<String> offer(Cursor cursor, Span typed) {
    Path file = typed.source().path();
    Cursor.Bracket call =
        cursor.brackets().stream()
            .findFirst()
            .filter(bracket -> bracket.isCallOf("read"))
            .orElse(null);
    String option = call == null ? "" : call.named();
    if (option.equals("zone") || (cursor.keyword().equals("time") && cursor.text(1).equals("in"))) {
      return ZoneId.getAvailableZoneIds().stream()
          .filter(zone -> zone.equals("UTC") || (zone.contains("/") && !zone.startsWith("SystemV")))
          .sorted()
          .toList();
    }
    if (!option.isEmpty() && !option.equals("column") && !option.equals("time")) {
      return Arrays.stream(ReadOption.values())
          .filter(known -> known.key().equals(option))
          .flatMap(known -> known.choices().stream())
          .toList();
    }
    try {
      if (file != null
          && call != null
          && call.items().size() > 1
          && !call.items().get(0).isEmpty()) {
        return columns(file.resolveSibling(call.items().get(0).get(0).replace("\"", "")));
      }
      boolean use = cursor.keyword().equals("use");
      return file != null && (use || call != null || cursor.keyword().equals("file"))
          ? files(file, typed.text(), use)
          : List.of();
    } catch (IOException | UncheckedIOException | InvalidPathException | DataException e) {
      // A half-typed path names no readable file yet.
      return List.of();
    }
  }

  private static List<String> files(Path model, String typed, boolean models) throws IOException {
    String folder = typed.substring(0, typed.lastIndexOf('/') + 1);
    try (Stream<Path> entries = Files.list(model.resolveSibling(folder.isEmpty() ? "." : folder))) {
      return entries
          .limit(MOST_FILES)
          .filter(
              entry ->
                  !entry.normalize().equals(model)
                      && !entry.getFileName().toString().startsWith("."))
          .filter(
              entry -> Files.isDirectory(entry) || entry.toString().endsWith(".sched") == models)
          .map(entry -> folder + entry.getFileName() + (Files.isDirectory(entry) ? "/" : ""))
          .sorted()
          .toList();
    }
  }

  private List<String> columns(Path file) throws IOException {
    String state = file + " " + Files.getLastModifiedTime(file);
    if (!state.equals(lastFile)) {
      boolean quick = Files.isRegularFile(file) && Files.size(file) <= LARGEST_FILE;
      Table table = quick ? Tables.read(file, Map.of()) : null;
      lastColumns =
          table == null
              ? List.of()
              : Tables.valueColumns(table).stream().map(table.columns()::get).toList();
      lastFile = state;
    }
    return lastColumns;
  }
}
