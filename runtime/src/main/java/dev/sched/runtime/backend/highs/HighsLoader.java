package dev.sched.runtime.backend.highs;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Loads HiGHS, once: the file that the property {@code sched.highs} names, or the bundled one. */
public final class HighsLoader {
  private static final Optional<String> FAILURE = load();

  private HighsLoader() {}

  /** Why HiGHS cannot be used here; empty if it is loaded. */
  public static Optional<String> failure() {
    return FAILURE;
  }

  private static Optional<String> load() {
    try {
      String chosen = System.getProperty("sched.highs");
      Path library = chosen == null ? BundledLibrary.unpackHighs() : Path.of(chosen).toRealPath();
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
}
