package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code scenarios} and {@code risk}. */
public final class ScenarioSet {
  private final List<Symbol> symbols = new ArrayList<>();
  private Decl.@Nullable Scenarios declaration;

  private ScenarioSet() {}

  public static ScenarioSet in(Scope scope) {
    return scope.run().part(ScenarioSet.class, ScenarioSet::new);
  }

  public void declare(Decl.@Nullable Scenarios scenarios, Scope scope) {
    declaration = scenarios;
    if (scenarios == null) {
      return;
    }
    Map<String, Span> seen = new HashMap<>();
    for (Decl.Scenario scenario : scenarios.scenarios()) {
      Name name = scenario.name();
      Span earlier = seen.putIfAbsent(name.text(), name.span());
      if (earlier == null) {
        symbols.add(scope.run().index.declare(Symbol.Kind.SCENARIO, name, name.span(), null, null));
      } else {
        scope.duplicate(name, earlier);
      }
    }
  }

  /** The arms of a {@code match scenario} in the order of the scenarios; none after an error. */
  public <T> List<T> arrange(Expr.Match match, List<T> arms, Scope scope) {
    if (declaration == null) {
      missing(match.subject().span(), scope);
      return List.of();
    }
    return Branches.arrange(match, arms, symbols, label -> find(label, scope), scope);
  }

  private static void missing(Span span, Scope scope) {
    if (!scope.run().lacksFile() && !scope.run().broken.contains("scenarios") && !scope.isTrial()) {
      scope.error(
          "needs-scenarios",
          span,
          "the model has no scenarios",
          "declare them, as in `scenarios { low: 0.3, high: 0.7 }`");
    }
  }

  private int find(Name label, Scope scope) {
    List<String> names = symbols.stream().map(Symbol::name).toList();
    int index = names.indexOf(label.text());
    if (index < 0) {
      scope.report(
          Wording.choose(
              Diagnostic.error(
                  "unknown-name", label.span(), "there is no scenario `" + label.text() + "`"),
              label.text(),
              names));
    } else {
      scope.run().index.refer(label.span(), symbols.get(index));
    }
    return index;
  }

  public Model.@Nullable Scenarios check(Decl.@Nullable Risk risk, Scope scope) {
    if (declaration == null) {
      if (risk != null) {
        missing(Wording.firstWord(risk), scope);
      }
      return null;
    }
    List<Double> shares = shares(declaration, scope);
    double weight = 0;
    double level = 0;
    if (risk != null) {
      Constants.choice(risk.measure(), List.of("cvar"), scope);
      level = Constants.between(risk.level(), 0, 1, "the level of risk", scope);
      weight =
          risk.weight() == null
              ? 1
              : Constants.between(risk.weight(), 0, 1, "the weight of risk", scope);
      if (level == 1) {
        scope.error(
            "out-of-range",
            risk.level().span(),
            "the level of risk must be below 100 %",
            "a level close to it gives the worst scenario alone");
      }
    }
    return new Model.Scenarios(
        symbols.stream().map(Symbol::name).toList(), shares, weight, level, declaration.span());
  }

  private static List<Double> shares(Decl.Scenarios declared, Scope scope) {
    List<Decl.Scenario> all = declared.scenarios();
    Span span = Wording.firstWord(declared);
    List<Double> shares = new ArrayList<>();
    for (Decl.Scenario scenario : all) {
      if (scenario.share() != null) {
        shares.add(Constants.between(scenario.share(), 0, 1, "a probability", scope));
      }
    }
    double sum = shares.stream().mapToDouble(share -> share).sum();
    if (all.isEmpty()) {
      scope.error("missing-line", span, "there must be at least one scenario");
    } else if (shares.isEmpty()) {
      return Collections.nCopies(all.size(), 1.0 / all.size());
    } else if (shares.size() < all.size()) {
      scope.error(
          "bad-probabilities",
          span,
          "only some scenarios have a probability",
          "give one to each, or to none for equal shares");
    } else if (Math.abs(sum - 1) > 1e-6) {
      scope.error(
          "bad-probabilities",
          span,
          "the probabilities add up to " + Wording.number(sum) + ", not 1",
          "fractions such as `1/3` are exact");
    }
    return shares.stream().map(share -> share / sum).toList();
  }
}
