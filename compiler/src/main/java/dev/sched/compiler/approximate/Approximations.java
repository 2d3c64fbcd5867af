package dev.sched.compiler.approximate;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Rewriter;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.replay.Clock;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** A model's curves that may be approximated, each with its chords. */
public final class Approximations {
  private final Model model;
  private final List<Use> uses = new ArrayList<>();
  private final IdentityHashMap<Term, Use> byTerm = new IdentityHashMap<>();

  /**
   * One call of such a curve.
   *
   * @param error a variable for the curve less its chords, on the grid of the argument
   */
  public record Use(Span span, Polyline chords, Definition.Variable error) {}

  private Approximations(Model model) {
    this.model = model;
  }

  /**
   * Nothing if the model has no such curve of a decision, or one that cannot be replaced.
   *
   * @param any gives a schedule, feasible or not, which shows the grid of each argument
   */
  public static Optional<Approximations> of(Instance instance, Supplier<Schedule> any) {
    Model model = instance.model();
    List<Term.Approximation> curves = new ArrayList<>();
    Terms.forEach(
        model.terms(),
        term -> {
          if (term instanceof Term.Approximation curve) {
            curves.add(curve);
          }
        });
    if (!curves.isEmpty()) {
      Influence decided = Influence.ofDecisions(model);
      curves.removeIf(curve -> !decided.reaches(curve.argument()));
    }
    if (curves.isEmpty() || isLookedBackAt(model, curves)) {
      return Optional.empty();
    }
    Evaluation values = new Evaluation(instance, any.get());
    Approximations found = new Approximations(model);
    for (Term.Approximation curve : curves) {
      Polyline chords = Polyline.of(curve, values).orElse(null);
      Cadence cadence = cadence(values, values.of(curve.argument()).clock()).orElse(null);
      if (chords == null || cadence == null) {
        return Optional.empty();
      }
      String name = Definition.INTERNAL + "chord error " + found.uses.size();
      Definition.Head head = new Definition.Head(name, Unit.PLAIN, curve.span());
      Definition.Variable error =
          Formulas.variable(head, cadence, chords.error().lower(), chords.error().upper());
      Use use = new Use(curve.span(), chords, error);
      found.uses.add(use);
      found.byTerm.put(curve, use);
    }
    return Optional.of(found);
  }

  public List<Use> uses() {
    return uses;
  }

  /** The model on the chords alone: close to the exact one, but no bound on it. */
  public Model chords() {
    return rewritten(false);
  }

  /** A relaxation: each curve may take any value within its proven error of the chords. */
  public Model band() {
    Model band = rewritten(true);
    Map<String, Definition> definitions = new LinkedHashMap<>(band.definitions());
    uses.forEach(use -> definitions.put(use.error().name(), use.error()));
    return new Model(
        band.horizon(), definitions, band.requirements(), band.objective(), null, null, null);
  }

  private Model rewritten(boolean withError) {
    return new Rewriter() {
      @Override
      protected Term change(Term term) {
        Use use = byTerm.get(term);
        if (use == null || !(term instanceof Term.Approximation curve)) {
          return super.change(term);
        }
        Term chords = new Term.Piecewise(use.chords().curve(), of(curve.argument()), term.span());
        return withError ? Formulas.apply(Operator.ADD, chords, Formulas.ref(use.error())) : chords;
      }
    }.of(model);
  }

  /**
   * An error has no value before the horizon, so {@code prev} of it would change the first step.
   */
  private static boolean isLookedBackAt(Model model, List<Term.Approximation> curves) {
    Influence curved =
        new Influence(
            model,
            definition -> false,
            term -> curves.stream().anyMatch(curve -> curve.span().equals(term.span())),
            definition -> !(definition instanceof Definition.Let));
    List<Term> looking = new ArrayList<>();
    Terms.forEach(
        model.terms(),
        term -> {
          if ((term instanceof Term.Previous || term instanceof Term.Rate)
              && curved.reaches(term)) {
            looking.add(term);
          }
        });
    return !looking.isEmpty();
  }

  private static Optional<Cadence> cadence(Evaluation values, Clock clock) {
    if (clock.single() || clock.scheme() != null) {
      return Optional.of(clock.single() ? Cadence.Plain.ONCE : Cadence.Plain.POINTS);
    }
    Set<Cadence> known = new LinkedHashSet<>(List.of(Cadence.Plain.STEP));
    for (Definition definition : values.model().definitions().values()) {
      if (definition instanceof Definition.Variable variable) {
        known.add(variable.cadence());
      } else if (definition instanceof Definition.Dynamics block) {
        known.add(block.cadence());
      } else if (definition instanceof Definition.Series series) {
        known.add(series.cadence());
      }
    }
    return known.stream()
        .filter(each -> each == Cadence.Plain.STEP || each instanceof Cadence.Every)
        .filter(each -> Arrays.equals(values.clock(each).boundaries(), clock.boundaries()))
        .findFirst();
  }
}
