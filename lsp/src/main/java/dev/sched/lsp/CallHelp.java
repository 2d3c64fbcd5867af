package dev.sched.lsp;

import dev.sched.compiler.check.index.Symbol;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.lsp4j.ParameterInformation;
import org.eclipse.lsp4j.SignatureHelp;
import org.eclipse.lsp4j.SignatureInformation;
import org.eclipse.lsp4j.jsonrpc.messages.Tuple;
import org.jspecify.annotations.Nullable;

/** The signature of the call that a cursor is in, with the argument that is being typed. */
final class CallHelp {
  private CallHelp() {}

  static @Nullable SignatureHelp at(Document document, int offset) {
    for (Cursor.Bracket bracket : new Cursor(document.source(), offset).brackets()) {
      if (!bracket.sign().equals("(") || bracket.path().isEmpty()) {
        continue;
      }
      Optional<Signature> callee =
          document
              .resolve(bracket.path(), offset)
              .filter(
                  symbol ->
                      symbol.kind() == Symbol.Kind.FUNCTION
                          || symbol.kind() == Symbol.Kind.COMPONENT)
              .map(symbol -> Signature.of(symbol, document))
              .or(() -> BuiltIns.find(String.join(".", bracket.path())));
      if (callee.isPresent()) {
        return help(callee.get(), bracket);
      }
    }
    return null;
  }

  private static SignatureHelp help(Signature callee, Cursor.Bracket call) {
    List<ParameterInformation> parameters = new ArrayList<>();
    int active = call.named().isEmpty() ? call.items().size() - 1 : callee.parameters().size();
    int start = callee.name().length() + 1;
    for (String text : callee.parameters()) {
      if (text.split("[\\s:=]", -1)[0].equals(call.named())) {
        active = parameters.size();
      }
      ParameterInformation parameter = new ParameterInformation();
      parameter.setLabel(Tuple.two(start, start + text.length()));
      parameters.add(parameter);
      start += text.length() + 2;
    }
    return new SignatureHelp(
        List.of(new SignatureInformation(callee.call(), Hovers.markdown(callee.doc()), parameters)),
        0,
        active);
  }
}
