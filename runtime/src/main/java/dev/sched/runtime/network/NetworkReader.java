package dev.sched.runtime.network;

import dev.sched.runtime.graph.Affine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Reads a feed-forward network from ONNX, or from MeLOn's XML file or CSV set. */
public final class NetworkReader {
  private static final int MAX_BYTES = 32 << 20;

  private NetworkReader() {}

  /**
   * Reads the network. A CSV set is named by any of its files, or by its folder.
   *
   * @throws NetworkException with the file's name and the cause
   */
  public static Network read(Path file) {
    try {
      return readAnyFormat(file);
    } catch (NetworkException fault) {
      throw new NetworkException(file.getFileName() + ": " + fault.getMessage(), fault);
    }
  }

  private static Network readAnyFormat(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    if (name.endsWith(".csv") || Files.isDirectory(file)) {
      return MelonCsv.read(file);
    }
    byte[] bytes = bytes(file);
    String head = new String(bytes, 0, Math.min(bytes.length, 40), StandardCharsets.ISO_8859_1);
    if (bytes.length == 0) {
      throw new NetworkException("the file is empty");
    }
    if (head.startsWith("version https://git-lfs")) {
      throw new NetworkException("this is a Git LFS pointer; fetch the file with `git lfs pull`");
    }
    if (head.startsWith("PK") || head.startsWith("\u0089HDF") || head.startsWith("\u0080")) {
      throw new NetworkException(
          "this is an archive or a framework's own file; export the network as ONNX");
    }
    return name.endsWith(".xml") || head.startsWith("<")
        ? MelonXml.read(text(bytes))
        : OnnxReader.read(bytes, file);
  }

  static byte[] bytes(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new NetworkException("there is no file " + file);
    }
    try (InputStream stream = Files.newInputStream(file)) {
      byte[] bytes = stream.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new NetworkException("the file is larger than the limit of 32 MB");
      }
      return bytes;
    } catch (IOException fault) {
      throw new NetworkException("cannot read " + file + ": " + fault.getMessage(), fault);
    }
  }

  /** Decodes UTF-8 or UTF-16. Only ASCII carries meaning in these formats. */
  static String text(byte[] bytes) {
    boolean little = bytes.length > 1 && (bytes[0] == -1 || bytes[1] == 0);
    boolean big = bytes.length > 1 && (bytes[0] == -2 || bytes[0] == 0);
    Charset wide = little ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    return new String(bytes, little || big ? wide : StandardCharsets.UTF_8)
        .replace("\uFEFF", "")
        .replace("\u001A", "");
  }

  /** A plain decimal number; Java's own suffixes and hexadecimal forms are refused. */
  static double number(String text, String place) {
    String plain = text.replace('\u2212', '-').replace('\u00A0', ' ').strip();
    try {
      if (plain.chars().allMatch(letter -> "0123456789+-.eE".indexOf(letter) >= 0)) {
        double value = Double.parseDouble(plain);
        if (Double.isFinite(value)) {
          return value;
        }
      }
      throw new NetworkException(place + ": " + quoted(plain) + " is not a finite number");
    } catch (NumberFormatException fault) {
      throw new NetworkException(place + ": " + quoted(plain) + " is not a number", fault);
    }
  }

  /** A size, which must be whole and within the limits. */
  static int count(double value, String place) {
    if (value < 1 || value != Math.rint(value) || value > Wiring.MAX_WEIGHTS) {
      throw new NetworkException(place + ": " + value + " is not a possible size");
    }
    return (int) value;
  }

  static Activation activation(String name, String place) {
    return Activation.named(name.strip())
        .orElseThrow(
            () ->
                new NetworkException(
                    place
                        + ": unknown activation "
                        + quoted(name)
                        + "; known are "
                        + String.join(", ", Activation.NAMES)));
  }

  /** Text from a file, made fit for a message. */
  static String quoted(String text) {
    String shown = text.length() > 60 ? text.substring(0, 60) + "..." : text;
    return "`" + shown.replaceAll("\\p{Cntrl}", "?") + "`";
  }

  /** Inputs that are mapped from their ranges to [-1, 1], as MeLOn does. */
  static Affine scaled(Affine input, Network.Range range) {
    if (!(range.lower() < range.upper())) {
      throw new NetworkException(
          "an input's range, " + range.lower() + " to " + range.upper() + ", has no width");
    }
    return input.plus(-range.lower()).times(2 / (range.upper() - range.lower())).plus(-1);
  }
}
