package dev.sched.compiler.check.scope;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.SyntaxTree;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The messages of one run, each place and code once. */
public final class Report {
  private record Key(Span span, String code) {}

  private final Map<Key, Diagnostic> messages = new LinkedHashMap<>();
  private final Set<Source> overrides = new HashSet<>();
  private int errors;

  /** Makes a source of a text from the command line; all errors in it are bad overrides. */
  Source override(String flag, String text) {
    Source source = new Source(flag, null, text);
    overrides.add(source);
    return source;
  }

  public void add(Diagnostic message) {
    Diagnostic added = message;
    if (message.isError() && overrides.contains(message.span().source())) {
      added = Diagnostic.error("bad-override", message.span(), message.message());
      added = message.help() == null ? added : added.withHelp(message.help());
    }
    if (messages.putIfAbsent(new Key(added.span(), added.code()), added) == null
        && added.isError()
        && ++errors == Limits.ERRORS) {
      throw new Limits.Exceeded(
          Diagnostic.error(
              "too-many-errors", added.span(), "checking stops after " + errors + " errors"));
    }
  }

  public boolean has(Span span, String code) {
    return messages.containsKey(new Key(span, code));
  }

  public boolean hasErrors() {
    return errors > 0;
  }

  public List<Diagnostic> sorted(List<SyntaxTree> files) {
    List<Source> order = files.stream().map(SyntaxTree::source).toList();
    return messages.values().stream()
        .sorted(
            Comparator.comparingInt((Diagnostic message) -> order.indexOf(message.span().source()))
                .thenComparingInt(message -> message.span().start()))
        .toList();
  }
}
