package dev.sched.api.sweep;

import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Csv;
import dev.sched.api.output.Json;
import dev.sched.api.text.TextTable;
import dev.sched.api.text.Wording;
import dev.sched.runtime.solve.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVPrinter;

/** The cases of a study as one table: for a terminal, a spreadsheet or a script. */
public record SweepTable(Study study, List<CaseResult> cases) {
  private static final int FORMAT = 1;
  private static final int MOST_LINES = 60;

  /** Writes the table and its chart; returns the files' names. */
  public List<String> write(Path folder) {
    Map<String, AtomicFiles.Content> files = new LinkedHashMap<>();
    files.put("sweep.csv", this::writeCsv);
    files.put("sweep.svg", AtomicFiles.text(new SweepChart(study, cases).svg()));
    files.put("sweep.json", out -> Json.write(json(), out));
    return AtomicFiles.writeInto(folder, files);
  }

  public Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format", FORMAT);
    json.put("unit", study.goal().unit().text());
    json.put("sense", study.goal().sense());
    double reference = reference();
    json.put("cases", cases.stream().map(each -> json(each, reference)).toList());
    return json;
  }

  /** The table in aligned columns, and a line that counts the cases. */
  public List<String> summary() {
    boolean savings = cases.stream().anyMatch(each -> !Double.isNaN(each.answer().saving()));
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.concat(
                study.axes().stream().map(Axis::name),
                Stream.of(
                    "status", heading(study.goal().name()), "difference", savings ? "saving" : ""))
            .toList());
    double reference = reference();
    for (CaseResult x : cases.subList(0, Math.min(cases.size(), MOST_LINES))) {
      rows.add(
          Stream.concat(
                  x.values().values().stream().map(Wording::excerpt),
                  Stream.of(
                      x.status().label(),
                      number(x.objective()),
                      number(x.objective() - reference),
                      number(x.answer().saving())))
              .toList());
    }
    List<String> lines = TextTable.lines(rows, study.axes().size() + 1);
    if (cases.size() > MOST_LINES) {
      lines.add("and " + (cases.size() - MOST_LINES) + " more, which --out and --json list");
    }
    Map<String, Long> counts =
        cases.stream()
            .collect(
                Collectors.groupingBy(
                    each -> each.status().label(), LinkedHashMap::new, Collectors.counting()));
    lines.add(
        Wording.count(cases.size(), "case")
            + ": "
            + counts.entrySet().stream()
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", ")));
    return lines;
  }

  private static Map<String, Object> json(CaseResult x, double reference) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("case", x.number());
    json.put("values", x.values());
    json.put("status", x.status().label());
    json.put("objective", x.objective());
    json.put("difference", x.objective() - reference);
    json.put("bound", x.answer().bound());
    json.put("gap", x.answer().gap());
    json.put("saving", x.answer().saving());
    json.put("seconds", x.answer().seconds());
    json.put("resumed", x.resumed());
    json.put("folder", x.folder());
    json.put("message", x.message());
    return json;
  }

  private void writeCsv(OutputStream out) throws IOException {
    CSVPrinter csv = Csv.printer(out);
    List<Object> head = new ArrayList<>(List.of("case"));
    study.axes().forEach(axis -> head.add(Csv.inert(axis.name())));
    Collections.addAll(
        head,
        "status",
        heading("objective"),
        heading("difference"),
        heading("bound"),
        "gap",
        heading("saving"),
        "seconds",
        "folder",
        "message");
    csv.printRecord(head);
    double reference = reference();
    for (CaseResult x : cases) {
      List<Object> row = new ArrayList<>(List.of(x.number()));
      x.values().values().forEach(value -> row.add(Csv.inert(value)));
      row.add(x.status().label());
      DoubleStream.of(
              x.objective(),
              x.objective() - reference,
              x.answer().bound(),
              x.answer().gap(),
              x.answer().saving(),
              x.answer().seconds())
          .forEach(value -> row.add(Double.isFinite(value) ? Double.toString(value) : ""));
      Collections.addAll(row, x.folder(), Csv.inert(x.message()));
      csv.printRecord(row);
    }
    csv.flush();
  }

  /** The objective of the first case that has one, from which the others' differences count. */
  private double reference() {
    return cases.stream()
        .mapToDouble(CaseResult::objective)
        .filter(Double::isFinite)
        .findFirst()
        .orElse(Double.NaN);
  }

  private String heading(String name) {
    return Wording.heading(name, study.goal().unit().text());
  }

  private static String number(double value) {
    return Double.isFinite(value)
        ? Wording.number(Math.abs(value) < Settings.ABSOLUTE_GAP ? 0 : value)
        : "";
  }
}
