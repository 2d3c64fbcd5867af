package dev.sched.lsp;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.model.Model;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.eclipse.lsp4j.ProgressParams;
import org.eclipse.lsp4j.WorkDoneProgressBegin;
import org.eclipse.lsp4j.WorkDoneProgressCreateParams;
import org.eclipse.lsp4j.WorkDoneProgressEnd;
import org.eclipse.lsp4j.WorkDoneProgressNotification;
import org.eclipse.lsp4j.WorkDoneProgressReport;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.services.LanguageClient;
import org.jspecify.annotations.Nullable;

/** One solve for the code lens, which shows its progress in the editor. */
final class SolveJob {
  private static final long REPORT_NANOS = 200_000_000;

  private final Document document;
  private final Either<String, Integer> token;
  private final LanguageClient client;
  private volatile boolean cancelled;
  private volatile boolean showsProgress;
  private volatile long reported = System.nanoTime() - REPORT_NANOS;
  private volatile ModelSolver.@Nullable Result result;

  SolveJob(Document document, Either<String, Integer> token, LanguageClient client) {
    this.document = document;
    this.token = token;
    this.client = client;
  }

  boolean isRunning() {
    return result == null;
  }

  /** The result counts until a file of the check that was solved changes. */
  ModelSolver.@Nullable Result resultFor(Checked checked) {
    return document.checked().index().equals(checked.index()) ? result : null;
  }

  /** Stops, if this job has the token or if none is given. It keeps its best schedule. */
  void cancel(@Nullable Either<String, Integer> given) {
    if (given == null || given.equals(token)) {
      cancelled = true;
    }
  }

  /** Asks the editor for a progress bar under this job's token. */
  boolean createProgress() {
    return client
        .createProgress(new WorkDoneProgressCreateParams(token))
        .orTimeout(5, TimeUnit.SECONDS)
        .handle((nothing, failure) -> failure == null)
        .join();
  }

  ModelSolver.Result run(ModelSolver solver, boolean withProgress, BooleanSupplier withdrawn) {
    showsProgress = withProgress;
    WorkDoneProgressBegin begin = new WorkDoneProgressBegin();
    begin.setTitle("Solving " + document.source().name());
    begin.setCancellable(true);
    tell(begin);
    ModelSolver.Result found;
    try {
      Model model = Objects.requireNonNull(document.checked().model());
      found =
          solver.solve(
              document.source(), model, () -> cancelled || withdrawn.getAsBoolean(), this::report);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError failure) {
      found = new ModelSolver.Result(false, "the solve failed: " + failure, List.of());
    }
    WorkDoneProgressEnd end = new WorkDoneProgressEnd();
    end.setMessage(found.summary());
    tell(end);
    result = found;
    return found;
  }

  private void report(String text) {
    if (System.nanoTime() - reported >= REPORT_NANOS) {
      reported = System.nanoTime();
      WorkDoneProgressReport report = new WorkDoneProgressReport();
      report.setMessage(text);
      tell(report);
    }
  }

  private void tell(WorkDoneProgressNotification news) {
    if (showsProgress) {
      client.notifyProgress(new ProgressParams(token, Either.forLeft(news)));
    }
  }
}
