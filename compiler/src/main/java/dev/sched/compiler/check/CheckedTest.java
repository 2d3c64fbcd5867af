package dev.sched.compiler.check;

import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.grammar.Diagnostic;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model with one test's settings and data applied, and what the test expects of it.
 *
 * @param model null if and only if there are errors
 * @param expectations what must hold for the schedule; they are no part of the model
 * @param status the word after {@code expect}, such as {@code infeasible}, if the test has one
 * @param gap the gap to solve to, if the test states one
 */
public record CheckedTest(
    String name,
    @Nullable Model model,
    List<Diagnostic> diagnostics,
    List<Requirement> expectations,
    @Nullable String status,
    @Nullable Double gap) {}
