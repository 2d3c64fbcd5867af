package dev.sched.data.format;

import dev.sched.data.cell.CellKind;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds the tables in a JSON or XML tree: lists of records, lists of rows, parallel lists, and
 * objects keyed by time. Text that stands around a table, such as a unit, joins each of its rows.
 */
final class TreeTables {
  private static final int MAX_CONTEXT = 40;

  /** The rows at one path. They are walked twice, first for the columns, so none is kept. */
  private static final class Found {
    private final Map<String, Integer> columns = new LinkedHashMap<>();
    private final Sheet.Builder sheet;
    private int entries;

    Found(Sheet.Builder sheet) {
      this.sheet = sheet;
    }
  }

  private final Map<String, Found> tables = new LinkedHashMap<>();
  private final Budget budget;
  private boolean writing;

  private TreeTables(Budget budget) {
    this.budget = budget;
  }

  static List<Sheet> of(Node root, Budget budget) {
    TreeTables finder = new TreeTables(budget);
    finder.walk(root, "", Map.of());
    finder.tables.values().forEach(t -> t.sheet.add(0, List.copyOf(t.columns.keySet())));
    finder.writing = true;
    finder.walk(root, "", Map.of());
    return finder.tables.values().stream().map(table -> table.sheet.build()).toList();
  }

  private void walk(Node node, String path, Map<String, String> context) {
    if (node instanceof Node.Fields fields) {
      if (isKeyedByTime(fields)) {
        keyedByTime(fields, path, context);
      } else {
        object(fields, path, around(fields, context));
      }
    } else if (node instanceof Node.Items list) {
      List<Node> items = list.items();
      if (items.size() > 1
          && items.get(0) instanceof Node.Items names
          && isLeaves(names)
          && names.items().stream().allMatch(name -> kind(name) == CellKind.TEXT)) {
        split(names.items(), new Node.Leaf(""), items.subList(1, items.size()), path);
        return;
      }
      for (Node item : items) {
        if (holdsTable(item)) {
          walk(item, path, context);
        } else {
          Map<String, String> row = new LinkedHashMap<>();
          flatten(item, "", row);
          add(path, row, context);
        }
      }
    }
  }

  private void object(Node.Fields fields, String path, Map<String, String> context) {
    if (fields.get("columns") instanceof Node.Items names
        && fields.get("data") instanceof Node.Items rows
        && isLeaves(names)) {
      split(names.items(), fields.get("index"), rows.items(), path);
      return;
    }
    Map<String, List<Node>> lists = new LinkedHashMap<>();
    for (int i = 0; i < fields.keys().size(); i++) {
      String key = fields.keys().get(i);
      Node value = fields.values().get(i);
      if (value instanceof Node.Fields numbered && isNumbered(numbered)) {
        value = new Node.Items(numbered.values());
      }
      if (value instanceof Node.Items list && isLeaves(list)) {
        if (list.items().size() > 1) {
          lists.put(key, list.items());
        }
      } else if (!(value instanceof Node.Leaf)) {
        walk(value, path.isEmpty() ? key : path + "." + key, context);
      }
    }
    if (!lists.isEmpty()) {
      addTimes(fields, lists);
    }
    parallel(lists, path, context);
  }

  /** Bare values beside a start and a step get their times; a start must not go unheeded. */
  private static void addTimes(Node.Fields fields, Map<String, List<Node>> lists) {
    String start = leaf(fields, "(start|from|begin)_?(time|date)?");
    boolean timed =
        lists.values().stream()
            .map(list -> ((Node.Leaf) list.get(0)).text())
            .anyMatch(
                first ->
                    first.matches("\\d{10,}")
                        || CellKind.of(first).isDated()
                        || CellKind.of(first) == CellKind.CLOCK);
    if (timed || CellKind.of(start) != CellKind.DATE_TIME) {
      return;
    }
    try {
      OffsetDateTime first = OffsetDateTime.parse(start);
      Duration step = Duration.parse(leaf(fields, "step|resolution|interval"));
      int count = lists.values().stream().mapToInt(List::size).max().orElse(0);
      lists.put(
          "time",
          IntStream.range(0, count)
              .<Node>mapToObj(i -> new Node.Leaf(first.plus(step.multipliedBy(i)).toString()))
              .toList());
    } catch (DateTimeException | ArithmeticException e) {
      throw new FormatException(
          "its values start at "
              + start
              + " but have no times; give the start an offset and add a \"step\" such as \"PT15M\", or list the times",
          e);
    }
  }

  private static String leaf(Node.Fields fields, String key) {
    return fields.keys().stream()
        .filter(name -> name.matches("(?i)" + key))
        .map(fields::text)
        .findFirst()
        .orElse("");
  }

  private void parallel(Map<String, List<Node>> lists, String path, Map<String, String> context) {
    int length = lists.values().stream().mapToInt(List::size).max().orElse(0);
    lists.values().removeIf(list -> list.size() < length && kind(list.get(0)) == CellKind.TEXT);
    lists.forEach(
        (key, list) -> {
          if (list.size() < length) {
            throw new FormatException(
                "the list '"
                    + key
                    + "' has "
                    + list.size()
                    + " entries, but one beside it has "
                    + length);
          }
        });
    for (int i = 0; i < length; i++) {
      Map<String, String> row = new LinkedHashMap<>();
      for (Map.Entry<String, List<Node>> list : lists.entrySet()) {
        flatten(list.getValue().get(i), list.getKey(), row);
      }
      add(path, row, context);
    }
  }

  /** Column names apart from the rows, as pandas writes them with orient "split". */
  private void split(List<Node> names, Node index, List<Node> rows, String path) {
    for (int i = 0; i < rows.size(); i++) {
      Map<String, String> row = new LinkedHashMap<>();
      if (index instanceof Node.Items labels && labels.items().size() == rows.size()) {
        flatten(labels.items().get(i), "index", row);
      }
      if (rows.get(i) instanceof Node.Items cells && cells.items().size() == names.size()) {
        for (int c = 0; c < names.size(); c++) {
          flatten(cells.items().get(c), ((Node.Leaf) names.get(c)).text(), row);
        }
      } else {
        flatten(rows.get(i), "", row);
      }
      add(path, row, Map.of());
    }
  }

  private void keyedByTime(Node.Fields fields, String path, Map<String, String> context) {
    for (int i = 0; i < fields.keys().size(); i++) {
      Node value = fields.values().get(i);
      Map<String, String> row = new LinkedHashMap<>();
      if (holdsTable(value)) {
        row.putAll(context);
        row.put("date", fields.keys().get(i));
        walk(value, path, row);
      } else {
        row.put("time", fields.keys().get(i));
        flatten(value, value instanceof Node.Leaf ? path : "", row);
        add(path, row, context);
      }
    }
  }

  private void add(String path, Map<String, String> row, Map<String, String> context) {
    context.forEach(row::putIfAbsent);
    Found table =
        tables.computeIfAbsent(
            path, key -> new Found(new Sheet.Builder(key, Sheet.Style.TREE, budget)));
    if (writing) {
      List<String> cells = new ArrayList<>();
      table.columns.keySet().forEach(column -> cells.add(row.getOrDefault(column, "")));
      table.sheet.add(++table.entries, cells);
    } else {
      row.keySet().forEach(column -> table.columns.putIfAbsent(column, table.columns.size()));
      Budget.check(table.columns.size(), Budget.COLUMNS, "columns");
    }
  }

  private static void flatten(Node node, String name, Map<String, String> row) {
    Budget.check(row.size(), Budget.COLUMNS, "columns");
    if (node instanceof Node.Leaf leaf) {
      if (row.put(name.isEmpty() ? "value" : name, leaf.text()) != null) {
        throw new FormatException("an entry has the key '" + name + "' twice");
      }
    } else if (node instanceof Node.Fields fields) {
      for (int i = 0; i < fields.keys().size(); i++) {
        String key = fields.keys().get(i);
        flatten(fields.values().get(i), name.isEmpty() ? key : name + "." + key, row);
      }
    } else if (node instanceof Node.Items list) {
      for (int i = 0; i < list.items().size(); i++) {
        flatten(list.items().get(i), (name.isEmpty() ? "column" : name) + " " + (i + 1), row);
      }
    }
  }

  /** The context with this object's own labels; its numbers and instants describe it alone. */
  private static Map<String, String> around(Node.Fields fields, Map<String, String> outer) {
    Map<String, String> context = new LinkedHashMap<>(outer);
    for (int i = 0; i < fields.keys().size() && context.size() < MAX_CONTEXT; i++) {
      if (fields.values().get(i) instanceof Node.Leaf leaf
          && leaf.text().length() <= 60
          && (kind(leaf) == CellKind.TEXT || kind(leaf) == CellKind.DATE)) {
        context.put(fields.keys().get(i), leaf.text());
      }
    }
    return context;
  }

  private static boolean holdsTable(Node node) {
    if (node instanceof Node.Fields fields) {
      for (Node value : fields.values()) {
        if (holdsTable(value)
            || (value instanceof Node.Items list
                && list.items().size() > 2
                && kind(list.items().get(0)) != CellKind.TEXT)) {
          return true;
        }
      }
      return isKeyedByTime(fields);
    }
    return node instanceof Node.Items list && !isLeaves(list);
  }

  private static boolean isLeaves(Node.Items list) {
    return list.items().stream().allMatch(Node.Leaf.class::isInstance);
  }

  /** Whether the keys are 0, 1, 2, as pandas writes a column. */
  private static boolean isNumbered(Node.Fields fields) {
    List<String> keys = fields.keys();
    return IntStream.range(0, keys.size()).allMatch(i -> keys.get(i).equals(Integer.toString(i)));
  }

  private static boolean isKeyedByTime(Node.Fields fields) {
    String key = fields.keys().isEmpty() ? "" : fields.keys().get(0);
    return key.length() >= 8
        && Character.isDigit(key.charAt(0))
        && (CellKind.of(key).isDated() || key.matches("\\d{10}|\\d{13}"));
  }

  private static CellKind kind(Node node) {
    return node instanceof Node.Leaf leaf ? CellKind.of(leaf.text()) : CellKind.TEXT;
  }
}
