package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Rounding;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes the states of linear dynamics in terms of the leaves that drive them, in one pass through
 * the graph and in time linear in its size.
 *
 * <p>Terms that have faded, and all rounding errors, are folded into a new symbol in [-1, 1] that
 * belongs to the state. Unlike a plain remainder, which would grow with the absolute values of the
 * system's matrix, a symbol passes through later states with its signs, and fades as inputs do.
 */
public final class Expansion {
  private final Graph graph;
  private final boolean[] states;
  private final Box box;
  private final double fade;
  private final int mostTerms;
  private final int[] lastUse;
  private final @Nullable Form[] forms;
  private final double[] weightOf;
  private final int[] seenAt;
  private int[] symbols = new int[64];

  /** A node lies within the error of the form, which is over leaves only. */
  public record Expanded(Affine form, double error) {}

  /** A symbol is a leaf, or where it is a state's own node, that state's folded terms. */
  private static final class Form {
    final int[] symbols;
    final double[] weights;
    final double constant;

    Form(int[] symbols, double[] weights, double constant) {
      this.symbols = symbols;
      this.weights = weights;
      this.constant = constant;
    }
  }

  /**
   * An expansion that holds on the box.
   *
   * @param fade terms below this share of a state's range are folded
   * @param mostTerms a state keeps no more terms than this
   */
  public Expansion(Graph graph, Bases bases, Box box, double fade, int mostTerms) {
    this.graph = graph;
    states = bases.states;
    this.box = box;
    this.fade = fade;
    this.mostTerms = mostTerms;
    lastUse = new int[graph.size()];
    forms = new Form[graph.size()];
    weightOf = new double[graph.size()];
    seenAt = new int[graph.size()];
    for (int node = 0; node < graph.size(); node++) {
      for (int position = 0; isState(node) && position < graph.arity(node); position++) {
        lastUse[graph.operand(node, position)] = node;
      }
    }
  }

  /** Whether the node is expanded. The others are leaves. */
  public boolean isState(int node) {
    return states[node];
  }

  /** Expands a state and encloses it. All states must be visited, in rising order. */
  public Interval visit(int node) {
    int count = 0;
    double constant = graph.constant(node);
    double size = Math.abs(constant);
    for (int position = 0; position < graph.arity(node); position++) {
      int operand = graph.operand(node, position);
      double factor = graph.coefficient(node, position);
      Form form = forms[operand];
      if (form == null) {
        count = add(node, count, operand, factor);
        size += Math.abs(factor) * magnitude(operand);
        continue;
      }
      constant += factor * form.constant;
      size += Math.abs(factor * form.constant);
      for (int term = 0; term < form.symbols.length; term++) {
        double weight = factor * form.weights[term];
        count = add(node, count, form.symbols[term], weight);
        size += weight == 0 ? 0 : Math.abs(weight) * magnitude(form.symbols[term]);
      }
      if (lastUse[operand] == node) {
        forms[operand] = null;
      }
    }
    Form form = fold(node, count, constant, size);
    forms[node] = form;
    return range(form, size);
  }

  /** The state that was visited last. */
  public Expanded expanded(int node) {
    Form form = Objects.requireNonNull(forms[node]);
    Affine.Sum sum = new Affine.Sum().add(form.constant);
    double error = 0;
    for (int term = 0; term < form.symbols.length; term++) {
      if (isState(form.symbols[term])) {
        error = Rounding.addUp(error, Math.abs(form.weights[term]));
      } else {
        sum.addNode(form.weights[term], form.symbols[term]);
      }
    }
    return new Expanded(sum.build(), error);
  }

  /** Frees a visited state that no later one needs. */
  public void release(int node) {
    if (lastUse[node] == 0) {
      forms[node] = null;
    }
  }

  private int add(int node, int count, int symbol, double weight) {
    if (seenAt[symbol] == node + 1) {
      weightOf[symbol] += weight;
      return count;
    }
    if (count + 1 >= symbols.length) {
      symbols = Arrays.copyOf(symbols, 2 * symbols.length);
    }
    seenAt[symbol] = node + 1;
    weightOf[symbol] = weight;
    symbols[count] = symbol;
    return count + 1;
  }

  private Form fold(int node, int count, double constant, double size) {
    if (!Double.isFinite(size)) {
      return new Form(new int[] {node}, new double[] {Double.POSITIVE_INFINITY}, 0);
    }
    double[] reach = new double[count];
    double total = 0;
    for (int term = 0; term < count; term++) {
      int symbol = symbols[term];
      reach[term] = Math.abs(weightOf[symbol]) * (isState(symbol) ? 1 : box.width(symbol) / 2);
      total += reach[term];
    }
    double threshold = fade * total;
    if (count > mostTerms) {
      double[] sorted = reach.clone();
      Arrays.sort(sorted);
      threshold = Math.max(threshold, sorted[count - 1 - 3 * mostTerms / 4]);
    }
    int[] kept = new int[count + 1];
    double[] weights = new double[count + 1];
    int length = 0;
    double folded = 0;
    double centre = constant;
    for (int term = 0; term < count; term++) {
      int symbol = symbols[term];
      if (reach[term] > threshold) {
        kept[length] = symbol;
        weights[length++] = weightOf[symbol];
      } else {
        folded += reach[term];
        centre += isState(symbol) ? 0 : weightOf[symbol] * box.get(symbol).middle();
      }
    }
    kept[length] = node;
    weights[length++] = folded + (count + graph.arity(node) + 4) * Rounding.EPSILON * size;
    return new Form(Arrays.copyOf(kept, length), Arrays.copyOf(weights, length), centre);
  }

  private Interval range(Form form, double size) {
    double least = form.constant;
    double most = form.constant;
    for (int term = 0; term < form.symbols.length; term++) {
      int symbol = form.symbols[term];
      double weight = form.weights[term];
      double a = isState(symbol) ? -weight : weight * box.lower(symbol);
      double b = isState(symbol) ? weight : weight * box.upper(symbol);
      least += Math.min(a, b);
      most += Math.max(a, b);
    }
    double rounding = (form.symbols.length + 2) * Rounding.EPSILON * size;
    return new Interval(least - rounding, most + rounding);
  }

  private double magnitude(int symbol) {
    return isState(symbol) ? 1 : Math.max(-box.lower(symbol), box.upper(symbol));
  }
}
