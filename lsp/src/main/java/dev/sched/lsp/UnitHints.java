package dev.sched.lsp;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Head;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.eclipse.lsp4j.InlayHint;
import org.eclipse.lsp4j.InlayHintKind;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.jspecify.annotations.Nullable;

/** Inlay hints that show the units which the checker has inferred. */
final class UnitHints {

  private UnitHints() {}

  static List<InlayHint> between(Document document, int from, int to) {
    List<InlayHint> hints = new ArrayList<>();
    for (Decl statement : document.declarations()) {
      Head head = inferred(statement);
      Set<String> units =
          head == null || head.unit() != null
              ? Set.of()
              : document.index().at(head.name().span()).map(Symbol::units).orElse(Set.of());
      if (head == null || units.size() != 1 || units.contains("")) {
        continue;
      }
      int end =
          head.indices().isEmpty()
              ? head.name().span().end()
              : document
                      .source()
                      .text()
                      .indexOf(']', head.indices().get(head.indices().size() - 1).span().end())
                  + 1;
      if (from <= end && end <= to) {
        Position position = Positions.position(document.source(), end);
        String label = ": " + units.iterator().next();
        InlayHint hint = new InlayHint(position, Either.forLeft(label));
        hint.setKind(InlayHintKind.Type);
        hint.setPaddingLeft(true);
        hint.setTextEdits(List.of(new TextEdit(new Range(position, position), " " + label)));
        hints.add(hint);
      }
    }
    return hints;
  }

  /** The head of a declaration whose unit follows from its value, and is not plain to see. */
  private static @Nullable Head inferred(Decl statement) {
    if (statement instanceof Decl.Let let && !(let.value() instanceof Expr.Quantity)) {
      return let.head();
    }
    if (statement instanceof Decl.Param param
        && !(param.value() instanceof Expr.Quantity || param.value() instanceof Expr.Unary)) {
      return param.head();
    }
    return statement instanceof Decl.Objective objective ? objective.head() : null;
  }
}
