package dev.sched.runtime.search;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lagrange.CoupledCurves;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One run of branch and bound: its threads, its counts and its verdict. */
final class Search {
  /** Further threads pay only once a tree has grown. */
  private static final int NODES_ALONE = 8;

  /** When a proof is out of reach, so many more nodes are spent on a better point. */
  private static final int NODES_AFTER_FAILURE = 300;

  private static final long NANOS_BETWEEN_REPORTS = 50_000_000;

  private final Context context;
  private final long mostNodes;
  private final Heuristics firstHeuristics;
  private final Frontier frontier;
  private final Candidates candidates;
  private final Pseudocosts pseudocosts = new Pseudocosts();
  private final AtomicLong nodes = new AtomicLong();
  private final Set<Integer> unboundedVariables = new ConcurrentSkipListSet<>();
  private final List<CompletableFuture<Void>> helpers = new ArrayList<>();
  private volatile long failedAt = Long.MAX_VALUE;
  private volatile double failedBound = Double.POSITIVE_INFINITY;
  private volatile boolean unbounded;
  private double rayTriedAt = Double.POSITIVE_INFINITY;
  private long lastReport = System.nanoTime();
  private int rootRounds;

  Search(Context context, long memory, long mostNodes) {
    this.mostNodes = mostNodes;
    firstHeuristics = new Heuristics(context);
    this.context = context;
    frontier = new Frontier(memory);
    candidates = new Candidates(context);
  }

  Context context() {
    return context;
  }

  Frontier frontier() {
    return frontier;
  }

  Candidates candidates() {
    return candidates;
  }

  Pseudocosts pseudocosts() {
    return pseudocosts;
  }

  void suggest(double @Nullable [] start) {
    if (start != null) {
      firstHeuristics.fromHint(start);
    }
  }

  /** Searches, given a bound that is already proven. */
  Outcome run(double bound) {
    frontier.add(Node.root(context.root(), bound));
    try {
      work(firstHeuristics);
    } finally {
      joinHelpers();
    }
    return outcome();
  }

  private void work(Heuristics heuristics) {
    CoupledCurves curves = context.formulation().curves();
    Bounder bounder = curves == null ? new LpBounder(context) : new DualBounder(context, curves);
    try (Worker worker = new Worker(this, bounder, heuristics)) {
      worker.run();
    } finally {
      frontier.stop();
    }
  }

  private void joinHelpers() {
    try {
      CompletableFuture.allOf(helpers.toArray(new CompletableFuture<?>[0])).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  void countNode() {
    if (nodes.incrementAndGet() == NODES_ALONE) {
      for (int i = 1; i < context.settings().threads(); i++) {
        String name = "sched-search-" + i;
        helpers.add(
            CompletableFuture.runAsync(
                () -> work(new Heuristics(context)), task -> new Thread(task, name).start()));
      }
    }
    report();
  }

  synchronized void report() {
    long now = System.nanoTime();
    if (now - lastReport >= NANOS_BETWEEN_REPORTS) {
      lastReport = now;
      double objective = context.incumbent().objective();
      double bound = Math.min(objective, frontier.bound());
      context.control().report(new Control.Progress(objective, bound, nodes.get()));
    }
  }

  boolean shouldStop() {
    boolean lost =
        nodes.get() - NODES_AFTER_FAILURE > failedAt
            && failedBound < context.incumbent().cutoff()
            && (failedBound == Double.NEGATIVE_INFINITY || context.incumbent().exists());
    return unbounded || lost || nodes.get() >= mostNodes || context.control().shouldStop();
  }

  /** Whether this round of cuts at the root should be followed by a search for a point. */
  boolean wantsEarlyPoint() {
    rootRounds++;
    return rootRounds == 3 || rootRounds == 9;
  }

  /** Gives up a box that can be neither closed nor split. */
  synchronized void abandon(Box box, double bound) {
    frontier.discard(bound);
    failedAt = Math.min(failedAt, nodes.get());
    failedBound = Math.min(failedBound, bound);
    if (!unbounded) {
      unboundedVariables.addAll(openEnded(box));
    }
  }

  /** The variables in nonlinear terms that lack a bound. */
  private List<Integer> openEnded(Box box) {
    List<Variable> variables = context.problem().variables();
    List<Integer> found = new ArrayList<>();
    for (int i = 0; i < variables.size(); i++) {
      if (candidates.isNonlinear(variables.get(i))
          && !box.get(variables.get(i).node()).isBounded()) {
        found.add(i);
      }
    }
    return found;
  }

  /** Looks for a ray of falling cost from the best point, once for each such point. */
  synchronized boolean provesUnbounded() {
    double[] point = context.incumbent().point();
    if (!unbounded && point != null && context.incumbent().objective() < rayTriedAt) {
      rayTriedAt = context.incumbent().objective();
      List<Integer> runaways = Ray.from(point, context);
      if (!runaways.isEmpty()) {
        unboundedVariables.clear();
        unboundedVariables.addAll(runaways);
        unbounded = true;
      }
    }
    return unbounded;
  }

  private Outcome outcome() {
    Incumbent incumbent = context.incumbent();
    double objective = incumbent.objective();
    double bound = Math.min(objective, frontier.bound());
    Status status;
    if (unbounded) {
      status = Status.UNBOUNDED;
    } else if (incumbent.exists()) {
      status = context.settings().closes(objective, bound) ? Status.OPTIMAL : Status.FEASIBLE;
    } else {
      status = bound == Double.POSITIVE_INFINITY ? Status.INFEASIBLE : Status.UNKNOWN;
    }
    if (!unbounded && bound == Double.NEGATIVE_INFINITY && nodes.get() > 1) {
      unboundedVariables.addAll(
          unboundedVariables.isEmpty() ? openEnded(context.root()) : List.of());
    }
    boolean proven = status == Status.OPTIMAL || status == Status.INFEASIBLE;
    return new Outcome(
        status,
        incumbent.point(),
        objective,
        bound,
        proven ? List.of() : List.copyOf(unboundedVariables),
        context.formulation().curves() == null
            ? Backends.of(context.settings().backend()).name()
            : context.settings().backend().name().toLowerCase(Locale.ROOT),
        nodes.get());
  }
}
