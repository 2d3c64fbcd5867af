package dev.sched.grammar;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads source files, in whichever encoding an editor saved them. */
public final class Sources {
  /** The largest source, in bytes of a file and in characters of a text. */
  public static final int MAX_SIZE = 4 * 1024 * 1024;

  private Sources() {}

  /** Reads a file, which messages will call by its path. */
  public static Source read(Path path) throws IOException {
    return read(path, path.toString());
  }

  /** Reads a file. The message of a failure is a cause in plain words, without the file's name. */
  public static Source read(Path path, String name) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IOException("it is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(path)) {
      return read(in, name, path);
    } catch (NoSuchFileException e) {
      throw new IOException("there is no such file", e);
    } catch (AccessDeniedException e) {
      throw new IOException("permission denied", e);
    }
  }

  /** Reads a stream to its end, and leaves it open. */
  public static Source read(InputStream in, String name, @Nullable Path path) throws IOException {
    byte[] bytes = in.readNBytes(MAX_SIZE + 1);
    if (bytes.length > MAX_SIZE) {
      throw new IOException("it is larger than 4 MB, the limit for a source file");
    }
    return decode(name, path, bytes);
  }

  /** Decodes UTF-8, UTF-16 or Windows-1252, and drops a byte order mark. */
  public static Source decode(String name, @Nullable Path path, byte[] bytes) {
    String text = text(bytes);
    return new Source(name, path, text.startsWith("\uFEFF") ? text.substring(1) : text);
  }

  private static String text(byte[] bytes) {
    Charset wide = wideCharset(bytes);
    if (wide != null) {
      return new String(bytes, wide);
    }
    String text = new String(bytes, StandardCharsets.UTF_8);
    if (text.indexOf('\uFFFD') < 0) {
      return text;
    }
    // One stray byte does not turn a UTF-8 file into another encoding.
    long undecoded = text.chars().filter(unit -> unit == 0xFFFD).count();
    long decoded = text.chars().filter(unit -> unit >= 0x80).count() - undecoded;
    boolean mostlyUtf8 = decoded >= undecoded || startsWith(bytes, 0xEF, 0xBB);
    return mostlyUtf8 ? text : new String(bytes, Charset.forName("windows-1252"));
  }

  /** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
  private static @Nullable Charset wideCharset(byte[] bytes) {
    int[] zeros = new int[2];
    for (int at = 0; at < bytes.length; at++) {
      zeros[at % 2] += bytes[at] == 0 ? 1 : 0;
    }
    int many = bytes.length / 16;
    if (startsWith(bytes, 0xFF, 0xFE) || (zeros[1] > many && zeros[1] > 4 * zeros[0])) {
      return StandardCharsets.UTF_16LE;
    }
    if (startsWith(bytes, 0xFE, 0xFF) || (zeros[0] > many && zeros[0] > 4 * zeros[1])) {
      return StandardCharsets.UTF_16BE;
    }
    return null;
  }

  private static boolean startsWith(byte[] bytes, int first, int second) {
    return bytes.length >= 2 && bytes[0] == (byte) first && bytes[1] == (byte) second;
  }
}
