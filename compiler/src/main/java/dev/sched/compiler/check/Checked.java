package dev.sched.compiler.check;

import dev.sched.compiler.check.index.SymbolIndex;
import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.SyntaxTree;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of checking a file.
 *
 * @param model null if and only if there are errors
 * @param diagnostics in the order of files and places
 * @param trees the file itself, then the files that it uses
 * @param tests the file's own test blocks
 */
public record Checked(
    @Nullable Model model,
    List<Diagnostic> diagnostics,
    SymbolIndex index,
    List<SyntaxTree> trees,
    List<TestBlock> tests) {
  /** A test block; {@link Checker#checkTest} gives the model under it. */
  public record TestBlock(String name, Span span) {}
}
