package dev.sched.compiler.check.block;

import dev.sched.compiler.check.expression.Bounds;
import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.expression.Conversions;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Operations;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.expression.UnitResolver;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.check.statement.Lines;
import dev.sched.compiler.check.statement.Variables;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Line;
import dev.sched.grammar.tree.Op;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code storage}. */
public final class StorageBlock {
  private final Entity entity;
  private final Scope scope;
  private final Lines lines;
  private final @Nullable Unit unit;

  public StorageBlock(Decl.Block block, Entity entity) {
    this.entity = entity;
    this.scope = entity.scope();
    this.lines = new Lines(block.lines(), entity.span(), scope);
    this.unit = UnitResolver.in(scope).stated(block.heads().get(0).unit(), scope);
  }

  public Value check() {
    if (!Timeline.in(scope).isTimed("`storage`", entity.span(), scope)) {
      return Value.BAD;
    }
    List<Definition.Storage.Flow> inflows = flows("inflow");
    List<Definition.Storage.Flow> outflows = flows("outflow");
    Bounds level = level();
    Term initial = initial();
    Line.Loss loss = lines.only(lines.all(Line.Loss.class));
    Term share = loss == null ? new Term.Constant(0, entity.span()) : share(loss.share());
    double hours =
        loss == null
            ? 1
            : Timeline.positiveSeconds(
                    Expressions.value(loss.period(), scope), "the time of a loss", scope)
                / 3600;
    boolean exclusive = lines.flag("exclusive") != null;
    Value store = unit == null ? Value.BAD : entity.reference(unit, Traits.DECISION);
    entity.define(
        new Definition.Storage(
            entity.head(store.unit()),
            level.lower().term(),
            level.upper().term(),
            initial,
            inflows,
            outflows,
            share,
            hours,
            exclusive));
    entity.later(
        () -> lines.all(Line.Limit.class, "final").forEach(line -> finalLevel(line, store)));
    return store;
  }

  private List<Definition.Storage.Flow> flows(String key) {
    List<Definition.Storage.Flow> flows = new ArrayList<>();
    for (Line.Flow line : lines.all(Line.Flow.class, key)) {
      Value rate = Operations.finite(Expressions.value(line.rate(), scope), scope);
      Value efficiency =
          line.efficiency() == null
              ? Value.bare(1, line.span())
              : Operations.finite(
                  Conversions.plain(Expressions.value(line.efficiency(), scope), scope), scope);
      if (efficiency.number() <= 0 && !scope.isDead()) {
        scope.error("out-of-range", efficiency.span(), "an efficiency must be above 0");
      } else if (efficiency.isBare() && efficiency.number() > 10) {
        String mended = Wording.number(efficiency.number()) + " %";
        scope.report(
            Wording.meant(
                Diagnostic.warning(
                    "bare-share",
                    efficiency.span(),
                    "this efficiency is " + Wording.number(100 * efficiency.number()) + " %"),
                mended));
      }
      flows.add(
          new Definition.Storage.Flow(
              (unit == null ? rate : Conversions.to(rate, unit.over(Unit.HOUR), scope)).term(),
              efficiency.term()));
    }
    return flows;
  }

  private Bounds level() {
    List<Line.Limit> all = lines.all(Line.Limit.class, "level");
    Line.Limit floor = lines.only(all.stream().filter(line -> line.op() != Op.AT_MOST).toList());
    Line.Limit ceiling = lines.only(all.stream().filter(line -> line.op() != Op.AT_LEAST).toList());
    Bounds open = Bounds.none(entity.span());
    Bounds level =
        new Bounds(
            floor == null ? open.lower() : Bounds.of(floor, unit, scope).lower(),
            ceiling == null ? open.upper() : Bounds.of(ceiling, unit, scope).upper());
    return level.declare(
        entity,
        unit == null ? Unit.PLAIN : unit,
        all.isEmpty() ? entity.span() : all.get(all.size() - 1).value().span());
  }

  private @Nullable Term initial() {
    Expr initial = lines.setting("initial");
    Span cyclic = lines.flag("cyclic");
    if (initial == null && cyclic == null) {
      lines.missing(
          "level to start from", "add `initial` and a level, or `cyclic` to start where it ends");
    } else if (initial != null && cyclic != null) {
      scope.error(
          "conflicting-lines",
          cyclic,
          "a store is either `cyclic` or has an `initial` level",
          "to end where it starts, write `final ==` and the initial level");
    }
    return initial == null ? null : Variables.initial(initial, unit, scope).term();
  }

  private Term share(Expr expr) {
    Value share =
        Constants.within(
            Conversions.plain(Expressions.value(expr, scope), scope),
            Traits.Level.DATA,
            "a loss",
            scope);
    if (share.number() < 0 || share.number() > 1) {
      scope.error(
          "out-of-range",
          expr.span(),
          "a loss is a share from 0 to 100 %, but this is "
              + Wording.number(100 * share.number())
              + " %");
    }
    return share.term();
  }

  private void finalLevel(Line.Limit line, Value store) {
    Bounds range = Bounds.of(line, unit, scope);
    Term lower = end(range.lower(), Double.NEGATIVE_INFINITY);
    Term upper = end(range.upper(), Double.POSITIVE_INFINITY);
    if (lower != null || upper != null) {
      Term last = new Term.Aggregate(Term.Aggregate.Kind.LAST, store.term(), null, line.span());
      scope
          .output()
          .require(
              new Requirement(
                  entity.name() + ".final", null, lower, last, upper, store.unit(), line.span()));
    }
  }

  private @Nullable Term end(Value limit, double open) {
    if (limit.traits().timed()) {
      return new Term.Aggregate(Term.Aggregate.Kind.LAST, limit.term(), null, limit.span());
    }
    return limit.number() == open ? null : Operations.finite(limit, scope).term();
  }
}
