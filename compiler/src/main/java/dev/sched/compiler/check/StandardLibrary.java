package dev.sched.compiler.check;

import dev.sched.grammar.Source;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.tree.SyntaxTree;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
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
    try (InputStream in = StandardLibrary.class.getResourceAsStream("/" + resource)) {
      return in == null
          ? null
          : Syntax.parse(
              new Source(name, null, new String(in.readAllBytes(), StandardCharsets.UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether a source is one of the modules. */
  public static boolean holds(Source source) {
    SyntaxTree tree = PARSED.get(source.name());
    return tree != null && tree.source().equals(source);
  }

  /** The names of all modules, sorted. */
  public static List<String> names() {
    Set<String> names = new TreeSet<>();
    try {
      for (URL folder :
          Collections.list(StandardLibrary.class.getClassLoader().getResources(FOLDER))) {
        for (String file : files(folder)) {
          if (file.endsWith(ENDING) && !file.contains("/")) {
            names.add("std." + file.substring(0, file.length() - ENDING.length()));
          }
        }
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("cannot list the standard library", e);
    }
    return List.copyOf(names);
  }

  private static List<String> files(URL folder) throws IOException, URISyntaxException {
    if (folder.openConnection() instanceof JarURLConnection jar) {
      return jar.getJarFile().stream()
          .map(entry -> entry.getName())
          .filter(name -> name.startsWith(FOLDER))
          .map(name -> name.substring(FOLDER.length()))
          .toList();
    }
    try (Stream<Path> files = Files.list(Path.of(folder.toURI()))) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }
}
