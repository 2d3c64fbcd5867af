package dev.sched.compiler.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Checks the programs in src/test/programs against the output stored beside them. Run with {@code
 * -Dsched.update=true} to store the present output. In addition, a line's {@code //! code} comment
 * names the messages that it must get, and no other line may get any.
 */
class ProgramsTest {
  private static final Path FOLDER = Path.of("src/test/programs");

  static List<Path> programs() throws IOException {
    try (Stream<Path> files = Files.walk(FOLDER, 2)) {
      return files.filter(file -> file.toString().endsWith(".sched")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("programs")
  void givesTheStoredOutput(Path file) throws IOException {
    Source source = SourceLoader.FILES.load(file, file.getFileName().toString());
    Checked checked = Checker.check(source, Overrides.NONE, SourceLoader.FILES);
    StringBuilder output = new StringBuilder();
    for (Diagnostic message : checked.diagnostics()) {
      output
          .append(message.span().place().replace('\\', '/'))
          .append(message.isError() ? ": error: " : ": warning: ");
      output.append(message.message()).append(" [").append(message.code()).append("]\n");
      output.append(message.help() == null ? "" : "  help: " + message.help() + "\n");
      output.append(
          message.replacement() == null
              ? ""
              : "  fix: " + message.span().text() + " => " + message.replacement() + "\n");
    }
    if (file.getParent().endsWith("good") && checked.model() != null) {
      output.append(ModelText.of(checked.model()));
    }
    Path stored = file.resolveSibling(file.getFileName().toString().replace(".sched", ".out"));
    if (Boolean.getBoolean("sched.update")) {
      Files.writeString(stored, output);
    }
    assertThat(
            checked.diagnostics().stream()
                .filter(message -> message.span().source().equals(source))
                .map(message -> message.span().line() + " " + message.code()))
        .containsExactlyElementsOf(marked(source));
    assertThat(checked.model() == null).isEqualTo(file.getParent().endsWith("bad"));
    assertThat(output.toString()).isEqualToNormalizingNewlines(Files.readString(stored));
  }

  private static List<String> marked(Source source) {
    List<String> marks = new ArrayList<>();
    for (int line = 1; line <= source.lines(); line++) {
      String[] halves = source.lineText(line).split("//! ", -1);
      for (String code : halves.length > 1 ? halves[1].split(" ", -1) : new String[0]) {
        marks.add(line + " " + code);
      }
    }
    return marks;
  }
}
