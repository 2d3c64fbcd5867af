package dev.sched.compiler.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.compiler.check.message.Explanations;
import dev.sched.grammar.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExplanationsTest {
  private static final Pattern CODE =
      Pattern.compile("(?:\\berror|\\bwarning)\\(\\s*\"([a-z]+(?:-[a-z]+)*)\",");
  private static final String EXAMPLE = "For example:\n";

  @Test
  void everyCodeInTheSourcesIsExplained() throws IOException {
    Set<String> codes = new TreeSet<>();
    for (String module : List.of("grammar", "compiler", "api", "lsp", "cli")) {
      Path sources = Path.of("..", module, "src/main/java");
      try (Stream<Path> files = Files.isDirectory(sources) ? Files.walk(sources) : Stream.empty()) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          CODE.matcher(Files.readString(file))
              .results()
              .forEach(found -> codes.add(found.group(1)));
        }
      }
    }
    assertThat(codes).contains("syntax", "unit-mismatch", "no-objective");
    codes.removeAll(Explanations.codes());
    assertThat(codes)
        .as("codes without a file in compiler/src/main/resources/dev/sched/compiler/explain")
        .isEmpty();
  }

  static List<String> withExamples() {
    return Explanations.codes().stream()
        .filter(code -> Explanations.text(code).orElseThrow().contains(EXAMPLE))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("withExamples")
  void theExampleGetsTheMessage(String code) {
    String text = Explanations.text(code).orElseThrow();
    Checked checked = Models.check(text.substring(text.indexOf(EXAMPLE) + EXAMPLE.length()));
    assertThat(checked.diagnostics()).extracting(Diagnostic::code).contains(code);
    assertThat(Models.errors(checked)).isSubsetOf(code);
  }
}
