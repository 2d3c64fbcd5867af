package dev.sched.compiler.check;

import dev.sched.compiler.check.scope.DeepStack;
import dev.sched.grammar.Source;
import java.io.IOException;
import java.nio.file.Path;

/** Checks names, units and time, and flattens a model. It reads no data file. */
public final class Checker {
  private Checker() {}

  /** Checks a file, which messages call by the path as given. */
  public static Checked check(Path file, Overrides overrides) throws IOException {
    return check(SourceLoader.FILES.load(file, file.toString()), overrides, SourceLoader.FILES);
  }

  public static Checked check(Source source, Overrides overrides, SourceLoader loader) {
    return DeepStack.run(() -> new ModelChecker(source, loader).check(overrides));
  }

  /** Checks the model under one of its tests, by its position in {@link Checked#tests}. */
  public static CheckedTest checkTest(Source source, int test, SourceLoader loader) {
    return DeepStack.run(() -> new ModelChecker(source, loader).checkTest(test));
  }
}
