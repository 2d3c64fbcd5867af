package dev.sched.grammar.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A declared name with its indices and unit: {@code x[i in 1..3] : MW}. In {@code var a, b : MW}
 * both heads share the one annotation.
 *
 * @param doc the {@code ///} lines before the declaration, without their slashes
 */
public record Head(
    Name name, List<Binder> indices, @Nullable Annotation unit, @Nullable String doc) {}
