package dev.sched.lsp;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.grammar.parse.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.FoldingRange;
import org.eclipse.lsp4j.FoldingRangeKind;
import org.eclipse.lsp4j.SymbolKind;

/** The outline of a text, and the stretches of it that can be folded. */
final class Structure {
  private Structure() {}

  static List<DocumentSymbol> outline(Document document) {
    Map<Symbol, DocumentSymbol> entries = new HashMap<>();
    List<DocumentSymbol> top = new ArrayList<>();
    List<Symbol> shown =
        document.index().symbols().stream()
            .filter(
                symbol ->
                    symbol.span().source().equals(document.source()) && !symbol.name().isEmpty())
            .filter(
                symbol ->
                    !EnumSet.of(Symbol.Kind.FILE, Symbol.Kind.INDEX, Symbol.Kind.PARAMETER)
                        .contains(symbol.kind()))
            .sorted(Comparator.comparingInt(symbol -> symbol.span().start()))
            .toList();
    for (Symbol symbol : shown) {
      DocumentSymbol entry =
          new DocumentSymbol(
              symbol.name(),
              Kinds.outline(symbol.kind()),
              Positions.range(symbol.declaration()),
              Positions.range(symbol.span()),
              symbol.type() == null ? String.join(", ", symbol.units()) : symbol.type().name(),
              new ArrayList<>());
      entries.put(symbol, entry);
      DocumentSymbol parent = entries.get(symbol.owner());
      (parent == null ? top : parent.getChildren()).add(entry);
    }
    for (Checked.TestBlock test : document.checked().tests()) {
      top.add(
          new DocumentSymbol(
              "test \"" + test.name() + "\"",
              SymbolKind.Method,
              Positions.range(test.span()),
              Positions.range(test.span())));
    }
    return top;
  }

  static List<FoldingRange> folding(Document document) {
    List<FoldingRange> ranges = new ArrayList<>();
    Deque<Integer> open = new ArrayDeque<>();
    FoldingRange comments = null;
    int lastCodeLine = -1;
    for (Token token : document.tokens()) {
      int line = token.span().line() - 1;
      String text = token.span().text();
      if (token.kind() == Token.Kind.COMMENT || token.kind() == Token.Kind.DOC_COMMENT) {
        if (comments != null && comments.getEndLine() == line - 1 && line != lastCodeLine) {
          comments.setEndLine(line);
        } else if (line != lastCodeLine) {
          comments = new FoldingRange(line, line);
          comments.setKind(FoldingRangeKind.Comment);
          ranges.add(comments);
        }
        continue;
      }
      if ("([{".contains(text)) {
        open.push(line);
      } else if (")]}".contains(text) && !open.isEmpty()) {
        // A bracket that closes on a line of its own stays in view.
        ranges.add(new FoldingRange(open.pop(), line == lastCodeLine ? line : line - 1));
      }
      lastCodeLine = line;
    }
    ranges.removeIf(range -> range.getEndLine() <= range.getStartLine());
    return ranges;
  }
}
