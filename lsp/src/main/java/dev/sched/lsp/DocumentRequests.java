package dev.sched.lsp;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.CodeLens;
import org.eclipse.lsp4j.CodeLensParams;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.DocumentHighlight;
import org.eclipse.lsp4j.DocumentHighlightParams;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.FoldingRange;
import org.eclipse.lsp4j.FoldingRangeRequestParams;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.InlayHint;
import org.eclipse.lsp4j.InlayHintParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.PrepareRenameDefaultBehavior;
import org.eclipse.lsp4j.PrepareRenameParams;
import org.eclipse.lsp4j.PrepareRenameResult;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ReferenceParams;
import org.eclipse.lsp4j.RenameParams;
import org.eclipse.lsp4j.SemanticTokens;
import org.eclipse.lsp4j.SemanticTokensParams;
import org.eclipse.lsp4j.SignatureHelp;
import org.eclipse.lsp4j.SignatureHelpParams;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.Either3;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.jspecify.annotations.Nullable;

/** The protocol's messages about one document. */
final class DocumentRequests implements TextDocumentService {
  private final Session session;
  private final Navigation navigation;
  private final StringChoices strings = new StringChoices();

  DocumentRequests(Session session) {
    this.session = session;
    this.navigation = new Navigation(session.workspace);
  }

  private <T extends @Nullable Object> CompletableFuture<T> in(
      TextDocumentIdentifier id, Function<Document, T> work) {
    return session.ask(() -> work.apply(session.document(id.getUri())));
  }

  private <T extends @Nullable Object> CompletableFuture<T> at(
      TextDocumentPositionParams params, BiFunction<Document, Integer, T> work) {
    return in(
        params.getTextDocument(),
        document ->
            work.apply(document, Positions.offset(document.source(), params.getPosition())));
  }

  @Override
  public void didOpen(DidOpenTextDocumentParams params) {
    TextDocumentItem item = params.getTextDocument();
    session.change(() -> session.workspace.put(item.getUri(), item.getText(), item.getVersion()));
  }

  @Override
  public void didChange(DidChangeTextDocumentParams params) {
    VersionedTextDocumentIdentifier id = params.getTextDocument();
    session.change(
        () ->
            session.workspace.change(
                id.getUri(),
                params.getContentChanges(),
                Objects.requireNonNullElse(id.getVersion(), 0)));
  }

  @Override
  public void didClose(DidCloseTextDocumentParams params) {
    session.change(() -> session.workspace.close(params.getTextDocument().getUri()));
  }

  @Override
  public void didSave(DidSaveTextDocumentParams params) {
    session.change(() -> {});
  }

  @Override
  public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(
      CompletionParams params) {
    return at(
        params,
        (document, offset) ->
            Either.forLeft(
                Completions.at(document, offset, strings, session.workspace.uncached())));
  }

  @Override
  public CompletableFuture<@Nullable Hover> hover(HoverParams params) {
    return at(params, Hovers::at);
  }

  @Override
  public CompletableFuture<@Nullable SignatureHelp> signatureHelp(SignatureHelpParams params) {
    return at(params, CallHelp::at);
  }

  @Override
  public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>>
      definition(DefinitionParams params) {
    return at(
        params, (document, offset) -> Either.forLeft(navigation.definition(document, offset)));
  }

  @Override
  public CompletableFuture<List<? extends Location>> references(ReferenceParams params) {
    return at(
        params,
        (document, offset) ->
            navigation.references(document, offset, params.getContext().isIncludeDeclaration()));
  }

  @Override
  public CompletableFuture<List<? extends DocumentHighlight>> documentHighlight(
      DocumentHighlightParams params) {
    return at(params, navigation::highlights);
  }

  @Override
  public CompletableFuture<Either3<Range, PrepareRenameResult, PrepareRenameDefaultBehavior>>
      prepareRename(PrepareRenameParams params) {
    return at(
        params,
        (document, offset) ->
            Either3.forFirst(Positions.range(navigation.renamable(document, offset).span())));
  }

  @Override
  public CompletableFuture<WorkspaceEdit> rename(RenameParams params) {
    return at(
        params, (document, offset) -> navigation.rename(document, offset, params.getNewName()));
  }

  @Override
  @SuppressWarnings("deprecation") // The protocol's signature names the flat form of an outline.
  public CompletableFuture<List<Either<SymbolInformation, DocumentSymbol>>> documentSymbol(
      DocumentSymbolParams params) {
    return in(
        params.getTextDocument(),
        document ->
            Structure.outline(document).stream()
                .map(Either::<SymbolInformation, DocumentSymbol>forRight)
                .toList());
  }

  @Override
  public CompletableFuture<List<Either<Command, CodeAction>>> codeAction(CodeActionParams params) {
    return session.ask(
        () -> {
          session.publish();
          return session
              .publisher
              .fixes(params.getTextDocument().getUri(), params.getRange())
              .stream()
              .map(Either::<Command, CodeAction>forRight)
              .toList();
        });
  }

  @Override
  public CompletableFuture<List<? extends CodeLens>> codeLens(CodeLensParams params) {
    return in(
        params.getTextDocument(),
        document -> session.solves.lenses(document, params.getTextDocument().getUri()));
  }

  @Override
  public CompletableFuture<List<? extends TextEdit>> formatting(DocumentFormattingParams params) {
    return session.ask(
        () -> Formatting.edits(session.workspace.source(params.getTextDocument().getUri())));
  }

  @Override
  public CompletableFuture<List<FoldingRange>> foldingRange(FoldingRangeRequestParams params) {
    return in(params.getTextDocument(), Structure::folding);
  }

  @Override
  public CompletableFuture<SemanticTokens> semanticTokensFull(SemanticTokensParams params) {
    return in(params.getTextDocument(), Colours::of);
  }

  @Override
  public CompletableFuture<List<InlayHint>> inlayHint(InlayHintParams params) {
    return in(
        params.getTextDocument(),
        document ->
            UnitHints.between(
                document,
                Positions.offset(document.source(), params.getRange().getStart()),
                Positions.offset(document.source(), params.getRange().getEnd())));
  }
}
