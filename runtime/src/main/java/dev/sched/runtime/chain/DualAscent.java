package dev.sched.runtime.chain;

import dev.sched.runtime.chain.Master.Mix;
import dev.sched.runtime.chain.Pricer.Priced;
import dev.sched.runtime.lattice.Table;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Raises the Lagrangian bound by column generation, on one mesh and one set of blocks. */
final class DualAscent implements AutoCloseable {
  private static final int ROUNDS = 400;
  private static final double WIDEST_RADIUS = 1e7;
  private static final int PATHS_PER_BLOCK = 60;

  final Pricer pricer;
  private final Decomposition parts;
  private final LpBackend backend;
  private final Control control;
  private @Nullable Master master;

  /** The best bound found, and the last mix; none if the bound came first or the LP failed. */
  record Result(Priced best, @Nullable Mix mix) {}

  DualAscent(Decomposition parts, Pricer pricer, LpBackend backend, Control control) {
    this.parts = parts;
    this.pricer = pricer;
    this.backend = backend;
    this.control = control;
  }

  /**
   * Climbs from the duals until the bound passes the cutoff, or is plainly near its top.
   *
   * @param firstRadius the box on the duals, as a share of the sites' costs
   * @param precision a shortfall from the top that does not matter
   */
  Result climb(Ranges ranges, double[] duals, double firstRadius, double cutoff, double precision) {
    Priced best = pricer.price(duals, ranges);
    if (best.bound() >= cutoff || control.shouldStop()) {
      return new Result(best, null);
    }
    if (master == null) {
      master = new Master(parts, pricer, best.values(), dualScales(best), backend);
    }
    master.restrict(ranges, pricer.mesh);
    master.offer(best, true, 0);
    double radius = firstRadius;
    Mix mix = null;
    for (int round = 0; round < ROUNDS && best.bound() < cutoff; round++) {
      mix = master.solve(best.duals(), radius, control);
      if (mix == null) {
        break;
      }
      if (master.size() > PATHS_PER_BLOCK * pricer.blocks.size() + 500) {
        master.forget(mix);
      }
      Priced priced = pricer.price(mix.duals(), ranges);
      if (control.shouldStop()) {
        break;
      }
      double promised = mix.objective() - best.bound();
      double gained = priced.bound() - best.bound();
      best = gained > 0 ? priced : best;
      int added = master.offer(priced, false, 1e-2 * precision / pricer.blocks.size());
      double size =
          Double.isFinite(cutoff) ? cutoff - mix.objective() : 1e-3 * Math.abs(mix.objective());
      double enough = Math.max(precision, 0.05 * Math.max(size, priced.understated()));
      boolean settled = added == 0 || mix.objective() - best.bound() <= enough;
      if (settled && !mix.boxed()) {
        break;
      }
      radius *= settled ? 3 : mix.boxed() && gained > 0.5 * promised ? 2 : 1;
      if (radius > WIDEST_RADIUS) {
        return new Result(best, null);
      }
    }
    return new Result(best, mix);
  }

  @Override
  public void close() {
    if (master != null) {
      master.close();
    }
  }

  /** For each row with items, the dual at which its widest item weighs as much as a site costs. */
  private double[] dualScales(Priced priced) {
    double[] spans = new double[parts.items.size()];
    double cost = 0;
    for (Site site : parts.sites) {
      for (int at = 0; at < site.items.size(); at++) {
        Item item = site.items.get(at);
        boolean surface = at >= site.dimensions() && site.first + at < site.firstState();
        spans[site.first + at] =
            surface ? span(site, at - site.dimensions()) : item.upper - item.lower;
        cost +=
            (Math.abs(item.cost) + Math.abs(priced.prices()[site.first + at]))
                * spans[site.first + at];
      }
    }
    double siteCost = Math.max(1e-9, cost / parts.sites.size());
    double[] scales = new double[parts.program.rows()];
    for (int at = 0; at < spans.length; at++) {
      Item item = parts.items.get(at);
      double span = spans[at] + 1e-2 * Math.abs(priced.values()[at]) + 1e-9;
      for (int entry = 0; entry < item.rows.length; entry++) {
        scales[item.rows[entry]] =
            Math.max(scales[item.rows[entry]], Math.abs(item.coefficients[entry]) * span);
      }
    }
    return Arrays.stream(scales).map(scale -> scale == 0 ? 0 : siteCost / scale).toArray();
  }

  /** How much a surface varies over the corners and the middle of its lattice. */
  private double span(Site site, int surface) {
    Table table = pricer.mesh.table(site, surface, 1);
    int last = table.floors.length - 1;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int sample = 0; sample <= 7; sample++) {
      double value = table.value((int) ((long) last * sample / 7));
      least = Double.isFinite(value) ? Math.min(least, value) : least;
      most = Double.isFinite(value) ? Math.max(most, value) : most;
    }
    return Math.max(0, most - least);
  }
}
