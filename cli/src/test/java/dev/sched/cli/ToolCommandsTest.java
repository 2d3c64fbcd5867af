package dev.sched.cli;

import static dev.sched.cli.Output.sched;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that work on source text: check, fmt, init and completion. */
class ToolCommandsTest {
  private static final String MISSPELT = "var power in [0, 1]\nminimize pwoer\n";

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void checksAFolderWithoutItsDataAndShowsASharedFaultOnce() throws IOException {
    write("a.sched", "use \"sub/piece.sched\"\nparam most = 1\nminimize x\n");
    write("b.sched", "use \"sub/piece.sched\"\nparam most = 2\nmaximize x\n");
    write("sub/piece.sched", "var x in [0, most]\n");
    write(
        "c.sched",
        "time 2 h from 2025-01-06 in \"UTC\" step 1 h\nseries p = read(\"absent.csv\")\nvar x in [0, 1]\nminimize sum(p * x)\n");
    write(".hidden/d.sched", MISSPELT);
    Output clean = sched("check", folder);
    assertThat(clean.exit()).as(clean.err()).isEqualTo(Exit.DONE);
    assertThat(clean.out()).contains("3 models checked, 0 with errors");

    write("sub/piece.sched", "var x in [0, mots]\n");
    Output faulty = sched("check", folder);
    assertThat(faulty.exit()).isEqualTo(Exit.ERROR);
    assertThat(faulty.err()).containsOnlyOnce("piece.sched:1:14: error");
    assertThat(faulty.out()).contains("2 with errors");
  }

  @Test
  void neverPassesForLackOfFiles() throws IOException {
    assertThat(sched("check", folder).exit()).isEqualTo(Exit.ERROR);
    assertThat(sched("fmt", "--check", folder).exit()).isEqualTo(Exit.ERROR);
    assertThat(
            sched("check", folder.resolve("none.sched"), "--json")
                .json()
                .at("/messages/0/code")
                .asText())
        .isEqualTo("unreadable-file");
    write("a.sched", "use \"b.sched\"\nlet y = nothing\n");
    write("b.sched", "use \"a.sched\"\n");
    assertThat(sched("check", folder).err()).contains("nothing");
  }

  @Test
  void failsOnAWarningOnlyWhenAsked() throws IOException {
    Path model = write("m.sched", "param spare = 1\nvar x in [0, 1]\nminimize x\n");
    assertThat(sched("check", model).exit()).isEqualTo(Exit.DONE);
    Output strict = sched("check", model, "--warnings-as-errors");
    assertThat(strict.exit()).isEqualTo(Exit.ERROR);
    assertThat(strict.err()).contains(":1:7: error");
  }

  @Test
  void reportsForOtherPrograms() throws IOException {
    Path model = write("50%, off.sched", MISSPELT);
    JsonNode json = sched("check", model, "--format", "json").json();
    assertThat(json.get("ok").asBoolean(true)).isFalse();
    assertThat(json.at("/messages/0/endColumn").asInt()).isEqualTo(15);
    assertThat(json.at("/messages/0/replacement").asText()).isEqualTo("power");

    JsonNode result = sched("check", model, "--format", "sarif").json().at("/runs/0/results/0");
    JsonNode place = result.at("/locations/0/physicalLocation");
    assertThat(
            Path.of(
                Path.of("")
                    .toUri()
                    .resolve(URI.create(place.at("/artifactLocation/uri").asText()))))
        .isEqualTo(model);
    assertThat(place.at("/region/startColumn").asInt()).isEqualTo(10);
    assertThat(result.at("/fixes/0/artifactChanges/0/replacements/0/insertedContent/text").asText())
        .isEqualTo("power");

    assertThat(sched("check", model, "--format", "github").out().lines())
        .singleElement()
        .asString()
        .startsWith("::error file=")
        .contains("50%25%2C off.sched,line=2,endLine=2,col=10,endColumn=15", "%0Ahelp: ");
  }

  @Test
  void formatsWhatParsesAndTouchesNothingElse() throws IOException {
    Path untidy = write("a.sched", "binary a\nparam  b=1");
    Path broken = write("b.sched", "param  b=");
    Output checked = sched("fmt", "--check", untidy);
    assertThat(checked.exit()).isEqualTo(Exit.ERROR);
    assertThat(checked.err()).contains("a.sched:2:7: not formatted");
    assertThat(untidy).hasContent("binary a\nparam  b=1");

    assertThat(sched("fmt", folder).exit()).isEqualTo(Exit.ERROR);
    assertThat(untidy).hasContent("binary a\nparam b = 1\n");
    assertThat(broken).hasContent("param  b=");
    assertThat(sched("fmt", "--check", untidy).exit()).isEqualTo(Exit.DONE);
  }

  @Test
  void formattingKeepsLinksAndPermissions() throws IOException {
    assumeTrue(
        FileSystems.getDefault().supportedFileAttributeViews().contains("posix"),
        "needs POSIX files");
    Path real =
        Files.setPosixFilePermissions(
            write("real.sched", "binary  a"), PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link.sched"), real);
    assertThat(sched("fmt", link).exit()).isEqualTo(Exit.DONE);
    assertThat(link).isSymbolicLink().hasContent("binary a");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rw-------");
  }

  @Test
  void everyTemplateIsCleanAndNoneOverwrites() throws IOException {
    for (Template template : Template.values()) {
      assertThat(sched("init", folder.resolve("new"), "--template", template).exit())
          .isEqualTo(Exit.DONE);
    }
    Output checked = sched("check", folder, "--warnings-as-errors");
    assertThat(checked.out()).as(checked.err()).contains("3 models checked, 0 with errors");
    assertThat(sched("fmt", "--check", folder).err()).isEmpty();
    assertThat(sched("solve", folder.resolve("new/battery.sched")).exit()).isEqualTo(Exit.DONE);

    Path mine = write("mine.sched", "binary a");
    assertThat(sched("init", mine).exit()).isEqualTo(Exit.ERROR);
    assertThat(mine).hasContent("binary a");
  }

  @Test
  void theRehearsalRunsEachCommandToItsEnd() throws IOException {
    assertThat(Rehearsal.run(folder)).isSubsetOf(Exit.DONE, Exit.LIMIT);
  }

  @ParameterizedTest
  @CsvSource({
    "sched ini, init",
    "sched check --warn, --warnings-as-errors",
    "sched check --format s, sarif",
    "sched check --format = g, github",
    "sched completion z, zsh",
    "sched solve m, ''"
  })
  void bashCompletes(String typed, String offered) throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/bin/bash")), "needs bash");
    String script =
        sched("completion", "bash").out()
            + "COMP_WORDS=(%s); COMP_CWORD=%d; _sched; echo \"${COMPREPLY[*]}\""
                .formatted(typed, typed.split(" ").length - 1);
    Process bash = new ProcessBuilder("/bin/bash", "-c", script).redirectErrorStream(true).start();
    assertThat(new String(bash.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip())
        .isEqualTo(offered);
    assertThat(bash.waitFor()).isZero();
  }
}
