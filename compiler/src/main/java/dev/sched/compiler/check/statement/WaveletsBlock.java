package dev.sched.compiler.check.statement;

import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Wavelets;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code wavelets}. */
public final class WaveletsBlock {
  private final Lines lines;
  private final Scope scope;
  private final Set<String> names = new LinkedHashSet<>();

  private WaveletsBlock(Decl.Wavelets block, Scope scope) {
    this.lines = new Lines(block.lines(), Wording.firstWord(block), scope);
    this.scope = scope;
  }

  public static @Nullable Wavelets check(Decl.Wavelets block, Scope scope) {
    return Timeline.in(scope).isTimed("`wavelets`", Wording.firstWord(block), scope)
        ? new WaveletsBlock(block, scope).read(block)
        : null;
  }

  private Wavelets read(Decl.Wavelets block) {
    for (Expr expr : block.variables()) {
      Meaning meaning = Expressions.meaning(expr, scope);
      if (meaning instanceof Meaning.Array array) {
        array
            .elements()
            .values()
            .forEach(element -> add(element.meaning(expr.span(), scope), expr.span()));
      } else {
        add(meaning, expr.span());
      }
    }
    Expr order = lines.setting("order");
    Expr batch = lines.setting("batch");
    String space = lines.choice("space", List.of("coefficients", "controls"));
    String insertion = lines.choice("insert", List.of("multipliers", "boundary", "lookahead"));
    return new Wavelets(
        List.copyOf(names),
        order == null
            ? null
            : Constants.within(
                    Expressions.value(order, scope), Traits.Level.DATA, "the order", scope)
                .term(),
        space == null ? null : Wavelets.Space.valueOf(space.toUpperCase(Locale.ROOT)),
        insertion == null ? null : Wavelets.Insertion.valueOf(insertion.toUpperCase(Locale.ROOT)),
        count("start"),
        count("add"),
        count("limit"),
        count("iterations"),
        share("drop"),
        share("tolerance"),
        batch == null ? null : Timeline.in(scope).onGrid(batch, "a batch", false, scope),
        "together".equals(lines.choice("refine", List.of("together", "apart"))),
        "at_once".equals(lines.choice("reactivate", List.of("at_once", "later"))),
        block.span());
  }

  private void add(Meaning meaning, Span span) {
    Definition.Variable variable = Baselines.variable(meaning, span, "wavelets truncate", scope);
    if (variable == null) {
      return;
    }
    if (variable.whole()
        || variable.cadence() == Cadence.Plain.ONCE
        || variable.cadence() == Cadence.Plain.POINTS) {
      scope.error(
          "not-a-variable",
          span,
          "wavelets need a continuous `var` that is held over steps, which `"
              + variable.name()
              + "` is not");
    } else if (!names.add(variable.name())) {
      scope.error("repeated-line", span, "`" + variable.name() + "` is named twice");
    }
  }

  private @Nullable Integer count(String key) {
    Expr expr = lines.setting(key);
    return expr == null
        ? null
        : Constants.whole(expr, 1, Integer.MAX_VALUE, "`" + key + "`", scope);
  }

  private @Nullable Double share(String key) {
    Expr expr = lines.setting(key);
    return expr == null
        ? null
        : Constants.between(expr, 0, Double.MAX_VALUE, "`" + key + "`", scope);
  }
}
