package dev.sched.api.output;

import dev.sched.api.load.FileException;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** Writes files so that a full disk or a kill leaves the earlier ones whole. */
public final class AtomicFiles {
  private AtomicFiles() {}

  /** What a file holds. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public static Content text(String text) {
    return out -> out.write(text.getBytes(StandardCharsets.UTF_8));
  }

  public static void write(Path file, Content content) {
    write(Map.of(file, content));
  }

  /**
   * Writes every file in full beside its place, and only then moves them in, in the map's order.
   */
  public static void write(Map<Path, Content> files) {
    Map<Path, Path> drafts = new LinkedHashMap<>();
    try {
      files.forEach(
          (file, content) -> {
            String tag = Long.toHexString(ThreadLocalRandom.current().nextLong());
            Path draft = file.resolveSibling("." + file.getFileName() + "." + tag + ".part");
            drafts.put(file, draft);
            draft(file, draft, content);
          });
      drafts.forEach((file, draft) -> move(draft, file));
    } finally {
      drafts.values().forEach(draft -> draft.toFile().delete());
    }
  }

  /** Likewise for the files of one folder, by name; returns the names. */
  public static List<String> writeInto(Path folder, Map<String, Content> named) {
    Map<Path, Content> files = new LinkedHashMap<>();
    named.forEach((name, content) -> files.put(folder.resolve(name), content));
    write(files);
    return List.copyOf(named.keySet());
  }

  /** Makes a folder, with its parents. */
  public static void folder(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException fault) {
      throw new FileException(folder, "create", fault);
    }
  }

  public static void move(Path from, Path to) {
    try {
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    } catch (IOException fault) {
      throw new FileException(to, "write", fault);
    }
  }

  private static void draft(Path file, Path draft, Content content) {
    if (Files.isDirectory(file)) {
      throw new FileException(file, "cannot write it: it is a folder");
    }
    folder(draft.toAbsolutePath().resolveSibling("."));
    try (FileOutputStream raw = new FileOutputStream(draft.toFile())) {
      OutputStream out = new BufferedOutputStream(raw, 1 << 16);
      content.writeTo(out);
      out.flush();
      raw.getFD().sync();
    } catch (IOException fault) {
      throw new FileException(file, "write", fault);
    }
  }
}
