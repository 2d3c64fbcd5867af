package dev.sched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class ExplainCommandTest {
  private static String run(Exit expected, String... words) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream both = new PrintStream(bytes, true, StandardCharsets.UTF_8);
    assertThat(Commands.run(words, new Terminal(both, both, false, () -> false)))
        .isEqualTo(expected);
    return bytes.toString(StandardCharsets.UTF_8);
  }

  @Test
  void explainsACodeAsItIsCopiedFromAMessage() {
    assertThat(run(Exit.DONE, "explain", "[off-the-grid]")).startsWith("off-the-grid: A duration");
  }

  @Test
  void listsAllCodes() {
    assertThat(run(Exit.DONE, "explain")).contains("syntax ", "unit-mismatch ", "wide-bound ");
  }

  @Test
  void suggestsTheCodeThatWasMeant() {
    assertThat(run(Exit.USAGE, "explain", "unit-mismach"))
        .contains("did you mean `unit-mismatch`?");
  }
}
