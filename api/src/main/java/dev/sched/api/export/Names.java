package dev.sched.api.export;

import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.lower.Origin;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Stages;
import dev.sched.runtime.signal.Signal;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Names the nodes and constraints of a lowered model by what they are and when. */
final class Names {
  private final Model model;
  private final Lowered lowered;
  private final Problem problem;
  private final int[] stages;
  private final Map<Integer, Name> known = new HashMap<>();
  private final Map<Integer, String> times = new HashMap<>();
  private final IdentityHashMap<Term, String> owners = new IdentityHashMap<>();

  /** A name that need not be unique yet; the time is empty for what belongs to no step. */
  record Name(String stem, String time) {
    Name plus(String part) {
      return new Name(stem + "." + part, time);
    }

    @Override
    public String toString() {
      return time.isEmpty() ? stem : stem + "[" + time + "]";
    }
  }

  Names(Model model, Lowered lowered) {
    this.model = model;
    this.lowered = lowered;
    problem = lowered.problem();
    stages = Stages.latest(problem);
    for (Definition definition : model.definitions().values()) {
      Terms.forEach(Terms.of(definition), term -> owners.putIfAbsent(term, definition.name()));
      Signal decision = lowered.decisions().get(definition.name());
      if (definition instanceof Definition.Modes block) {
        List<Signal> binaries = lowered.modes().getOrDefault(block.name(), List.of());
        for (int mode = 0; mode < binaries.size(); mode++) {
          name(block.name() + "." + block.modes().get(mode).name(), binaries.get(mode));
        }
      } else if (decision != null && !(definition instanceof Definition.Storage)) {
        name(definition.name(), decision);
      }
    }
    for (Constraint row : problem.constraints()) {
      if (declared(row.origin()) instanceof Definition.Storage store
          && row.form().isNode()
          && !row.isGuarded()
          && problem.graph().op(row.form().node(0)) == Op.AFFINE) {
        known.putIfAbsent(row.form().node(0), new Name(store.name() + ".level", time(row.stage())));
      }
    }
  }

  Model.Objective goal() {
    return model.goal();
  }

  Name node(int node) {
    Name name = known.get(node);
    if (name != null) {
      return name;
    }
    Graph graph = problem.graph();
    Object from = declared(graph.origin(node));
    String what =
        switch (graph.op(node)) {
          case VARIABLE ->
              from instanceof Definition.Modes ? "change" : stages[node] < 0 ? "start" : "switch";
          case AFFINE -> "sum";
          case FUNCTION -> graph.function(node).name().toLowerCase(Locale.ROOT);
          case MAPPING -> "network";
          case SELECT -> "if";
          default -> graph.op(node).name().toLowerCase(Locale.ROOT);
        };
    return new Name(stem(graph.origin(node)) + "." + what, time(stages[node]));
  }

  Name constraint(int index) {
    Constraint row = problem.constraints().get(index);
    Name name = new Name(stem(row.origin()), time(row.stage()));
    if (lowered.origin(row.origin()) instanceof Origin.Required) {
      return name;
    }
    Object from = declared(row.origin());
    if (from instanceof Definition.State) {
      return name.plus("der");
    }
    return name.plus(
        from instanceof Definition.Modes ? "rule" : from instanceof Definition ? "limit" : "range");
  }

  /** A time step as {@code 2023-02-06T14}, or as {@code 14h} without a calendar. */
  String time(int stage) {
    Horizon horizon = model.horizon();
    return stage < 0 || horizon == null
        ? ""
        : times.computeIfAbsent(stage, at -> label(horizon, at));
  }

  private static String label(Horizon horizon, int stage) {
    long step = horizon.stepSeconds();
    long seconds = stage * step;
    ZonedDateTime start = horizon.start();
    if (start == null) {
      return step % 3600 == 0
          ? seconds / 3600 + "h"
          : step % 60 == 0 ? seconds / 60 + "min" : seconds + "s";
    }
    ZonedDateTime time = start.plusSeconds(seconds);
    String text = time.toLocalDateTime().toString();
    if (step % 3600 == 0 && text.length() == 16 && time.getMinute() == 0) {
      text = text.substring(0, 13);
    }
    // The hour that a clock change repeats is told apart as the markets do: 2a and 2b.
    boolean first = !time.equals(time.withLaterOffsetAtOverlap());
    boolean second = !time.equals(time.withEarlierOffsetAtOverlap());
    return text + (first ? "a" : second ? "b" : "");
  }

  private void name(String stem, Signal signal) {
    int points = 0;
    while (points < signal.size() && signal.grid().start(points) == signal.grid().start(0)) {
      points++;
    }
    for (int entry = 0; entry < signal.size(); entry++) {
      Affine form = signal.at(entry);
      if (form.isNode()) {
        String point = points > 1 ? ",p" + (entry % points + 1) : "";
        known.put(form.node(0), new Name(stem, time(stages[form.node(0)]) + point));
      }
    }
  }

  private String stem(int tag) {
    Origin origin = lowered.origin(tag);
    String name = null;
    if (origin instanceof Origin.Declared declared) {
      name = declared.definition().name();
    } else if (origin instanceof Origin.Required required) {
      name = required.requirement().name();
    } else if (origin instanceof Origin.Computed computed) {
      name = owners.get(computed.term());
    }
    return name != null ? name : "line" + origin.span().line();
  }

  /** The definition behind a tag, or else the origin itself. */
  private Object declared(int tag) {
    Origin origin = lowered.origin(tag);
    return origin instanceof Origin.Declared declared ? declared.definition() : origin;
  }
}
