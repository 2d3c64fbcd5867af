package dev.sched.grammar;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The decoded text of one file. Two sources are equal only if they are the same object. */
public final class Source {
  private final String name;
  private final @Nullable Path path;
  private final String text;
  private final int[] lineStarts;

  /** The name is shown in messages; the path, if there is one, anchors relative paths. */
  public Source(String name, @Nullable Path path, String text) {
    this.name = name;
    this.path = path;
    this.text = text;
    this.lineStarts =
        IntStream.rangeClosed(0, text.length()).filter(at -> startsLine(text, at)).toArray();
  }

  private static boolean startsLine(String text, int at) {
    return at == 0
        || text.charAt(at - 1) == '\n'
        || (text.charAt(at - 1) == '\r' && !text.startsWith("\n", at));
  }

  public String name() {
    return name;
  }

  public @Nullable Path path() {
    return path;
  }

  public String text() {
    return text;
  }

  public int lines() {
    return lineStarts.length;
  }

  /** The line that holds an offset, counted from 1. */
  public int line(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  public int lineStart(int line) {
    return lineStarts[line - 1];
  }

  /** A line's text without its line end. */
  public String lineText(int line) {
    int end = line < lineStarts.length ? lineStarts[line] : text.length();
    return text.substring(lineStart(line), end).stripTrailing();
  }
}
