package dev.sched.api.sweep;

import dev.sched.api.load.DeepThreads;
import dev.sched.api.load.FileException;
import dev.sched.api.load.Loaded;
import dev.sched.api.load.RequestException;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Json;
import dev.sched.api.output.Provenance;
import dev.sched.api.output.ResultJson;
import dev.sched.api.output.ScheduleTable;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Saving;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.state.Fields;
import dev.sched.api.state.Fingerprint;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.model.ModelException;
import dev.sched.data.DataException;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.solve.Settings;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the cases of a study. Each is a job of its own, kept under a digest of its model, data and
 * settings, so that any process may run any of them, and none is solved twice.
 */
public final class Cases {
  private static final int FORMAT = 1;
  private static final String KIND = "case";

  private final Study study;
  private final Task task;
  private final @Nullable Path folder;
  private final Binder binder = new Binder();

  /** The task's time limit holds for each case. Without a folder nothing is kept. */
  public Cases(Study study, Task task, @Nullable Path folder) {
    this.study = study;
    this.task = task;
    this.folder = folder;
    if (folder != null) {
      AtomicFiles.folder(folder);
    }
  }

  /** Solves all cases side by side. The listener hears of each, from any thread. */
  public SweepTable run(Consumer<CaseResult> listener) {
    return run(0, 1, listener);
  }

  /** Solves one of so many equal shares of the cases; shares count from 0. */
  public SweepTable run(int share, int shares, Consumer<CaseResult> listener) {
    List<Integer> indices =
        IntStream.range(0, study.size()).filter(index -> index % shares == share).boxed().toList();
    int workers = Math.max(1, Math.min(task.settings().threads(), indices.size()));
    int threads = task.settings().threads() / workers;
    ExecutorService pool = Executors.newFixedThreadPool(workers, DeepThreads::create);
    try {
      List<CompletableFuture<CaseResult>> results =
          indices.stream()
              .map(
                  index ->
                      CompletableFuture.supplyAsync(
                          () -> {
                            CaseResult result =
                                task.cancelled().getAsBoolean()
                                    ? pending(index)
                                    : obtain(index, threads);
                            listener.accept(result);
                            return result;
                          },
                          pool))
              .toList();
      return new SweepTable(study, results.stream().map(DeepThreads::join).toList());
    } finally {
      pool.shutdownNow();
    }
  }

  /** The cases as the folder has them now; solves none. */
  public SweepTable gather() {
    return new SweepTable(
        study, IntStream.range(0, study.size()).mapToObj(index -> obtain(index, 0)).toList());
  }

  /** With no threads, the case is only looked up. */
  private CaseResult obtain(int index, int threads) {
    try {
      Loaded loaded = study.load(index);
      Settings given = task.settings();
      String place =
          folder == null
              ? ""
              : "cases/"
                  + Fingerprint.of(
                      binder.bind(loaded.model()),
                      given.gap(),
                      given.backend(),
                      given.method(),
                      task.seconds());
      Optional<CaseResult> kept =
          folder == null ? Optional.empty() : read(index, folder.resolve(place), place);
      if (kept.isPresent() || threads == 0) {
        return kept.orElseGet(() -> pending(index));
      }
      Task own =
          new Task(
              new Settings(given.gap(), threads, given.backend(), given.method()),
              task.seconds(),
              task.cancelled(),
              milestone -> {});
      Solution solution = Planner.solve(loaded.solvable(), binder, own);
      if (!solution.done() && task.cancelled().getAsBoolean()) {
        return pending(index);
      }
      CaseResult result =
          new CaseResult(
              index + 1,
              study.values(index),
              solution.status().name().toLowerCase(Locale.ROOT),
              solution.objective(),
              solution.bound(),
              solution.detail(Saving.class).map(Saving::amount).orElse(Double.NaN),
              solution.effort().seconds(),
              solution.done(),
              false,
              place,
              solution.messages().stream().findFirst().map(Diagnostic::message).orElse(""));
      if (folder != null) {
        write(folder.resolve(place), solution.with(Provenance.of(loaded, own)), result);
      }
      return result;
    } catch (ModelException | RequestException | DataException | FileException fault) {
      return CaseResult.unsolved(
          index + 1, study.values(index), CaseResult.ERROR, String.valueOf(fault.getMessage()));
    }
  }

  private CaseResult pending(int index) {
    return CaseResult.unsolved(index + 1, study.values(index), CaseResult.PENDING, "");
  }

  private Optional<CaseResult> read(int index, Path own, String place) {
    try {
      Fields x = Fields.read(own.resolve("case.json"), KIND, FORMAT);
      return Optional.of(
          new CaseResult(
              index + 1,
              study.values(index),
              x.text("status"),
              x.numberOrNull("objective"),
              x.numberOrNull("bound"),
              x.numberOrNull("saving"),
              x.number("seconds"),
              x.flag("done"),
              true,
              place,
              x.text("message")));
    } catch (FileException missingOrDamaged) {
      return Optional.empty();
    }
  }

  /** The file that marks a case as finished is moved in last. */
  private static void write(Path own, Solution solution, CaseResult result) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", KIND);
    json.put("format", FORMAT);
    json.put("status", result.status());
    json.put("objective", result.objective());
    json.put("bound", result.bound());
    json.put("saving", result.saving());
    json.put("seconds", result.seconds());
    json.put("done", result.done());
    json.put("message", result.message());
    Map<Path, AtomicFiles.Content> files = new LinkedHashMap<>();
    if (solution.plan() != null) {
      files.put(
          own.resolve("schedule.csv"),
          ScheduleTable.of(solution.plan().replay().values())::writeCsv);
    }
    files.put(own.resolve("result.json"), out -> Json.write(ResultJson.of(solution), out));
    files.put(own.resolve("case.json"), out -> Json.write(json, out));
    AtomicFiles.write(files);
  }
}
