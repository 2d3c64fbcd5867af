package dev.sched.data;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A series as the command line names it: {@code FILE[#COLUMN][#key=value]...}. */
public record SeriesAddress(Path file, @Nullable String column, Map<String, String> options) {
  private static final Pattern OPTION = Pattern.compile("([a-z]+)=(.*)");

  /** Splits an address. The file is the longest part before a {@code #} that exists. */
  public static SeriesAddress parse(String text) {
    int cut = endOfFile(text);
    List<String> column = new ArrayList<>();
    Map<String, String> options = new LinkedHashMap<>();
    if (cut < text.length()) {
      for (String part : text.substring(cut + 1).split("#", -1)) {
        Matcher option = OPTION.matcher(part);
        if (option.matches()) {
          options.put(option.group(1), option.group(2));
        } else if (!part.isEmpty()) {
          column.add(part);
        }
      }
    }
    return new SeriesAddress(
        path(text.substring(0, cut)), column.isEmpty() ? null : String.join("#", column), options);
  }

  private static int endOfFile(String text) {
    for (int cut = text.length(); cut > 0; cut = text.lastIndexOf('#', cut - 1)) {
      if (Files.isRegularFile(path(text.substring(0, cut)))) {
        return cut;
      }
    }
    int first = text.indexOf('#');
    return first > 0 ? first : text.length();
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new DataException("'" + text + "' is not a file name: " + e.getReason(), e);
    }
  }
}
