package dev.sched.runtime.backend.highs;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * Loads HiGHS, once: from the file that the property {@code sched.highs} names, or else from the
 * class path by way of the user's cache. A cached file is used only if its bytes are the same.
 */
public final class HighsLoader {
  private static final List<String> NAMES =
      List.of("libhighs.so.1", "libhighs.1.dylib", "libhighs.dylib", "highs.dll");
  private static final List<String> COMPANIONS = List.of("libz.so.1", "libz.1.dylib", "zlib1.dll");
  private static final Optional<String> FAILURE = load();

  private HighsLoader() {}

  /** Why HiGHS cannot be used here; empty if it is loaded. */
  public static Optional<String> failure() {
    return FAILURE;
  }

  private static Optional<String> load() {
    try {
      String chosen = System.getProperty("sched.highs");
      Path library = chosen == null ? extract() : Path.of(chosen).toRealPath();
      Native.register(HighsApi.class, NativeLibrary.getInstance(library.toString()));
      // The callback's layout and the width of integers belong to the release.
      if (HighsApi.Highs_versionMajor() != 1
          || HighsApi.Highs_versionMinor() != 12
          || HighsApi.Highs_getSizeofHighsInt(0) != Integer.BYTES) {
        return Optional.of(library + " is not HiGHS 1.12 with 32-bit integers");
      }
      return Optional.empty();
    } catch (IOException | LinkageError | RuntimeException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private static Path extract() throws IOException {
    for (String name : NAMES) {
      byte[] content = resource(name);
      if (content.length == 0) {
        continue;
      }
      CRC32 checksum = new CRC32();
      checksum.update(content);
      try {
        Path folder = cache().resolve("highs-" + Long.toHexString(checksum.getValue()));
        Files.createDirectories(folder);
        if (!Platform.isWindows()) {
          Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
        return install(folder, name, content);
      } catch (IOException | UnsupportedOperationException noCache) {
        Path folder = Files.createTempDirectory("sched-highs");
        folder.toFile().deleteOnExit();
        COMPANIONS.forEach(companion -> folder.resolve(companion).toFile().deleteOnExit());
        folder.resolve(name).toFile().deleteOnExit();
        return install(folder, name, content);
      }
    }
    throw new IOException("this build holds no HiGHS library for " + platform());
  }

  private static Path install(Path folder, String name, byte[] content) throws IOException {
    // The Linux library does not link to zlib.
    for (String companion : Platform.isLinux() ? List.<String>of() : COMPANIONS) {
      byte[] bytes = resource(companion);
      if (bytes.length > 0) {
        write(folder.resolve(companion), bytes);
      }
    }
    write(folder.resolve(name), content);
    return folder.resolve(name).toAbsolutePath();
  }

  private static void write(Path file, byte[] content) throws IOException {
    if (Files.isRegularFile(file) && Arrays.equals(Files.readAllBytes(file), content)) {
      return;
    }
    Path partial = Files.createTempFile(file.getParent(), "partial", null);
    try {
      Files.write(partial, content);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static byte[] resource(String name) throws IOException {
    String path = "/natives/ortools-" + platform() + "/" + name;
    try (InputStream stream = HighsLoader.class.getResourceAsStream(path)) {
      return stream == null ? new byte[0] : stream.readAllBytes();
    }
  }

  private static String platform() {
    String system = Platform.isWindows() ? "win32" : Platform.isMac() ? "darwin" : "linux";
    return system + "-" + Platform.ARCH;
  }

  private static Path cache() throws IOException {
    String chosen = System.getenv(Platform.isWindows() ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
    Path root =
        chosen == null || chosen.isBlank()
            ? Path.of(System.getProperty("user.home", ""))
                .resolve(Platform.isMac() ? "Library/Caches" : ".cache")
            : Path.of(chosen);
    if (!root.isAbsolute()) {
      throw new IOException("no cache folder");
    }
    return root.resolve("sched");
  }
}
