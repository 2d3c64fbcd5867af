package dev.sched.grammar.tree;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import java.util.List;

/**
 * A parsed file. A file with syntax errors still has every declaration that could be read.
 *
 * @param comments every comment, doc comments included, in order
 */
public record SyntaxTree(
    Source source, List<Decl> declarations, List<Span> comments, List<Diagnostic> diagnostics) {}
