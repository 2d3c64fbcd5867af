package dev.sched.data.table;

import dev.sched.data.cell.Names;
import java.util.List;
import java.util.function.Predicate;

/** The ways in which what a user asks for can fit a name, the closest first. */
public enum Match {
  EXACT,
  /** But for the unit. */
  BASE,
  /** But for case, accents, punctuation and the unit. */
  LOOSE,
  /** As whole words of it. */
  WORDS,
  PART;

  public boolean test(String name, String wanted) {
    if (this == EXACT || this == BASE) {
      return wanted.equals(this == EXACT ? name : Names.base(name));
    }
    String squeezed = Names.squeezed(wanted);
    if (squeezed.isEmpty()) {
      return this == PART && name.contains(wanted);
    }
    if (this == LOOSE) {
      return squeezed.equals(Names.squeezed(name))
          || squeezed.equals(Names.squeezed(Names.base(name)));
    }
    return this == WORDS
        ? (" " + Names.words(name) + " ").contains(" " + Names.words(wanted) + " ")
        : Names.squeezed(name).contains(squeezed);
  }

  /** Those that pass the test, or all if none does. */
  public static <T> List<T> narrowed(List<T> all, Predicate<T> test) {
    List<T> passing = all.size() < 2 ? all : all.stream().filter(test).toList();
    return passing.isEmpty() ? all : passing;
  }
}
