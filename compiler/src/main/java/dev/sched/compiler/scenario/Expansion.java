package dev.sched.compiler.scenario;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Rewriter;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Wavelets;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model with scenarios as one ordinary model. What is decided {@code now}, and what depends on
 * that and on common data alone, appears once. All else has a copy per scenario: {@code x@low}.
 */
public final class Expansion {
  private final Model model;
  private final Model.Scenarios scenarios;
  private final Influence uncertain;
  private final List<Rewriter> copiers;

  public Expansion(Model model) {
    this.model = model;
    scenarios = Objects.requireNonNull(model.scenarios(), "the model has no scenarios");
    uncertain =
        new Influence(
            model, Expansion::differs, Term.ByScenario.class::isInstance, Expansion::isShared);
    copiers = IntStream.range(0, scenarios.names().size()).<Rewriter>mapToObj(Copier::new).toList();
  }

  /** The model without scenarios; one that has none comes back as it is. */
  public static Model expand(Model model) {
    return model.scenarios() == null ? model : new Expansion(model).model();
  }

  /** A requirement on the names of a model, as it reads on its expansion. */
  public static List<Requirement> expand(Model model, Requirement requirement) {
    return model.scenarios() == null
        ? List.of(requirement)
        : new Expansion(model).copies(requirement);
  }

  public static boolean isShared(Definition definition) {
    return (definition instanceof Definition.Variable variable && variable.shared())
        || (definition instanceof Definition.Modes modes && modes.shared());
  }

  public Model model() {
    Map<String, Definition> definitions = new LinkedHashMap<>();
    for (Definition definition : model.definitions().values()) {
      if (uncertain.reaches(definition.name())) {
        copiers.stream()
            .map(copier -> copier.of(definition))
            .forEach(copy -> definitions.put(copy.name(), copy));
      } else {
        definitions.put(
            definition.name(),
            definition instanceof Definition.Variable variable ? shared(variable) : definition);
      }
    }
    Model.Objective goal = model.objective();
    if (goal != null) {
      goal = Rewriter.valued(goal, Risk.measure(goal, scenarios, outcomes(), definitions));
    }
    List<Requirement> requirements =
        model.requirements().stream().flatMap(each -> copies(each).stream()).toList();
    return new Model(
        model.horizon(), definitions, requirements, goal, baseline(), wavelets(), null);
  }

  /** The objective in each scenario, on the names of the expansion. */
  public List<Term> outcomes() {
    return copies(Objects.requireNonNull(model.objective()).value());
  }

  /** What a definition is called in a scenario. */
  public String name(String name, int scenario) {
    return uncertain.reaches(name) ? name + "@" + scenarios.names().get(scenario) : name;
  }

  /** One scenario's share of a schedule of the expansion, on the model's own names. */
  public Schedule project(Schedule schedule, int scenario) {
    Map<String, double[]> values = new LinkedHashMap<>();
    for (String name : model.definitions().keySet()) {
      double[] decided = schedule.values().get(name(name, scenario));
      if (decided != null) {
        values.put(name, decided);
      }
    }
    return new Schedule(values);
  }

  private List<Requirement> copies(Requirement requirement) {
    if (Formulas.terms(requirement).stream().noneMatch(uncertain::reaches)) {
      return List.of(requirement);
    }
    List<Requirement> copies = new ArrayList<>();
    for (int scenario = 0; scenario < copiers.size(); scenario++) {
      Requirement x = copiers.get(scenario).of(requirement);
      String label = scenarios.names().get(scenario);
      String name = x.name() == null ? x.span().text() + " @" + label : x.name() + "@" + label;
      copies.add(
          new Requirement(name, x.guard(), x.lower(), x.value(), x.upper(), x.unit(), x.span()));
    }
    return copies;
  }

  /** A term in each scenario, on the names of the expansion. */
  public List<Term> copies(Term term) {
    return copiers.stream().map(copier -> copier.of(term)).toList();
  }

  /** A decision that is taken now must keep the bounds of every scenario. */
  private Definition shared(Definition.Variable x) {
    if (x.initial() != null && uncertain.reaches(x.initial())) {
      throw sameInAll(x.initial().span(), x.name(), "`initial`");
    }
    Term lower =
        uncertain.reaches(x.lower()) ? Formulas.fold(Operator.MAX, copies(x.lower())) : x.lower();
    Term upper =
        uncertain.reaches(x.upper()) ? Formulas.fold(Operator.MIN, copies(x.upper())) : x.upper();
    return new Definition.Variable(
        x.head(), x.cadence(), lower, upper, x.whole(), x.initial(), true);
  }

  private @Nullable List<Model.Fixing> baseline() {
    if (model.baseline() == null) {
      return null;
    }
    List<Model.Fixing> fixings = new ArrayList<>();
    for (Model.Fixing fixing : model.baseline()) {
      if (uncertain.reaches(fixing.name())) {
        copiers.forEach(copier -> fixings.add(copier.of(fixing)));
      } else if (uncertain.reaches(fixing.value())) {
        throw sameInAll(fixing.span(), fixing.name(), "baseline");
      } else {
        fixings.add(fixing);
      }
    }
    return fixings;
  }

  /** The steps are sorted by the expected value of uncertain data. */
  private @Nullable Wavelets wavelets() {
    Wavelets wavelets = model.wavelets();
    if (wavelets == null) {
      return null;
    }
    List<String> variables =
        wavelets.variables().stream()
            .flatMap(
                name ->
                    IntStream.range(0, copiers.size()).mapToObj(scenario -> name(name, scenario)))
            .distinct()
            .toList();
    Term order = wavelets.order();
    return Rewriter.over(
        wavelets,
        variables,
        order != null && uncertain.reaches(order)
            ? Formulas.weighted(scenarios.probabilities(), copies(order))
            : order);
  }

  private static ModelException sameInAll(Span span, String name, String what) {
    return new ModelException(
        Diagnostic.error(
                "differs-by-scenario",
                span,
                "`"
                    + name
                    + "` is decided now, so its "
                    + what
                    + " cannot differ between scenarios")
            .withHelp("use a value that all scenarios share, or take `now` away"));
  }

  private static boolean differs(Definition definition) {
    if (definition instanceof Definition.Series series) {
      return series.sources().size() > 1;
    }
    return definition instanceof Definition.Storage store
        ? store.initial() == null
        : (definition instanceof Definition.Variable || definition instanceof Definition.Modes)
            && !isShared(definition);
  }

  private final class Copier extends Futures.Chooser {
    private final int scenario;

    Copier(int scenario) {
      super(scenario);
      this.scenario = scenario;
    }

    @Override
    protected String name(String name) {
      return Expansion.this.name(name, scenario);
    }

    @Override
    protected Term change(Term term) {
      return uncertain.reaches(term) ? super.change(term) : term;
    }
  }
}
