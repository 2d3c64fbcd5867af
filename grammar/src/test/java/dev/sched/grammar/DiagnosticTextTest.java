package dev.sched.grammar;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class DiagnosticTextTest {
  private static Diagnostic at(String text, String word) {
    int start = text.indexOf(word);
    return Diagnostic.error(
        "unknown-name", new Span(Trees.source(text), start, start + word.length()), "unknown name");
  }

  @Test
  void showsPlaceLineCaretsAndHelp() {
    Diagnostic misspelt =
        Suggestions.suggest(
            at("var price\r\n\tminimize pirce\r\n", "pirce"), List.of("price", "power"));
    assertThat(misspelt.replacement()).isEqualTo("price");
    assertThat(DiagnosticText.render(misspelt))
        .isEqualTo(
            """
            m.sched:2:11: error: unknown name [unknown-name]
             2 |  minimize pirce
               |           ^^^^^
               = help: did you mean `price`?""");
  }

  @Test
  void clipsLongLinesAroundTheFault() {
    String[] lines =
        DiagnosticText.render(at("a + ".repeat(9000) + "zzz" + " + a".repeat(9000), "zzz"))
            .split("\n");
    assertThat(lines[1]).hasSizeLessThan(140).startsWith(" 1 | ...").endsWith("...");
    assertThat(lines[2].indexOf("^^^")).isEqualTo(lines[1].indexOf("zzz"));
  }

  @Test
  void passesNoControlCharactersToTheTerminal() {
    String shown = DiagnosticText.render(at("x \u001b[2J \u202e", "x").withHelp("\u0007"));
    assertThat(shown).doesNotContain("\u001b", "\u202e", "\u0007").contains("[2J");
  }

  @Test
  void suggestsOnlyWhatIsNear() {
    assertThat(Suggestions.closest("thruoghput", List.of("output", "throughput")))
        .contains("throughput");
    assertThat(Suggestions.closest("mw", List.of("kW", "MW"))).contains("MW");
    assertThat(Suggestions.closest("x", List.of("y"))).isEmpty();
    assertThat(Suggestions.closest("price", List.of("power"))).isEmpty();
  }
}
