package dev.sched.data.format;

import org.jspecify.annotations.Nullable;

/** A file that cannot be cut into cells. The message gives the cause, but not the file's name. */
public final class FormatException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  FormatException(String message) {
    super(message);
  }

  FormatException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
