package dev.sched.compiler.state;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Rewriter;
import dev.sched.compiler.model.Term;
import java.util.List;
import java.util.function.UnaryOperator;

/** Walks the summands of an objective, through sums, lets and constant factors. */
final class Summands extends Rewriter {
  private final Model model;
  private final Shapes shapes;
  private final UnaryOperator<Term> summand;

  Summands(Model model, Shapes shapes, UnaryOperator<Term> summand) {
    this.model = model;
    this.shapes = shapes;
    this.summand = summand;
  }

  /** Whether a summand just adds up over time, so that its past changes no decision. */
  static boolean accrues(Term term, Shapes shapes) {
    return term instanceof Term.Aggregate total
        && total.window() == null
        && (total.kind() == Term.Aggregate.Kind.INTEGRAL
            ? !shapes.isSingle(total.operand()) || shapes.isConstant(total.operand())
            : total.kind() == Term.Aggregate.Kind.SUM && !shapes.isSingle(total.operand()));
  }

  @Override
  protected Term change(Term term) {
    if (term instanceof Term.Ref ref
        && model.definition(ref.name()) instanceof Definition.Let let) {
      return of(let.value());
    } else if (term instanceof Term.ByScenario) {
      return super.change(term);
    } else if (term instanceof Term.Apply apply) {
      List<Term> x = apply.operands();
      Operator operator = apply.operator();
      if (operator == Operator.ADD
          || operator == Operator.SUBTRACT
          || operator == Operator.NEGATE) {
        return super.change(term);
      } else if (operator == Operator.MULTIPLY && shapes.isConstant(x.get(0))) {
        return new Term.Apply(operator, List.of(x.get(0), of(x.get(1))), term.span());
      } else if ((operator == Operator.MULTIPLY || operator == Operator.DIVIDE)
          && shapes.isConstant(x.get(1))) {
        return new Term.Apply(operator, List.of(of(x.get(0)), x.get(1)), term.span());
      }
    }
    return summand.apply(term);
  }
}
