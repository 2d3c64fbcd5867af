package dev.sched.lsp;

import dev.sched.grammar.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Read-only files of the standard library's modules, so that any editor can show them. */
final class LibraryCopies {
  private final Map<Source, Path> written = new HashMap<>();
  private @Nullable Path folder;

  Path of(Source module) {
    return written.computeIfAbsent(module, this::write);
  }

  boolean holds(@Nullable Path file) {
    return file != null && written.containsValue(file);
  }

  private Path write(Source module) {
    try {
      if (folder == null) {
        folder = Files.createTempDirectory("sched-std-").toRealPath();
        folder.toFile().deleteOnExit();
      }
      Path file = Files.writeString(folder.resolve(module.name() + ".sched"), module.text());
      file.toFile().setReadOnly();
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
