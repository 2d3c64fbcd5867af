package dev.sched.api.sweep;

import dev.sched.api.load.DeepThreads;
import dev.sched.api.load.FileException;
import dev.sched.api.load.Loaded;
import dev.sched.api.load.RequestException;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Fingerprint;
import dev.sched.api.output.Json;
import dev.sched.api.output.Provenance;
import dev.sched.api.output.ResultJson;
import dev.sched.api.output.ScheduleTable;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.model.ModelException;
import dev.sched.data.DataException;
import dev.sched.runtime.solve.Settings;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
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
  private static final String ANSWER = "case.json";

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
    Task own =
        new Task(
            task.settings().withThreads(task.settings().threads() / workers),
            task.seconds(),
            task.cancelled(),
            milestone -> {});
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
                                    ? unsolved(index, Answer.PENDING)
                                    : obtain(index, own);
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
        study, IntStream.range(0, study.size()).mapToObj(index -> obtain(index, null)).toList());
  }

  /** Without a task to solve it by, the case is only looked up. */
  private CaseResult obtain(int index, @Nullable Task own) {
    try {
      Loaded loaded = study.load(index);
      String place = folder == null ? "" : "cases/" + fingerprint(loaded);
      Optional<Answer> kept =
          folder == null ? Optional.empty() : Answer.read(folder.resolve(place).resolve(ANSWER));
      if (kept.isPresent()) {
        return new CaseResult(index + 1, study.values(index), kept.get(), true, place);
      } else if (own == null) {
        return unsolved(index, Answer.PENDING);
      }
      Provenance provenance = folder == null ? null : Provenance.of(loaded, own);
      Solution solution = Planner.solve(loaded.solvable(), binder, own);
      if (!solution.done() && task.cancelled().getAsBoolean()) {
        return unsolved(index, Answer.PENDING);
      }
      if (folder != null && provenance != null) {
        write(folder.resolve(place), solution.with(provenance));
      }
      return new CaseResult(index + 1, study.values(index), Answer.of(solution), false, place);
    } catch (ModelException | RequestException | DataException | FileException fault) {
      return unsolved(index, Answer.error(String.valueOf(fault.getMessage())));
    }
  }

  private String fingerprint(Loaded loaded) {
    Settings settings = task.settings();
    return Fingerprint.of(
        binder.bind(loaded.model()),
        settings.gap(),
        settings.backend(),
        settings.method(),
        task.seconds());
  }

  private CaseResult unsolved(int index, Answer why) {
    return new CaseResult(index + 1, study.values(index), why, false, "");
  }

  /** The file that marks a case as finished is moved in last. */
  private static void write(Path own, Solution solution) {
    Map<String, AtomicFiles.Content> files = new LinkedHashMap<>();
    if (solution.plan() != null) {
      files.put("schedule.csv", ScheduleTable.of(solution.plan().replay().values())::writeCsv);
    }
    files.put("result.json", out -> Json.write(ResultJson.of(solution), out));
    files.put(ANSWER, out -> Json.write(Answer.of(solution).json(), out));
    AtomicFiles.writeInto(own, files);
  }
}
