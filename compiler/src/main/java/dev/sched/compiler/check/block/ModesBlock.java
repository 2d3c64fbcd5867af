package dev.sched.compiler.check.block;

import dev.sched.compiler.check.expression.Bounds;
import dev.sched.compiler.check.expression.Conditions;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Names;
import dev.sched.compiler.check.expression.Operations;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.check.statement.Lines;
import dev.sched.compiler.check.statement.Requirements;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Period;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Line;
import dev.sched.grammar.tree.Name;
import dev.sched.grammar.tree.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code modes}. */
public final class ModesBlock {
  private final Decl.Block block;
  private final Entity entity;
  private final Scope scope;
  private final Lines lines;
  private final List<Symbol> symbols = new ArrayList<>();
  private final Meaning.Modes meaning;

  /** The length of the block's own step; 0 if it is not known or not fixed. */
  private long stepSeconds;

  public ModesBlock(Decl.Block block, Entity entity) {
    this.block = block;
    this.entity = entity;
    this.scope = entity.scope();
    this.lines = new Lines(block.lines(), entity.span(), scope);
    this.meaning = new Meaning.Modes(entity.name(), symbols, lines.isComplete());
  }

  public Meaning check() {
    Map<String, Span> seen = new HashMap<>();
    for (Line.Mode line : lines.all(Line.Mode.class)) {
      for (Name name : line.names()) {
        Span earlier = seen.putIfAbsent(name.text(), name.span());
        if (earlier == null) {
          symbols.add(
              scope
                  .run()
                  .index
                  .declare(Symbol.Kind.MODE, name, line.span(), entity.symbol(), line.doc()));
        } else {
          scope.duplicate(name, earlier);
        }
      }
    }
    if (block.heads().get(0).unit() != null) {
      scope.error("out-of-place", entity.span(), "a modes block has no unit");
    }
    if (symbols.isEmpty()) {
      return lines.missing("modes", "add lines such as `mode on { }` and `mode off { }`");
    }
    if (!Timeline.in(scope).isTimed("`modes`", entity.span(), scope)) {
      return Value.BAD;
    }
    entity.later(this::define);
    return meaning;
  }

  private void define() {
    Cadence cadence =
        block.every() == null
            ? Cadence.Plain.STEP
            : Timeline.in(scope).cadence(block.every(), false, scope);
    Horizon horizon = Timeline.in(scope).horizon(entity.span(), scope);
    stepSeconds = horizon == null ? 0 : horizon.stepSeconds();
    if (cadence instanceof Cadence.Every every && every.period().kind() != Period.Kind.MONTHS) {
      stepSeconds =
          every.period().count() * (every.period().kind() == Period.Kind.DAYS ? 86_400 : 1);
    }
    entity.symbol().addFact("grid", Timeline.describe(cadence));
    List<Definition.Modes.Mode> modes = new ArrayList<>();
    for (Line.Mode line : lines.all(Line.Mode.class)) {
      long[] stay = stay(line);
      List<Value> active = new ArrayList<>();
      for (Name name : line.names()) {
        if (modes.size() < symbols.size() && symbols.get(modes.size()).span().equals(name.span())) {
          active.add(Conditions.active(meaning, modes.size(), false, name.span()));
          modes.add(new Definition.Modes.Mode(name.text(), stay[0], stay[1], name.span()));
        }
      }
      for (Line inner : line.body()) {
        if (inner instanceof Line.Holds holds) {
          Requirements.statement(holds.statement(), active, false, scope);
        }
      }
    }
    Span cyclic = lines.flag("cyclic");
    scope
        .output()
        .define(
            new Definition.Modes(
                entity.head(Unit.PLAIN),
                cadence,
                modes,
                arrows(),
                history(modes, cyclic),
                cyclic != null,
                block.now() != null));
  }

  /** The least and the longest stay, in seconds. */
  private long[] stay(Line.Mode mode) {
    long[] stay = {0, Definition.Modes.UNLIMITED};
    for (Line line : mode.body()) {
      if (!(line instanceof Line.Limit limit)) {
        continue;
      }
      Bounds open =
          new Bounds(Value.bare(0, line.span()), Value.bare(Double.POSITIVE_INFINITY, line.span()));
      Value single = limit.op() == Op.IN ? Value.BAD : Expressions.value(limit.value(), scope);
      Bounds range =
          switch (limit.op()) {
            case IN -> Bounds.written(limit.value(), scope);
            case AT_MOST -> new Bounds(open.lower(), single);
            case AT_LEAST -> new Bounds(single, open.upper());
            default -> new Bounds(single, single);
          };
      stay[0] = Math.max(stay[0], seconds(Operations.finite(range.lower(), scope), "a stay", 0));
      stay[1] = Math.min(stay[1], seconds(range.upper(), "a stay", Definition.Modes.UNLIMITED));
      if ((stay[0] > stay[1] || stay[1] == 0) && !scope.isTrial()) {
        scope.error(
            "empty-range",
            limit.value().span(),
            stay[1] == 0
                ? "a visit lasts at least one step, so its longest stay cannot be 0"
                : "the least stay, "
                    + Wording.time((double) stay[0])
                    + ", is longer than the longest, "
                    + Wording.time((double) stay[1]));
        break;
      }
    }
    return stay;
  }

  private long seconds(Value value, String what, long otherwise) {
    double seconds = Timeline.seconds(value, what, scope);
    boolean valid =
        Double.isFinite(seconds)
            && (stepSeconds == 0 || Timeline.fits(seconds, stepSeconds, value.span(), scope));
    return valid ? (long) seconds : otherwise;
  }

  private List<Definition.Modes.Arrow> arrows() {
    Set<Definition.Modes.Arrow> arrows = new LinkedHashSet<>();
    List<Line.Arrows> drawn = lines.all(Line.Arrows.class);
    for (Line.Arrows line : drawn) {
      int from = Conditions.mode(meaning, line.first(), scope);
      for (Line.Arrow arrow : line.arrows()) {
        int to = Conditions.mode(meaning, arrow.to(), scope);
        if (to == from && to >= 0) {
          scope.report(
              Diagnostic.warning(
                      "self-arrow",
                      arrow.to().span(),
                      "an arrow from `" + arrow.to().text() + "` to itself has no effect")
                  .withHelp("a mode may always be kept, up to its longest stay"));
        } else {
          arrows.add(new Definition.Modes.Arrow(from, to));
          if (arrow.bothWays()) {
            arrows.add(new Definition.Modes.Arrow(to, from));
          }
        }
        from = to;
      }
    }
    for (int from = 0; from < symbols.size() && drawn.isEmpty(); from++) {
      scope.run().countExpressions(symbols.size(), entity.span());
      for (int to = 0; to < symbols.size(); to++) {
        if (to != from) {
          arrows.add(new Definition.Modes.Arrow(from, to));
        }
      }
    }
    return List.copyOf(arrows);
  }

  private Definition.Modes.@Nullable History history(
      List<Definition.Modes.Mode> modes, @Nullable Span cyclic) {
    Line.InitialMode line = lines.only(lines.all(Line.InitialMode.class));
    if (line == null) {
      return null;
    }
    if (cyclic != null) {
      scope.error(
          "conflicting-lines",
          cyclic,
          "a block is either `cyclic` or has an `initial` mode",
          "remove one of the two");
    }
    int index = Conditions.mode(meaning, initialName(meaning, line.mode()), scope);
    long given =
        line.elapsed() == null
            ? -1
            : seconds(
                Operations.finite(Expressions.value(line.elapsed(), scope), scope),
                "the time before the horizon",
                -1);
    if (index < 0) {
      return null;
    }
    Definition.Modes.Mode mode = modes.get(index);
    if (given > mode.longestSeconds()) {
      scope.report(
          Diagnostic.warning(
              "never-holds",
              line.span(),
              "`"
                  + mode.name()
                  + "` has lasted "
                  + Wording.time((double) given)
                  + ", which is past its longest stay of "
                  + Wording.time((double) mode.longestSeconds())));
    }
    return new Definition.Modes.History(index, given < 0 ? mode.leastSeconds() : given);
  }

  /** A name that is no mode may be a text that names one, so that a component can be told. */
  private Name initialName(Meaning.Modes meaning, Name written) {
    boolean isMode = meaning.modes().stream().anyMatch(mode -> mode.name().equals(written.text()));
    return !isMode
            && scope.find(written.text()) != null
            && Names.reference(written, scope) instanceof Meaning.Text text
        ? new Name(text.text(), text.span())
        : written;
  }
}
