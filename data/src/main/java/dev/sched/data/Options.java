package dev.sched.data;

import dev.sched.data.cell.Names;
import dev.sched.data.cell.Numbers;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The options of one reading, checked. */
public final class Options {
  private static final Pattern SPAN = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?(s|min|h|d|days?)");
  private static final Map<Character, Integer> SECONDS =
      Map.of('s', 1, 'm', 60, 'h', 3600, 'd', 86_400);

  private final String file;
  private final Map<ReadOption, String> values = new EnumMap<>(ReadOption.class);

  public Options(String file, Map<String, String> given) {
    this.file = file;
    List<String> keys = Arrays.stream(ReadOption.values()).map(ReadOption::key).toList();
    for (Map.Entry<String, String> entry : given.entrySet()) {
      if (!keys.contains(entry.getKey())) {
        throw new DataException(
            file
                + ": there is no option "
                + Names.quoted(entry.getKey())
                + "; the options are "
                + String.join(", ", keys));
      }
      ReadOption option = ReadOption.valueOf(entry.getKey().toUpperCase(Locale.ROOT));
      values.put(option, spelled(option, entry.getValue()));
      if (!option.choices().isEmpty() && !option.choices().contains(values.get(option))) {
        throw bad(option, "one of " + String.join(", ", option.choices()));
      }
    }
    zone();
    step();
    fill();
  }

  private static String spelled(ReadOption option, String value) {
    if (option == ReadOption.DECIMAL && (value.equals(",") || value.equals("."))) {
      return value.equals(",") ? "comma" : "point";
    }
    return option.choices().isEmpty() ? value : value.toLowerCase(Locale.ROOT);
  }

  /** How to give an option, for the end of a message. */
  public static String say(ReadOption option, String value) {
    return "say "
        + option.key()
        + " = \""
        + value
        + "\" in read(), or add #"
        + option.key()
        + "="
        + value
        + " to the file name";
  }

  public @Nullable String get(ReadOption option) {
    return values.get(option);
  }

  public @Nullable ZoneId zone() {
    String zone = get(ReadOption.ZONE);
    try {
      return zone == null ? null : ZoneId.of(zone);
    } catch (DateTimeException e) {
      throw bad(ReadOption.ZONE, "a time zone such as Europe/Berlin, UTC or +01:00");
    }
  }

  /** The stated step in seconds, or 0. */
  public long step() {
    String step = get(ReadOption.STEP);
    if (step == null) {
      return 0;
    }
    Matcher span = SPAN.matcher(step);
    double seconds =
        span.matches()
            ? Double.parseDouble(span.group(1)) * SECONDS.getOrDefault(span.group(2).charAt(0), 0)
            : 0;
    if (seconds < 1 || Math.abs(seconds - Math.rint(seconds)) > 1e-6) {
      throw bad(ReadOption.STEP, "whole seconds, written like 15min or 1h");
    }
    return Math.round(seconds);
  }

  public @Nullable String fill() {
    String fill = get(ReadOption.FILL);
    if (fill != null
        && !fill.matches("previous|linear")
        && Double.isNaN(Numbers.parse(fill, '.'))) {
      throw bad(ReadOption.FILL, "previous, linear or a number");
    }
    return fill;
  }

  public @Nullable Charset charset() {
    String name = get(ReadOption.ENCODING);
    try {
      return name == null ? null : Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw bad(ReadOption.ENCODING, "an encoding such as UTF-8 or windows-1250");
    }
  }

  public @Nullable Character separator() {
    String given = get(ReadOption.SEPARATOR);
    if (given == null) {
      return null;
    }
    String separator =
        Map.of("tab", "\t", "space", " ", "comma", ",", "semicolon", ";")
            .getOrDefault(given, given);
    if (separator.length() != 1 || "\"\r\n".contains(separator)) {
      throw bad(ReadOption.SEPARATOR, "one character, tab, space, comma or semicolon");
    }
    return separator.charAt(0);
  }

  private DataException bad(ReadOption option, String expected) {
    return new DataException(
        file
            + ": "
            + option.key()
            + " must be "
            + expected
            + ", not "
            + Names.quoted(String.valueOf(get(option))));
  }
}
