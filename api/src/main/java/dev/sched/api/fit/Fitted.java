package dev.sched.api.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fitted block.
 *
 * @param text the block in the language
 * @param structure its form, in words
 * @param inputs the input columns' names
 * @param seconds its sample time; 0 for a curve
 * @param heldOut the samples that had no part in the fit or in the choice of orders
 * @param warnings what the user should know before relying on it
 * @param stopped whether the search for orders was cut short
 */
public record Fitted(
    String text,
    String structure,
    List<String> inputs,
    String output,
    String unit,
    double seconds,
    Comparison training,
    @Nullable Comparison heldOut,
    List<String> warnings,
    boolean stopped) {}
