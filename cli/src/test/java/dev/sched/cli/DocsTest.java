package dev.sched.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.plan.Inspection;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Task;
import dev.sched.grammar.Source;
import dev.sched.runtime.solve.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DocsTest {
  private static final Path DOCS = Path.of("..", "docs");

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(DOCS)) {
      Stream<Path> pages = files.filter(file -> file.toString().endsWith(".md")).sorted();
      return Stream.concat(Stream.of(Path.of("..", "README.md")), pages).toList();
    }
  }

  private static List<String> find(String pattern, Path page) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(page))
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  private static List<Loaded> models(Path page) throws IOException {
    return find("(?s)```sched\n(.*?)```", page).stream()
        .map(text -> Loaded.of(Request.of(page), new Source(page.toString(), page, text)))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyModelCompilesWithoutAWarning(Path page) throws IOException {
    for (Loaded loaded : models(page)) {
      assertThat(loaded.warnings()).isEmpty();
      assertThat(Inspection.of(loaded.model()).warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFile(Path page) throws IOException {
    for (String target : find("\\]\\((?!https?:)([\\w./-]+\\.\\w+)(#[\\w-]+)?\\)", page)) {
      assertThat(page.resolveSibling(target)).exists();
    }
  }

  @Test
  void theTutorialShowsTheCostsOfItsModels() throws IOException {
    Path page = DOCS.resolve("tutorial.md");
    List<String> costs = find("cost: ([0-9.]+) EUR", page);
    List<Loaded> models = models(page);
    assertThat(models).hasSameSizeAs(costs).isNotEmpty();
    for (int index = 0; index < costs.size(); index++) {
      assertThat(Planner.solve(models.get(index), Task.of(Settings.ofGap(0), 300)).objective())
          .isCloseTo(Double.parseDouble(costs.get(index)), within(0.01));
    }
  }

  @Test
  void everyCommandIsListed() throws IOException {
    String page = Files.readString(DOCS.resolve("commands.md"));
    Commands.all().forEach(command -> assertThat(page).contains("`" + command.help().name() + "`"));
  }
}
