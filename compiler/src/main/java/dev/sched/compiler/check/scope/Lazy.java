package dev.sched.compiler.check.scope;

import dev.sched.compiler.check.message.Wording;
import dev.sched.grammar.Span;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Work that is done once, when its result is first needed. Needing it meanwhile is a cycle. */
public final class Lazy<T> {
  private final String name;
  private final boolean block;
  private final T failed;
  private final Supplier<T> work;
  private @Nullable T result;
  private boolean running;

  /** The result stands in for the real one within a cycle. */
  public Lazy(String name, boolean block, T failed, Supplier<T> work) {
    this.name = name;
    this.block = block;
    this.failed = failed;
    this.work = work;
  }

  public T get(Span use, Scope user) {
    if (result != null) {
      return result;
    }
    List<Lazy<?>> active = user.run().active;
    if (running) {
      if (!user.isDead()) {
        reportCycle(active.subList(active.lastIndexOf(this), active.size()), use, user);
      }
      return failed;
    }
    running = true;
    active.add(this);
    T made = user.run().stack.call(work);
    active.remove(active.size() - 1);
    result = made;
    return made;
  }

  private void reportCycle(List<Lazy<?>> cycle, Span use, Scope user) {
    if (user.run().report.has(use, "cycle")) {
      return;
    }
    List<String> names = cycle.stream().map(step -> step.name).distinct().toList();
    user.error(
        "cycle",
        use,
        "`" + name + "` depends on itself: " + Wording.cycle(names),
        cycle.stream().anyMatch(step -> step.block)
            ? "a block cannot feed on itself; give it a `var` as its input, and tie that to the block with `require ... == ...`"
            : "to state an equation, make one of them a `var` and write `require ... == ...`");
  }
}
