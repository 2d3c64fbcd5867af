package dev.sched.compiler.replay;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Span;
import dev.sched.runtime.collocation.Radau;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The judge of a schedule: runs it on the checked model, with none of the lowering's code. */
public final class Replay {
  /** How far a requirement or a function's range may be missed, absolutely or relatively. */
  static final double TOLERANCE = 1e-6;

  private final Evaluation values;
  private final Magnitudes magnitudes;
  private final List<Violation> violations = new ArrayList<>();
  private final double objective;
  private final boolean collocated;

  /** What is judged, and how a message names it. */
  private record Subject(String name, Span span, String unit) {
    static Subject of(Definition definition) {
      Definition.Head head = definition.head();
      return new Subject(head.name(), head.span(), head.unit().text());
    }
  }

  private Replay(Instance instance, Schedule schedule, boolean collocated) {
    this.collocated = collocated;
    values = new Evaluation(instance, schedule);
    magnitudes = new Magnitudes(values);
    Model.Objective goal = instance.model().objective();
    objective = goal == null ? 0 : values.number(goal.value());
  }

  public static Replay of(Instance instance, Schedule schedule) {
    return judged(new Replay(instance, schedule, true));
  }

  /** For states that an integrator has sampled, which need not meet the collocation equations. */
  public static Replay sampled(Instance instance, Schedule schedule) {
    return judged(new Replay(instance, schedule, false));
  }

  private static Replay judged(Replay replay) {
    Model model = replay.values.model();
    model.definitions().values().forEach(replay::judge);
    model.requirements().forEach(requirement -> replay.judge(requirement, replay.violations));
    if (replay.feasible()) {
      // What an operation looks along is evaluated in every step, whichever steps it then uses.
      replay.values.lookedAlong().forEach(replay::requireDefined);
    }
    if (replay.feasible() && model.objective() != null) {
      replay.requireDefined(model.objective().value());
    }
    return replay;
  }

  /** The objective, in its own unit and sense. */
  public double objective() {
    return objective;
  }

  public boolean feasible() {
    return violations.isEmpty();
  }

  public List<Violation> violations() {
    return violations;
  }

  public Evaluation values() {
    return values;
  }

  /** Where the schedule breaks a requirement, which need not be one of the model's own. */
  public List<Violation> violations(Requirement requirement) {
    List<Violation> found = new ArrayList<>();
    judge(requirement, found);
    return found;
  }

  private void judge(Requirement requirement, List<Violation> found) {
    String name = requirement.name() != null ? requirement.name() : requirement.span().text();
    limit(
        new Subject(name, requirement.span(), requirement.unit().text()),
        List.of(
            valueOr(requirement.guard(), 1),
            valueOr(requirement.lower(), Double.NEGATIVE_INFINITY),
            values.of(requirement.value()),
            valueOr(requirement.upper(), Double.POSITIVE_INFINITY)),
        above -> {
          Term limit = Objects.requireNonNull(above ? requirement.upper() : requirement.lower());
          return Magnitudes.largest(
              List.of(magnitudes.of(requirement.value()), magnitudes.of(limit)));
        },
        found);
  }

  private void judge(Definition definition) {
    if (definition instanceof Definition.Variable variable) {
      bounds(variable, variable.lower(), variable.upper(), () -> values.of(variable.name()));
      if (variable.whole()) {
        Trace trace = values.of(variable.name());
        flag(
            variable,
            "is no whole number",
            Trace.combine(List.of(trace), x -> x[0] - Math.rint(x[0])));
      }
    } else if (definition instanceof Definition.State state) {
      bounds(state, state.lower(), state.upper(), () -> values.of(state.name()));
      if (collocated) {
        collocation(state);
      }
    } else if (definition instanceof Definition.Storage store) {
      bounds(store, store.lower(), store.upper(), () -> magnitudes.of(store));
      storage(store);
    } else if (definition instanceof Definition.Modes modes) {
      Visits.judge(modes, values.of(modes.name()), violations);
    } else if (isBlock(definition)) {
      requireDefined(Subject.of(definition), values.of(definition.name()));
    }
  }

  private void requireDefined(Term term) {
    requireDefined(new Subject(term.span().text(), term.span(), ""), values.of(term));
  }

  private void requireDefined(Subject subject, Trace trace) {
    for (int entry = 0; entry < trace.values().length; entry++) {
      if (!Double.isFinite(trace.values()[entry])) {
        violations.add(violation(subject, "is undefined", trace.clock(), entry, Double.NaN));
      }
    }
  }

  private static boolean isBlock(Definition definition) {
    return definition instanceof Definition.StepResponse
        || (definition instanceof Definition.Let let && let.role() == Definition.Let.Role.BLOCK);
  }

  private void bounds(Definition definition, Term lower, Term upper, Supplier<Trace> magnitude) {
    limit(
        Subject.of(definition),
        List.of(
            values.constant(1), values.of(lower), values.of(definition.name()), values.of(upper)),
        above -> magnitude.get(),
        violations);
  }

  /**
   * The operands are the guard, the lower limit, the value and the upper limit. The tolerance is
   * relative to the side that is missed, so that a huge limit on the other side hides nothing.
   */
  private static void limit(
      Subject subject,
      List<Trace> operands,
      Function<Boolean, Trace> magnitudeAbove,
      List<Violation> found) {
    Trace excess = Trace.combine(operands, x -> x[0] < 0.5 ? 0 : x[0] * excess(x[1], x[2], x[3]));
    Clock clock = excess.clock();
    Map<Boolean, Trace> scales = new HashMap<>();
    for (int entry = 0; entry < clock.size(); entry++) {
      double amount = excess.values()[entry];
      if (!excess.isKnown(entry) || Math.abs(amount) <= TOLERANCE) {
        continue;
      }
      if (Double.isNaN(amount)) {
        found.add(violation(subject, "is undefined", clock, entry, amount));
        continue;
      }
      double scale = scales.computeIfAbsent(amount > 0, magnitudeAbove).at(clock.start(entry));
      if (Double.isInfinite(amount) || Math.abs(amount) > TOLERANCE * Math.abs(scale)) {
        String complaint = amount > 0 ? Violation.ABOVE : Violation.BELOW;
        found.add(violation(subject, complaint, clock, entry, Math.abs(amount)));
      }
    }
  }

  /** How far a value lies above its upper limit, or, negative, below its lower one. */
  private static double excess(double lower, double value, double upper) {
    if (Double.isNaN(lower) || Double.isNaN(value) || Double.isNaN(upper)) {
      return Double.NaN;
    }
    double below = value < lower ? lower - value : 0;
    double above = value > upper ? value - upper : 0;
    return above > below ? above : -below;
  }

  private void storage(Definition.Storage store) {
    Clock steps = values.clock(Cadence.Plain.STEP);
    if (store.initial() == null) {
      int last = steps.size() - 1;
      double drift = Math.abs(values.of(store.name()).values()[last] - values.startLevel(store));
      if (drift > TOLERANCE * Math.max(1, magnitudes.of(store).values()[last])) {
        violations.add(violation(Subject.of(store), "does not end where it began", null, 0, drift));
      }
    }
    if (store.exclusive()) {
      Trace both =
          Trace.combine(
              List.of(largestFlow(store.inflows(), steps), largestFlow(store.outflows(), steps)),
              x -> Math.min(x[0], x[1]) * steps.hours(0));
      flag(store, "is filled and emptied at once", both);
    }
  }

  private Trace largestFlow(List<Definition.Storage.Flow> flows, Clock steps) {
    List<Trace> rates = new ArrayList<>(List.of(values.constant(0)));
    flows.forEach(flow -> rates.add(values.of(flow.rate())));
    return Aggregates.of(Term.Aggregate.Kind.MAX, Magnitudes.largest(rates), steps);
  }

  /** Holds the state against x[i] = x0 + h * sum over j of a(i, j) * slope[j]. */
  private void collocation(Definition.State state) {
    Trace trace = values.of(state.name());
    Clock clock = trace.clock();
    Radau scheme = Objects.requireNonNull(clock.scheme());
    double[] x = trace.values();
    double hours = values.clock(Cadence.Plain.STEP).hours(0);
    double[] slope = values.of(state.derivative()).along(clock);
    Trace slopeSize = magnitudes.of(state.derivative());
    for (int entry = 0; entry < x.length; entry++) {
      int first = entry - entry % scheme.points();
      double reached = first == 0 ? values.number(state.initial()) : x[first - 1];
      double scale = Math.max(1, Math.abs(reached));
      for (int point = 0; point < scheme.points(); point++) {
        reached += hours * scheme.integral(entry - first, point) * slope[first + point];
        scale = Math.max(scale, hours * slopeSize.at(clock.start(first + point)));
      }
      double miss = Math.abs(reached - x[entry]);
      if (!(miss <= TOLERANCE * scale)) {
        violations.add(violation(Subject.of(state), Violation.OFF_DERIVATIVE, clock, entry, miss));
      }
    }
  }

  /** Reports each entry of a trace that should be zero, and is not or is undefined. */
  private void flag(Definition definition, String complaint, Trace miss) {
    for (int entry = 0; entry < miss.values().length; entry++) {
      double amount = Math.abs(miss.values()[entry]);
      if (!(amount <= TOLERANCE)) {
        String text = Double.isNaN(amount) ? "is undefined" : complaint;
        violations.add(violation(Subject.of(definition), text, miss.clock(), entry, amount));
      }
    }
  }

  private static Violation violation(
      Subject subject, String complaint, @Nullable Clock clock, int entry, double amount) {
    Long seconds = clock == null || clock.single() ? null : Math.round(clock.start(entry));
    return new Violation(
        subject.name(), complaint, subject.span(), seconds, amount, subject.unit());
  }

  private Trace valueOr(@Nullable Term term, double otherwise) {
    return term == null ? values.constant(otherwise) : values.of(term);
  }
}
