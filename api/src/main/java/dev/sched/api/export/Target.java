package dev.sched.api.export;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What a model can be compiled to. A new one is a constant here and a case in {@link Export}. */
public enum Target {
  MPS(".mps"),
  LP(".lp"),
  NL(".nl"),
  GRAPH(".dot"),
  JAVA(".java");

  private final String extension;

  Target(String extension) {
    this.extension = extension;
  }

  public static Optional<Target> ofFile(String name) {
    return Arrays.stream(values())
        .filter(target -> name.toLowerCase(Locale.ROOT).endsWith(target.extension))
        .findFirst();
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
