package dev.sched.lsp;

import dev.sched.grammar.Source;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.MessageType;
import org.eclipse.lsp4j.WorkspaceClientCapabilities;
import org.eclipse.lsp4j.services.LanguageClient;
import org.jspecify.annotations.Nullable;

/**
 * The state of a connection. All work on it runs on one thread, in the order of the messages, so a
 * request sees every edit that came before it.
 */
final class Session {
  private static final long STACK_BYTES = 64L << 20;

  final Workspace workspace = new Workspace();
  final Publisher publisher = new Publisher(workspace);
  final Solves solves;
  volatile ClientCapabilities capabilities = new ClientCapabilities();

  private final AtomicInteger waitingChanges = new AtomicInteger();
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(null, task, "sched-lsp", STACK_BYTES);
            thread.setDaemon(true);
            return thread;
          });
  private volatile @Nullable LanguageClient client;
  private boolean stale;

  Session(ModelSolver solver) {
    solves = new Solves(solver, () -> change(this::refreshLenses));
  }

  void connect(LanguageClient connected) {
    client = connected;
  }

  LanguageClient client() {
    return Objects.requireNonNull(client, "no editor is connected");
  }

  /** Makes a change. In a burst of them, only the last is followed by a check. */
  void change(Runnable change) {
    waitingChanges.incrementAndGet();
    worker.execute(
        () -> {
          boolean last = waitingChanges.decrementAndGet() == 0;
          try {
            stale = true;
            change.run();
            if (last) {
              publish();
            }
          } catch (RuntimeException | StackOverflowError failure) {
            log("a fault in Sched itself: " + failure);
          }
        });
  }

  /** Brings the editor's messages up to date. */
  void publish() {
    if (stale) {
      stale = false;
      publisher.publish(client(), solves);
    }
  }

  /** Answers a request, unless it is cancelled while it waits. */
  <T extends @Nullable Object> CompletableFuture<T> ask(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, worker);
  }

  /** Logs it if the editor refuses a request that nothing waits for. */
  void watch(CompletableFuture<Void> request) {
    request.exceptionally(
        failure -> {
          log("the editor refused a request: " + failure);
          return null;
        });
  }

  private void log(String message) {
    client().logMessage(new MessageParams(MessageType.Error, message));
  }

  Document document(String uri) {
    Source source = workspace.source(uri);
    return new Document(source, workspace.check(source));
  }

  boolean createsProgress() {
    return capabilities.getWindow() != null
        && Boolean.TRUE.equals(capabilities.getWindow().getWorkDoneProgress());
  }

  private void refreshLenses() {
    WorkspaceClientCapabilities offered = capabilities.getWorkspace();
    if (offered != null
        && offered.getCodeLens() != null
        && Boolean.TRUE.equals(offered.getCodeLens().getRefreshSupport())) {
      watch(client().refreshCodeLenses());
    }
  }
}
