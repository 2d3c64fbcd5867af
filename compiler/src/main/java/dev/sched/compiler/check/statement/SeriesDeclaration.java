package dev.sched.compiler.check.statement;

import dev.sched.compiler.check.expression.Branches;
import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Horizons;
import dev.sched.compiler.check.expression.ScenarioSet;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.expression.UnitResolver;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Period;
import dev.sched.compiler.model.SeriesSource;
import dev.sched.compiler.unit.Unit;
import dev.sched.data.ReadOption;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Annotation;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code series}: where its values come from, and whether inline ones cover the horizon. */
public final class SeriesDeclaration {
  private final Entity entity;
  private final Scope scope;
  private final @Nullable Unit unit;
  private Cadence cadence = Cadence.Plain.STEP;
  private boolean cadenceKnown = true;

  private SeriesDeclaration(Entity entity, @Nullable Unit unit) {
    this.entity = entity;
    this.scope = entity.scope();
    this.unit = unit;
  }

  public static Value check(Decl.Series series, Entity entity) {
    Scope scope = entity.scope();
    Expr values = series.value() instanceof Expr.Repeat repeat ? repeat.values() : series.value();
    Annotation annotation =
        series.head().unit() == null && values instanceof Expr.Quantity quantity
            ? quantity.unit()
            : series.head().unit();
    Unit unit = UnitResolver.in(scope).stated(annotation, scope);
    Expr change = scope.run().settings.series.take(entity);
    if (!Timeline.in(scope).isTimed("a series", entity.span(), scope)) {
      return Value.BAD;
    }
    entity.later(() -> new SeriesDeclaration(entity, unit).define(series, change));
    return unit == null ? Value.BAD : entity.reference(unit, Traits.DATA);
  }

  /** Checks the values that a test gives a series, apart from their number. */
  static void checkValues(Expr values, Entity entity, Unit unit) {
    new SeriesDeclaration(entity, unit).sources(values, false);
  }

  private void define(Decl.Series series, @Nullable Expr change) {
    if (series.every() != null) {
      cadence = Timeline.in(scope).cadence(series.every(), true, scope);
      cadenceKnown = cadence instanceof Cadence.Every;
    }
    entity.symbol().addFact("grid", Timeline.describe(cadence));
    List<SeriesSource> sources =
        series.value() == null
            ? List.of(new SeriesSource.Unbound(entity.span()))
            : sources(series.value(), change == null && !scope.run().settings.movesHorizon());
    if (change != null) {
      sources = sources(change, true);
    }
    scope
        .output()
        .define(
            new Definition.Series(entity.head(unit == null ? Unit.PLAIN : unit), cadence, sources));
  }

  private List<SeriesSource> sources(Expr expr, boolean mustCover) {
    if (expr instanceof Expr.Match match && Branches.isByScenario(match, scope)) {
      List<SeriesSource> arms =
          match.arms().stream().map(arm -> source(arm.value(), mustCover)).toList();
      return ScenarioSet.in(scope).arrange(match, arms, scope);
    }
    return List.of(source(expr, mustCover));
  }

  private SeriesSource source(Expr expr, boolean mustCover) {
    if (expr instanceof Expr.Call call
        && call.callee() instanceof Expr.Reference callee
        && callee.name().text().equals("read")) {
      return file(call);
    }
    Expr written = expr instanceof Expr.Repeat repeat ? repeat.values() : expr;
    Meaning meaning = Expressions.meaning(written, scope);
    if (meaning instanceof Meaning.Text) {
      scope.report(
          Wording.meant(
              Diagnostic.error(
                  "wrong-kind", written.span(), "a series takes a list or `read(...)`"),
              "read(" + written.span().text() + ")"));
      return new SeriesSource.Unbound(expr.span());
    }
    if (meaning instanceof Value value && !value.isBad() && !value.isConstant()) {
      scope.error(
          "not-constant",
          written.span(),
          "a series takes a list or `read(...)`",
          "compute it from other signals with `let`");
      return new SeriesSource.Unbound(expr.span());
    }
    boolean single = meaning instanceof Value;
    Meaning numbers =
        Expressions.mapValues(
            Expressions.inUnit(
                single ? new Meaning.Items(List.of(meaning), expr.span()) : meaning,
                written.span(),
                unit,
                scope),
            written.span(),
            value -> value.labelled(Unit.PLAIN),
            scope);
    double[] values = Constants.vector(numbers, written.span(), "a series", scope);
    if (values == null) {
      return new SeriesSource.Unbound(expr.span());
    }
    boolean repeats = single || expr instanceof Expr.Repeat;
    if (mustCover && !repeats && cadenceKnown && !scope.isTrial()) {
      checkCover(values.length, expr.span());
    }
    return new SeriesSource.Inline(values, repeats, expr.span());
  }

  private void checkCover(int count, Span span) {
    Horizon horizon = Timeline.in(scope).horizon(span, scope);
    if (horizon == null) {
      return;
    }
    Period period =
        cadence instanceof Cadence.Every every
            ? every.period()
            : Period.seconds(horizon.stepSeconds());
    long needed =
        period.kind() == Period.Kind.SECONDS
            ? (horizon.seconds() + period.count() - 1) / period.count()
            : 1;
    while (Horizons.offset(period, needed, horizon.start()) < horizon.seconds()) {
      needed++;
    }
    String has =
        "`" + entity.name() + "` has " + Wording.count(count, "value") + ", but the horizon needs ";
    if (count < needed) {
      scope.error(
          "data-runs-out",
          span,
          has
              + needed
              + ": there is none from "
              + Horizons.moment(Horizons.offset(period, count, horizon.start()), horizon)
              + " on",
          "add values, write `repeat [...]`, or say with `every` how long each holds");
    } else if (count > needed) {
      scope.report(
          Diagnostic.warning("surplus-values", span, has + "only " + needed)
              .withHelp("if the values are finer than the step, say so with `every`"));
    }
  }

  private SeriesSource file(Expr.Call call) {
    List<Expr> positional = new ArrayList<>();
    Map<String, String> options = new LinkedHashMap<>();
    for (Expr.Argument argument : call.arguments()) {
      if (argument.name() == null) {
        positional.add(argument.value());
      } else {
        option(argument.name(), argument.value(), options);
      }
    }
    if (positional.isEmpty() || positional.size() > 2) {
      scope.error(
          "wrong-arguments",
          call.span(),
          "`read` takes a file, perhaps a column, and named options",
          "write `read(\"prices.csv\")` or `read(\"prices.csv\", \"column\")`");
      return new SeriesSource.Unbound(call.span());
    }
    Path path = Constants.path(positional.get(0), scope);
    Meaning.Text column = positional.size() > 1 ? Constants.text(positional.get(1), scope) : null;
    String named = options.remove("column");
    return path == null
        ? new SeriesSource.Unbound(call.span())
        : new SeriesSource.File(
            path,
            column == null ? named : column.text(),
            Collections.unmodifiableMap(options),
            call.span());
  }

  private void option(Name name, Expr expr, Map<String, String> options) {
    Map<String, List<String>> known = new LinkedHashMap<>(Map.of("column", List.of()));
    Arrays.stream(ReadOption.values()).forEach(option -> known.put(option.key(), option.choices()));
    List<String> choices = known.get(name.text());
    if (choices == null) {
      scope.report(
          Wording.choose(
              Diagnostic.error(
                  "wrong-arguments", name.span(), "`read` has no option `" + name.text() + "`"),
              name.text(),
              known.keySet()));
      return;
    }
    boolean number =
        expr instanceof Expr.Literal
            || (expr instanceof Expr.Unary sign && sign.operand() instanceof Expr.Literal);
    Meaning.Text text =
        number
            ? new Meaning.Text(expr.span().text().replaceAll("[_\\s]", ""), expr.span())
            : Constants.text(expr, scope);
    if (text == null) {
      return;
    }
    if (options.put(name.text(), text.text()) != null) {
      scope.error("wrong-arguments", name.span(), "`" + name.text() + "` is given twice");
    } else if (name.text().equals("zone")) {
      Horizons.zone(text.text(), expr.span(), scope);
    } else if (!choices.isEmpty() && !choices.contains(text.text())) {
      scope.report(
          Wording.choose(
              Diagnostic.error(
                  "unknown-choice",
                  expr.span(),
                  "`" + name.text() + "` cannot be " + expr.span().text()),
              "\"" + text.text() + "\"",
              choices.stream().map(choice -> "\"" + choice + "\"").toList()));
    }
  }
}
