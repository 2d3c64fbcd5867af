package dev.sched.lsp;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.eclipse.lsp4j.CodeLens;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.MessageType;
import org.eclipse.lsp4j.ProgressParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.WorkDoneProgressBegin;
import org.eclipse.lsp4j.WorkDoneProgressCreateParams;
import org.eclipse.lsp4j.WorkDoneProgressEnd;
import org.eclipse.lsp4j.WorkDoneProgressNotification;
import org.eclipse.lsp4j.WorkDoneProgressReport;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.services.LanguageClient;
import org.jspecify.annotations.Nullable;

/** The code lens that solves a model. One solve runs at a time, on a thread of its own. */
final class Solves {
  static final String SOLVE = "sched.solve";
  static final String CANCEL = "sched.cancel";
  private static final long STACK_BYTES = 1L << 30;
  private static final long REPORT_NANOS = 200_000_000;

  /** A solve of one check. Its result counts until a file of that check changes. */
  private static final class Job {
    final Checked checked;
    final Either<String, Integer> token;
    volatile boolean cancelled;
    volatile boolean showsProgress;
    volatile long reported = System.nanoTime() - REPORT_NANOS;
    volatile ModelSolver.@Nullable Result result;

    Job(Checked checked, Either<String, Integer> token) {
      this.checked = checked;
      this.token = token;
    }
  }

  private final ModelSolver solver;
  private final Runnable changed;
  private volatile @Nullable Job latest;
  private int count;

  /** The callback is told when the lenses or the messages change. */
  Solves(ModelSolver solver, Runnable changed) {
    this.solver = solver;
    this.changed = changed;
  }

  List<CodeLens> lenses(Document document, String uri) {
    Model model = document.checked().model();
    Job job = latest;
    if (model == null || model.objective() == null) {
      return List.of();
    }
    Span objective = model.objective().span();
    Range place =
        Positions.range(
            objective.source().equals(document.source())
                ? objective
                : new Span(document.source(), 0, 0));
    place.setEnd(place.getStart());
    ModelSolver.Result result = resultOf(document.checked());
    Command command =
        job != null && job.result == null
            ? new Command("Stop solving", CANCEL)
            : new Command(
                result == null ? "Solve" : "Solve again (" + result.summary() + ")",
                SOLVE,
                List.of(uri));
    return List.of(new CodeLens(place, command, null));
  }

  private ModelSolver.@Nullable Result resultOf(Checked checked) {
    Job job = latest;
    return job != null && job.checked.index().equals(checked.index()) ? job.result : null;
  }

  List<Diagnostic> messages(Checked checked) {
    ModelSolver.Result result = resultOf(checked);
    return result == null ? List.of() : result.messages();
  }

  /** Stops the solve, if it has the token or if none is given. It keeps its best schedule. */
  void cancel(@Nullable Either<String, Integer> token) {
    Job job = latest;
    if (job != null && (token == null || token.equals(job.token))) {
      job.cancelled = true;
    }
  }

  /** Starts a solve, which completes the answer with its summary; cancelling that stops it. */
  void start(
      Document document,
      @Nullable Either<String, Integer> given,
      boolean createsProgress,
      LanguageClient client,
      CompletableFuture<Object> answer) {
    Model model = document.checked().model();
    Job running = latest;
    String refusal =
        running != null && running.result == null
            ? "a solve is running already"
            : model == null
                ? "the model has errors"
                : model.objective() == null ? "the model has no objective" : null;
    if (refusal != null || model == null) {
      client.showMessage(
          new MessageParams(MessageType.Warning, document.source().name() + ": " + refusal));
      answer.complete(refusal);
      return;
    }
    Job job =
        new Job(
            document.checked(), given != null ? given : Either.forLeft("sched-solve-" + ++count));
    latest = job;
    Thread thread =
        new Thread(
            null,
            () -> {
              job.showsProgress = given != null || (createsProgress && createProgress(job, client));
              ModelSolver.Result result =
                  run(
                      job,
                      document.source(),
                      model,
                      client,
                      () -> job.cancelled || answer.isCancelled());
              job.result = result;
              client.showMessage(
                  new MessageParams(
                      result.solved() ? MessageType.Info : MessageType.Warning,
                      document.source().name() + ": " + result.summary()));
              changed.run();
              answer.complete(result.summary());
            },
            "sched-solve",
            STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    changed.run();
  }

  private static boolean createProgress(Job job, LanguageClient client) {
    return client
        .createProgress(new WorkDoneProgressCreateParams(job.token))
        .orTimeout(5, TimeUnit.SECONDS)
        .handle((nothing, failure) -> failure == null)
        .join();
  }

  private ModelSolver.Result run(
      Job job, Source source, Model model, LanguageClient client, BooleanSupplier cancelled) {
    WorkDoneProgressBegin begin = new WorkDoneProgressBegin();
    begin.setTitle("Solving " + source.name());
    begin.setCancellable(true);
    tell(job, begin, client);
    ModelSolver.Result result;
    try {
      result =
          solver.solve(
              source,
              model,
              cancelled,
              text -> {
                if (System.nanoTime() - job.reported >= REPORT_NANOS) {
                  job.reported = System.nanoTime();
                  WorkDoneProgressReport report = new WorkDoneProgressReport();
                  report.setMessage(text);
                  tell(job, report, client);
                }
              });
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError failure) {
      result = new ModelSolver.Result(false, "the solve failed: " + failure, List.of());
    }
    WorkDoneProgressEnd end = new WorkDoneProgressEnd();
    end.setMessage(result.summary());
    tell(job, end, client);
    return result;
  }

  private static void tell(Job job, WorkDoneProgressNotification news, LanguageClient client) {
    if (job.showsProgress) {
      client.notifyProgress(new ProgressParams(job.token, Either.forLeft(news)));
    }
  }
}
