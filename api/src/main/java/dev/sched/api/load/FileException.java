package dev.sched.api.load;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A file that cannot be read or written. The message starts with its name. */
public final class FileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public FileException(Path file, String problem) {
    super(file + ": " + problem);
  }

  /** The action is a verb, such as "read". */
  public FileException(Path file, String action, IOException cause) {
    super(file + ": cannot " + action + " it: " + reason(cause), cause);
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "there is no such file";
    } else if (cause instanceof AccessDeniedException) {
      return "permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      return "a file stands where a folder is needed";
    } else if (cause instanceof FileSystemException fault && fault.getReason() != null) {
      return fault.getReason();
    }
    return String.valueOf(cause.getMessage());
  }
}
