package dev.sched.compiler.check.block;

import dev.sched.compiler.check.expression.Conversions;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Operations;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.expression.UnitResolver;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.check.statement.Lines;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.LinearSystem;
import dev.sched.compiler.model.Period;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Line;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** {@code hw}: static functions before and after a linear system. */
public final class HwBlock {
  private final Decl.Block block;
  private final Entity entity;
  private final Scope scope;
  private final Lines lines;

  public HwBlock(Decl.Block block, Entity entity) {
    this.block = block;
    this.entity = entity;
    this.scope = entity.scope();
    this.lines = new Lines(block.lines(), entity.span(), scope);
  }

  public Value check() {
    if (!Timeline.in(scope).isTimed("`hw`", entity.span(), scope)) {
      return Value.BAD;
    }
    Unit unit = UnitResolver.in(scope).stated(block.heads().get(0).unit(), scope);
    List<Value> drives = drives();
    String linear = entity.name() + ".z";
    dynamics(linear, drives);
    Value output = Value.of(new Term.Ref(linear, entity.span()), Unit.PLAIN, Traits.DECISION);
    Expr wiener = lines.setting("wiener");
    if (wiener != null) {
      output = call(wiener, List.of(output));
    }
    if (unit == null) {
      return Value.BAD;
    }
    output = output.unit().isPlain() ? output : Conversions.to(output, unit, scope);
    entity.define(new Definition.Let(entity.head(unit), output.term(), Definition.Let.Role.BLOCK));
    return entity.reference(unit, Traits.DECISION);
  }

  /** The inputs of the linear part; none if their number is not known. */
  private List<Value> drives() {
    List<Value> inputs = lines.plainInputs();
    List<Expr> functions = lines.values("hammerstein");
    if (functions.isEmpty() || inputs.isEmpty()) {
      return inputs;
    }
    if (functions.size() == 1) {
      Value drive = Conversions.plain(call(functions.get(0), inputs), scope);
      return drive.isBad() && inputs.size() > 1 ? List.of() : List.of(drive);
    }
    if (functions.size() != inputs.size()) {
      scope.error(
          "wrong-shape",
          functions.get(0).span(),
          "there are "
              + functions.size()
              + " functions for "
              + Wording.count(inputs.size(), "input"),
          "give one for each input, or one of all inputs");
      return List.of();
    }
    return IntStream.range(0, inputs.size())
        .mapToObj(i -> Conversions.plain(call(functions.get(i), List.of(inputs.get(i))), scope))
        .toList();
  }

  private Value call(Expr expr, List<Value> arguments) {
    Meaning meaning = Expressions.meaning(expr, scope);
    if (!(meaning instanceof Meaning.Fn function)) {
      return Expressions.wrongKind(meaning, expr.span(), "a function", scope);
    }
    return Operations.finite(
        Expressions.asValue(
                function.call(List.copyOf(arguments), expr.span(), scope), expr.span(), scope)
            .at(expr.span()),
        scope);
  }

  private void dynamics(String name, List<Value> drives) {
    Timeline timeline = Timeline.in(scope);
    Line.Dynamics line = lines.only(lines.all(Line.Dynamics.class));
    if (line == null) {
      lines.missing(
          "linear part",
          "add `discrete 1 h { ... }` or `continuous per 1 h { ... }`, with A, B, C and D");
      return;
    }
    boolean discrete = line.key().text().equals("discrete");
    Expr every = every();
    Cadence cadence = every == null ? Cadence.Plain.STEP : timeline.cadence(every, true, scope);
    double seconds;
    if (discrete) {
      Period sample = timeline.onGrid(line.time(), "the sample time", true, scope);
      seconds = sample == null ? Double.NaN : fixedSeconds(sample, line.time());
      Cadence own = sample == null ? cadence : new Cadence.Every(sample);
      if (every != null && cadence instanceof Cadence.Every && !cadence.equals(own)) {
        scope.error(
            "conflicting-lines",
            every.span(),
            "a discrete block runs on its sample time",
            "remove `every`");
      }
      cadence = own;
    } else {
      seconds =
          Timeline.positiveSeconds(Expressions.value(line.time(), scope), "the time unit", scope);
      if (every != null && cadence instanceof Cadence.Every grid) {
        fixedSeconds(grid.period(), every);
      }
    }
    Expr delayed = lines.setting("delay");
    double delay =
        delayed == null
            ? 0
            : Timeline.seconds(
                Operations.finite(Expressions.value(delayed, scope), scope), "a delay", scope);
    if (delayed != null && discrete && !Double.isNaN(delay + seconds)) {
      Timeline.fits(delay, (long) seconds, delayed.span(), scope);
    }
    entity.symbol().addFact("grid", Timeline.describe(cadence));
    LinearSystems.Matrices matrices = LinearSystems.check(line, drives.size(), lines, scope);
    if (matrices != null) {
      LinearSystem system =
          new LinearSystem(
              matrices.a(), matrices.b(), matrices.c(), matrices.d(), discrete, seconds, delay);
      entity.define(
          new Definition.Dynamics(
              new Definition.Head(name, Unit.PLAIN, entity.span()),
              cadence,
              drives.stream().map(Value::term).toList(),
              system,
              null));
    }
  }

  private @Nullable Expr every() {
    Expr line = lines.setting("every");
    if (line != null && block.every() != null) {
      scope.error(
          "repeated-line", line.span(), "this block has `every` already", "remove one of the two");
    }
    return line == null ? block.every() : line;
  }

  private double fixedSeconds(Period period, Expr expr) {
    if (period.kind() != Period.Kind.SECONDS) {
      return scope
          .error(
              "off-the-grid",
              expr.span(),
              "a block's samples must all be equally long",
              "give the time in `h` or `d`")
          .number();
    }
    return (double) period.count();
  }
}
