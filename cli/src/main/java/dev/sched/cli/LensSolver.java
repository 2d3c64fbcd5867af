package dev.sched.cli;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Milestone;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.grammar.Source;
import dev.sched.lsp.ModelSolver;
import dev.sched.runtime.solve.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Solves for the editor's code lens, as {@code sched solve} does without options. */
final class LensSolver implements ModelSolver {
  private static final double GAP = 1e-4;

  @Override
  public Result solve(
      Source source, Model model, BooleanSupplier cancelled, Consumer<String> progress) {
    Request request = Request.of(Objects.requireNonNullElse(source.path(), Path.of("untitled")));
    int threads = Runtime.getRuntime().availableProcessors();
    Task task =
        new Task(
            new Settings(GAP, threads, Settings.Backend.HIGHS, Settings.Method.AUTO),
            Double.POSITIVE_INFINITY,
            cancelled,
            milestone -> progress.accept(progress(milestone)));
    try {
      Solution solution =
          Planner.solve(new Loaded(request, source, List.of(source), model, List.of()), task);
      return new Result(solution.plan() != null, summary(solution), solution.messages());
    } catch (ModelException fault) {
      return new Result(false, "not solved; see the messages", fault.diagnostics());
    }
  }

  private static String progress(Milestone now) {
    String best = Double.isFinite(now.objective()) ? Wording.number(now.objective()) : "none yet";
    return "best " + best + gap(now.gap());
  }

  private static String summary(Solution solution) {
    String status = solution.status().label();
    if (solution.plan() == null) {
      return status;
    }
    String value = Wording.quantity(solution.objective(), solution.goal().unit().text());
    return status + ", " + solution.goal().name() + " " + value + gap(solution.gap());
  }

  private static String gap(double gap) {
    return Double.isFinite(gap) ? ", gap " + Wording.percent(gap) : "";
  }
}
