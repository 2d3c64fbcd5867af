package dev.sched.lsp;

import dev.sched.compiler.check.index.Symbol;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.SymbolKind;

/** How the kinds of symbols are shown. */
final class Kinds {
  private Kinds() {}

  static CompletionItemKind completion(Symbol.Kind kind) {
    return switch (kind) {
      case FILE -> CompletionItemKind.File;
      case UNIT -> CompletionItemKind.Unit;
      case PARAM, SERIES, PARAMETER, INDEX -> CompletionItemKind.Constant;
      case FUNCTION -> CompletionItemKind.Function;
      case COMPONENT -> CompletionItemKind.Class;
      case PART -> CompletionItemKind.Struct;
      case MODES -> CompletionItemKind.Enum;
      case MODE, SCENARIO -> CompletionItemKind.EnumMember;
      case VARIABLE, STATE, LET, BLOCK, OBJECTIVE, REQUIREMENT -> CompletionItemKind.Variable;
    };
  }

  static SymbolKind outline(Symbol.Kind kind) {
    return switch (kind) {
      case FILE -> SymbolKind.File;
      case UNIT -> SymbolKind.TypeParameter;
      case PARAM, PARAMETER, INDEX -> SymbolKind.Constant;
      case SERIES -> SymbolKind.Array;
      case FUNCTION -> SymbolKind.Function;
      case COMPONENT -> SymbolKind.Class;
      case PART -> SymbolKind.Object;
      case MODES -> SymbolKind.Enum;
      case MODE, SCENARIO -> SymbolKind.EnumMember;
      case VARIABLE, STATE -> SymbolKind.Variable;
      case LET -> SymbolKind.Field;
      case BLOCK -> SymbolKind.Struct;
      case OBJECTIVE -> SymbolKind.Event;
      case REQUIREMENT -> SymbolKind.Boolean;
    };
  }

  static String token(Symbol.Kind kind) {
    return switch (kind) {
      case FILE, PART -> "namespace";
      case UNIT -> "type";
      case PARAMETER, INDEX -> "parameter";
      case FUNCTION -> "function";
      case COMPONENT -> "class";
      case MODES -> "enum";
      case MODE, SCENARIO -> "enumMember";
      case LET, BLOCK, OBJECTIVE, REQUIREMENT -> "property";
      case PARAM, SERIES, VARIABLE, STATE -> "variable";
    };
  }
}
