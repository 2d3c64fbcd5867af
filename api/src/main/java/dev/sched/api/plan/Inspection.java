package dev.sched.api.plan;

import dev.sched.api.solve.ByChords;
import dev.sched.api.solve.Engine;
import dev.sched.api.solve.Job;
import dev.sched.api.text.Wording;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a model compiles to.
 *
 * @param nonlinear the expression that sends it down the global path, if one does
 * @param size null where the data is not at hand
 * @param library whether the file only declares things for other models to use
 */
public record Inspection(
    @Nullable Span nonlinear, @Nullable Size size, List<Diagnostic> warnings, boolean library) {
  /** The size of the factorable graph. */
  public record Size(int steps, int variables, int integers, int constraints, int nodes) {}

  /** Reads the data files that exist, and throws the faults in them. */
  public static Inspection of(Model model) {
    if (model.objective() == null && model.horizon() == null) {
      return new Inspection(null, null, List.of(), true);
    }
    Job job = Job.of(new Binder().bindWhatExists(model));
    Optional<ByChords> chords = model.wavelets() == null ? ByChords.of(job) : Optional.empty();
    Lowered lowered = chords.map(ByChords::lowered).orElse(job.lowered());
    Problem problem = lowered.problem();
    Size size =
        new Size(
            model.horizon() == null ? 0 : model.horizon().steps(),
            problem.variables().size(),
            integers(problem),
            problem.constraints().size(),
            problem.graph().size());
    boolean atHand = Binder.atHand(model);
    return new Inspection(
        Engine.nonlinearExpression(lowered).orElse(null),
        atHand ? size : null,
        atHand ? lowered.warnings() : List.of(),
        false);
  }

  private static int integers(Problem problem) {
    int count = 0;
    for (Variable variable : problem.variables()) {
      count += variable.kind() == Variable.Kind.INTEGER ? 1 : 0;
    }
    return count;
  }

  public Engine engine() {
    return nonlinear == null ? Engine.MILP : Engine.GLOBAL;
  }

  public List<String> summary() {
    if (library) {
      return List.of("a library: it has neither a time nor an objective");
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        nonlinear == null
            ? "path: MILP"
            : "path: global, since `"
                + Wording.excerpt(nonlinear.text())
                + "` at "
                + nonlinear.place()
                + " is nonlinear");
    lines.add(
        size == null
            ? "size: unknown, since the data is not at hand"
            : "size: "
                + (size.steps() == 0 ? "" : Wording.count(size.steps(), "step") + ", ")
                + Wording.count(size.variables(), "variable")
                + " ("
                + Wording.number(size.integers())
                + " integer), "
                + Wording.count(size.constraints(), "constraint")
                + ", "
                + Wording.count(size.nodes(), "graph node"));
    return lines;
  }
}
