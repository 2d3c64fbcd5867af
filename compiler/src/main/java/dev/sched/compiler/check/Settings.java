package dev.sched.compiler.check;

import dev.sched.compiler.check.message.Wording;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Moment;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What the command line or a test changes in the model. */
final class Settings {
  /** A new value, and where the name that it is for is written. */
  record Change(Span target, Expr value) {}

  /** The changes to one kind of declaration, by name in the flattened model. */
  static final class Changes {
    private final Map<String, Change> open = new LinkedHashMap<>();
    private final List<String> offered = new ArrayList<>();

    void put(Span target, Expr value) {
      open.put(target.text().replaceAll("\\s", ""), new Change(target, value));
    }

    @Nullable Expr take(Entity entity) {
      if (open.isEmpty() || entity.scope().isTrial()) {
        return null;
      }
      offered.add(entity.name());
      Change change = open.remove(entity.name());
      return change == null ? null : change.value();
    }

    void reportUnused(String kind, Scope scope) {
      open.forEach(
          (name, change) -> {
            Diagnostic message =
                Diagnostic.error(
                    "unknown-name",
                    change.target(),
                    "the model has no " + kind + " `" + name + "`");
            scope.report(Wording.choose(message, name, offered));
          });
    }
  }

  final Changes params = new Changes();
  final Changes series = new Changes();
  @Nullable Moment from;
  @Nullable ZoneOffset fromOffset;
  @Nullable Expr length;

  void read(Overrides overrides, Report report) {
    new TreeMap<>(overrides.params())
        .forEach(
            (name, text) ->
                params.put(
                    whole(report.override("--set", name)),
                    expression(report.override("--set " + name, text), report)));
    if (overrides.length() != null) {
      length = expression(report.override("--length", overrides.length()), report);
    }
    if (overrides.from() != null) {
      readStart(whole(report.override("--from", overrides.from())), report);
    }
  }

  private void readStart(Span span, Report report) {
    String text = span.text().strip().replace(' ', 'T');
    try {
      if (!text.contains("T")) {
        from = new Moment(LocalDate.parse(text).atStartOfDay(), span);
      } else if (text.matches(".*T.*[-+Z].*")) {
        OffsetDateTime time = OffsetDateTime.parse(text);
        from = new Moment(time.toLocalDateTime(), span);
        fromOffset = time.getOffset();
      } else {
        from = new Moment(LocalDateTime.parse(text), span);
      }
    } catch (DateTimeException e) {
      report.add(
          Diagnostic.error("bad-override", span, Wording.quote(span) + " is not a date")
              .withHelp("write it like 2024-05-12 or 2024-05-12T06:00"));
    }
  }

  private static Expr expression(Source source, Report report) {
    Syntax.Fragment fragment = Syntax.expression(source);
    fragment.diagnostics().forEach(report::add);
    return fragment.diagnostics().isEmpty() ? fragment.value() : new Expr.Missing(whole(source));
  }

  private static Span whole(Source source) {
    return new Span(source, 0, source.text().length());
  }

  boolean movesHorizon() {
    return from != null || length != null;
  }
}
