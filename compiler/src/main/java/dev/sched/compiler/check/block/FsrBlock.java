package dev.sched.compiler.check.block;

import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.expression.Conversions;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Operations;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.expression.UnitResolver;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.check.statement.Lines;
import dev.sched.compiler.check.statement.Variables;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code fsr}. */
public final class FsrBlock {
  private FsrBlock() {}

  public static Value check(Decl.Block block, Entity entity) {
    Scope scope = entity.scope();
    if (!Timeline.in(scope).isTimed("`fsr`", entity.span(), scope)) {
      return Value.BAD;
    }
    Lines lines = new Lines(block.lines(), entity.span(), scope);
    Unit unit = UnitResolver.in(scope).stated(block.heads().get(0).unit(), scope);
    List<Expr> inputs = lines.values("input");
    if (inputs.size() > 1) {
      scope.error(
          "wrong-shape",
          inputs.get(1).span(),
          "an `fsr` block has one input",
          "give each input a block, and add them up");
    }
    Value input =
        inputs.isEmpty()
            ? lines.missing("input", "add `input` and a signal")
            : Operations.finite(Expressions.value(inputs.get(0), scope), scope);
    Expr listed = lines.setting("response");
    double[] response = null;
    if (listed == null) {
      lines.missing("response", "add `response [0.2, 0.7, 1]`, with one value per step");
    } else {
      response =
          Constants.vector(Expressions.meaning(listed, scope), listed.span(), "a response", scope);
    }
    List<Term> past = past(lines, unit, scope);
    if (unit == null) {
      return Value.BAD;
    }
    Term converted = Conversions.to(input, unit, scope).term();
    if (response != null) {
      entity.define(new Definition.StepResponse(entity.head(unit), converted, response, past));
    }
    return entity.reference(unit, Traits.DECISION);
  }

  private static List<Term> past(Lines lines, @Nullable Unit unit, Scope scope) {
    Expr initial = lines.setting("initial");
    if (initial == null) {
      return List.of(
          lines
              .missing(
                  "initial input", "add `initial` and the input's steady value before the horizon")
              .term());
    }
    Meaning meaning = Expressions.statedItems(initial, unit, scope);
    List<Meaning> items =
        meaning instanceof Value
            ? List.of(meaning)
            : Constants.items(meaning, initial.span(), "`initial`", scope);
    return items == null
        ? List.of()
        : items.stream()
            .map(
                item ->
                    Variables.initial(Expressions.asValue(item, initial.span(), scope), scope)
                        .term())
            .toList();
  }
}
