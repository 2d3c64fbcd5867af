package dev.sched.api.report;

import static dev.sched.api.report.Html.section;
import static dev.sched.api.report.Html.table;
import static dev.sched.api.report.Html.tag;

import dev.sched.api.explain.BindingLimits;
import dev.sched.api.explain.Infeasibility;
import dev.sched.api.output.Column;
import dev.sched.api.output.Provenance;
import dev.sched.api.output.Version;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Saving;
import dev.sched.api.solve.Solution;
import dev.sched.api.text.Moments;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The report's text and tables, which need no script. */
final class Sections {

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
    String status = solution.status().label();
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
            List.of(),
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
                .map(each -> tag("li", Html.message(Html.capital(found.text(each)) + ".")))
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
    return TermTable.of(solution.goal(), values, baseline.orElse(null));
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
            table(List.of("Limit", "Binds in", "Where"), List.of("Relaxing it is worth"), rows));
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
        : section("Single values", "", table(List.of("Name"), List.of("Value"), rows));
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
            List.of(),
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

  private static Html place(Span span) {
    return tag("td.faint", at(span));
  }

  private static String at(Span span) {
    return fileName(span.source().name()) + ":" + span.line();
  }

  private static String fileName(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }
}
