package dev.sched.api;

/**
 * An error or a warning.
 *
 * @param error false for a warning
 * @param code its kind, such as {@code unit-mismatch}
 * @param place {@code file:line:column}; empty where it has none
 * @param text what is wrong
 * @param help what to do about it; may be empty
 */
public record Message(boolean error, String code, String place, String text, String help) {
  @Override
  public String toString() {
    return (place.isEmpty() ? "" : place + ": ")
        + (error ? "error: " : "warning: ")
        + text
        + (help.isEmpty() ? "" : " (" + help + ")");
  }
}
