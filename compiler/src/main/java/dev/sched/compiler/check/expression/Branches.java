package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/** {@code if} and {@code match}. */
public final class Branches {
  private Branches() {}

  /** Checks an {@code if} or a {@code match}, whose branches the given rule checks. */
  public static Value check(Expr expr, BiFunction<Expr, Scope, Value> branch, Scope scope) {
    return expr instanceof Expr.If choice
        ? choice(choice, branch, scope)
        : match((Expr.Match) expr, branch, scope);
  }

  private static Value choice(Expr.If expr, BiFunction<Expr, Scope, Value> branch, Scope scope) {
    Value condition = Conditions.check(expr.condition(), scope);
    // Where the condition is not known, either branch may be the one that is never taken.
    boolean open = !condition.isConstant() && !condition.isBad();
    Value then =
        branch.apply(expr.chosen(), open || condition.number() == 1 ? scope : scope.dead());
    Value otherwise =
        branch.apply(expr.otherwise(), open || condition.number() == 0 ? scope : scope.dead());
    List<Value> arms = Conversions.alike(List.of(then, otherwise), scope);
    if (condition.isKnown()) {
      scope.output().fold(condition);
      return arms.get(condition.number() == 1 ? 0 : 1);
    }
    Term term = new Term.If(condition.term(), arms.get(0).term(), arms.get(1).term(), expr.span());
    return combined(term, arms, condition.traits(), open ? scope : scope.dead());
  }

  private static Value combined(Term term, List<Value> arms, Traits subject, Scope scope) {
    if (!Operations.allFinite(arms, scope)) {
      return Value.BAD;
    }
    if (arms.stream().allMatch(Value::fitsAnyUnit)) {
      return Value.bare(0, term.span());
    }
    Value result = Value.of(term, arms.get(0).unit(), Traits.of(arms).join(subject));
    return arms.stream().allMatch(Value::isCondition) ? result.as(Value.Form.CONDITION) : result;
  }

  public static boolean isByScenario(Expr.Match match, Scope scope) {
    return match.subject() instanceof Expr.Reference reference
        && reference.name().text().equals("scenario")
        && scope.find("scenario") == null;
  }

  private static Value match(Expr.Match expr, BiFunction<Expr, Scope, Value> branch, Scope scope) {
    List<Value> written =
        expr.arms().stream().map(arm -> branch.apply(arm.value(), scope)).toList();
    List<Value> values = Conversions.alike(written, scope);
    if (isByScenario(expr, scope)) {
      List<Value> arms = ScenarioSet.in(scope).arrange(expr, values, scope);
      return arms.isEmpty()
          ? Value.BAD
          : combined(
              new Term.ByScenario(terms(arms), expr.span()),
              arms,
              new Traits(Traits.Level.SCENARIO, false, false),
              scope);
    }
    Meaning subject = Expressions.meaning(expr.subject(), scope);
    if (!(subject instanceof Meaning.Modes modes)) {
      return Expressions.wrongKind(subject, expr.subject().span(), "a modes block", scope);
    }
    List<Value> arms =
        arrange(expr, values, modes.modes(), label -> Conditions.mode(modes, label, scope), scope);
    return arms.isEmpty()
        ? Value.BAD
        : combined(
            new Term.Match(modes.name(), terms(arms), expr.span()), arms, Traits.DECISION, scope);
  }

  private static List<Term> terms(List<Value> values) {
    return values.stream().map(Value::term).toList();
  }

  /** The values of the arms in the order of the cases, or nothing after an error. */
  static <T> List<T> arrange(
      Expr.Match expr,
      List<T> values,
      List<Symbol> cases,
      Function<Name, Integer> find,
      Scope scope) {
    int fallback = cases.size();
    Map<Integer, Integer> armOfCase = new HashMap<>();
    boolean valid = true;
    for (int arm = 0; arm < values.size(); arm++) {
      Name label = expr.arms().get(arm).label();
      int index = label.text().equals("else") ? fallback : find.apply(label);
      valid &= index >= 0;
      if (index >= 0 && armOfCase.putIfAbsent(index, arm) != null) {
        scope.error("repeated-line", label.span(), "`" + label.text() + "` has an arm already");
      }
    }
    List<T> arranged = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    for (int index = 0; index < cases.size(); index++) {
      Integer arm = armOfCase.getOrDefault(index, armOfCase.get(fallback));
      if (arm == null) {
        missing.add(cases.get(index).name());
      } else {
        arranged.add(values.get(arm));
      }
    }
    if (valid
        && !missing.isEmpty()
        && expr.arms().stream().noneMatch(arm -> arm.value() instanceof Expr.Missing)) {
      scope.error(
          "missing-arm",
          expr.span().to(expr.subject().span()),
          "this `match` has no arm for " + Wording.list(missing),
          "add an arm for each, or `else: 0`");
    }
    return valid && missing.isEmpty() ? arranged : List.of();
  }
}
