package dev.sched.compiler.model;

import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A checked and flattened model: parts and arrays are expanded, and it holds no errors. It needs no
 * data file's content.
 *
 * @param horizon null for a static problem
 * @param definitions by name, in the order of the source; cycles pass only through derivatives
 * @param objective null in a library, which can be checked but not solved
 * @param baseline null without a baseline block
 */
public record Model(
    @Nullable Horizon horizon,
    Map<String, Definition> definitions,
    List<Requirement> requirements,
    @Nullable Objective objective,
    @Nullable List<Fixing> baseline,
    @Nullable Wavelets wavelets,
    @Nullable Scenarios scenarios) {
  /** One number to minimise or maximise; it includes the penalties of soft limits. */
  public record Objective(String name, boolean maximize, Term value, Unit unit, Span span) {
    /** The factor that turns it into one to minimise. */
    public int sign() {
      return maximize ? -1 : 1;
    }

    /** Its keyword. */
    public String sense() {
      return maximize ? "maximize" : "minimize";
    }
  }

  /** Fixes a variable to data, or a modes block to the index of a mode. */
  public record Fixing(String name, Term value, Span span) {}

  /**
   * Possible futures. The objective is (1 - riskWeight) * expectation + riskWeight * CVaR, the mean
   * over the worst share 1 - riskLevel of outcomes.
   */
  public record Scenarios(
      List<String> names,
      List<Double> probabilities,
      double riskWeight,
      double riskLevel,
      Span span) {}

  /** The same model with one definition added, or put in the place of its namesake. */
  public Model with(Definition definition) {
    Map<String, Definition> changed = new LinkedHashMap<>(definitions);
    changed.put(definition.name(), definition);
    return new Model(horizon, changed, requirements, objective, baseline, wavelets, scenarios);
  }

  /** The horizon of a model that is known to have one. */
  public Horizon time() {
    return Objects.requireNonNull(horizon, "the model has no time");
  }

  /** The objective of a model that is known to have one. */
  public Objective goal() {
    return Objects.requireNonNull(objective, "the model has no objective");
  }

  /** Every term that the model holds directly, whether or not it is evaluated. */
  public List<Term> terms() {
    List<@Nullable Term> terms = new ArrayList<>();
    definitions.values().forEach(definition -> terms.addAll(Terms.of(definition)));
    for (Requirement each : requirements) {
      terms.addAll(Arrays.asList(each.guard(), each.lower(), each.value(), each.upper()));
    }
    terms.add(objective == null ? null : objective.value());
    return terms.stream().filter(Objects::nonNull).toList();
  }

  public Definition definition(String name) {
    Definition found = definitions.get(name);
    if (found == null) {
      throw new IllegalArgumentException("the model has no " + name);
    }
    return found;
  }
}
