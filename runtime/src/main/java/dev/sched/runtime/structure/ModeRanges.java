package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Rounding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The range of a form under each option of a choice, gathered from the constraints that the options
 * guard, and from rows such as x <= 5 on.
 */
public final class ModeRanges {
  /** A wider range would be a big-M that the simplex method cannot bear. */
  private static final double WIDEST = 1e8;

  private final Graph graph;
  private final @Nullable Choice[] choiceOf;
  private final Map<Affine, Map<Choice, Ranges>> byForm = new LinkedHashMap<>();

  /** What the options of one choice leave of one form. */
  public static final class Ranges {
    private final Choice choice;
    private final Interval[] byOption;
    private final Constraint first;
    private int guards;

    private Ranges(Choice choice, Constraint first) {
      this.choice = choice;
      this.first = first;
      byOption = new Interval[choice.options()];
      Arrays.fill(byOption, Interval.ENTIRE);
    }

    public Choice choice() {
      return choice;
    }

    /** Widened by the rounding of the data, so that bounds which are meant to meet do. */
    public Interval under(int option) {
      Interval range = byOption[option];
      return new Interval(
          Math.min(range.lower() * (1 - 1e-12), range.lower() * (1 + 1e-12)),
          Math.max(range.upper() * (1 - 1e-12), range.upper() * (1 + 1e-12)));
    }
  }

  public ModeRanges(Problem problem, Box box) {
    graph = problem.graph();
    choiceOf = new Choice[graph.size()];
    boolean[] binary = new boolean[graph.size()];
    for (Variable variable : problem.variables()) {
      int node = variable.node();
      binary[node] = variable.isWhole() && box.lower(node) >= 0 && box.upper(node) <= 1;
    }
    problem.constraints().forEach(constraint -> addChoice(constraint, binary));
    for (int node = 0; node < binary.length; node++) {
      if (binary[node] && choiceOf[node] == null) {
        choiceOf[node] = new Choice(new int[] {node}, false);
      }
    }
    problem.constraints().forEach(this::gather);
  }

  /**
   * The problem with the rows "sum of lower * option <= form <= sum of upper * option" for each
   * form that several guards confine. One guard at a time would not see that a plant which is not
   * on is off or warming up, and makes nothing either way. Null if there are no such rows.
   */
  public static @Nullable Problem withHulls(Problem problem, Box box) {
    List<Constraint> rows = new ArrayList<>(problem.constraints());
    new ModeRanges(problem, box)
        .byForm.forEach(
            (form, byChoice) -> {
              for (Ranges ranges : byChoice.values()) {
                if (ranges.guards > 1 && box.range(form).width() < WIDEST) {
                  addCeiling(form, 1, ranges, box, rows);
                  addCeiling(form, -1, ranges, box, rows);
                }
              }
            });
    return rows.size() == problem.constraints().size()
        ? null
        : new Problem(problem.graph(), problem.variables(), rows, problem.objective());
  }

  /** The choices that confine the node. */
  public List<Ranges> of(int node) {
    return List.copyOf(byForm.getOrDefault(Affine.of(node), Map.of()).values());
  }

  private void addChoice(Constraint constraint, boolean[] binary) {
    Affine form = constraint.form();
    if (constraint.isGuarded() || constraint.upper() != 1 || form.size() < 2) {
      return;
    }
    int[] nodes = new int[form.size()];
    for (int term = 0; term < nodes.length; term++) {
      nodes[term] = form.node(term);
      if (form.coefficient(term) != 1 || !binary[nodes[term]] || choiceOf[nodes[term]] != null) {
        return;
      }
    }
    Choice choice = new Choice(nodes, constraint.lower() == 1);
    for (int node : nodes) {
      choiceOf[node] = choice;
    }
  }

  private void gather(Constraint constraint) {
    Affine form = constraint.form();
    Affine guard = constraint.guard();
    guard =
        guard.isNode() && graph.op(guard.node(0)) == Op.AFFINE ? graph.form(guard.node(0)) : guard;
    Choice choice = guard.isConstant() ? firstChoice(form) : firstChoice(guard);
    if (choice == null || !without(guard, choice).isConstant()) {
      return;
    }
    Affine rest = without(form, choice);
    if (rest.isConstant()) {
      return;
    }
    double unit = rest.size() == 1 ? rest.coefficient(0) : Math.signum(rest.coefficient(0));
    Ranges ranges =
        byForm
            .computeIfAbsent(rest.over(unit), key -> new LinkedHashMap<>())
            .computeIfAbsent(choice, key -> new Ranges(choice, constraint));
    ranges.guards += constraint.isGuarded() ? 1 : 0;
    Interval sides = new Interval(constraint.lower(), constraint.upper());
    for (int option = 0; option < choice.options(); option++) {
      if (guard.constant() + choice.weight(guard, option) > 0.5) {
        Interval range = sides.plus(-choice.weight(form, option)).over(Interval.of(unit));
        ranges.byOption[option] = ranges.byOption[option].intersect(range);
      }
    }
  }

  private @Nullable Choice firstChoice(Affine form) {
    for (int term = 0; term < form.size(); term++) {
      if (choiceOf[form.node(term)] != null) {
        return choiceOf[form.node(term)];
      }
    }
    return null;
  }

  private static Affine without(Affine form, Choice choice) {
    Affine.Sum rest = new Affine.Sum();
    for (int term = 0; term < form.size(); term++) {
      if (!choice.contains(form.node(term))) {
        rest.addNode(form.coefficient(term), form.node(term));
      }
    }
    return rest.build();
  }

  /** Adds sign * form <= the most that it can be under the option taken. */
  private static void addCeiling(
      Affine form, int sign, Ranges ranges, Box box, List<Constraint> rows) {
    Interval anyway = box.range(form).times(sign);
    Choice choice = ranges.choice;
    double[] most = new double[choice.options()];
    boolean binds = false;
    for (int option = 0; option < most.length; option++) {
      Interval range = ranges.byOption[option];
      most[option] = anyway.clamp(sign > 0 ? range.upper() : -range.lower());
      binds |= most[option] < anyway.upper();
    }
    double side = choice.binary(most.length - 1) < 0 ? most[most.length - 1] : 0;
    Affine.Sum sum = new Affine.Sum().add(sign, form);
    for (int option = 0; option < most.length && choice.binary(option) >= 0; option++) {
      sum.addNode(Rounding.addDown(side, -most[option]), choice.binary(option));
    }
    if (binds) {
      Constraint like = ranges.first;
      rows.add(
          new Constraint(
              sum.build(),
              Double.NEGATIVE_INFINITY,
              side,
              Affine.ONE,
              like.origin(),
              like.stage()));
    }
  }
}
