package dev.sched.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.api.expect.Finding;
import dev.sched.api.expect.Suite;
import dev.sched.api.solve.Task;
import dev.sched.compiler.check.Checker;
import dev.sched.compiler.check.Overrides;
import dev.sched.runtime.solve.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every example and every test model of the standard library is clean, and passes its tests. */
class ModelsTest {
  static List<Path> models() throws IOException {
    List<Path> found = new ArrayList<>();
    for (Path root : List.of(Path.of("."), Path.of("../stdlib"))) {
      try (Stream<Path> files = Files.walk(root, 2)) {
        files.filter(file -> file.toString().endsWith(".sched")).sorted().forEach(found::add);
      }
    }
    return found;
  }

  @ParameterizedTest
  @MethodSource("models")
  void hasNoWarningAndPassesItsTests(Path model) throws IOException {
    assertThat(Checker.check(model, Overrides.NONE).diagnostics()).isEmpty();
    List<Finding> findings = new ArrayList<>();
    new Suite(Task.of(Settings.ofGap(1e-4), Double.POSITIVE_INFINITY), name -> true)
        .run(model, findings::add);
    assertThat(findings).filteredOn(each -> each.result() != Finding.Result.PASSED).isEmpty();
  }
}
