package dev.sched.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultCommandsTest {
  @TempDir Path folder;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private String model;

  @BeforeEach
  void writeModel() throws IOException {
    model =
        write(
            "m.sched",
            "time 2 h step 1 h\nparam most = 2 MW\nvar x : MW in [1, most]\nminimize integral(x)");
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private Exit run(String... arguments) {
    out.reset();
    PrintStream silent = new PrintStream(new ByteArrayOutputStream(), true, StandardCharsets.UTF_8);
    return Commands.run(
        arguments,
        new Terminal(
            new PrintStream(out, true, StandardCharsets.UTF_8), silent, false, () -> false));
  }

  @Test
  void verifyTellsByItsExitCode() throws IOException {
    String plan = write("plan.csv", "x\n1\n3\n");

    assertThat(run("verify", model, "--schedule", plan, "--set", "most=3MW")).isEqualTo(Exit.DONE);
    assertThat(run("verify", model, "--schedule", plan + ".gone")).isEqualTo(Exit.ERROR);
    assertThat(run("verify", model)).isEqualTo(Exit.USAGE);
    assertThat(run("verify", model, "--schedule", plan, "--json")).isEqualTo(Exit.INFEASIBLE);
    JsonNode json = new ObjectMapper().readTree(out.toByteArray());
    assertThat(json.get("objective").asDouble()).isEqualTo(4);
    assertThat(json.at("/violations/0/time").asDouble()).isEqualTo(1);
    assertThat(json.at("/violations/0/amount").asDouble()).isEqualTo(1);
  }

  @Test
  void compileWritesToStandardOutputOrGoesByTheExtension() {
    assertThat(run("compile", model, "--target", "mps")).isEqualTo(Exit.DONE);
    assertThat(out.toString(StandardCharsets.UTF_8)).contains("x[1h]").endsWith("ENDATA\n");

    assertThat(run("compile", model, "--out", folder.resolve("m.nl").toString()))
        .isEqualTo(Exit.DONE);
    assertThat(folder.resolve("m.col")).hasContent("x[0h]\nx[1h]");
    assertThat(run("compile", model)).isEqualTo(Exit.USAGE);
  }
}
