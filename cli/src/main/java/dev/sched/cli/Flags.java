package dev.sched.cli;

import dev.sched.api.load.RequestException;
import dev.sched.api.sweep.Axis;
import dev.sched.data.SeriesAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;
import org.jspecify.annotations.Nullable;

/** Declares options, and reads their values with a clear message for each wrong one. */
final class Flags {
  private static final Pattern DURATION = Pattern.compile("([0-9.e+-]+) ?(ms|s|m|min|h|)");
  private static final Map<String, Double> SECONDS =
      Map.of("ms", 1e-3, "s", 1.0, "", 1.0, "m", 60.0, "min", 60.0, "h", 3600.0);

  private Flags() {}

  static Option flag(String name, String description) {
    return Option.builder().longOpt(name).desc(description).get();
  }

  static Option valued(String name, String value, String description) {
    return Option.builder().longOpt(name).hasArg().argName(value).desc(description).get();
  }

  /** The one argument that a command takes, such as its MODEL. */
  static Path onlyArgument(CommandLine line, String what) {
    List<String> arguments = line.getArgList();
    if (arguments.size() != 1) {
      throw new RequestException(
          arguments.isEmpty()
              ? "name a " + what
              : "name one " + what + ", not " + String.join(" and ", arguments));
    }
    return Path.of(arguments.get(0));
  }

  /** The one data file that a command takes. */
  static SeriesAddress onlyAddress(CommandLine line) {
    if (line.getArgList().size() != 1) {
      throw new RequestException("name one FILE; quote it if its name or column holds a space");
    }
    return SeriesAddress.parse(line.getArgList().get(0));
  }

  /** An option's value; of several, the last counts. */
  static @Nullable String text(CommandLine line, String name) {
    String[] values = line.getOptionValues(name);
    return values == null ? null : values[values.length - 1];
  }

  static List<String> all(CommandLine line, String name) {
    return line.hasOption(name) ? List.of(line.getOptionValues(name)) : List.of();
  }

  /** The values of an option that is given once for each NAME=VALUE. */
  static Map<String, String> pairs(CommandLine line, String name) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String pair : all(line, name)) {
      int cut = pair.indexOf('=');
      if (cut <= 0 || cut == pair.length() - 1) {
        throw wrong(name, pair, "NAME=VALUE");
      }
      pairs.put(pair.substring(0, cut).strip(), pair.substring(cut + 1));
    }
    return pairs;
  }

  /** The files of an option that is given once for each NAME=FILE[#COLUMN]. */
  static Map<String, SeriesAddress> addresses(CommandLine line, String name) {
    Map<String, SeriesAddress> files = new LinkedHashMap<>();
    pairs(line, name).forEach((series, text) -> files.put(series, SeriesAddress.parse(text)));
    return files;
  }

  /** The grid that {@code --vary} spans. */
  static List<Axis> axes(CommandLine line) {
    Map<String, String> varied = pairs(line, "vary");
    if (varied.isEmpty()) {
      throw new RequestException("say what to vary, as in --vary tank=50t,100t");
    }
    if (varied.size() < all(line, "vary").size()) {
      throw new RequestException(
          "--vary names the same thing twice; list all its values at once, with commas");
    }
    return varied.entrySet().stream()
        .map(axis -> Axis.parse(axis.getKey(), axis.getValue()))
        .toList();
  }

  /** A share that is not negative, written as 0.01 or as 1%. */
  static double share(CommandLine line, String name, double otherwise) {
    String text = text(line, name);
    if (text == null) {
      return otherwise;
    }
    double value =
        text.endsWith("%") ? number(text.substring(0, text.length() - 1)) / 100 : number(text);
    if (!(value >= 0)) {
      throw wrong(name, text, "a share such as 1e-4 or 0.5%");
    }
    return value;
  }

  static int count(CommandLine line, String name, int otherwise) {
    String text = text(line, name);
    if (text != null && !text.matches("0*[1-9][0-9]{0,8}")) {
      throw wrong(name, text, "a whole number from 1");
    }
    return text == null ? otherwise : Integer.parseInt(text);
  }

  static double seconds(CommandLine line, String name, double otherwise) {
    String text = text(line, name);
    if (text == null) {
      return otherwise;
    }
    Matcher parts = DURATION.matcher(text);
    double value =
        parts.matches() ? number(parts.group(1)) * SECONDS.getOrDefault(parts.group(2), 1.0) : -1;
    if (!(value >= 0)) {
      throw wrong(name, text, "a time such as 60s, 5min or 1h");
    }
    return value;
  }

  static <E extends Enum<E>> E choice(CommandLine line, String name, E otherwise) {
    String text = text(line, name);
    if (text == null) {
      return otherwise;
    }
    E[] choices = otherwise.getDeclaringClass().getEnumConstants();
    List<String> names =
        Arrays.stream(choices).map(x -> x.name().toLowerCase(Locale.ROOT)).toList();
    int index = names.indexOf(text.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw wrong(name, text, "one of " + String.join(", ", names));
    }
    return choices[index];
  }

  static RequestException wrong(String name, String text, String expected) {
    return new RequestException("--" + name + " takes " + expected + ", not `" + text + "`");
  }

  private static double number(String text) {
    return text.strip().matches("[0-9]*\\.?[0-9]+([eE][+-]?[0-9]{1,2})?")
        ? Double.parseDouble(text)
        : Double.NaN;
  }
}
