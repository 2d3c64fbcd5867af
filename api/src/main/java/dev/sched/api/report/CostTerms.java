package dev.sched.api.report;

import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.replay.Evaluation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Splits an objective into summands, through sums, integrals and products with a sum. */
final class CostTerms {
  private static final int DEEPEST = 40;
  private static final int MOST_VISITS = 20_000;

  private final Model model;

  /** How many named lets may be opened on the way down. */
  private final int names;

  private int visits;

  /** A summand, in the objective's unit, and the text that it stands for. */
  record Part(String label, Term term) {
    Part map(UnaryOperator<Term> change) {
      return new Part(label, change.apply(term));
    }
  }

  private CostTerms(Model model, int names) {
    this.model = model;
    this.names = names;
  }

  /** The summands as the model writes them; lets are opened only while there is just one. */
  static List<Part> of(Model.Objective goal, Evaluation values) {
    double total = values.number(goal.value());
    for (int names = 0; names < 4; names++) {
      List<Part> parts = new CostTerms(values.model(), names).split(goal.value(), 0, 0);
      double sum = parts.stream().mapToDouble(part -> values.number(part.term())).sum();
      double size = parts.stream().mapToDouble(part -> Math.abs(values.number(part.term()))).sum();
      // `sum` runs over its operand's own steps, which its summands need not share.
      if (parts.size() > 1 && Math.abs(sum - total) <= 1e-9 * size) {
        return parts;
      }
    }
    return List.of(new Part(goal.name(), goal.value()));
  }

  private List<Part> split(Term term, int opened, int depth) {
    List<Part> parts = List.of();
    if (depth > DEEPEST || ++visits > MOST_VISITS) {
      return List.of(new Part(label(term), term));
    } else if (term instanceof Term.Ref ref
        && model.definition(ref.name()) instanceof Definition.Let let) {
      boolean hidden = let.role() == Definition.Let.Role.HIDDEN;
      if (hidden || (let.role() == Definition.Let.Role.LET && opened < names)) {
        parts = split(let.value(), hidden ? opened : opened + 1, depth + 1);
      }
    } else if (term instanceof Term.Aggregate total && isLinear(total.kind())) {
      parts =
          map(
              split(total.operand(), opened, depth + 1),
              each -> new Term.Aggregate(total.kind(), each, total.window(), term.span()));
    } else if (term instanceof Term.Apply apply) {
      parts = split(apply, opened, depth + 1);
    }
    return parts.size() > 1 ? parts : List.of(new Part(label(term), term));
  }

  private List<Part> split(Term.Apply apply, int opened, int depth) {
    List<Term> x = apply.operands();
    UnaryOperator<Term> negate =
        each -> new Term.Apply(Operator.NEGATE, List.of(each), apply.span());
    List<Part> parts = new ArrayList<>();
    switch (apply.operator()) {
      case ADD -> x.forEach(each -> parts.addAll(split(each, opened, depth)));
      case NEGATE -> parts.addAll(map(split(x.get(0), opened, depth), negate));
      case SUBTRACT -> {
        parts.addAll(split(x.get(0), opened, depth));
        parts.addAll(map(split(x.get(1), opened, depth), negate));
      }
      case MULTIPLY, DIVIDE -> {
        List<Part> right =
            apply.operator() == Operator.DIVIDE ? List.of() : split(x.get(1), opened, depth);
        parts.addAll(
            right.size() > 1
                ? map(right, each -> with(apply, x.get(0), each))
                : map(split(x.get(0), opened, depth), each -> with(apply, each, x.get(1))));
      }
      default -> {}
    }
    return parts;
  }

  private static Term with(Term.Apply apply, Term left, Term right) {
    return new Term.Apply(apply.operator(), List.of(left, right), apply.span());
  }

  private static List<Part> map(List<Part> parts, UnaryOperator<Term> change) {
    return parts.stream().map(part -> part.map(change)).toList();
  }

  private static boolean isLinear(Term.Aggregate.Kind kind) {
    return kind != Term.Aggregate.Kind.MAX && kind != Term.Aggregate.Kind.MIN;
  }

  /** A name says more than the text that refers to it, which a loop may use many times. */
  private static String label(Term term) {
    if (term instanceof Term.Apply apply) {
      List<Term> rest =
          apply.operands().stream().filter(each -> !(each instanceof Term.Constant)).toList();
      boolean converts = rest.size() == 1 && rest.get(0).span().equals(term.span());
      if (converts || apply.operator() == Operator.NEGATE) {
        return label(rest.isEmpty() ? apply.operands().get(0) : rest.get(0));
      }
    }
    return term instanceof Term.Ref ref ? ref.name() : Wording.excerpt(term.span().text());
  }
}
