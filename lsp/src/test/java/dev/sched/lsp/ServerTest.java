package dev.sched.lsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sched.grammar.Diagnostic;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionContext;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.CodeLensParams;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.ExecuteCommandParams;
import org.eclipse.lsp4j.FoldingRangeRequestParams;
import org.eclipse.lsp4j.FormattingOptions;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.InlayHintParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.ProgressParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ReferenceContext;
import org.eclipse.lsp4j.ReferenceParams;
import org.eclipse.lsp4j.RenameParams;
import org.eclipse.lsp4j.SemanticTokensParams;
import org.eclipse.lsp4j.SignatureHelp;
import org.eclipse.lsp4j.SignatureHelpParams;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkDoneProgressCancelParams;
import org.eclipse.lsp4j.WorkDoneProgressEnd;
import org.eclipse.lsp4j.WorkDoneProgressReport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ServerTest {
  private static final String PLANT =
      """
      /// A pump with a motor.
      component Pump(capacity : MW, speed = 1) {
        /// What the motor draws.
        var load : MW in [0, capacity] every 2 h
        let energy = integral(load) * speed
      }
      """;
  private static final String SITE =
      """
      use "plant.sched"
      time 4 h step 1 h
      part pump = Pump(capacity = 500 kW)
      minimize cost = 5 EUR/MWh * pump.energy + mean(pump.lo|ad) * 1 EUR/MW
      """;

  @TempDir Path folder;
  private Editor editor;
  private final CountDownLatch solving = new CountDownLatch(1);

  @BeforeEach
  void start() throws IOException {
    Files.writeString(folder.resolve("plant.sched"), PLANT);
    editor =
        new Editor(
            folder,
            (source, model, cancelled, progress) -> {
              progress.accept("gap 5 %");
              solving.countDown();
              while (!cancelled.getAsBoolean()) {
                LockSupport.parkNanos(1_000_000);
              }
              return new ModelSolver.Result(
                  true,
                  "stopped",
                  List.of(
                      Diagnostic.warning(
                          "bound-rejected", model.objective().span(), "from the solver")));
            });
  }

  @AfterEach
  void stop() throws Exception {
    editor.close();
  }

  @Test
  void reportsAndMendsAMistakeBehindWideCharacters() {
    editor.open(
        "a.sched",
        "// 😀\r\nvar größe in [0, 1]\r\nseries s = read(\"😀.csv\"); let y = gröse\r\n");
    assertThat(editor.messages("a.sched")).containsExactly("2:35 unknown-name");
    Range line = new Range(new Position(2, 0), new Position(2, 0));
    CodeAction fix =
        editor
            .documents
            .codeAction(
                new CodeActionParams(editor.id("a.sched"), line, new CodeActionContext(List.of())))
            .join()
            .get(0)
            .getRight();
    assertThat(
            editor.apply("a.sched", fix.getEdit().getChanges().get(editor.id("a.sched").getUri())))
        .endsWith("let y = größe\r\n");
    assertThat(editor.messages("a.sched")).isEmpty();
  }

  @Test
  void followsUnsavedBuffersAndFilesOnDisk() throws IOException {
    editor.open("site.sched", SITE);
    assertThat(editor.messages("site.sched")).isEmpty();
    editor.open("plant.sched", PLANT.replace("energy", "work"));
    assertThat(editor.messages("site.sched")).containsExactly("3:33 unknown-member");
    editor.documents.didClose(new DidCloseTextDocumentParams(editor.id("plant.sched")));
    assertThat(editor.messages("site.sched")).isEmpty();
    Files.writeString(folder.resolve("plant.sched"), PLANT.replace("2 h", "90 min"));
    editor
        .server
        .getWorkspaceService()
        .didChangeWatchedFiles(new DidChangeWatchedFilesParams(List.of()));
    assertThat(editor.messages("plant.sched")).containsExactly("3:39 off-the-grid");
    editor.documents.didClose(new DidCloseTextDocumentParams(editor.id("site.sched")));
    assertThat(editor.messages("plant.sched")).isEmpty();
  }

  @Test
  void hoverShowsUnitBoundsGridAndDoc() {
    Position cursor = editor.open("site.sched", SITE);
    assertThat(hover(cursor))
        .contains(
            "var load : MW", "bounds: `[0, 0.5] MW`", "grid: `every 2 h`", "What the motor draws.");
    assertThat(hover(new Position(2, 13)))
        .contains("component Pump(capacity : MW, speed = 1)", "A pump with a motor.");
    assertThat(hover(new Position(2, 32))).contains("1 kW = 1000 kg*m^2/s^3");
    assertThat(hover(new Position(3, 43))).contains("mean(x)");
  }

  private String hover(Position position) {
    return editor
        .documents
        .hover(new HoverParams(editor.id("site.sched"), position))
        .join()
        .getContents()
        .getRight()
        .getValue();
  }

  private String place(Location location) {
    return Path.of(URI.create(location.getUri())).getFileName()
        + " "
        + Editor.at(location.getRange());
  }

  @Test
  void findsDefinitionsAndReferencesInFilesThatAreNotOpen() throws IOException {
    Position cursor = editor.open("site.sched", SITE);
    Files.createDirectory(folder.resolve("more"));
    Files.writeString(
        folder.resolve("more/other.sched"),
        "use \"../plant.sched\"\npart p = Pump(1 MW)\nvar load\nrequire p.load >= load * 1 MW");
    assertThat(
            editor
                .documents
                .definition(new DefinitionParams(editor.id("site.sched"), cursor))
                .join()
                .getLeft())
        .map(this::place)
        .containsExactly("plant.sched 3:6");
    assertThat(
            editor
                .documents
                .definition(new DefinitionParams(editor.id("site.sched"), new Position(0, 7)))
                .join()
                .getLeft())
        .map(this::place)
        .containsExactly("plant.sched 0:0");
    assertThat(
            editor
                .documents
                .references(
                    new ReferenceParams(
                        editor.id("site.sched"), cursor, new ReferenceContext(false)))
                .join())
        .map(this::place)
        .containsExactly("other.sched 3:10", "plant.sched 4:24", "site.sched 3:52");
  }

  @Test
  void showsTheStandardLibraryButDoesNotChangeIt() throws IOException {
    Position cursor = editor.open("a.sched", "use std.fixture.motor\npart m = Mo|tor(1 MW)");
    TextDocumentIdentifier id = editor.id("a.sched");
    Location place =
        editor.documents.definition(new DefinitionParams(id, cursor)).join().getLeft().get(0);
    assertThat(place(place)).isEqualTo("std.fixture.motor.sched 1:10");
    assertThat(Files.readString(Path.of(URI.create(place.getUri())))).startsWith("/// A motor.");
    assertThatThrownBy(() -> editor.documents.rename(new RenameParams(id, cursor, "Engine")).join())
        .hasMessageContaining("standard library");
  }

  @Test
  void renamesAcrossFiles() {
    editor.open("site.sched", SITE);
    editor.open("plant.sched", PLANT);
    var edits =
        editor
            .documents
            .rename(new RenameParams(editor.id("site.sched"), new Position(2, 18), "size"))
            .join()
            .getChanges();
    assertThat(editor.apply("site.sched", edits.get(editor.id("site.sched").getUri())))
        .isEqualTo(SITE.replace("|", "").replace("capacity", "size"));
    assertThat(editor.apply("plant.sched", edits.get(editor.id("plant.sched").getUri())))
        .isEqualTo(PLANT.replace("capacity", "size"));
    assertThat(editor.messages("site.sched")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "b, would have an error",
    "u, means something else",
    "pi, means something else",
    "if, is not a name",
    "2x, is not a name"
  })
  void refusesARenamingThatChangesTheModel(String name, String reason) {
    Position cursor =
        editor.open("a.sched", "param |a = 1\nparam b = 2\nfn f(u) = u * a * pi\nlet c = f(b)");
    assertThatThrownBy(
            () ->
                editor
                    .documents
                    .rename(new RenameParams(editor.id("a.sched"), cursor, name))
                    .join())
        .hasMessageContaining(reason);
  }

  @Test
  void showsStructure() {
    editor.open(
        "plant.sched",
        PLANT + "// one\n// two\ntest \"t\" { expect infeasible }\ntime 2 h step 1 h");
    TextDocumentIdentifier id = editor.id("plant.sched");
    var outline = editor.documents.documentSymbol(new DocumentSymbolParams(id)).join();
    assertThat(outline)
        .map(entry -> entry.getRight().getName())
        .containsExactly("Pump", "test \"t\"");
    assertThat(outline.get(0).getRight().getChildren())
        .map(DocumentSymbol::getName)
        .containsExactly("load", "energy");
    assertThat(editor.documents.foldingRange(new FoldingRangeRequestParams(id)).join())
        .map(range -> range.getStartLine() + "-" + range.getEndLine())
        .containsExactly("1-4", "6-7");
  }

  @Test
  void hintsAtInferredUnits() {
    editor.open(
        "a.sched",
        "var p : MW\nlet e = integral(p)\nlet q[i in 1..2] = p / 1 t\nlet plain = 2\nlet stated : kW = p");
    var hints =
        editor
            .documents
            .inlayHint(
                new InlayHintParams(
                    editor.id("a.sched"), new Range(new Position(0, 0), new Position(9, 0))))
            .join();
    assertThat(
            editor.apply(
                "a.sched", hints.stream().flatMap(hint -> hint.getTextEdits().stream()).toList()))
        .isEqualTo(
            "var p : MW\nlet e : MWh = integral(p)\nlet q[i in 1..2] : MW/t = p / 1 t\nlet plain = 2\nlet stated : kW = p");
  }

  @Test
  void coloursNamesByWhatTheyAre() {
    editor.open("a.sched", "param a = 2 MW\r\nlet b = abs(a) // 😀");
    List<Integer> data =
        editor
            .documents
            .semanticTokensFull(new SemanticTokensParams(editor.id("a.sched")))
            .join()
            .getData();
    assertThat(
            IntStream.range(0, data.size() / 5)
                .mapToObj(i -> data.subList(5 * i, 5 * i + 5))
                .map(
                    token ->
                        token.get(0)
                            + ","
                            + token.get(1)
                            + ","
                            + token.get(2)
                            + " "
                            + Colours.LEGEND.getTokenTypes().get(token.get(3))
                            + token.get(4)))
        .containsExactly(
            "0,0,5 keyword0",
            "0,6,1 variable3",
            "0,2,1 operator0",
            "0,2,1 number0",
            "0,2,2 type0",
            "1,0,3 keyword0",
            "0,4,1 property1",
            "0,2,1 operator0",
            "0,2,3 function4",
            "0,4,1 variable2",
            "0,3,5 comment0");
  }

  @Test
  void helpsWithTheArgumentBeingTyped() {
    Position cursor =
        editor.open("a.sched", "use \"plant.sched\"\npart p = Pump(speed = 2, capacity = (1 + |");
    SignatureHelp help =
        editor
            .documents
            .signatureHelp(new SignatureHelpParams(editor.id("a.sched"), cursor))
            .join();
    assertThat(help.getSignatures().get(0).getLabel()).isEqualTo("Pump(capacity : MW, speed = 1)");
    assertThat(help.getActiveParameter()).isZero();
  }

  @Test
  void formatsOnlyTheLinesThatChange() {
    editor.open("a.sched", "var a\nlet   b=a+1\nvar c\n");
    var edits =
        editor
            .documents
            .formatting(
                new DocumentFormattingParams(editor.id("a.sched"), new FormattingOptions(2, true)))
            .join();
    assertThat(edits).map(TextEdit::getNewText).containsExactly("let b = a + 1\n");
    assertThat(editor.apply("a.sched", edits)).isEqualTo("var a\nlet b = a + 1\nvar c\n");
  }

  private CompletableFuture<Object> solve() {
    editor.open("site.sched", SITE);
    return editor
        .server
        .getWorkspaceService()
        .executeCommand(new ExecuteCommandParams(lens().getCommand(), lens().getArguments()));
  }

  private Command lens() {
    return editor
        .documents
        .codeLens(new CodeLensParams(editor.id("site.sched")))
        .join()
        .get(0)
        .getCommand();
  }

  @Test
  void solvesWithProgressUntilCancelled() throws InterruptedException {
    var answer = solve();
    ProgressParams begun = editor.progress.take();
    assertThat(((WorkDoneProgressReport) editor.progress.take().getValue().getLeft()).getMessage())
        .isEqualTo("gap 5 %");
    assertThat(lens().getTitle()).isEqualTo("Stop solving");
    editor.server.cancelProgress(new WorkDoneProgressCancelParams(begun.getToken()));
    assertThat(answer.join()).isEqualTo("stopped");
    assertThat(lens().getTitle()).isEqualTo("Solve again (stopped)");
    assertThat(editor.shown).containsExactly("site.sched: stopped");
    assertThat(editor.messages("site.sched")).containsExactly("3:0 bound-rejected");
    editor.open("site.sched", SITE + "\n");
    assertThat(lens().getTitle()).isEqualTo("Solve");
    assertThat(editor.messages("site.sched")).isEmpty();
  }

  @Test
  void cancellingTheRequestStopsTheSolve() throws InterruptedException {
    var answer = solve();
    solving.await();
    answer.cancel(true);
    editor.progress.take();
    editor.progress.take();
    assertThat(editor.progress.take().getValue().getLeft()).isInstanceOf(WorkDoneProgressEnd.class);
  }
}
