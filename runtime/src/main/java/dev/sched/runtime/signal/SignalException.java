package dev.sched.runtime.signal;

/** Signals that cannot be built as asked. The message is meant for the user. */
public final class SignalException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public SignalException(String message) {
    super(message);
  }
}
