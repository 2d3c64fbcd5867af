package dev.sched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an earlier release stored still opens. */
class StoredFormatsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "verify DIR/plant.sched --schedule DIR/result.json",
        "verify DIR/plant.sched --schedule DIR/schedule.csv",
        "solve DIR/plant.sched --state DIR/state.json --length 3h"
      })
  void formatOneOpens(String command) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(text, true, StandardCharsets.UTF_8);
    String[] arguments = command.replace("DIR", "src/test/resources/stored/1").split(" ");
    Exit exit = Commands.run(arguments, new Terminal(out, out, false, () -> false));
    assertThat(text.toString(StandardCharsets.UTF_8)).contains("cost: 50 EUR");
    assertThat(exit).isEqualTo(Exit.DONE);
  }
}
