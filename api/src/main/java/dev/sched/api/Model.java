package dev.sched.api;

import dev.sched.api.load.Feed;
import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.output.Provenance;
import dev.sched.api.plan.Inspection;
import dev.sched.api.plan.Planner;
import dev.sched.api.roll.Roll;
import dev.sched.api.simulate.Simulated;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.state.Start;
import dev.sched.api.sweep.Study;
import dev.sched.api.text.Breach;
import dev.sched.api.verify.Verdict;
import dev.sched.compiler.replay.Replay;
import dev.sched.compiler.state.PlantState;
import dev.sched.data.SeriesAddress;
import dev.sched.data.TimeSeries;
import dev.sched.grammar.Source;
import dev.sched.grammar.Sources;
import dev.sched.runtime.solve.Control;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model file with the changes that a caller makes to it. A model never changes: each setter
 * returns a new one, so any number of threads may share it. It is checked when it is used, and
 * every fault in it, in its data or in a setting is a {@link SchedException}.
 *
 * <pre>{@code
 * Result result = Model.load(Path.of("plant.sched")).set("capacity", "80 t").series("price", prices).solve();
 * double[] production = result.signal("production").values();
 * }</pre>
 */
public final class Model {
  private final Source source;
  private final Request request;
  private final @Nullable State state;

  private Model(Source source, Request request, @Nullable State state) {
    this.source = source;
    this.request = request;
    this.state = state;
  }

  /** Reads a {@code .sched} file. */
  public static Model load(Path file) {
    return new Model(Calls.direct(() -> Loaded.read(file)), Request.of(file), null);
  }

  /** A model from its text. Paths in it are relative to the working directory. */
  public static Model parse(String text) {
    Source source = Sources.decode("model", null, text.getBytes(StandardCharsets.UTF_8));
    return new Model(source, Request.of(Path.of(source.name())), null);
  }

  /** Changes a param, as {@code --set} does: {@code set("beta", "0.4 h")}. */
  public Model set(String param, String value) {
    return with(request.withParam(Objects.requireNonNull(param), Objects.requireNonNull(value)));
  }

  /** Changes a param to a number in its own unit. */
  public Model set(String param, double value) {
    return set(param, Calls.literal(param, value));
  }

  /** Reads a series from the usual column of a file, as {@code --data} does. */
  public Model data(String series, Path file) {
    return fed(request.feed().with(series, Calls.address(file)));
  }

  /** Reads a series from a named column, zone or node of a file. */
  public Model data(String series, Path file, String column) {
    return fed(request.feed().with(series, new SeriesAddress(file, column, Map.of())));
  }

  /** Gives a series one value for each of its intervals from the horizon's start, in its unit. */
  public Model series(String series, double[] values) {
    return fed(request.feed().with(series, Calls.series(series, values)));
  }

  /** Gives a series values that each hold for a length of time; they are resampled as a file's. */
  public Model series(String series, Instant start, Duration each, double[] values) {
    List<Instant> boundaries =
        IntStream.rangeClosed(0, values.length)
            .mapToObj(index -> start.plus(each.multipliedBy(index)))
            .toList();
    return fed(
        request
            .feed()
            .with(series, Calls.direct(() -> TimeSeries.of(series, boundaries, values, null))));
  }

  /** Moves the horizon's start to {@code 2024-05-12} or {@code 2024-05-12T06:00}. */
  public Model from(String start) {
    return with(request.withStart(start));
  }

  /** Changes the horizon's length to a span such as {@code 24h} or {@code 7days}. */
  public Model length(String span) {
    return with(request.withLength(span));
  }

  /** Starts from a saved state, at its time, as {@code --state} does. */
  public Model state(State saved) {
    return new Model(source, request, saved);
  }

  /** The model's errors and warnings, and the faults in whatever data is at hand. */
  public List<Message> check() {
    try {
      return Calls.deep(
          () -> {
            Loaded loaded = start().loaded();
            return Calls.messages(loaded.warnings(), Inspection.of(loaded.model()).warnings());
          });
    } catch (SchedException fault) {
      return fault.messages();
    }
  }

  /** Solves with the default options. */
  public Result solve() {
    return solve(Options.defaults());
  }

  /**
   * Finds the best schedule. An infeasible model is a result with its explanation, no exception.
   */
  public Result solve(Options options) {
    return run(options, Planner::solve);
  }

  /** Solves the horizon window by window, as {@code sched roll} does. */
  public Result roll(Rolling rolling, Options options) {
    return run(
        options, (loaded, task) -> Roll.solve(loaded, rolling.options(), task, rolling::report));
  }

  /**
   * Solves a grid of cases side by side; the time limit holds for each. The last axis is inmost.
   */
  public List<Sweep.Case> sweep(Sweep sweep, Options options) {
    return Calls.solving(
        options, task -> sweep.run(new Study(request, source, saved(), sweep.axes()), task));
  }

  /** Judges the schedule in a table or a {@code result.json}, as {@code sched verify} does. */
  public Verification verify(Path schedule) {
    return Calls.deep(
        () -> {
          Verdict verdict = Verdict.of(start().loaded().model(), Calls.address(schedule));
          return verification(verdict.plan().replay(), verdict.notes());
        });
  }

  /** Runs a schedule through the differential equations, as {@code sched simulate} does. */
  public Verification simulate(Path schedule) {
    return Calls.deep(
        () -> {
          Simulated simulated =
              Simulated.of(
                  start().loaded().model(),
                  Calls.address(schedule),
                  Control.within(Double.POSITIVE_INFINITY));
          return verification(simulated.run().replay(), simulated.notes());
        });
  }

  private static Verification verification(Replay replay, List<String> notes) {
    List<Message> violations =
        replay.violations().stream()
            .map(
                each ->
                    new Message(
                        true,
                        "violation",
                        each.span().place(),
                        Breach.text(replay.values().model(), each),
                        ""))
            .toList();
    return new Verification(replay.objective(), violations, List.copyOf(notes));
  }

  private Result run(Options options, BiFunction<Loaded, Task, Solution> solver) {
    return Calls.solving(
        options,
        task -> {
          Start start = start();
          Provenance provenance = Provenance.of(start.loaded(), task);
          return new Result(start, solver.apply(start.loaded(), task).with(provenance));
        });
  }

  private Start start() {
    return Start.of(request, source, saved());
  }

  private @Nullable PlantState saved() {
    return state == null ? null : state.plant();
  }

  private Model fed(Feed feed) {
    return with(request.withFeed(feed));
  }

  private Model with(Request changed) {
    return new Model(source, changed, state);
  }
}
