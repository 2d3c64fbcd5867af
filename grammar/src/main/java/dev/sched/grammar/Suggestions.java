package dev.sched.grammar;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Finds what a misspelt word was meant to be. */
public final class Suggestions {
  private static final int LONGEST_WORD = 64;

  private Suggestions() {}

  /** The nearest other word, if it is near enough to be a slip; ties go to the first by name. */
  public static Optional<String> closest(String word, Collection<String> candidates) {
    if (word.length() > LONGEST_WORD) {
      return Optional.empty();
    }
    String typed = word.toLowerCase(Locale.ROOT);
    int least = Math.min(3, (word.length() + 1) / 3);
    String best = null;
    for (String candidate : candidates) {
      if (Math.abs(candidate.length() - word.length()) > least || candidate.equals(word)) {
        continue;
      }
      int distance = distance(typed, candidate.toLowerCase(Locale.ROOT));
      if (distance < least
          || (distance == least && (best == null || candidate.compareTo(best) < 0))) {
        least = distance;
        best = candidate;
      }
    }
    return Optional.ofNullable(best);
  }

  /** The end of a sentence on an unknown word: the word that was meant, or else those there are. */
  public static String hint(String word, Collection<String> candidates) {
    return closest(word, candidates)
        .map(meant -> "; did you mean `" + meant + "`?")
        .orElseGet(() -> candidates.isEmpty() ? "" : "; it has " + String.join(", ", candidates));
  }

  /** Adds "did you mean" and its replacement to a message whose span is the misspelt word. */
  public static Diagnostic suggest(Diagnostic diagnostic, Collection<String> candidates) {
    return closest(diagnostic.span().text(), candidates)
        .map(word -> diagnostic.withHelp("did you mean `" + word + "`?").withReplacement(word))
        .orElse(diagnostic);
  }

  /** The fewest insertions, deletions, changes and swaps of neighbours. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
