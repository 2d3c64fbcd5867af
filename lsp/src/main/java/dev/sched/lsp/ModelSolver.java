package dev.sched.lsp;

import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Solves a model for the code lens. The server itself knows no solver. */
public interface ModelSolver {
  /**
   * How a solve ended.
   *
   * @param summary one line, such as the status and the objective
   * @param messages what the data or the solver had to say about places in the model
   */
  record Result(boolean solved, String summary, List<Diagnostic> messages) {}

  /** Solves until done or cancelled; the progress may be told from any thread. */
  Result solve(Source source, Model model, BooleanSupplier cancelled, Consumer<String> progress);
}
