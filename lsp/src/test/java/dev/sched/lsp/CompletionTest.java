package dev.sched.lsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.InlayHintParams;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.SemanticTokensParams;
import org.eclipse.lsp4j.SignatureHelpParams;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class CompletionTest {
  private static final String MODEL =
      """
      unit batch
      param size = 2 MW
      series price : EUR/MWh
      var power : MW in [0, size]
      scenarios { low, high }
      modes plant { mode on, off { } }
      component Pump(capacity : MW, speed = 1) {
        var load : MW in [0, capacity]
        modes state_ { mode idle, busy { } }
      }
      component Line() { part pump[i in 1..2] = Pump(1 MW) }
      part line = Line()
      """;

  @TempDir static Path folder;
  private static Editor editor;

  @BeforeAll
  static void start() throws IOException {
    Files.writeString(
        folder.resolve("prices.csv"),
        "time,north,south\n2024-01-01T00:00Z,1,2\n2024-01-01T01:00Z,3,4\n");
    Files.writeString(folder.resolve("other.sched"), "");
    editor = new Editor(folder, null);
  }

  @AfterAll
  static void stop() throws Exception {
    editor.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '\'',
      value = {
        "| # var storage minimize # power level",
        "sto| # storage # power",
        "storage tank : t { | } # level inflow cyclic # var power",
        "storage tank : t {\\n  level in [0, 1]\\n  in|\\n} # inflow initial # var",
        "storage tank : t {\\n  inflow |\\n} # power size integral # level",
        "storage tank : t {\\n  inflow power |\\n} # efficiency # size",
        "storage tank : t {\\n  | # level # var",
        "modes m {\\n mode a, b { }\\n a -> |\\n} # a b # on power",
        "modes m {\\n mode a, b { }\\n initial |\\n} # a b # on power",
        "modes m { mode a { | } } # stay power # inflow",
        "require when plant is | # on off # idle power",
        "require when line.pump[1].state_ enters |: power == 0 # idle busy # on",
        "let x = match plant { on: 1, | } # off else # power",
        "let x = match plant { on: po| } # power # off",
        "param x = match scenario { | # low high # on",
        "let x = integral(line.| # pump # load power",
        "let x = line.pump[1 + 1].l| + 1 # load capacity # pump power",
        "let x = 2 * | # power line sqrt hour # load Pump on var",
        "let x = 2 +\\n  | # power # var",
        "component C(a) {\\n  var b\\n  let c = |\\n} # a b power # load",
        "let x = sum(line.pump[|].load for k in 1..2) # k size # i",
        "var x : | # MW EUR batch like # power",
        "var x : EUR/M| # MWh # power like",
        "param x = 3 k| # kW # power",
        "let x = power as | # kW # size",
        "var x : MW in [0, 1] | # every initial # power",
        "var | # '' # power MW",
        "part p = | # Pump Line # power",
        "part p = Pump(capacity = 1 MW, | # speed_= size # capacity_=",
        "time 1 day from 2024-01-01 in \"Europe/B|\" step 1 h # Europe/Berlin # power",
        "time 1 day | # from step # power",
        "use \"| # other.sched # prices.csv",
        "series s = read(\"|\") # prices.csv # other.sched",
        "series s = read(\"prices.csv\", \"|\") # north south # time",
        "series s = read(\"prices.csv\", | # zone_= fill_= # power",
        "series s = read(\"prices.csv\", decimal = \"| # comma point # north",
        "baseline { plant = | } # on off # idle",
        "baseline { | } # power plant for # require",
        "wavelets power { insert | } # multipliers # power",
        "test \"t\" { set | } # size # power price",
        "// about po| # '' # power"
      })
  void knowsItsPlace(String typed, String offered, String withheld) {
    Position cursor = editor.open("model.sched", MODEL + typed.replace("\\n", "\n"));
    List<String> labels =
        editor
            .documents
            .completion(new CompletionParams(editor.id("model.sched"), cursor))
            .join()
            .getLeft()
            .stream()
            .map(item -> item.getLabel().replace(' ', '_'))
            .toList();
    assertThat(labels)
        .containsAll(offered.isEmpty() ? List.of() : List.of(offered.split(" ", -1)))
        .doesNotContain(withheld.split(" ", -1));
  }

  @Test
  void everyBuiltInIsKnownToTheChecker() {
    for (Signature builtIn : BuiltIns.ALL) {
      editor.open("model.sched", "series s = " + builtIn.name() + (builtIn.isValue() ? "" : "(1)"));
      assertThat(editor.messages("model.sched"))
          .noneMatch(message -> message.endsWith("unknown-name"));
    }
  }

  @Test
  void everyRequestIsAnsweredWhileAModelIsTyped() {
    String text =
        MODEL
            + "storage tank : t { inflow match plant { on: 1 t/h, else: 0 } }\nseries s = read(\"a\", zone = \"UTC\")";
    TextDocumentIdentifier id = editor.id("typed.sched");
    for (int end = 0; end <= text.length(); end += 3) {
      Position cursor = editor.open("typed.sched", text.substring(0, end) + "|");
      assertThat(
              CompletableFuture.allOf(
                  editor.documents.completion(new CompletionParams(id, cursor)),
                  editor.documents.hover(new HoverParams(id, cursor)),
                  editor.documents.signatureHelp(new SignatureHelpParams(id, cursor)),
                  editor.documents.documentSymbol(new DocumentSymbolParams(id)),
                  editor.documents.semanticTokensFull(new SemanticTokensParams(id)),
                  editor.documents.inlayHint(
                      new InlayHintParams(id, new Range(new Position(0, 0), cursor)))))
          .as(text.substring(0, end))
          .succeedsWithin(Duration.ofMinutes(1));
    }
  }
}
