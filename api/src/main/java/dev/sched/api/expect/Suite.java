package dev.sched.api.expect;

import dev.sched.api.explain.Diagnosis;
import dev.sched.api.load.FileException;
import dev.sched.api.load.Loaded;
import dev.sched.api.load.RequestException;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.text.Breach;
import dev.sched.api.text.Wording;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.CheckedTest;
import dev.sched.compiler.check.Checker;
import dev.sched.compiler.check.Overrides;
import dev.sched.compiler.check.SourceLoader;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.replay.Replay;
import dev.sched.compiler.replay.Trace;
import dev.sched.compiler.replay.Violation;
import dev.sched.compiler.scenario.Expansion;
import dev.sched.data.DataException;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.DiagnosticText;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs the {@code test} blocks of model files. The task's time limit holds for each test. */
public final class Suite {
  /** Stands for a test's name where the file itself has errors. */
  private static final String WHOLE_FILE = "(the file)";

  private final Task task;
  private final Predicate<String> wanted;
  private final Binder binder = new Binder();

  public Suite(Task task, Predicate<String> wanted) {
    this.task = task;
    this.wanted = wanted;
  }

  /** Tells of each test as it ends. A file that cannot be read or checked is one error. */
  public void run(Path file, Consumer<Finding> listener) {
    Source source;
    try {
      source = Loaded.read(file);
    } catch (FileException fault) {
      listener.accept(broken(file, List.of(String.valueOf(fault.getMessage()))));
      return;
    }
    Checked checked = Checker.check(source, Overrides.NONE, SourceLoader.FILES);
    if (checked.model() == null) {
      listener.accept(broken(file, errors(checked.diagnostics())));
      return;
    }
    for (int test = 0; test < checked.tests().size(); test++) {
      Checked.TestBlock block = checked.tests().get(test);
      if (wanted.test(block.name()) && !task.cancelled().getAsBoolean()) {
        long begun = System.nanoTime();
        List<String> reasons = new ArrayList<>();
        Finding.Result result = attempt(source, test, block.span(), reasons);
        double seconds = (System.nanoTime() - begun) / 1e9;
        listener.accept(
            new Finding(
                file.toString(), block.name(), block.span().line(), result, reasons, seconds));
      }
    }
  }

  private Finding.Result attempt(Source source, int index, Span span, List<String> reasons) {
    try {
      CheckedTest test = Checker.checkTest(source, index, SourceLoader.FILES);
      Model model = test.model();
      if (model == null) {
        reasons.addAll(errors(test.diagnostics()));
      } else if (model.objective() == null) {
        reasons.add(Finding.at(span, "the model has no objective, so there is nothing to solve"));
      } else {
        return judge(test, model, span, reasons);
      }
    } catch (ModelException fault) {
      reasons.addAll(errors(fault.diagnostics()));
    } catch (DataException | FileException | RequestException fault) {
      reasons.add(Finding.at(span, String.valueOf(fault.getMessage())));
    }
    return Finding.Result.ERROR;
  }

  private Finding.Result judge(CheckedTest test, Model model, Span span, List<String> reasons) {
    Settings given = task.settings();
    Settings settings = test.gap() == null ? given : given.withGap(test.gap());
    Control control = task.control();
    Solution solution = Planner.search(model, binder, settings, control);
    String status = solution.status().label();
    String expected = test.status();
    boolean anySchedule = "feasible".equals(expected) || (expected == null && solution.done());
    if (!status.equals(expected) && !(anySchedule && solution.plan() != null)) {
      boolean refuted =
          solution.done() || (solution.plan() != null && "infeasible".equals(expected));
      if (solution.status() == Status.INFEASIBLE) {
        solution = Diagnosis.explain(solution, settings, control);
      }
      reasons.add(Finding.at(span, refuted ? mismatch(expected, solution) : unfinished(solution)));
      solution.messages().forEach(each -> reasons.add(DiagnosticText.render(each).stripTrailing()));
      return refuted ? Finding.Result.FAILED : Finding.Result.ERROR;
    }
    if (solution.plan() != null) {
      for (Requirement written : test.expectations()) {
        for (Requirement expectation : Expansion.expand(model, written)) {
          check(expectation, solution.plan().replay(), reasons);
        }
      }
    }
    return reasons.isEmpty() ? Finding.Result.PASSED : Finding.Result.FAILED;
  }

  private static void check(Requirement expectation, Replay replay, List<String> reasons) {
    for (Breach breach : Breach.of(replay.violations(expectation))) {
      Violation worst = breach.worst();
      Trace trace = replay.values().of(expectation.value());
      double value = trace.at(worst.seconds() == null ? 0 : worst.seconds() + 1.0);
      reasons.add(
          Finding.at(
              expectation.span(),
              breach.text(replay.values().model())
                  + "; its value is "
                  + Wording.quantity(value, expectation.unit().text())));
    }
  }

  private static String mismatch(@Nullable String expected, Solution solution) {
    String found =
        solution.plan() == null
            ? "the model is " + solution.status().label()
            : "there is a schedule of "
                + Wording.quantity(solution.objective(), solution.goal().unit().text())
                + (solution.status() == Status.OPTIMAL ? "" : ", not proven optimal");
    return "expected "
        + (expected == null ? "a schedule" : "`" + expected + "`")
        + ", but "
        + found;
  }

  private static String unfinished(Solution solution) {
    return solution.plan() == null
        ? "the solver stopped with neither a schedule nor a proof"
        : "the solver stopped at a gap of "
            + Wording.percent(solution.gap())
            + "; give the test a wider `gap`, or `expect feasible`";
  }

  private static Finding broken(Path file, List<String> reasons) {
    return new Finding(file.toString(), WHOLE_FILE, 1, Finding.Result.ERROR, reasons, 0);
  }

  private static List<String> errors(List<Diagnostic> diagnostics) {
    return diagnostics.stream()
        .filter(Diagnostic::isError)
        .map(each -> DiagnosticText.render(each).stripTrailing())
        .toList();
  }
}
