package dev.sched.api.report;

import static dev.sched.api.report.Html.tag;

import dev.sched.api.explain.BindingLimits;
import dev.sched.api.explain.Infeasibility;
import dev.sched.api.explain.Moments;
import dev.sched.api.output.Column;
import dev.sched.api.output.Provenance;
import dev.sched.api.output.Version;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Saving;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Wording;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The report's text and tables, which need no script. */
final class Sections {
  private static final int MOST_TERMS = 12;
  private static final int MOST_ROWS = 200;

  private final Solution solution;
  private final Model model;
  private final String unit;
  private final Optional<Saving> saving;

  Sections(Solution solution) {
    this.solution = solution;
    model = solution.instance().model();
    unit = solution.goal().unit().text();
    saving = solution.detail(Saving.class);
  }

  String title() {
    return fileName(
        solution
            .detail(Provenance.class)
            .map(made -> made.inputs().get(0).file())
            .orElse(solution.goal().span().source().name()));
  }

  Html body() {
    Plan plan = solution.plan();
    return tag(
        "main",
        header(),
        cards(),
        solution.detail(Infeasibility.class).map(this::conflict).orElse(Html.NOTHING),
        notes(),
        tag("div#main-charts"),
        plan == null ? Html.NOTHING : terms(plan.replay().values()),
        solution.detail(BindingLimits.class).map(this::binding).orElse(Html.NOTHING),
        tag("div#more-charts"),
        plan == null ? Html.NOTHING : singles(plan.replay().values()),
        tag("div.pair#solver-charts"),
        solution.detail(Provenance.class).map(Sections::provenance).orElse(Html.NOTHING),
        tag("footer", "Sched " + Version.NUMBER + " · charts by uPlot"));
  }

  private Html header() {
    Horizon horizon = model.horizon();
    String span = "A static problem";
    if (horizon != null) {
      span =
          Wording.count(horizon.steps(), "step")
              + " of "
              + Moments.duration(horizon.stepSeconds())
              + ", "
              + Moments.between(model, 0, horizon.seconds())
              + (horizon.start() == null ? "" : " (" + horizon.start().getZone() + ")");
    }
    String status = solution.status().name().toLowerCase(Locale.ROOT);
    return tag("header", tag("h1", title(), tag("span.badge." + status, status)), tag("p", span));
  }

  private Html cards() {
    List<Html> cards = new ArrayList<>();
    if (solution.plan() != null) {
      cards.add(
          card(
              solution.goal().name(),
              Wording.quantity(solution.objective(), unit),
              "recomputed from the schedule"));
    }
    saving.ifPresent(
        each ->
            cards.add(
                card(
                    "saving",
                    Wording.quantity(each.amount(), unit),
                    (Double.isFinite(each.share()) ? Wording.percent(each.share()) + " " : "")
                        + "against the baseline's "
                        + Wording.quantity(each.baseline().objective(), unit)
                        + (each.proven() ? "" : ", itself not proven optimal"))));
    if (Double.isFinite(solution.bound())) {
      cards.add(
          card(
              "proven gap",
              Double.isFinite(solution.gap()) ? Wording.percent(solution.gap()) : "open",
              "no schedule beats " + Wording.quantity(solution.bound(), unit)));
    }
    Solution.Effort effort = solution.effort();
    cards.add(
        card(
            "time",
            Wording.number(effort.seconds(), 3) + " s",
            effort.method() + " with " + effort.solver()));
    return tag("div.cards", cards);
  }

  private static Html card(String label, String value, String remark) {
    return tag("div.card", tag("span", label), tag("strong", value), tag("small", remark));
  }

  private Html conflict(Infeasibility found) {
    return section(
        "Why there is no schedule",
        found.headline() + ".",
        table(
            List.of("Rule", "When", "Where"),
            found.conflict().stream()
                .map(
                    each ->
                        tag(
                            "tr",
                            tag("td", Html.message(each.demand())),
                            tag("td", each.times().text(model)),
                            place(each.rule().span())))
                .toList()),
        tag(
            "ul",
            found.remedies().stream()
                .map(each -> tag("li", Html.message(capital(found.text(each)) + ".")))
                .toList()));
  }

  /** Warnings, and the summaries of the details that have no section of their own. */
  private Html notes() {
    List<Html> items = new ArrayList<>();
    solution.messages().stream()
        .filter(message -> !message.code().equals("infeasible"))
        .forEach(each -> items.add(tag("li", at(each.span()), ": ", Html.message(each.message()))));
    solution.details().stream()
        .filter(detail -> !(detail instanceof Saving || detail instanceof Infeasibility))
        .flatMap(detail -> detail.summary().stream())
        .forEach(line -> items.add(tag("li", Html.message(line))));
    return items.isEmpty() ? Html.NOTHING : tag("section", tag("ul.notes", items));
  }

  private Html terms(Evaluation values) {
    Optional<Evaluation> baseline =
        saving
            .map(each -> each.baseline().replay().values())
            .filter(
                each -> each.model().definitions().keySet().equals(model.definitions().keySet()));
    Map<String, double[]> sums = new LinkedHashMap<>();
    for (CostTerms.Part part : CostTerms.of(solution.goal(), values)) {
      double[] sum = sums.computeIfAbsent(part.label(), label -> new double[2]);
      sum[0] += values.number(part.term());
      sum[1] += baseline.map(each -> each.number(part.term())).orElse(0.0);
    }
    List<Map.Entry<String, double[]>> rows = new ArrayList<>(sums.entrySet());
    rows.sort(Comparator.comparingDouble(row -> -Math.abs(row.getValue()[0])));
    if (rows.size() > MOST_TERMS) {
      List<Map.Entry<String, double[]>> small = rows.subList(MOST_TERMS - 1, rows.size());
      double[] sum = new double[2];
      for (Map.Entry<String, double[]> row : small) {
        sum[0] += row.getValue()[0];
        sum[1] += row.getValue()[1];
      }
      String label = small.size() + " others";
      small.clear();
      rows.add(Map.entry(label, sum));
    }
    return rows.size() == 1 && baseline.isEmpty()
        ? Html.NOTHING
        : termTable(rows, baseline.isPresent());
  }

  private Html termTable(List<Map.Entry<String, double[]>> rows, boolean compared) {
    double least = 0;
    double most = 0;
    for (Map.Entry<String, double[]> row : rows) {
      least = Math.min(least, Math.min(row.getValue()[0], row.getValue()[1]));
      most = Math.max(most, Math.max(row.getValue()[0], row.getValue()[1]));
    }
    double width = Math.max(most - least, Double.MIN_NORMAL);
    double zero = -least / width;
    List<Html> lines = new ArrayList<>();
    for (Map.Entry<String, double[]> row : rows) {
      double[] sum = row.getValue();
      lines.add(
          tag(
              "tr",
              tag("td", tag("code", row.getKey())),
              tag(
                  "td.bars",
                  Html.bar("own", zero, zero + sum[0] / width),
                  compared ? Html.bar("baseline", zero, zero + sum[1] / width) : Html.NOTHING),
              tag("td.number", Wording.quantity(sum[0], unit)),
              compared ? tag("td.number.faint", Wording.quantity(sum[1], unit)) : Html.NOTHING));
    }
    List<String> heads = List.of("Term", "", ">Schedule", ">Baseline");
    return section(
        capital(solution.goal().name()) + " by term",
        "",
        table(heads.subList(0, compared ? 4 : 3), lines));
  }

  private Html binding(BindingLimits limits) {
    List<Html> rows = new ArrayList<>();
    for (BindingLimits.Entry entry : limits.entries()) {
      String per = entry.rule().unit().isEmpty() ? "1" : entry.rule().unit();
      String worth =
          Double.isNaN(entry.worth())
              ? "not priced"
              : entry.worth() == 0
                  ? "nothing"
                  : Wording.number(entry.worth(), 4) + " " + unit + " per " + per;
      rows.add(
          tag(
              "tr",
              tag("td", Html.message(entry.demand())),
              tag(
                  "td",
                  entry.times().count() > 1
                      ? Wording.count(entry.times().count(), "step")
                      : entry.times().text(model)),
              place(entry.rule().span()),
              tag(entry.worth() > 0 ? "td.number" : "td.number.faint", worth)));
    }
    return rows.isEmpty()
        ? Html.NOTHING
        : section(
            "Limits that bind",
            "What a small relaxation at all times would gain, with modes and whole numbers"
                + " unchanged. A limit is worth nothing where another binds in its place.",
            table(List.of("Limit", "Binds in", "Where", ">Relaxing it is worth"), rows));
  }

  private Html singles(Evaluation values) {
    List<Html> rows =
        Column.of(values).stream()
            .filter(column -> column.trace().clock().single())
            .map(
                column ->
                    tag(
                        "tr",
                        tag("td", tag("code", column.name())),
                        tag("td.number", text(column))))
            .toList();
    return rows.isEmpty()
        ? Html.NOTHING
        : section("Single values", "", table(List.of("Name", ">Value"), rows));
  }

  private static String text(Column column) {
    return column.definition() instanceof Definition.Modes
        ? column.value(0).toString()
        : Wording.quantity(column.trace().values()[0], column.unit());
  }

  private static Html provenance(Provenance made) {
    List<String> settings = new ArrayList<>();
    made.settings().forEach((name, value) -> settings.add(name + " = " + value));
    return tag(
        "details",
        tag("summary", "Inputs and settings"),
        table(
            List.of("File", "Holds", "SHA-256"),
            made.inputs().stream()
                .map(
                    each ->
                        tag(
                            "tr",
                            tag("td", each.file()),
                            tag("td", each.series() == null ? each.kind() : each.series()),
                            tag(
                                "td.faint",
                                tag("code", each.sha256() == null ? "" : each.sha256()))))
                .toList()),
        tag("p", String.join(" · ", settings)));
  }

  private static Html section(String title, String remark, Html... content) {
    return tag(
        "section",
        tag("h2", title),
        remark.isEmpty() ? Html.NOTHING : tag("p", remark),
        List.of(content));
  }

  /** A heading that starts with {@code >} is set to the right. */
  private static Html table(List<String> heads, List<Html> rows) {
    List<Html> cells =
        heads.stream()
            .map(
                head ->
                    head.startsWith(">") ? tag("th.number", head.substring(1)) : tag("th", head))
            .toList();
    int more = rows.size() - MOST_ROWS;
    return tag(
        "div.scroll",
        tag("table", tag("tr", cells), rows.subList(0, Math.min(MOST_ROWS, rows.size()))),
        more > 0 ? tag("p", Wording.count(more, "more row") + " in result.json") : Html.NOTHING);
  }

  private static Html place(Span span) {
    return tag("td.faint", at(span));
  }

  private static String at(Span span) {
    return fileName(span.source().name()) + ":" + span.line();
  }

  private static String fileName(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  private static String capital(String text) {
    return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
  }
}
