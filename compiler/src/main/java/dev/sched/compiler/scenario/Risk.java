package dev.sched.compiler.scenario;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Term;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The mix of expectation and conditional value at risk, in Rockafellar and Uryasev's form: CVaR is
 * the least value, over all t, of t + E[max(loss - t, 0)] / (1 - level).
 */
public final class Risk {
  /** The name of the decision t. */
  public static final String THRESHOLD = "value-at-risk";

  private Risk() {}

  /** The value at risk: the outcome at which the worst share 1 - level of them begins. */
  public static double threshold(Model.Scenarios scenarios, boolean maximize, double[] outcomes) {
    List<Integer> worstFirst =
        IntStream.range(0, outcomes.length)
            .boxed()
            .sorted(
                Comparator.comparingDouble(index -> maximize ? outcomes[index] : -outcomes[index]))
            .toList();
    double share = 0;
    for (int index : worstFirst) {
      share += scenarios.probabilities().get(index);
      if (share >= 1 - scenarios.riskLevel()) {
        return outcomes[index];
      }
    }
    return outcomes[worstFirst.get(outcomes.length - 1)];
  }

  /** The mean of the worst share 1 - level of the outcomes. */
  public static double tailMean(Model.Scenarios scenarios, boolean maximize, double[] outcomes) {
    double threshold = threshold(scenarios, maximize, outcomes);
    double sign = maximize ? -1 : 1;
    double excess = 0;
    for (int index = 0; index < outcomes.length; index++) {
      excess +=
          scenarios.probabilities().get(index) * Math.max(0, sign * (outcomes[index] - threshold));
    }
    return threshold + sign * excess / (1 - scenarios.riskLevel());
  }

  /** The objective over all outcomes; adds the threshold to the definitions if risk counts. */
  static Term measure(
      Model.Objective goal,
      Model.Scenarios scenarios,
      List<Term> outcomes,
      Map<String, Definition> definitions) {
    Term expectation = Formulas.weighted(scenarios.probabilities(), outcomes);
    double weight = scenarios.riskWeight();
    if (weight == 0 || scenarios.riskLevel() == 0) {
      return expectation;
    }
    Definition.Head head = new Definition.Head(THRESHOLD, goal.unit(), scenarios.span());
    definitions.put(
        THRESHOLD,
        Formulas.variable(
            head, Cadence.Plain.ONCE, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    Term threshold = new Term.Ref(THRESHOLD, scenarios.span());
    double sign = goal.maximize() ? -1 : 1;
    List<Term> excesses =
        outcomes.stream()
            .map(
                outcome ->
                    Formulas.times(sign, Formulas.apply(Operator.SUBTRACT, outcome, threshold)))
            .map(over -> Formulas.apply(Operator.RELU, over))
            .toList();
    Term excess = Formulas.weighted(scenarios.probabilities(), excesses);
    return Formulas.weighted(
        List.of(1 - weight, weight, weight * sign / (1 - scenarios.riskLevel())),
        List.of(expectation, threshold, excess));
  }
}
