package dev.sched.cli;

import dev.sched.api.plan.Inspection;
import dev.sched.grammar.Diagnostic;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code check} found in one model.
 *
 * @param inspection null if errors stood in the way
 * @param messages those that no earlier model has shown
 */
record CheckedModel(
    Path file, boolean ok, @Nullable Inspection inspection, List<Diagnostic> messages) {}
