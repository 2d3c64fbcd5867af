package dev.sched.data.format;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.jspecify.annotations.Nullable;

/** Bytes and the encoding in which they are text. */
final class Text {
  private static final int HEAD_BYTES = 1 << 18;
  private static final int MOST_FAULTS = 100;

  private final byte[] bytes;
  private final Charset charset;
  private final boolean guessed;

  Text(byte[] bytes, @Nullable Charset given) {
    this.bytes = bytes;
    Charset known = given != null ? given : unicode(bytes);
    this.guessed = known == null;
    this.charset = known == null ? Charset.forName("windows-1252") : known;
  }

  /** Whether the text is not Unicode, so that its code page is a guess. */
  boolean guessed() {
    return guessed;
  }

  /** The text's beginning, without a byte-order mark. */
  String head() {
    String head = new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), charset);
    return head.startsWith("\uFEFF") ? head.substring(1) : head;
  }

  /** False only if there is no quotation mark. */
  boolean mayHaveQuotes() {
    for (byte each : bytes) {
      if (each == '"') {
        return true;
      }
    }
    return false;
  }

  BufferedReader reader() throws IOException {
    var reader =
        new BufferedReader(new InputStreamReader(new ByteArrayInputStream(bytes), charset));
    reader.mark(1);
    if (reader.read() != 0xFEFF) {
      reader.reset();
    }
    return reader;
  }

  static boolean startsWith(byte[] bytes, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i >= bytes.length || (bytes[i] & 0xFF) != mark[i]) {
        return false;
      }
    }
    return true;
  }

  private static @Nullable Charset unicode(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    }
    if (startsWith(bytes, 0xFF, 0xFE) || mostlyZero(bytes, 1)) {
      return UTF_16LE;
    }
    if (startsWith(bytes, 0xFE, 0xFF) || mostlyZero(bytes, 0)) {
      return UTF_16BE;
    }
    return startsWith(bytes, 0xEF, 0xBB, 0xBF) || isUtf8(bytes) ? UTF_8 : null;
  }

  private static boolean mostlyZero(byte[] bytes, int parity) {
    int length = Math.min(bytes.length, 400);
    int zeros = 0;
    for (int i = parity; i < length; i += 2) {
      zeros += bytes[i] == 0 ? 1 : 0;
    }
    return 3 * zeros > length;
  }

  /** Whether well-formed sequences outnumber faults, so that one stray byte changes nothing. */
  private static boolean isUtf8(byte[] bytes) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(1 << 14);
    long faults = 0;
    long continuations = 0;
    while (in.hasRemaining() && faults <= continuations + MOST_FAULTS) {
      int before = in.position();
      CoderResult result = decoder.decode(in, out.clear(), true);
      continuations += in.position() - before - out.position();
      if (result.isError()) {
        faults++;
        in.position(in.position() + result.length());
      }
    }
    return faults <= continuations;
  }
}
