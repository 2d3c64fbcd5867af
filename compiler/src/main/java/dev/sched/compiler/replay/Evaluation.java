package dev.sched.compiler.replay;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Past;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.runtime.collocation.Radau;
import dev.sched.runtime.network.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** The value of any term or definition of a model under a schedule, computed on first use. */
public final class Evaluation {
  private final Instance instance;
  private final Model model;
  private final Schedule schedule;
  private final Past past;
  private final Map<Cadence, Clock> clocks = new HashMap<>();
  private final Map<String, Trace> definitions = new HashMap<>();
  private final IdentityHashMap<Term, Trace> terms = new IdentityHashMap<>();

  private final List<Term> lookedAlong = new ArrayList<>();

  /** Only the decisions that the evaluated terms depend on need be in the schedule. */
  public Evaluation(Instance instance, Schedule schedule) {
    this.instance = instance;
    this.model = instance.model();
    this.schedule = schedule;
    this.past = new Past(model);
  }

  public Model model() {
    return model;
  }

  public Trace of(String name) {
    Trace trace = definitions.get(name);
    if (trace == null) {
      trace = define(model.definition(name));
      definitions.put(name, trace);
    }
    return trace;
  }

  public Trace of(Term term) {
    Trace trace = terms.get(term);
    if (trace == null) {
      trace = compute(term);
      terms.put(term, trace);
    }
    return trace;
  }

  /** The value of a term that is a single number. */
  public double number(Term term) {
    return of(term).values()[0];
  }

  public Clock clock(Cadence cadence) {
    return clocks.computeIfAbsent(
        cadence,
        key -> {
          Horizon horizon = model.horizon();
          if (horizon == null) {
            return new Clock(new long[] {0, 1}, null, true);
          }
          Radau scheme = key == Cadence.Plain.POINTS ? new Radau(horizon.collocation()) : null;
          return new Clock(horizon.boundaries(key), scheme, key == Cadence.Plain.ONCE);
        });
  }

  /** A store's level before the horizon: its initial one, or the schedule's if it is cyclic. */
  public double startLevel(Definition.Storage store) {
    return store.initial() == null
        ? decided(store.name(), Cadence.Plain.ONCE).values()[0]
        : number(store.initial());
  }

  /** The operands of the aggregates, {@code prev} and {@code rate} that were evaluated so far. */
  List<Term> lookedAlong() {
    return List.copyOf(lookedAlong);
  }

  Trace constant(double value) {
    return Trace.of(clock(Cadence.Plain.ONCE), entry -> value);
  }

  private Trace define(Definition definition) {
    if (definition instanceof Definition.Param param) {
      return of(param.value());
    } else if (definition instanceof Definition.Let let) {
      return of(let.value());
    } else if (definition instanceof Definition.Series series) {
      return new Trace(clock(series.cadence()), instance.series(series.name()), 0);
    } else if (definition instanceof Definition.Variable variable) {
      return decided(variable.name(), variable.cadence());
    } else if (definition instanceof Definition.State state) {
      return decided(state.name(), Cadence.Plain.POINTS);
    } else if (definition instanceof Definition.Modes modes) {
      return decided(modes.name(), modes.cadence());
    } else if (definition instanceof Definition.Storage store) {
      return Recursions.level(this, store);
    } else if (definition instanceof Definition.Dynamics dynamics) {
      return new LinearResponse(this, dynamics).output();
    }
    return Recursions.response(this, (Definition.StepResponse) definition);
  }

  private Trace decided(String name, Cadence cadence) {
    double[] values = schedule.values().get(name);
    Clock clock = clock(cadence);
    if (values == null || values.length != clock.size()) {
      throw new IllegalArgumentException(
          "the schedule needs " + clock.size() + " values for " + name);
    }
    return new Trace(clock, values, 0);
  }

  private Trace compute(Term term) {
    if (term instanceof Term.Constant constant) {
      return constant(constant.value());
    } else if (term instanceof Term.Ref ref) {
      return of(ref.name());
    } else if (term instanceof Term.Calendar calendar) {
      return new Trace(clock(Cadence.Plain.STEP), model.time().calendar(calendar.field()), 0);
    } else if (term instanceof Term.InMode test) {
      return inMode(test);
    } else if (term instanceof Term.Aggregate total) {
      lookedAlong.add(total.operand());
      return Aggregates.of(total.kind(), of(total.operand()), windows(total));
    } else if (term instanceof Term.Previous previous) {
      return previous(previous.operand());
    } else if (term instanceof Term.Rate rate) {
      Trace now = of(rate.operand());
      return Aggregates.perHour(
          Trace.combine(List.of(now, previous(rate.operand())), x -> x[0] - x[1]));
    }
    return entryWise(term);
  }

  Clock windows(Term.Aggregate total) {
    return clock(total.window() == null ? Cadence.Plain.ONCE : new Cadence.Every(total.window()));
  }

  private Trace entryWise(Term term) {
    List<Trace> operands = new ArrayList<>();
    for (Term operand : Terms.operands(term)) {
      operands.add(of(operand));
    }
    if (term instanceof Term.Apply apply) {
      return lenient(Trace.combine(operands, x -> apply.operator().apply(x)));
    } else if (term instanceof Term.If) {
      return Trace.combine(operands, x -> Double.isNaN(x[0]) ? x[0] : x[0] > 0.5 ? x[1] : x[2]);
    } else if (term instanceof Term.Match match) {
      operands.add(of(match.modes()));
      return Trace.combine(operands, x -> x[(int) x[x.length - 1]]);
    } else if (term instanceof Term.Piecewise curve) {
      return lenient(Trace.combine(operands, x -> Curves.interpolate(curve.curve(), x[0])));
    } else if (term instanceof Term.Approximation curve) {
      Term argument = new Term.Argument(term.span());
      terms.put(
          argument,
          Trace.combine(operands, x -> Curves.confine(x[0], curve.lower(), curve.upper())));
      return of(Terms.exact(curve, argument));
    } else if (term instanceof Term.Network use) {
      Network network = instance.network(use.source());
      return Trace.combine(operands, x -> network.values(x)[use.output()]);
    }
    throw new IllegalStateException("not expanded before the replay: " + term.span().place());
  }

  /** A step that looks back at an unknown past is never undefined: it is skipped, or counts 0. */
  private static Trace lenient(Trace trace) {
    for (int entry = 0; entry < trace.values().length && !trace.isKnown(entry); entry++) {
      if (Double.isNaN(trace.values()[entry])) {
        trace.values()[entry] = 0;
      }
    }
    return trace;
  }

  private Trace inMode(Term.InMode test) {
    Definition.Modes modes = (Definition.Modes) model.definition(test.modes());
    Trace trace = of(test.modes());
    double[] mode = trace.values();
    double before =
        modes.history() != null
            ? modes.history().mode()
            : modes.cyclic() ? mode[mode.length - 1] : -1;
    return Trace.of(
        trace.clock(),
        entry -> {
          boolean stayed = (entry == 0 ? before : mode[entry - 1]) == test.mode();
          return mode[entry] == test.mode() && !(test.entering() && stayed) ? 1 : 0;
        });
  }

  private Trace previous(Term operand) {
    lookedAlong.add(operand);
    Trace now = of(operand);
    Clock clock = now.clock();
    Term before = past.of(operand).orElse(null);
    double[] values = Arrays.copyOf(now.values(), clock.size());
    System.arraycopy(now.values(), 0, values, 1, values.length - 1);
    if (before != null) {
      values[0] = number(before);
    }
    boolean known = clock.single() || (before != null && now.knownFrom() == 0);
    return new Trace(clock, values, known ? 0 : clock.end(clock.entryAt(now.knownFrom())));
  }
}
