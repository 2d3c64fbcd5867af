package dev.sched.api.load;

/** The caller asked for something that makes no sense, whatever the model and its data hold. */
public final class RequestException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RequestException(String message) {
    super(message);
  }
}
