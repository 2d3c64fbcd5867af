package dev.sched.lsp;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.CodeActionOptions;
import org.eclipse.lsp4j.CodeLensOptions;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeWatchedFilesRegistrationOptions;
import org.eclipse.lsp4j.ExecuteCommandOptions;
import org.eclipse.lsp4j.FileSystemWatcher;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.InitializedParams;
import org.eclipse.lsp4j.Registration;
import org.eclipse.lsp4j.RegistrationParams;
import org.eclipse.lsp4j.RenameOptions;
import org.eclipse.lsp4j.SemanticTokensWithRegistrationOptions;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.SetTraceParams;
import org.eclipse.lsp4j.SignatureHelpOptions;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.TextDocumentSyncOptions;
import org.eclipse.lsp4j.WorkDoneProgressCancelParams;
import org.eclipse.lsp4j.WorkspaceClientCapabilities;
import org.eclipse.lsp4j.WorkspaceFoldersOptions;
import org.eclipse.lsp4j.WorkspaceServerCapabilities;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.jspecify.annotations.Nullable;

/** The language server. */
public final class Server implements LanguageServer {
  private final Session session;
  private final DocumentRequests documents;
  private final WorkspaceRequests workspace;
  private final String version;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile boolean shutDown;

  private Server(ModelSolver solver, String version) {
    this.session = new Session(solver);
    this.documents = new DocumentRequests(session);
    this.workspace = new WorkspaceRequests(session);
    this.version = version;
  }

  /** Serves one editor until it leaves, and returns whether it asked to shut down first. */
  public static boolean serve(
      InputStream in, OutputStream out, ModelSolver solver, String version) {
    Server server = new Server(solver, version);
    ExecutorService threads =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(task, "sched-lsp-input");
              thread.setDaemon(true);
              return thread;
            });
    Launcher<LanguageClient> launcher =
        LSPLauncher.createServerLauncher(server, in, out, threads, null);
    server.session.connect(launcher.getRemoteProxy());
    Future<Void> listening = launcher.startListening();
    threads.execute(() -> server.endAfter(listening));
    boolean orderly = server.ended.join();
    server.session.solves.cancel(null);
    threads.shutdown();
    return orderly;
  }

  private void endAfter(Future<Void> listening) {
    try {
      listening.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      shutDown = false;
    }
    exit();
  }

  @Override
  @SuppressWarnings("deprecation") // Older editors name only a root, and no folders.
  public CompletableFuture<InitializeResult> initialize(InitializeParams params) {
    return session.ask(
        () -> {
          session.capabilities =
              Objects.requireNonNullElse(params.getCapabilities(), session.capabilities);
          if (params.getWorkspaceFolders() != null) {
            params
                .getWorkspaceFolders()
                .forEach(folder -> session.workspace.addFolder(folder.getUri()));
          } else if (params.getRootUri() != null) {
            session.workspace.addFolder(params.getRootUri());
          }
          return new InitializeResult(capabilities(), new ServerInfo("sched", version));
        });
  }

  @Override
  public void initialized(InitializedParams params) {
    WorkspaceClientCapabilities offered = session.capabilities.getWorkspace();
    if (offered != null
        && offered.getDidChangeWatchedFiles() != null
        && Boolean.TRUE.equals(offered.getDidChangeWatchedFiles().getDynamicRegistration())) {
      var watched =
          new DidChangeWatchedFilesRegistrationOptions(
              List.of(new FileSystemWatcher(Either.forLeft("**/*.sched"))));
      session.watch(
          session
              .client()
              .registerCapability(
                  new RegistrationParams(
                      List.of(
                          new Registration(
                              "sched-files", "workspace/didChangeWatchedFiles", watched)))));
    }
  }

  private static ServerCapabilities capabilities() {
    ServerCapabilities offered = new ServerCapabilities();
    TextDocumentSyncOptions sync = new TextDocumentSyncOptions();
    sync.setOpenClose(true);
    sync.setChange(TextDocumentSyncKind.Incremental);
    sync.setSave(true);
    offered.setTextDocumentSync(sync);
    offered.setCompletionProvider(new CompletionOptions(false, List.of(".", "\"", "/")));
    offered.setSignatureHelpProvider(new SignatureHelpOptions(List.of("(", ",")));
    offered.setHoverProvider(true);
    offered.setDefinitionProvider(true);
    offered.setReferencesProvider(true);
    offered.setDocumentHighlightProvider(true);
    offered.setRenameProvider(new RenameOptions(true));
    offered.setDocumentSymbolProvider(true);
    offered.setCodeActionProvider(new CodeActionOptions(List.of(CodeActionKind.QuickFix)));
    offered.setCodeLensProvider(new CodeLensOptions(false));
    offered.setDocumentFormattingProvider(true);
    offered.setFoldingRangeProvider(true);
    offered.setSemanticTokensProvider(
        new SemanticTokensWithRegistrationOptions(Colours.LEGEND, true));
    offered.setInlayHintProvider(true);
    offered.setExecuteCommandProvider(
        new ExecuteCommandOptions(List.of(Solves.SOLVE, Solves.CANCEL)));
    WorkspaceFoldersOptions folders = new WorkspaceFoldersOptions();
    folders.setSupported(true);
    folders.setChangeNotifications(true);
    offered.setWorkspace(new WorkspaceServerCapabilities(folders));
    return offered;
  }

  @Override
  public void cancelProgress(WorkDoneProgressCancelParams params) {
    session.solves.cancel(params.getToken());
  }

  @Override
  public void setTrace(SetTraceParams params) {
    // The server keeps no trace.
  }

  @Override
  public CompletableFuture<@Nullable Object> shutdown() {
    shutDown = true;
    session.solves.cancel(null);
    return session.ask(() -> null);
  }

  @Override
  public void exit() {
    ended.complete(shutDown);
  }

  @Override
  public TextDocumentService getTextDocumentService() {
    return documents;
  }

  @Override
  public WorkspaceService getWorkspaceService() {
    return workspace;
  }
}
