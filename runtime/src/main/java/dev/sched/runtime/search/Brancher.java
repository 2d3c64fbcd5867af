package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.search.Bounder.Bounding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a split by pseudocosts, trying out those of which too little is known (Achterberg, Koch
 * and Martin, 2005). Serves one thread.
 */
final class Brancher {
  private static final int RELIABLE = 2;
  private static final int MOST_TRIALS = 8;

  /** On a larger graph, a trial costs too much of a node. */
  private static final int LARGEST_WITH_TRIALS = 1000;

  private final Context context;
  private final Candidates candidates;
  private final Pseudocosts pseudocosts;
  private final Bounder bounder;

  /** A split, with a proven bound and an expected gain for each child. */
  record Choice(Split split, double downBound, double upBound, double downGain, double upGain) {
    double score(double shortfall) {
      double least = 1e-4 * shortfall;
      double down = Math.min(downGain, shortfall);
      double up = Math.min(upGain, shortfall);
      double weaker = Math.min(down, up) + (split.fractional() ? 0 : 0.15 * Math.max(down, up));
      return (weaker + least) * (Math.max(down, up) + least) + least * split.error();
    }
  }

  Brancher(Context context, Candidates candidates, Pseudocosts pseudocosts, Bounder bounder) {
    this.context = context;
    this.candidates = candidates;
    this.pseudocosts = pseudocosts;
    this.bounder = bounder;
  }

  /** The splits that the relaxation's point calls for. */
  List<Split> called(Box box, Bounding bounding) {
    if (!bounding.hasPoint()) {
      return List.of();
    }
    List<Split> fractional = candidates.fractional(box, bounding.values());
    return fractional.isEmpty() ? candidates.spatial(box, bounder, bounding) : fractional;
  }

  /** Null if the box cannot be split to any purpose. */
  @Nullable Choice choose(Box box, double bound, List<Split> splits, double cutoff) {
    if (splits.isEmpty() || bound == Double.NEGATIVE_INFINITY) {
      Split widest = candidates.widest(box);
      return widest == null ? null : new Choice(widest, bound, bound, 0, 0);
    }
    double shortfall = context.incumbent().shortfall(bound);
    List<Choice> choices = new ArrayList<>();
    for (Split split : splits) {
      double down = pseudocosts.gain(split, false);
      choices.add(new Choice(split, bound, bound, down, pseudocosts.gain(split, true)));
    }
    Comparator<Choice> byScore = Comparator.comparingDouble(choice -> -choice.score(shortfall));
    choices.sort(byScore);
    boolean worthTrying = choices.size() > 1 && box.size() <= LARGEST_WITH_TRIALS;
    for (int i = 0; worthTrying && i < Math.min(MOST_TRIALS, choices.size()); i++) {
      Split split = choices.get(i).split;
      if (pseudocosts.observations(split) < RELIABLE && !context.control().shouldStop()) {
        double down = Math.max(bound, trial(box, split, false, cutoff));
        double up = Math.max(bound, trial(box, split, true, cutoff));
        pseudocosts.observe(split, false, Math.min(shortfall, down - bound));
        pseudocosts.observe(split, true, Math.min(shortfall, up - bound));
        choices.set(i, new Choice(split, down, up, down - bound, up - bound));
      }
    }
    return choices.stream().min(byScore).orElseThrow();
  }

  private double trial(Box box, Split split, boolean up, double cutoff) {
    Box child = box.copy();
    split.apply(child, up);
    if (!context.propagate(child, cutoff, split.node())) {
      return Double.POSITIVE_INFINITY;
    }
    double bound = bounder.probe(child);
    context.witness().checkBound(context.witness().isIn(child, cutoff), bound, "a trial split");
    return bound;
  }
}
