package dev.sched.runtime.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The open nodes, best first, and the bound that they prove. As memory fills, new nodes lose their
 * warm starts, and then the search turns depth first, which needs next to none. Safe across
 * threads.
 */
final class Frontier {
  private final long budget;
  private final PriorityQueue<Node> queue =
      new PriorityQueue<>(
          Comparator.comparingDouble(Node::bound).thenComparingInt(node -> -node.depth()));
  private final Deque<Node> overflow = new ArrayDeque<>();

  /** The bounds of the nodes that threads have in hand. */
  private final List<Double> inHand = new ArrayList<>();

  private double floor = Double.POSITIVE_INFINITY;
  private long bytes;
  private boolean stopped;

  Frontier(long budget) {
    this.budget = budget;
  }

  synchronized void add(Node node) {
    if (bytes >= budget) {
      overflow.push(node);
    } else {
      Node kept = 2 * bytes < budget ? node : node.withoutLegacy();
      bytes += kept.bytes();
      queue.add(kept);
    }
    notifyAll();
  }

  /** Waits for a node, which stays counted until it is released; null when the search is over. */
  synchronized @Nullable Node take() {
    while (!stopped && queue.isEmpty() && overflow.isEmpty() && !inHand.isEmpty()) {
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        stop();
      }
    }
    boolean queued = overflow.isEmpty();
    Node node = stopped ? null : queued ? queue.poll() : overflow.pop();
    if (node != null) {
      bytes -= queued ? node.bytes() : 0;
      inHand.add(node.bound());
    }
    return node;
  }

  /** Counts a thread's node at a new bound, as when it goes on to a child. */
  synchronized void exchange(double before, double after) {
    inHand.set(inHand.indexOf(before), after);
  }

  synchronized void release(double bound) {
    inHand.remove(Double.valueOf(bound));
    notifyAll();
  }

  /** Records that some points, none of them below the bound, will not be looked at again. */
  synchronized void discard(double bound) {
    floor = Math.min(floor, bound);
  }

  synchronized void stop() {
    stopped = true;
    notifyAll();
  }

  /** No feasible point lies below this. */
  synchronized double bound() {
    Node best = queue.peek();
    double least = best == null ? floor : Math.min(floor, best.bound());
    for (Node node : overflow) {
      least = Math.min(least, node.bound());
    }
    for (double bound : inHand) {
      least = Math.min(least, bound);
    }
    return least;
  }

  synchronized int size() {
    return queue.size() + overflow.size();
  }
}
