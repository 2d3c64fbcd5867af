package dev.sched.compiler.state;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Rewriter;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.grammar.Span;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A model on a horizon that follows on a state, or that ends before the model's period does, or
 * both. It is an ordinary model, on the same names.
 */
public final class Continuation {
  private final Model base;
  private final Frame frame;
  private final @Nullable PlantState state;
  private final Inventory inventory;
  private final Influence decisions;
  private final Additions added;
  private final Estimates estimates;
  private final @Nullable Entries entries;
  private final Rewriter rewriter = new Reframer();
  private final IdentityHashMap<Term, Double> carried = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Term> lookbacks = new IdentityHashMap<>();
  private final Map<String, Term> endLevels = new HashMap<>();
  private final Model model;

  private Continuation(Model base, Frame frame, @Nullable PlantState state, boolean open) {
    this.base = base;
    this.frame = frame;
    this.state = state;
    inventory = new Inventory(base);
    decisions = Influence.ofDecisions(base);
    added = new Additions(base, frame.horizon());
    estimates = new Estimates(frame, added, open);
    entries = state == null ? null : new Entries(state);
    model = build();
  }

  /** A model from its own start to its own end: nothing changes, but its state can be taken. */
  public static Continuation fresh(Model model) {
    return new Continuation(model, new Frame(model.time(), 0, 0, 0), null, false);
  }

  /**
   * A model that starts at a state's time, from that state. The totals over the horizon go on from
   * the state's if the horizon ends by the time that they run to; otherwise they begin anew.
   */
  public static Continuation from(Model model, PlantState state) {
    Horizon given = model.time();
    Horizon horizon =
        new Horizon(
            given.start(),
            given.seconds(),
            given.stepSeconds(),
            given.collocation(),
            given.span(),
            state.elapsed());
    long counted = given.seconds() <= state.remaining() ? state.counted() : 0;
    return new Continuation(model, new Frame(horizon, state.elapsed(), counted, 0), state, false);
  }

  /**
   * A window of a period. The model's series must hold the window's values.
   *
   * @param state null for the first window
   * @param open whether the totals of the period may depart from the window's pace
   */
  public static Continuation window(
      Model model, Frame frame, @Nullable PlantState state, boolean open) {
    return new Continuation(model, frame, state, open);
  }

  public Model model() {
    return model;
  }

  /** The variables of an open window, each 0 where the pace is kept. */
  public List<Definition.Variable> leeway() {
    return estimates.leeway();
  }

  /** The totals that the state had under way, and that begin anew. */
  public List<String> restarted() {
    if (state == null || state.remaining() == 0 || frame.counted() > 0) {
      return List.of();
    }
    return inventory.items().stream()
        .filter(item -> item.term() instanceof Term.Aggregate total && total.window() == null)
        .map(Inventory.Item::key)
        .toList();
  }

  /** The block, if any, that is within a sample at a moment, so that no state can be taken. */
  public static Optional<String> busyAt(Model model, long seconds) {
    return model.definitions().values().stream()
        .filter(
            x ->
                x instanceof Definition.Dynamics block
                    && model.time().underWay(block.cadence(), seconds) > 0)
        .map(Inventory::key)
        .findFirst();
  }

  /** The state at the end of one of the steps, under a schedule of {@link #model}. */
  public PlantState stateAt(Evaluation values, long seconds) {
    return stateAt(values, new Rewriter(), seconds);
  }

  /** The same, in one future of a model with scenarios, to which a rewriter takes its terms. */
  public PlantState stateAt(Evaluation values, Rewriter future, long seconds) {
    return new Snapshot(this, values, future, seconds).take();
  }

  Model base() {
    return base;
  }

  Frame frame() {
    return frame;
  }

  Inventory inventory() {
    return inventory;
  }

  /** The state's entry under a key, if there is one. */
  PlantState.@Nullable Entry entry(String key) {
    return state == null ? null : state.entries().get(key);
  }

  /** A term of the base model, as it reads here. */
  Term reframed(Term term) {
    return rewriter.of(term);
  }

  /** The operand of a {@code prev} or {@code rate} of the base model, with its saved past. */
  Term lookedBackAt(Term term) {
    reframed(term);
    return Objects.requireNonNull(lookbacks.get(term));
  }

  /** What the state had toward an aggregate of the base model; NaN if nothing. */
  double carried(Term term) {
    return carried.getOrDefault(term, Double.NaN);
  }

  /** The level at which a cyclic store must end the period; null if it is still cyclic. */
  @Nullable Term endLevel(String store) {
    return endLevels.get(store);
  }

  private Model build() {
    Model x = rewriter.of(base);
    Map<String, Definition> definitions = new LinkedHashMap<>(x.definitions());
    if (entries != null) {
      Starts starts = new Starts(base, inventory, frame, entries, added);
      definitions.replaceAll((name, definition) -> starts.of(definition));
      inventory.items().forEach(item -> entries.allow(item.key()));
    }
    for (Definition definition : base.definitions().values()) {
      if (definition instanceof Definition.Storage store
          && store.initial() == null
          && (state != null || frame.beyond() > 0)) {
        definitions.put(
            store.name(),
            unrolled((Definition.Storage) Objects.requireNonNull(definitions.get(store.name()))));
      }
    }
    Model.Objective goal = base.objective();
    if (goal != null) {
      goal =
          Rewriter.valued(
              goal, new Summands(base, inventory.shapes(), this::summand).of(goal.value()));
    }
    if (entries != null) {
      entries.verify(frame.horizon().span());
    }
    return added.to(
        new Model(
            x.horizon(),
            definitions,
            x.requirements(),
            goal,
            x.baseline(),
            x.wavelets(),
            x.scenarios()));
  }

  /** A cyclic store as one with a first level, to which it must come back at the period's end. */
  private Definition unrolled(Definition.Storage store) {
    Definition.Head head = store.head();
    Span span = head.span();
    Term start = store.initial();
    if (start == null) {
      Definition.Head own =
          new Definition.Head(Definition.INTERNAL + head.name(), head.unit(), span);
      start =
          added.define(
              new Definition.Variable(
                  own, Cadence.Plain.ONCE, store.lower(), store.upper(), false, null, false));
    }
    Term end = start;
    if (entries != null) {
      String key = Inventory.endKey(store);
      entries.allow(key);
      if (frame.counted() > 0) {
        end =
            new Term.Constant(
                entries.quantity(key, PlantState.Kind.STORAGE, head.unit(), span), span);
      }
    }
    endLevels.put(head.name(), end);
    Term.Aggregate last =
        new Term.Aggregate(Term.Aggregate.Kind.LAST, Formulas.ref(store), null, span);
    added.require(
        new Requirement(
            head.name() + " (cyclic)",
            null,
            end,
            estimates.loosened(last, last, Set.of(), false),
            end,
            head.unit(),
            span));
    return store.startingAt(start);
  }

  /**
   * What accrues counts for the horizon alone, and so does the worth of what is left at its end.
   * All else is paid once for the period, and counts with the horizon's share of the time left.
   */
  private Term summand(Term term) {
    Shapes shapes = inventory.shapes();
    if (Summands.accrues(term, shapes)) {
      return Terms.map(term, rewriter::of);
    }
    List<Term.Aggregate> totals = shapes.outermost(term);
    boolean atEnd =
        !totals.isEmpty() && totals.stream().allMatch(total -> endsWithLast(total, shapes));
    return Formulas.times(atEnd ? 1 : frame.share(), rewriter.of(term));
  }

  private static boolean endsWithLast(Term.Aggregate total, Shapes shapes) {
    if (!shapes.isSingle(total.operand())) {
      return total.kind() == Term.Aggregate.Kind.LAST;
    }
    List<Term.Aggregate> inner = shapes.outermost(total.operand());
    return total.kind() != Term.Aggregate.Kind.INTEGRAL
        && !inner.isEmpty()
        && inner.stream().allMatch(each -> endsWithLast(each, shapes));
  }

  private final class Reframer extends Rewriter {
    @Override
    protected Term change(Term term) {
      Term operand = Inventory.lookedBackAt(term);
      if (operand != null) {
        return lookback(term, operand);
      } else if (term instanceof Term.Aggregate total && inventory.isRelevant(total)) {
        return aggregate(total, (Term.Aggregate) super.change(term));
      }
      return term instanceof Term.InMode test && test.entering()
          ? entering(test)
          : super.change(term);
    }

    private Term aggregate(Term.Aggregate original, Term.Aggregate total) {
      Inventory.Item item = inventory.item(original);
      Shapes shapes = inventory.shapes();
      if (item == null && shapes.isSingle(original.operand())) {
        double seconds = (double) frame.horizon().seconds();
        return total.kind() == Term.Aggregate.Kind.INTEGRAL
            ? Formulas.times((frame.counted() + seconds + frame.beyond()) / seconds, total)
            : total;
      }
      double done = Double.NaN;
      if (item != null && entries != null && frame.before(Shapes.cadence(total)) > 0) {
        done =
            entries.quantity(
                item.key(),
                PlantState.Kind.valueOf(total.kind().name()),
                item.unit(),
                total.span());
        carried.put(original, done);
      }
      Set<Cadence> grids = shapes.cadences(original.operand());
      Term estimate = estimates.of(total, grids, done);
      return decisions.reaches(original)
          ? estimates.loosened(estimate, total, grids, shapes.isNonNegative(original.operand()))
          : estimate;
    }

    private Term lookback(Term term, Term operand) {
      Span span = term.span();
      Inventory.Item item = inventory.item(term);
      Term seen = of(operand);
      if (item != null && entries != null && inventory.needsPast(operand, frame.horizon(), 0)) {
        double before = entries.quantity(item.key(), PlantState.Kind.PREVIOUS, item.unit(), span);
        if (!Double.isNaN(before)) {
          seen =
              added.define(
                  new Definition.Let(
                      added.head(span),
                      seen,
                      Definition.Let.Role.HIDDEN,
                      new Term.Constant(before, span)));
        }
      }
      lookbacks.put(term, seen);
      return term instanceof Term.Previous
          ? new Term.Previous(seen, span)
          : overWholeIntervals(new Term.Rate(seen, span), operand);
    }

    /** A rate is taken over an interval's full length, also where the horizon cuts it. */
    private Term overWholeIntervals(Term rate, Term operand) {
      Set<Cadence> cadences = inventory.shapes().cadences(operand);
      if (cadences.size() != 1 || !(cadences.iterator().next() instanceof Cadence.Every cadence)) {
        return rate;
      }
      long[] ends = frame.horizon().boundaries(cadence);
      long before = frame.before(cadence);
      long after = frame.after(cadence);
      if (before + after == 0) {
        return rate;
      }
      Term share =
          added.data(
              cadence,
              rate.span(),
              index -> {
                double inside = (double) ends[index + 1] - ends[index];
                return inside
                    / (inside + (index == 0 ? before : 0) + (index == ends.length - 2 ? after : 0));
              });
      return Formulas.apply(Operator.MULTIPLY, share, rate);
    }

    /** A mode counts as entered throughout the interval in which its visit began. */
    private Term entering(Term.InMode test) {
      Definition.Modes block = (Definition.Modes) base.definition(test.modes());
      boolean justEntered =
          frame.before(block.cadence()) > 0
              && entry(block.name()) instanceof PlantState.Visit visit
              && visit.mode().equals(block.modes().get(test.mode()).name())
              && visit.seconds() <= frame.horizon().underWay(block.cadence(), 0);
      return justEntered
          ? Formulas.apply(Operator.OR, test, added.during(block.cadence(), 0, test.span()))
          : test;
    }
  }
}
