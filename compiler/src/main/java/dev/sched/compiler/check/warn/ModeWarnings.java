package dev.sched.compiler.check.warn;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.model.Definition;
import dev.sched.grammar.Diagnostic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Modes that the arrows never lead into, or never out of. */
final class ModeWarnings {
  private ModeWarnings() {}

  static List<Diagnostic> find(Definition.Modes block) {
    Map<Integer, List<Integer>> next = new HashMap<>();
    Set<Integer> entered = new HashSet<>();
    for (Definition.Modes.Arrow arrow : block.arrows()) {
      next.computeIfAbsent(arrow.from(), from -> new ArrayList<>()).add(arrow.to());
      entered.add(arrow.to());
    }
    Definition.Modes.History history = block.history();
    Set<Integer> reached = history == null ? entered : reachable(history.mode(), next);
    List<Diagnostic> found = new ArrayList<>();
    for (int index = 0; index < block.modes().size() && block.modes().size() > 1; index++) {
      Definition.Modes.Mode mode = block.modes().get(index);
      if (!reached.contains(index)) {
        String why =
            history == null
                ? "no arrow leads to `" + mode.name() + "`, so it can only be active from the start"
                : "no arrows lead from `"
                    + block.modes().get(history.mode()).name()
                    + "` to `"
                    + mode.name()
                    + "`, so it is never active";
        found.add(
            Diagnostic.warning("unreachable-mode", mode.span(), why)
                .withHelp("draw an arrow to it, or remove it"));
      } else if (!next.containsKey(index) && mode.longestSeconds() != Definition.Modes.UNLIMITED) {
        found.add(
            Diagnostic.warning(
                    "dead-end-mode",
                    mode.span(),
                    "`"
                        + mode.name()
                        + "` must be left after "
                        + Wording.time((double) mode.longestSeconds())
                        + ", but no arrow leads out of it")
                .withHelp("draw an arrow from it"));
      }
    }
    return found;
  }

  private static Set<Integer> reachable(int start, Map<Integer, List<Integer>> next) {
    Set<Integer> reached = new HashSet<>(Set.of(start));
    Deque<Integer> open = new ArrayDeque<>(reached);
    while (!open.isEmpty()) {
      next.getOrDefault(open.pop(), List.of()).stream().filter(reached::add).forEach(open::add);
    }
    return reached;
  }
}
