package dev.sched.lsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.FoldingRangeRequestParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.MessageActionItem;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.ProgressParams;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ShowMessageRequestParams;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;
import org.eclipse.lsp4j.WindowClientCapabilities;
import org.eclipse.lsp4j.WorkDoneProgressCreateParams;
import org.eclipse.lsp4j.WorkspaceFolder;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;

/** An editor that talks to a server of its own through pipes. */
final class Editor implements LanguageClient, AutoCloseable {
  final LanguageServer server;
  final TextDocumentService documents;
  final BlockingQueue<ProgressParams> progress = new LinkedBlockingQueue<>();
  final List<String> shown = new CopyOnWriteArrayList<>();
  private final List<String> logged = new CopyOnWriteArrayList<>();
  private final Map<String, List<Diagnostic>> diagnostics = new ConcurrentHashMap<>();
  private final Map<String, String> texts = new HashMap<>();
  private final Path folder;
  private final Pipe requests = Pipe.open();
  private final Pipe answers = Pipe.open();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Future<Boolean> served;
  private final Future<Void> listening;
  private int version;

  Editor(Path folder, ModelSolver solver) throws IOException {
    this.folder = folder;
    served =
        threads.submit(
            () ->
                Server.serve(
                    Channels.newInputStream(requests.source()),
                    Channels.newOutputStream(answers.sink()),
                    solver,
                    "test"));
    var launcher =
        LSPLauncher.createClientLauncher(
            this,
            Channels.newInputStream(answers.source()),
            Channels.newOutputStream(requests.sink()),
            threads,
            null);
    listening = launcher.startListening();
    server = launcher.getRemoteProxy();
    documents = server.getTextDocumentService();
    InitializeParams params = new InitializeParams();
    params.setCapabilities(new ClientCapabilities());
    params.getCapabilities().setWindow(new WindowClientCapabilities());
    params.getCapabilities().getWindow().setWorkDoneProgress(true);
    params.setWorkspaceFolders(List.of(new WorkspaceFolder(folder.toUri().toString(), "test")));
    server.initialize(params).join();
  }

  TextDocumentIdentifier id(String name) {
    return new TextDocumentIdentifier(folder.resolve(name).toUri().toString());
  }

  /** Opens a buffer, and returns the place of the | in its text, or else its start. */
  Position open(String name, String marked) {
    String text = marked.replace("|", "");
    texts.put(name, text);
    documents.didOpen(
        new DidOpenTextDocumentParams(
            new TextDocumentItem(id(name).getUri(), "sched", ++version, text)));
    String[] lines = marked.substring(0, Math.max(0, marked.indexOf('|'))).split("\r\n|\n", -1);
    return new Position(lines.length - 1, lines[lines.length - 1].length());
  }

  /** Makes edits, and returns the new text. */
  String apply(String name, List<? extends TextEdit> edits) {
    List<TextDocumentContentChangeEvent> changes = new ArrayList<>();
    for (int i = edits.size() - 1; i >= 0; i--) {
      Range range = edits.get(i).getRange();
      String text = texts.get(name);
      texts.put(
          name,
          text.substring(0, offset(text, range.getStart()))
              + edits.get(i).getNewText()
              + text.substring(offset(text, range.getEnd())));
      changes.add(new TextDocumentContentChangeEvent(range, edits.get(i).getNewText()));
    }
    documents.didChange(
        new DidChangeTextDocumentParams(
            new VersionedTextDocumentIdentifier(id(name).getUri(), ++version), changes));
    return texts.get(name);
  }

  private static int offset(String text, Position position) {
    int start = 0;
    for (int line = 0; line < position.getLine(); line++) {
      start = text.indexOf('\n', start) + 1;
    }
    return start + position.getCharacter();
  }

  /** The messages of a file as "line:column code", once the server has caught up. */
  List<String> messages(String name) {
    documents.foldingRange(new FoldingRangeRequestParams(id(name))).join();
    return diagnostics.getOrDefault(id(name).getUri(), List.of()).stream()
        .map(message -> at(message.getRange()) + " " + message.getCode().getLeft())
        .toList();
  }

  static String at(Range range) {
    return range.getStart().getLine() + ":" + range.getStart().getCharacter();
  }

  @Override
  public void publishDiagnostics(PublishDiagnosticsParams params) {
    diagnostics.put(params.getUri(), params.getDiagnostics());
  }

  @Override
  public CompletableFuture<Void> createProgress(WorkDoneProgressCreateParams params) {
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public void notifyProgress(ProgressParams params) {
    progress.add(params);
  }

  @Override
  public void showMessage(MessageParams params) {
    shown.add(params.getMessage());
  }

  @Override
  public void logMessage(MessageParams params) {
    logged.add(params.getMessage());
  }

  @Override
  public void telemetryEvent(Object event) {
    logged.add("telemetry");
  }

  @Override
  public CompletableFuture<MessageActionItem> showMessageRequest(ShowMessageRequestParams params) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void close() throws IOException, ExecutionException {
    server.shutdown().join();
    server.exit();
    try {
      assertThat(served.get()).isTrue();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    requests.sink().close();
    answers.sink().close();
    listening.cancel(false);
    threads.shutdown();
    assertThat(logged).isEmpty();
  }
}
