package dev.sched.compiler.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sched.grammar.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The plants of the papers, the rule cases and MINLPLib, where they are at hand. */
class SharedModelsTest {
  private static final Path SHARED = Path.of("../../shared");
  private static final Map<String, String> WRONG =
      Map.of(
          "misspelt_name.sched",
          "unknown-name",
          "stay_off_the_grid.sched",
          "off-the-grid",
          "units_differ.sched",
          "unit-mismatch");

  private static List<Path> models(String folder) throws IOException {
    assumeTrue(Files.isDirectory(SHARED.resolve(folder)), "the shared models are not here");
    try (Stream<Path> files = Files.list(SHARED.resolve(folder))) {
      List<Path> found = files.filter(file -> file.toString().endsWith(".sched")).sorted().toList();
      assertThat(found).isNotEmpty();
      return found;
    }
  }

  @Test
  void plantsGetNoMessage() throws IOException {
    for (Path file : models("cases")) {
      Checked checked = Checker.check(file, Overrides.NONE);
      assertThat(checked.diagnostics()).as(file.toString()).isEmpty();
      assertThat(checked.model()).isNotNull();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cases/rules", "minlplib"})
  void onlyWrongModelsGetErrors(String folder) throws IOException {
    for (Path file : models(folder)) {
      String expected = WRONG.get(file.getFileName().toString());
      Checked checked = Checker.check(file, Overrides.NONE);
      assertThat(checked.diagnostics().stream().filter(Diagnostic::isError).map(Diagnostic::code))
          .as(file + ": " + checked.diagnostics())
          .containsExactlyElementsOf(Stream.ofNullable(expected).toList());
      assertThat(checked.model() == null).isEqualTo(expected != null);
    }
  }
}
