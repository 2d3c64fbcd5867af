package dev.sched.data;

import org.jspecify.annotations.Nullable;

/** A fault in a data file: the message names the file, the row, the cause and the remedy. */
public final class DataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public DataException(String message) {
    super(message);
  }

  public DataException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
