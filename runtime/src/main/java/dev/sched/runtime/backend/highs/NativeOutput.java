package dev.sched.runtime.backend.highs;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * HiGHS 1.12 prints stray lines at some time limits and when it repairs a solution, whatever its
 * options say. So while it runs, C's {@code stdout} points to the null device. Java's own output
 * does not pass through that variable. Windows has no such variable, and is left as it is.
 */
final class NativeOutput {
  private static final @Nullable NativeOutput INSTANCE = find();

  private final Pointer variable;
  private final Pointer sink;
  private Pointer saved;
  private int users;

  private NativeOutput(Pointer variable, Pointer sink) {
    this.variable = variable;
    this.sink = sink;
    this.saved = variable.getPointer(0);
  }

  static synchronized void mute() {
    if (INSTANCE != null && INSTANCE.users++ == 0) {
      INSTANCE.saved = INSTANCE.variable.getPointer(0);
      INSTANCE.variable.setPointer(0, INSTANCE.sink);
    }
  }

  static synchronized void unmute() {
    if (INSTANCE != null && --INSTANCE.users == 0) {
      INSTANCE.variable.setPointer(0, INSTANCE.saved);
    }
  }

  private static @Nullable NativeOutput find() {
    try {
      NativeLibrary process = NativeLibrary.getProcess();
      Pointer variable =
          process.getGlobalVariableAddress(Platform.isMac() ? "__stdoutp" : "stdout");
      Pointer sink = process.getFunction("fopen").invokePointer(new Object[] {"/dev/null", "w"});
      return sink == null ? null : new NativeOutput(variable, sink);
    } catch (UnsatisfiedLinkError noSuchVariable) {
      return null;
    }
  }
}
