package dev.sched.lsp;

import com.google.gson.JsonElement;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.DidChangeWorkspaceFoldersParams;
import org.eclipse.lsp4j.ExecuteCommandParams;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.services.WorkspaceService;

/** The protocol's messages about the whole workspace. */
final class WorkspaceRequests implements WorkspaceService {
  private final Session session;

  WorkspaceRequests(Session session) {
    this.session = session;
  }

  @Override
  public void didChangeConfiguration(DidChangeConfigurationParams params) {
    // The server has no settings.
  }

  @Override
  public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
    session.change(() -> {});
  }

  @Override
  public void didChangeWorkspaceFolders(DidChangeWorkspaceFoldersParams params) {
    session.change(
        () -> {
          params
              .getEvent()
              .getRemoved()
              .forEach(folder -> session.workspace.removeFolder(folder.getUri()));
          params
              .getEvent()
              .getAdded()
              .forEach(folder -> session.workspace.addFolder(folder.getUri()));
        });
  }

  @Override
  public CompletableFuture<Object> executeCommand(ExecuteCommandParams params) {
    List<Object> arguments = Objects.requireNonNullElse(params.getArguments(), List.of());
    if (params.getCommand().equals(Solves.CANCEL)) {
      session.solves.cancel(null);
      return CompletableFuture.completedFuture("stopping");
    }
    if (!params.getCommand().equals(Solves.SOLVE)
        || arguments.size() != 1
        || !(arguments.get(0) instanceof JsonElement uri)
        || !uri.isJsonPrimitive()) {
      return CompletableFuture.failedFuture(
          new ResponseErrorException(
              new ResponseError(
                  ResponseErrorCode.InvalidParams,
                  "the commands are "
                      + Solves.SOLVE
                      + ", with a document's URI, and "
                      + Solves.CANCEL,
                  null)));
    }
    CompletableFuture<Object> answer = new CompletableFuture<>();
    session
        .ask(
            () -> {
              session.solves.start(
                  session.document(uri.getAsString()),
                  params.getWorkDoneToken(),
                  session.createsProgress(),
                  session.client(),
                  answer);
              return true;
            })
        .exceptionally(answer::completeExceptionally);
    return answer;
  }
}
