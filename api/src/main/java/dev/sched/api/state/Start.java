package dev.sched.api.state;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.load.RequestException;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.text.Moments;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.scenario.Expansion;
import dev.sched.compiler.scenario.Futures;
import dev.sched.compiler.state.Continuation;
import dev.sched.compiler.state.PlantState;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A loaded model that begins at its own start or from a saved state, and can save the next. */
public final class Start {
  private final Loaded declared;
  private final Loaded loaded;
  private final @Nullable PlantState state;

  private Start(Loaded declared, @Nullable PlantState state) {
    this.declared = declared;
    this.state = state;
    loaded = state == null ? declared : continued(declared, state);
  }

  /** With a state, the horizon starts at the state's time. */
  public static Start of(Request request, Source source, @Nullable PlantState state) {
    Loaded loaded = Loaded.of(request, source);

    Horizon horizon = loaded.model().horizon();
    if (state != null
        && state.time() != null
        && request.overrides().from() == null
        && horizon != null
        && horizon.start() != null) {
      String from =
          state.time().atZoneSameInstant(horizon.start().getZone()).toOffsetDateTime().toString();
      loaded = Loaded.of(request.withStart(from), source);
    }
    return new Start(loaded, state);
  }

  public static Start of(Request request, @Nullable PlantState state) {
    return of(request, Loaded.read(request.model()), state);
  }

  /** The model, with the state built in. */
  public Loaded loaded() {
    return loaded;
  }

  /** The seconds to a moment at which a state can be saved, given as a span or as a time. */
  public long moment(String text, String subject) {
    Model model = loaded.model();
    if (model.horizon() == null) {
      throw new RequestException("a model without `time` has no state");
    }
    long seconds = Periods.moment(model.time(), text, subject);
    if (seconds <= 0
        || seconds > model.time().seconds()
        || seconds % model.time().stepSeconds() != 0) {
      throw new RequestException(
          subject
              + " must be the end of a step, after "
              + Moments.iso(model, 0)
              + " and up to "
              + Moments.iso(model, model.time().seconds())
              + ", but "
              + text
              + " is not");
    }
    requireRest(model, seconds);
    return seconds;
  }

  /** Refuses a moment within a sample of an {@code hw} block. */
  public static void requireRest(Model model, long seconds) {
    Optional<String> busy = Continuation.busyAt(model, seconds);
    if (busy.isPresent()) {
      throw new RequestException(
          "no state can be taken at "
              + Moments.iso(model, seconds)
              + ", which lies within a sample of `"
              + busy.get()
              + "`");
    }
  }

  /**
   * The states under a solution's schedule, at a moment or else where it ends: one for each
   * scenario, or just one under the empty name. There is none where no state can be taken.
   */
  public Map<String, PlantState> states(Solution solution, @Nullable Long moment) {
    Plan plan = solution.plan();
    Horizon solved = solution.instance().model().horizon();
    if (plan == null || solved == null) {
      return Map.of();
    }
    long seconds = Math.min(solved.seconds(), moment == null ? Long.MAX_VALUE : moment);
    // Of a cyclic sequence that breaks off, it is not known how it would have closed.
    boolean unclosed =
        solved.seconds() < loaded.model().time().seconds()
            && loaded.model().definitions().values().stream()
                .anyMatch(x -> x instanceof Definition.Modes modes && modes.cyclic());
    if (unclosed || Continuation.busyAt(loaded.model(), seconds).isPresent()) {
      return Map.of();
    }
    Model model = declared.model();
    Continuation run = state == null ? Continuation.fresh(model) : Continuation.from(model, state);
    Model.Scenarios scenarios = model.scenarios();
    Set<String> names = solution.instance().model().definitions().keySet();
    if (scenarios == null || names.containsAll(run.model().definitions().keySet())) {
      return Map.of("", run.stateAt(plan.replay().values(), Futures.averager(model), seconds));
    }
    Map<String, PlantState> states = new LinkedHashMap<>();
    Expansion expansion = new Expansion(run.model());
    for (int scenario = 0; scenario < scenarios.names().size(); scenario++) {

      Map<String, double[]> series = new HashMap<>();
      for (Definition definition : run.model().definitions().values()) {
        if (definition instanceof Definition.Series) {
          series.put(
              definition.name(),
              solution.instance().series(expansion.name(definition.name(), scenario)));
        }
      }
      Instance instance =
          new Instance(Futures.only(run.model(), scenario), series, solution.instance().networks());
      Evaluation values = new Evaluation(instance, expansion.project(plan.schedule(), scenario));
      states.put(
          scenarios.names().get(scenario), run.stateAt(values, Futures.chooser(scenario), seconds));
    }
    return states;
  }

  /** Writes {@code state.json}, or {@code state@NAME.json} for each scenario; returns the names. */
  public List<String> save(Path folder, Solution solution, @Nullable Long moment) {
    List<String> names = new ArrayList<>();
    states(solution, moment)
        .forEach(
            (scenario, reached) -> {
              String name = scenario.isEmpty() ? "state.json" : "state@" + scenario + ".json";
              StateFile.write(folder.resolve(name), reached);
              names.add(name);
            });
    return names;
  }

  private static Loaded continued(Loaded declared, PlantState state) {
    Model model = declared.model();
    Horizon horizon = model.horizon();
    if (horizon == null) {
      throw misfit(new Span(declared.source(), 0, 0), "a model without `time` has no state");
    }
    ZonedDateTime start = horizon.start();
    OffsetDateTime time = state.time();
    if ((start == null) != (time == null)) {
      throw misfit(
          horizon.span(),
          time == null
              ? "the model has a calendar, but the state has no date"
              : "the state has a date, but the model has no calendar");
    }
    if (start != null && time != null && start.toEpochSecond() != time.toEpochSecond()) {
      throw misfit(
          horizon.span(),
          "the state is that of " + time + ", but the horizon starts at " + Moments.iso(model, 0));
    }
    if (state.elapsed() % horizon.stepSeconds() != 0) {
      throw misfit(
          horizon.span(),
          "the state's time lies within one of the model's steps, counted from its anchor");
    }
    Continuation run = Continuation.from(model, state);
    List<Diagnostic> warnings = new ArrayList<>(declared.warnings());
    if (!run.restarted().isEmpty()) {
      String until = Moments.iso(model, state.remaining());
      warnings.add(
          Diagnostic.warning(
                  "totals-restart",
                  horizon.span(),
                  "the horizon runs past "
                      + until
                      + ", where the state's totals end, so these begin anew: `"
                      + String.join("`, `", run.restarted())
                      + "`")
              .withHelp(
                  "to go on counting, shorten the horizon with --length, or move `totals_until` in the state"));
    }
    return new Loaded(
        declared.request(), declared.source(), declared.sources(), run.model(), warnings);
  }

  private static ModelException misfit(Span span, String message) {
    return new ModelException(Diagnostic.error("bad-state", span, message));
  }
}
