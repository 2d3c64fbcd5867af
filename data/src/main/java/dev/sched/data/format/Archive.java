package dev.sched.data.format;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** A zip file. Sizes are counted while unpacking, since the stated ones may be false. */
final class Archive {
  private static final long WORKBOOK_BYTES = 300_000_000;

  /** The limit of a workbook's parts that are held in memory whole. */
  private static final long SHARED_PART_BYTES = 40_000_000;

  private Archive() {}

  /** Whether this is an xlsx file; if so, it is also checked against the limits. */
  static boolean isWorkbook(byte[] bytes) throws IOException {
    try (ZipFile zip = open(bytes)) {
      if (zip.getEntry("mimetype") != null) {
        throw new FormatException("is an OpenDocument file; save it as xlsx or CSV");
      }
      if (zip.getEntry("[Content_Types].xml") == null) {
        return false;
      }
      long total = 0;
      for (ZipArchiveEntry entry : entries(zip)) {
        long limit = entry.getName().contains("worksheets/") ? WORKBOOK_BYTES : SHARED_PART_BYTES;
        Budget.check(entry.getSize(), limit, "bytes in one part when unpacked");
        try (InputStream in = zip.getInputStream(entry)) {
          total += measure(in, limit);
        }
        Budget.check(total, WORKBOOK_BYTES, "bytes when unpacked");
      }
      return true;
    }
  }

  /** The files inside, by name. */
  static Map<String, byte[]> unpack(byte[] bytes) throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    int total = 0;
    try (ZipFile zip = open(bytes)) {
      for (ZipArchiveEntry entry : entries(zip)) {
        if (!entry.isDirectory() && !entry.getName().matches("(?s)__MACOSX/.*|(.*/)?\\.[^/]*")) {
          Budget.check(entry.getSize(), Budget.BYTES, "bytes when unpacked");
          try (InputStream in = zip.getInputStream(entry)) {
            byte[] content = in.readNBytes(Budget.BYTES - total + 1);
            total += content.length;
            Budget.check(total, Budget.BYTES, "bytes when unpacked");
            files.put(entry.getName(), content);
          }
        }
      }
    }
    return files;
  }

  /** Counts a part's bytes, and refuses text so long that a parser would choke on it. */
  private static long measure(InputStream in, long limit) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    long sinceTag = 0;
    for (int read = in.read(buffer); read > 0; read = in.read(buffer)) {
      size += read;
      int last = read - 1;
      while (last >= 0 && buffer[last] != '<') {
        last--;
      }
      sinceTag = last < 0 ? sinceTag + read : read - last;
      Budget.check(sinceTag, Budget.ROW_LENGTH, "characters in one cell");
      Budget.check(size, limit, "bytes in one part when unpacked");
    }
    return size;
  }

  private static ZipFile open(byte[] bytes) throws IOException {
    return ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get();
  }

  private static List<ZipArchiveEntry> entries(ZipFile zip) {
    List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
    Budget.check(entries.size(), Budget.SHEETS, "files inside");
    return entries;
  }
}
