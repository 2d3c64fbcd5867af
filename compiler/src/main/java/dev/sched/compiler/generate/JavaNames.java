package dev.sched.compiler.generate;

import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import javax.lang.model.SourceVersion;

/** Turns a model's names and texts into harmless Java. */
final class JavaNames {
  private static final int LONGEST_COMMENT = 160;

  private final Set<String> taken = new HashSet<>();

  JavaNames(String... reserved) {
    for (String name : reserved) {
      taken.add(name.toLowerCase(Locale.ROOT));
    }
  }

  /** A new identifier in lowerCamelCase, such as {@code chiller2Load}. */
  String fresh(String name) {
    String camel = upperCamel(name);
    String base = Character.toLowerCase(camel.charAt(0)) + camel.substring(1);
    String candidate = base;
    for (int suffix = 2;
        SourceVersion.isKeyword(candidate) || !taken.add(candidate.toLowerCase(Locale.ROOT));
        suffix++) {
      candidate = base + suffix;
    }
    return candidate;
  }

  /** ASCII letters and digits alone, so that the source reads the same in every encoding. */
  static String upperCamel(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
    StringBuilder camel = new StringBuilder();
    for (String word : plain.split("[^A-Za-z0-9]+", -1)) {
      if (!word.isEmpty()) {
        camel.append(Character.toUpperCase(word.charAt(0))).append(word, 1, word.length());
      }
    }
    return camel.isEmpty() || Character.isDigit(camel.charAt(0))
        ? "Item" + camel
        : camel.toString();
  }

  /** Text for a comment of either kind: it cannot end the comment or hold a Unicode escape. */
  static String comment(String text) {
    String line = text.replaceAll("\\s+", " ").replaceAll("[^ -~]|\\\\", "?").replace("*/", "* /");
    return line.length() <= LONGEST_COMMENT ? line : line.substring(0, LONGEST_COMMENT) + "...";
  }
}
