package dev.sched.compiler.check.message;

import java.util.List;
import java.util.Optional;

/** What the code of each message means. Each code has a resource of its name. */
public final class Explanations {
  private static final String FOLDER = "dev/sched/compiler/explain/";
  private static final String ENDING = ".txt";

  private Explanations() {}

  public static List<String> codes() {
    return Resources.names(FOLDER, ENDING);
  }

  /** The whole explanation; its first line is a summary. */
  public static Optional<String> text(String code) {
    return code.matches("[a-z-]+") ? Resources.text(FOLDER + code + ENDING) : Optional.empty();
  }

  public static Optional<String> summary(String code) {
    return text(code).flatMap(text -> text.lines().findFirst());
  }
}
