package dev.sched.compiler.check;

import dev.sched.compiler.check.message.Resources;
import dev.sched.grammar.Source;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.tree.SyntaxTree;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The modules that {@code use std.name} brings in, which ship as resources. */
public final class StandardLibrary {
  private static final String FOLDER = "dev/sched/stdlib/";
  private static final String ENDING = ".sched";
  private static final Map<String, SyntaxTree> PARSED = new ConcurrentHashMap<>();

  private StandardLibrary() {}

  /** The parsed module of a name such as {@code std.energy}. */
  public static Optional<SyntaxTree> module(String name) {
    if (!name.startsWith("std.")) {
      return Optional.empty();
    }
    return Optional.ofNullable(PARSED.computeIfAbsent(name, StandardLibrary::read));
  }

  private static @Nullable SyntaxTree read(String name) {
    String resource = FOLDER + name.substring("std.".length()).replace('.', '/') + ENDING;
    return Resources.text(resource)
        .map(text -> Syntax.parse(new Source(name, null, text)))
        .orElse(null);
  }

  /** Whether a source is one of the modules. */
  public static boolean holds(Source source) {
    SyntaxTree tree = PARSED.get(source.name());
    return tree != null && tree.source().equals(source);
  }

  /** The names of all modules, sorted. */
  public static List<String> names() {
    return Resources.names(FOLDER, ENDING).stream().map(name -> "std." + name).toList();
  }
}
