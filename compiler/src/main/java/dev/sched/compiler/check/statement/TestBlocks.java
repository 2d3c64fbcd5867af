package dev.sched.compiler.check.statement;

import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Settings;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Line;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code test}: what it changes in the model, and what it expects. */
public final class TestBlocks {
  private final Decl.Test test;
  private final Lines lines;
  private final Scope scope;

  public TestBlocks(Decl.Test test, Scope scope) {
    this.test = test;
    this.lines = new Lines(test.lines(), test.name().span(), scope);
    this.scope = scope;
  }

  /** Applies the test's changes; this comes before the model is checked. */
  public void apply(Settings settings) {
    for (Line.Bind line : lines.all(Line.Bind.class)) {
      (line.key().text().equals("set") ? settings.params : settings.series)
          .put(line.target().span(), line.value());
    }
    Line.From from = lines.only(lines.all(Line.From.class));
    settings.moveHorizon(from == null ? null : from.moment(), lines.setting("length"));
  }

  /** Checks the test against the model as it stands without the test's changes. */
  public void checkUnapplied(Scope named) {
    Scope trial = named.trial().dead();
    Set<String> seen = new HashSet<>();
    for (Line.Bind line : lines.all(Line.Bind.class)) {
      if (!seen.add(line.target().span().text())) {
        scope.error(
            "repeated-line",
            line.target().span(),
            Wording.quote(line.target().span()) + " is given twice in this test");
      }
      bind(line, trial);
    }
    lines.only(lines.all(Line.From.class));
    Expr length = lines.setting("length");
    if (length != null
        && Timeline.in(scope).isTimed("`length`", length.span(), scope)
        && !Timeline.isCalendarUnit(Expressions.value(length, scope).unit())) {
      Timeline.in(scope).period(length, "the horizon's length", scope);
    }
    expectations(trial);
    status();
    gap();
    if (lines.all(Line.Expect.class).isEmpty() && lines.all(Line.ExpectStatus.class).isEmpty()) {
      lines.missing(
          "expectation", "add a line such as `expect cost <= 100 EUR` or `expect infeasible`");
    }
  }

  private void bind(Line.Bind line, Scope trial) {
    boolean set = line.key().text().equals("set");
    Span span = line.target().span();
    Meaning target = Expressions.meaning(line.target(), trial);
    Definition found =
        target instanceof Value value && value.term() instanceof Term.Ref ref
            ? scope.run().output.definitions.get(ref.name())
            : null;
    Symbol symbol = scope.run().index.at(lastName(line.target())).orElse(null);
    if (symbol == null || Meaning.isBad(target)) {
      return;
    }
    if (symbol.kind() != (set ? Symbol.Kind.PARAM : Symbol.Kind.SERIES)) {
      scope.error(
          "wrong-kind",
          span,
          Wording.quote(span) + " is not a " + (set ? "param" : "series"),
          "`set` changes a param, and `data` a series");
    } else if (set) {
      Params.changed(target, line.value(), false, trial);
    } else if (found != null) {
      SeriesDeclaration.checkValues(
          line.value(),
          new Entity(found.name(), symbol, trial, entity -> target),
          found.head().unit());
    }
  }

  private static Span lastName(Expr target) {
    if (target instanceof Expr.Index index) {
      return lastName(index.target());
    }
    return target instanceof Expr.Member member ? member.member().span() : target.span();
  }

  public List<Requirement> expectations(Scope named) {
    List<Requirement> found = new ArrayList<>();
    for (Line.Expect line : lines.all(Line.Expect.class)) {
      Expr penalty = line.requirement().penalty();
      if (penalty != null) {
        scope.error("out-of-place", penalty.span(), "an expectation has no penalty");
      } else {
        Requirements.check(line.requirement(), List.of(), named, found::add);
      }
    }
    return found;
  }

  public @Nullable String status() {
    Line.ExpectStatus line = lines.only(lines.all(Line.ExpectStatus.class));
    if (line == null) {
      return null;
    }
    String status = line.status().text();
    if ((status.equals("infeasible") || status.equals("unbounded"))
        && !lines.all(Line.Expect.class).isEmpty()) {
      scope.error(
          "conflicting-lines",
          line.span(),
          "an " + status + " model has no schedule to expect anything of",
          "split this into two tests");
    }
    return status;
  }

  public @Nullable Double gap() {
    Expr gap = lines.setting("gap");
    return gap == null ? null : Constants.between(gap, 0, 1, "a gap", scope);
  }

  public String name() {
    return test.name().value();
  }
}
