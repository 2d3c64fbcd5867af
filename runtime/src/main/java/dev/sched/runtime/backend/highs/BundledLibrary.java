package dev.sched.runtime.backend.highs;

import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** A native library on the class path. The system can load it only from a file. */
record BundledLibrary(String name, URL url, long checksum) {
  private static final List<String> HIGHS =
      List.of("libhighs.so.1", "libhighs.1.dylib", "libhighs.dylib", "highs.dll");
  private static final List<String> ZLIB = List.of("libz.1.dylib", "zlib1.dll");
  private static final int BUFFER_BYTES = 1 << 16;

  /** The file of HiGHS, in the user's cache or, without one, in a temporary folder. */
  static Path unpackHighs() throws IOException {
    BundledLibrary highs = first(HIGHS);
    if (highs == null) {
      throw new IOException("this build holds no HiGHS library for " + platform());
    }
    // The Linux library does not link to zlib.
    BundledLibrary zlib = Platform.isLinux() ? null : first(ZLIB);
    List<BundledLibrary> libraries = zlib == null ? List.of(highs) : List.of(zlib, highs);
    try {
      Path folder = privateCache("highs-" + Long.toHexString(highs.checksum));
      for (BundledLibrary library : libraries) {
        library.unpack(folder);
      }
      return folder.resolve(highs.name);
    } catch (IOException | UnsupportedOperationException noCache) {
      Path folder = Files.createTempDirectory("sched-highs").toAbsolutePath();
      folder.toFile().deleteOnExit();
      for (BundledLibrary library : libraries) {
        library.unpack(folder).toFile().deleteOnExit();
      }
      return folder.resolve(highs.name);
    }
  }

  /** A jar lists each entry's checksum, which spares inflating the library at every start. */
  static BundledLibrary at(String name, URL url) throws IOException {
    URLConnection connection = url.openConnection();
    long listed = connection instanceof JarURLConnection jar ? jar.getJarEntry().getCrc() : -1;
    return new BundledLibrary(name, url, listed >= 0 ? listed : crc(connection.getInputStream()));
  }

  /** Writes the library into the folder, unless it is there undamaged. */
  Path unpack(Path folder) throws IOException {
    Path file = folder.resolve(name);
    if (Files.isRegularFile(file) && crc(Files.newInputStream(file)) == checksum) {
      return file;
    }
    Path partial = Files.createTempFile(folder, "partial", null);
    try (InputStream content = url.openStream()) {
      Files.write(partial, content.readAllBytes());
      return Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static @Nullable BundledLibrary first(List<String> names) throws IOException {
    for (String name : names) {
      URL url = BundledLibrary.class.getResource("/natives/ortools-" + platform() + "/" + name);
      if (url != null) {
        return at(name, url);
      }
    }
    return null;
  }

  private static long crc(InputStream stream) throws IOException {
    CRC32 crc = new CRC32();
    byte[] buffer = new byte[BUFFER_BYTES];
    try (stream) {
      for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
        crc.update(buffer, 0, count);
      }
    }
    return crc.getValue();
  }

  private static String platform() {
    String system = Platform.isWindows() ? "win32" : Platform.isMac() ? "darwin" : "linux";
    return system + "-" + Platform.ARCH;
  }

  private static Path privateCache(String name) throws IOException {
    String chosen = System.getenv(Platform.isWindows() ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
    Path root =
        chosen == null || chosen.isBlank()
            ? Path.of(System.getProperty("user.home", ""))
                .resolve(Platform.isMac() ? "Library/Caches" : ".cache")
            : Path.of(chosen);
    if (!root.isAbsolute()) {
      throw new IOException("no cache folder");
    }
    Path folder = Files.createDirectories(root.resolve("sched").resolve(name));
    if (!Platform.isWindows()) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    return folder;
  }
}
