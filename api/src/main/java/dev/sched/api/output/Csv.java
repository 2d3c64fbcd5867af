package dev.sched.api.output;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** The one dialect in which tables are written. */
public final class Csv {
  private Csv() {}

  /** Flush it at the end, and leave the stream open. */
  public static CSVPrinter printer(OutputStream out) throws IOException {
    return new CSVPrinter(
        new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)),
        CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get());
  }

  /** Keeps a spreadsheet from taking text for a formula. */
  public static String inert(String text) {
    return text.matches("(?s)\\s*[-=+@].*") && !text.matches("[-+]?[0-9.]+([eE][-+]?[0-9]+)?")
        ? "'" + text
        : text;
  }
}
