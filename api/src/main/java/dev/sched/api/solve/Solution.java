package dev.sched.api.solve;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.solve.Status;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a model.
 *
 * @param plan the best schedule; it has passed the replay
 * @param bound in the objective's own sense; infinite where nothing is proven
 * @param done whether the work ended as asked, and not at a time limit or an interruption
 */
public record Solution(
    Instance instance,
    Status status,
    @Nullable Plan plan,
    double bound,
    boolean done,
    Effort effort,
    List<Diagnostic> messages,
    List<Detail> details) {
  /**
   * How the answer was reached.
   *
   * @param method {@code milp} or {@code global}
   * @param solver the LP back end
   */
  public record Effort(
      String method, String solver, double seconds, long nodes, List<Milestone> history) {
    public static final Effort NONE = new Effort("none", "none", 0, 0, List.of());

    public Effort withSeconds(double changed) {
      return new Effort(method, solver, changed, nodes, history);
    }

    /** With the time and the nodes of another solve added. */
    public Effort plus(Effort other) {
      return new Effort(method, solver, seconds + other.seconds, nodes + other.nodes, history);
    }
  }

  public Model.Objective goal() {
    return instance.model().goal();
  }

  /** NaN without a schedule. */
  public double objective() {
    return plan == null ? Double.NaN : plan.objective();
  }

  public double gap() {
    return Milestone.gap(objective(), bound);
  }

  public <T extends Detail> Optional<T> detail(Class<T> kind) {
    return details.stream().filter(kind::isInstance).map(kind::cast).findFirst();
  }

  public Solution with(Detail detail) {
    List<Detail> more = Stream.concat(details.stream(), Stream.of(detail)).toList();
    return new Solution(instance, status, plan, bound, done, effort, messages, more);
  }

  public Solution with(List<Diagnostic> added) {
    List<Diagnostic> more = Stream.concat(messages.stream(), added.stream()).toList();
    return new Solution(instance, status, plan, bound, done, effort, more, details);
  }

  public Solution with(Effort changed) {
    return new Solution(instance, status, plan, bound, done, changed, messages, details);
  }

  /** The same, though it has not closed its gap, as the end of what was asked. */
  public Solution asDone() {
    return new Solution(instance, status, plan, bound, true, effort, messages, details);
  }
}
