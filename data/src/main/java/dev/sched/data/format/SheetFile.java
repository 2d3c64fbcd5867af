package dev.sched.data.format;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The sheets of a file. Its format is told by its content, never by its name. */
public final class SheetFile {
  private static final Pattern JSON =
      Pattern.compile(
          "(?>//.*+\\s*+|/\\*[^*]*+\\*/\\s*+){0,20}(?:\\{\\s*+[\"'}/]|\\[\\s*+([\\[{\"\\]]|null|[-\\d.eE+]++\\s*+(,|]\\s*+$)))");
  private static final Pattern WEB_PAGE = Pattern.compile("(?i)<(!doctype html|html|table)");

  private final @Nullable Charset charset;
  private final @Nullable Character separator;
  private final Budget budget = new Budget();
  private final List<Sheet> sheets = new ArrayList<>();
  private boolean encodingGuessed;

  private SheetFile(@Nullable Charset charset, @Nullable Character separator) {
    this.charset = charset;
    this.separator = separator;
  }

  /** Reads a file; the encoding and the separator are detected unless they are given. */
  public static SheetFile read(
      Path file, @Nullable Charset charset, @Nullable Character separator) {
    SheetFile result = new SheetFile(charset, separator);
    byte[] bytes = bytes(file);
    try {
      result.add("", bytes, true);
    } catch (IOException e) {
      throw new FormatException("is damaged or cut short (" + e.getMessage() + ")", e);
    }
    result.sheets.removeIf(sheet -> sheet.size() == 0);
    return result;
  }

  public List<Sheet> sheets() {
    return sheets;
  }

  /** Whether the text is not Unicode and was read as Windows-1252. */
  public boolean encodingGuessed() {
    return encodingGuessed;
  }

  private static byte[] bytes(Path file) {
    if (Files.isDirectory(file)) {
      throw new FormatException("is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      Budget.check(Files.size(file), Budget.BYTES, "bytes");
      return limited(in, "bytes");
    } catch (NoSuchFileException e) {
      throw new FormatException("no such file", e);
    } catch (AccessDeniedException e) {
      throw new FormatException("permission to read it is denied", e);
    } catch (IOException e) {
      throw new FormatException("cannot be read (" + e.getMessage() + ")", e);
    }
  }

  private static byte[] limited(InputStream in, String what) throws IOException {
    byte[] bytes = in.readNBytes(Budget.BYTES);
    Budget.check(in.read() < 0 ? 0 : Budget.BYTES + 1L, Budget.BYTES, what);
    return bytes;
  }

  private void add(String name, byte[] bytes, boolean outermost) throws IOException {
    boolean zip = Text.startsWith(bytes, 'P', 'K', 3, 4);
    boolean gzip = Text.startsWith(bytes, 0x1F, 0x8B);
    if (zip && Archive.isWorkbook(bytes)) {
      sheets.addAll(Workbook.read(bytes, budget));
    } else if ((zip || gzip) && !outermost) {
      throw new FormatException("is an archive of archives; unpack it first");
    } else if (zip) {
      for (Map.Entry<String, byte[]> entry : Archive.unpack(bytes).entrySet()) {
        add(entry.getKey(), entry.getValue(), false);
      }
    } else if (gzip) {
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
        add(name, limited(in, "bytes when unpacked"), false);
      }
    } else if (Text.startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw new FormatException("is an old or encrypted Excel file; save it as xlsx or CSV");
    } else {
      addText(name, new Text(bytes, charset));
    }
  }

  private void addText(String name, Text text) throws IOException {
    String whole = text.head();
    String head = whole.stripLeading();
    if (head.startsWith("%PDF") || head.chars().limit(2000).filter(c -> c < 9).count() > 8) {
      throw new FormatException("is not CSV, JSON, XML or xlsx");
    }
    encodingGuessed |= text.guessed();
    if (WEB_PAGE.matcher(head).lookingAt()) {
      throw new FormatException("is a web page; download the data as CSV, JSON, XML or xlsx");
    } else if (head.startsWith("```")) {
      throw new FormatException("begins with a Markdown fence (```); remove it");
    } else if (JSON.matcher(head).lookingAt()) {
      sheets.addAll(TreeTables.of(JsonTree.parse(text.reader(), budget), budget));
    } else if (head.startsWith("<")) {
      BufferedReader reader = text.reader();
      for (int i = head.length(); i < whole.length(); i++) {
        reader.read();
      }
      Node root = XmlTree.parse(reader, budget);
      if (root instanceof Node.Fields fields && MarketDocument.describes(fields)) {
        sheets.add(MarketDocument.read(fields, budget));
      } else {
        sheets.addAll(TreeTables.of(root, budget));
      }
    } else {
      sheets.add(DelimitedText.read(name, text, separator, budget));
    }
  }
}
