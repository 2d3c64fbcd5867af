package dev.sched.runtime.recursion;

import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The states that the discrete columns can reach in each period, and the moves between them. */
final class Automaton {
  private static final int MOST_STATES = 2000;
  private static final int MOST_MOVES = 8000;

  /** The work that listing moves may take in all, and more for each period. */
  private static final long TRIALS = 3_000_000;

  private static final long TRIALS_PER_PERIOD = 20_000;

  /**
   * The moves of one period. Those of state s are numbered from {@code starts[s]} up to {@code
   * starts[s + 1]}, and each has an action of the rules and a target among the next states.
   */
  record Layer(Rules rules, int[] starts, int[] actions, int[] targets, List<Tuple> next) {
    int states() {
      return starts.length - 1;
    }
  }

  private final RuleReader reader;
  private final List<Layer> layers = new ArrayList<>();

  private Automaton(Periods periods) {
    reader = new RuleReader(periods);
  }

  /** The automaton, whose first period has one state; null if it is too large or time runs out. */
  static @Nullable Automaton of(Periods periods, Control control) {
    Automaton automaton = new Automaton(periods);
    List<Tuple> states = List.of(new Tuple(new double[0]));
    Layer last = null;
    boolean steady = false;
    long trials = 0;
    for (int period = 0; period < periods.count(); period++) {
      Rules rules = automaton.reader.read(period);
      if (last == null || !steady || !last.rules().equals(rules)) {
        trials -= rules.trials();
        last = layer(rules, states);
        trials += rules.trials();
        if (last == null || trials > TRIALS + TRIALS_PER_PERIOD * period || control.shouldStop()) {
          return null;
        }
        steady = last.next().equals(states);
        states = last.next();
      }
      automaton.layers.add(last);
    }
    return automaton;
  }

  Layer layer(int period) {
    return layers.get(period);
  }

  /** The discrete columns of a period, in the order of an action's values. */
  int[] columns(int period) {
    return reader.columns(period);
  }

  private static @Nullable Layer layer(Rules rules, List<Tuple> states) {
    List<Rules.Move> moves = new ArrayList<>();
    int[] starts = new int[states.size() + 1];
    Set<Tuple> reached = new LinkedHashSet<>();
    for (int state = 0; state < states.size(); state++) {
      List<Rules.Move> own = rules.moves(states.get(state));
      if (own == null || moves.size() + own.size() > MOST_MOVES || reached.size() > MOST_STATES) {
        return null;
      }
      for (Rules.Move move : own) {
        moves.add(move);
        reached.add(move.next());
      }
      starts[state + 1] = moves.size();
    }
    // The same states keep their order, so that the layer can serve again.
    boolean same = reached.size() == states.size() && reached.containsAll(states);
    List<Tuple> next = same ? states : new ArrayList<>(reached);
    Map<Tuple, Integer> numbers = new HashMap<>();
    for (Tuple state : next) {
      numbers.put(state, numbers.size());
    }
    int[] actions = new int[moves.size()];
    int[] targets = new int[moves.size()];
    for (int move = 0; move < actions.length; move++) {
      actions[move] = moves.get(move).action();
      targets[move] = numbers.getOrDefault(moves.get(move).next(), -1);
    }
    return new Layer(rules, starts, actions, targets, next);
  }
}
