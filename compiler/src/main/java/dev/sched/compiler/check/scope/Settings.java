package dev.sched.compiler.check.scope;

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
public final class Settings {
  /** A new value, and where the name that it is for is written. */
  record Change(Span target, Expr value) {}

  /** The changes to one kind of declaration, by name in the flattened model. */
  public static final class Changes {
    private final Map<String, Change> open = new LinkedHashMap<>();
    private final List<String> offered = new ArrayList<>();

    public void put(Span target, Expr value) {
      open.put(target.text().replaceAll("\\s", ""), new Change(target, value));
    }

    public @Nullable Expr take(Entity entity) {
      if (open.isEmpty() || entity.scope().isTrial()) {
        return null;
      }
      offered.add(entity.name());
      Change change = open.remove(entity.name());
      return change == null ? null : change.value();
    }

    public void reportUnused(String kind, Scope scope) {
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

  public final Changes params = new Changes();
  public final Changes series = new Changes();
  private @Nullable Moment from;
  private @Nullable ZoneOffset fromOffset;
  private @Nullable Expr length;

  /** Takes the texts of the command line: values by the name of their param, and the horizon. */
  public void read(
      Map<String, String> values, @Nullable String start, @Nullable String span, Report report) {
    new TreeMap<>(values)
        .forEach(
            (name, text) ->
                params.put(
                    whole(report.override("--set", name)),
                    expression(report.override("--set " + name, text), report)));
    if (span != null) {
      length = expression(report.override("--length", span), report);
    }
    if (start != null) {
      readStart(whole(report.override("--from", start)), report);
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

  public void moveHorizon(@Nullable Moment start, @Nullable Expr newLength) {
    from = start;
    length = newLength;
  }

  public @Nullable Moment from() {
    return from;
  }

  /** The offset from UTC that the new start was given with. */
  public @Nullable ZoneOffset fromOffset() {
    return fromOffset;
  }

  public @Nullable Expr length() {
    return length;
  }

  public boolean movesHorizon() {
    return from != null || length != null;
  }
}
