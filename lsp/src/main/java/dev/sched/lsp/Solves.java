package dev.sched.lsp;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.lsp4j.CodeLens;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.MessageType;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.services.LanguageClient;
import org.jspecify.annotations.Nullable;

/** The code lens that solves a model. One solve runs at a time, on a thread of its own. */
final class Solves {
  static final String SOLVE = "sched.solve";
  static final String CANCEL = "sched.cancel";
  private static final long STACK_BYTES = 1L << 30;

  private final ModelSolver solver;
  private final Runnable changed;
  private volatile @Nullable SolveJob latest;
  private int count;

  /** The callback is told when the lenses or the messages change. */
  Solves(ModelSolver solver, Runnable changed) {
    this.solver = solver;
    this.changed = changed;
  }

  List<CodeLens> lenses(Document document, String uri) {
    Model model = document.checked().model();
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
        isRunning()
            ? new Command("Stop solving", CANCEL)
            : new Command(
                result == null ? "Solve" : "Solve again (" + result.summary() + ")",
                SOLVE,
                List.of(uri));
    return List.of(new CodeLens(place, command, null));
  }

  private ModelSolver.@Nullable Result resultOf(Checked checked) {
    SolveJob job = latest;
    return job == null ? null : job.resultFor(checked);
  }

  private boolean isRunning() {
    SolveJob job = latest;
    return job != null && job.isRunning();
  }

  List<Diagnostic> messages(Checked checked) {
    ModelSolver.Result result = resultOf(checked);
    return result == null ? List.of() : result.messages();
  }

  /** Stops the solve, if it has the token or if none is given. It keeps its best schedule. */
  void cancel(@Nullable Either<String, Integer> token) {
    SolveJob job = latest;
    if (job != null) {
      job.cancel(token);
    }
  }

  /** Starts a solve, which completes the answer with its summary; cancelling that stops it. */
  void start(
      Document document,
      @Nullable Either<String, Integer> given,
      boolean createsProgress,
      LanguageClient client,
      CompletableFuture<Object> answer) {
    String name = document.source().name();
    String refusal = refusal(document.checked().model());
    if (refusal != null) {
      client.showMessage(new MessageParams(MessageType.Warning, name + ": " + refusal));
      answer.complete(refusal);
      return;
    }
    SolveJob job =
        new SolveJob(
            document, given != null ? given : Either.forLeft("sched-solve-" + ++count), client);
    latest = job;
    Runnable work =
        () -> {
          boolean withProgress = given != null || (createsProgress && job.createProgress());
          ModelSolver.Result result = job.run(solver, withProgress, answer::isCancelled);
          MessageType type = result.solved() ? MessageType.Info : MessageType.Warning;
          client.showMessage(new MessageParams(type, name + ": " + result.summary()));
          changed.run();
          answer.complete(result.summary());
        };
    Thread thread = new Thread(null, work, "sched-solve", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    changed.run();
  }

  private @Nullable String refusal(@Nullable Model model) {
    if (isRunning()) {
      return "a solve is running already";
    } else if (model == null) {
      return "the model has errors";
    }
    return model.objective() == null ? "the model has no objective" : null;
  }
}
