package dev.sched.runtime.chain;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.chain.DualAscent.Result;
import dev.sched.runtime.chain.Master.Mix;
import dev.sched.runtime.chain.Pricer.Priced;
import dev.sched.runtime.lattice.NoChain;
import dev.sched.runtime.local.LocalOptimum;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Closes the gap by ever dearer means: the bound at a local optimum's multipliers, then column
 * generation on longer blocks and finer meshes, then branching on the sites' variables.
 */
final class ChainSearch implements AutoCloseable {
  /** Up to this many sites, a branch and bound's cheaper nodes may beat these stronger ones. */
  static final int SHORT_HORIZON = 12;

  private static final int BLOCK_LENGTH = 16;
  private static final double BLOCK_POINTS = 1e6;
  private static final double MOST_BLOCK_POINTS = 2e7;
  private static final double SWEEP_POINTS = 2e8;
  private static final double TABLE_ENTRIES = 8e6;
  private static final double OPEN_NUMBERS = 2e7;
  private static final int LEVELS = 16;
  private static final int JOININGS = 6;
  private static final int DIVE_ROUNDS = 12;
  private static final double FIRST_RADIUS = 1e-2;
  private static final double LATER_RADIUS = 2e-3;
  private static final double[] NO_COLUMNS = {};

  /** From this many points a site on, the sweeps cost more than a short branch and bound. */
  private static final double DEAR_POINTS = 1e4;

  private final Decomposition parts;
  private final Incumbent incumbent;
  private final Settings settings;
  private final Control control;
  private final PriorityQueue<Node> open =
      new PriorityQueue<>(Comparator.comparingDouble(Node::bound));
  private Ranges whole;
  private Mesh mesh;
  private @Nullable DualAscent ascent;

  /** Bounds on the part that is being worked on, on those put aside, and outside {@link #whole}. */
  private double working = Double.NEGATIVE_INFINITY;

  private double putAside = Double.POSITIVE_INFINITY;
  private double outside = Double.POSITIVE_INFINITY;

  /** A short search by other means, until it has been made, and the bound that it gave. */
  private @Nullable Supplier<Outcome> secondOpinion;

  private double provenOtherwise = Double.NEGATIVE_INFINITY;

  private long nodes = 1;
  private @Nullable LpBackend backend;

  @SuppressWarnings("ArrayRecordComponent")
  private record Node(Ranges ranges, double[] duals, double bound) {}

  ChainSearch(Decomposition parts, Incumbent incumbent, Settings settings, Control control) {
    this.parts = parts;
    this.incumbent = incumbent;
    this.settings = settings;
    this.control = control;
    whole = Ranges.of(parts);
    mesh = new Mesh(parts, 0, settings.gap(), control);
  }

  double bound() {
    double least = open.isEmpty() ? putAside : Math.min(putAside, open.element().bound());
    double own = Math.min(outside, Math.min(least, working));
    return Math.min(incumbent.objective(), Math.max(provenOtherwise, own));
  }

  /** Has the whole problem searched once by other means, before the work here gets dear. */
  void consultFirst(Supplier<Outcome> search) {
    secondOpinion = search;
  }

  /** The back end that solved the masters; null if none was needed, and so none was loaded. */
  @Nullable LpBackend backend() {
    return backend;
  }

  long nodes() {
    return nodes;
  }

  /** Ranges outside of which no schedule costs less than {@link #boundOutside}. */
  Ranges ranges() {
    return whole;
  }

  double boundOutside() {
    return outside;
  }

  /**
   * Searches until the gap is closed, time is up, or no means are left.
   *
   * @param mostNodes with 0, only the local optimum's multipliers are tried
   */
  void run(Optional<LocalOptimum> first, long mostNodes) {
    try {
      if (isAffordable(mesh)) {
        search(first, mostNodes);
      }
    } catch (NoChain early) {
      // The bound holds at every moment.
    }
  }

  private void search(Optional<LocalOptimum> first, long mostNodes) {
    double[] duals =
        first.map(this::followMultipliers).orElseGet(() -> new double[parts.program.rows()]);
    if (mostNodes > 0) {
      solveRoot(duals);
    }
    int mostOpen = (int) (OPEN_NUMBERS / (2 * parts.items.size() + duals.length));
    while (ascent != null
        && !open.isEmpty()
        && !isOver()
        && nodes < mostNodes
        && open.size() < mostOpen
        && putAside >= incumbent.cutoff()) {
      if (secondOpinion == null) {
        solve(open.remove(), ascent);
      } else {
        consult();
      }
    }
  }

  @Override
  public void close() {
    if (ascent != null) {
      ascent.close();
    }
  }

  /** Alternates between the bound at a local optimum and a local search from the bound's path. */
  private double[] followMultipliers(LocalOptimum first) {
    double[] duals = parts.duals(first);
    double[] best = duals;
    for (int round = 0; round < 2; round++) {
      double before = working;
      Priced priced = priceChains(duals);
      best = priced.bound() > before ? duals : best;
      while (!isOver() && priced.bound() + 0.9 * priced.understated() > incumbent.cutoff()) {
        narrowWhole(chainPricer(duals), priced);
        if (!refine()) {
          break;
        }
        priced = priceChains(duals);
      }
      if (isOver() || round > 0 || incumbent.objective() - working > 3 * incumbent.tolerance()) {
        break;
      }
      Optional<LocalOptimum> found =
          incumbent.search(parts.point(incumbent.point(), priced.values(), NO_COLUMNS));
      if (found.isEmpty() || isOver()) {
        break;
      }
      duals = parts.duals(found.get());
    }
    return best;
  }

  /** Sweeps each chain in as few blocks as memory allows. */
  private Priced priceChains(double[] duals) {
    consultIfDear();
    Priced priced = chainPricer(duals).price(duals, whole);
    raise(priced.bound());
    return priced;
  }

  private Pricer chainPricer(double[] duals) {
    return new Pricer(
        parts,
        mesh,
        Block.cut(parts, mesh, whole, duals, Integer.MAX_VALUE, BLOCK_POINTS),
        control);
  }

  private void solveRoot(double[] firstDuals) {
    double[] duals = firstDuals;
    List<Block> blocks = Block.cut(parts, mesh, whole, duals, BLOCK_LENGTH, BLOCK_POINTS);
    int joinings = 0;
    for (double radius = FIRST_RADIUS; !isOver(); radius = LATER_RADIUS) {
      consultIfDear();
      DualAscent climber = restart(blocks);
      Result result = climb(climber, whole, duals, radius);
      Mix mix = result.mix();
      if (mix == null || isOver() || working == Double.NEGATIVE_INFINITY) {
        return;
      }
      Priced best = result.best();
      duals = best.duals();
      Mixes mixes = new Mixes(parts, climber.pricer, mix);
      incumbent.polish(point(mix));
      if (!isOver()) {
        priceChains(duals);
      }
      if (!isOver() && (!isTooCoarse(best) || !incumbent.exists())) {
        dive(climber, whole, best, mixes);
      }
      if (isOver() || !incumbent.exists()) {
        return;
      }
      narrowWhole(climber.pricer, best);
      List<Block> joined = joinings < JOININGS ? mixes.joinedBlocks(whole, BLOCK_POINTS) : blocks;
      boolean refined = (isTooCoarse(best) || mixes.split(best.prices()) == null) && refine();
      if (!refined && joined.size() == blocks.size()) {
        branch(whole, best, mixes);
        return;
      }
      joinings += joined.size() < blocks.size() ? 1 : 0;
      blocks = joined;
    }
  }

  /** Looks for a schedule by committing to the heaviest paths, a few sites at a time. */
  private void dive(DualAscent climber, Ranges from, Priced first, Mixes firstMixes) {
    Ranges ranges = from.copy();
    Priced priced = first;
    Mixes mixes = firstMixes;
    for (int round = 0; round < DIVE_ROUNDS && !isOver(); round++) {
      if (mixes.loss(priced.prices()) < priced.understated() + 0.1 * incumbent.tolerance()
          || !mixes.commit(priced.prices(), ranges)) {
        break;
      }
      Result result =
          climber.climb(
              ranges,
              priced.duals(),
              LATER_RADIUS,
              incumbent.objective(),
              0.02 * incumbent.tolerance());
      Mix mix = result.mix();
      if (mix == null || mix.boxed()) {
        break;
      }
      priced = result.best();
      mixes = new Mixes(parts, climber.pricer, mix);
      incumbent.offer(point(mix));
    }
    if (!mixes.equals(firstMixes) && !isOver()) {
      incumbent.polish(point(mixes.mix()));
    }
  }

  private void solve(Node node, DualAscent climber) {
    working = node.bound();
    nodes++;
    Result result = climb(climber, node.ranges(), node.duals(), LATER_RADIUS);
    Mix mix = result.mix();
    if (mix != null && working < incumbent.cutoff()) {
      incumbent.offer(point(mix));
      if (nodes < 10 || nodes % 8 == 0) {
        incumbent.polish(point(mix));
      }
    }
    if (mix == null || working >= incumbent.cutoff()) {
      putAside();
      return;
    }
    Priced best = result.best();
    putAside = Math.min(putAside, incumbent.cutoff());
    climber.pricer.narrow(best, incumbent.cutoff(), node.ranges());
    Mixes mixes = new Mixes(parts, climber.pricer, mix);
    if (nodes % 32 == 0) {
      dive(climber, node.ranges(), best, mixes);
    }
    if ((isTooCoarse(best) || mixes.split(best.prices()) == null) && refine()) {
      restart(climber.pricer.blocks);
      open.add(new Node(node.ranges(), best.duals(), working));
      working = Double.POSITIVE_INFINITY;
    } else {
      branch(node.ranges(), best, mixes);
    }
  }

  private Result climb(DualAscent climber, Ranges ranges, double[] duals, double radius) {
    Result result =
        climber.climb(ranges, duals, radius, incumbent.cutoff(), 0.02 * incumbent.tolerance());
    raise(result.best().bound());
    return result;
  }

  private void branch(Ranges ranges, Priced best, Mixes mixes) {
    Mixes.Split split = mixes.split(best.prices());
    if (split == null || (best.understated() > incumbent.tolerance() && finerMesh() == null)) {
      putAside();
      return;
    }
    for (boolean below : new boolean[] {true, false}) {
      Ranges half = ranges.copy();
      if (half.cut(split.item(), split.at(), below)) {
        open.add(new Node(half, best.duals(), working));
      }
    }
    working = Double.POSITIVE_INFINITY;
  }

  /** Narrowing caps the final bound at the cutoff, so it is kept only where it saves work. */
  private void narrowWhole(Pricer pricer, Priced priced) {
    Ranges narrow = whole.copy();
    pricer.narrow(priced, incumbent.cutoff(), narrow);
    if (mesh.points(parts.sites, narrow) < 0.8 * mesh.points(parts.sites, whole)) {
      whole = narrow;
      outside = Math.min(outside, incumbent.cutoff());
    }
  }

  private void consultIfDear() {
    if (secondOpinion != null
        && mesh.points(parts.sites, whole) > DEAR_POINTS * parts.sites.size()) {
      consult();
    }
  }

  private void consult() {
    Outcome other = Objects.requireNonNull(secondOpinion).get();
    secondOpinion = null;
    boolean stronger = other.bound() > bound() && parts.sites.size() <= SHORT_HORIZON;
    double[] point = other.point();
    if (point != null) {
      incumbent.offer(point);
      provenOtherwise = other.bound();
    }
    if (isOver() || stronger) {
      throw new NoChain("the other search has closed the gap, or will be the quicker to do so");
    }
  }

  private void putAside() {
    putAside = Math.min(putAside, working);
    working = Double.POSITIVE_INFINITY;
  }

  private boolean isTooCoarse(Priced priced) {
    return priced.understated() > 0.33 * (incumbent.objective() - priced.bound());
  }

  private boolean refine() {
    Mesh finer = finerMesh();
    mesh = finer == null ? mesh : finer;
    return finer != null;
  }

  private @Nullable Mesh finerMesh() {
    Mesh finer = new Mesh(parts, mesh.level + 1, settings.gap(), control);
    return finer.level < LEVELS && isAffordable(finer) ? finer : null;
  }

  private boolean isAffordable(Mesh candidate) {
    for (Block block : ascent == null ? List.<Block>of() : ascent.pricer.blocks) {
      if (candidate.points(parts.sites.subList(block.from(), block.to()), whole)
          > MOST_BLOCK_POINTS) {
        return false;
      }
    }
    return candidate.points(parts.sites, whole) <= (parts.hasMemory() ? 2e7 : SWEEP_POINTS)
        && candidate.tableEntries() <= TABLE_ENTRIES;
  }

  private DualAscent restart(List<Block> blocks) {
    close();
    backend = Backends.of(settings.backend());
    ascent = new DualAscent(parts, new Pricer(parts, mesh, blocks, control), backend, control);
    return ascent;
  }

  private double[] point(Mix mix) {
    return parts.point(incumbent.point(), mix.values(), mix.columns());
  }

  private void raise(double bound) {
    working = bound > working ? bound : working;
    control.report(new Control.Progress(incumbent.objective(), bound(), nodes));
  }

  private boolean isOver() {
    return settings.closes(incumbent.objective(), bound()) || control.shouldStop();
  }
}
