package dev.sched.api;

import java.util.List;
import java.util.stream.Collectors;

/** A fault in a model, in its data, in a file or in what was asked. */
public final class SchedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Message> messages;

  SchedException(List<Message> messages, Throwable cause) {
    super(
        messages.stream()
            .filter(Message::error)
            .map(Message::toString)
            .collect(Collectors.joining("\n")),
        cause);
    this.messages = messages;
  }

  /** All errors, and the warnings that were found with them. */
  public List<Message> messages() {
    return messages;
  }
}
