package dev.sched.compiler.check.message;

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
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Text files that ship with the classes, in a folder or in a jar. */
public final class Resources {
  private Resources() {}

  public static Optional<String> text(String path) {
    try (InputStream in = Resources.class.getResourceAsStream("/" + path)) {
      return in == null
          ? Optional.empty()
          : Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The sorted names, without the ending, of the files that lie directly in a folder. */
  public static List<String> names(String folder, String ending) {
    Set<String> names = new TreeSet<>();
    try {
      for (URL found : Collections.list(Resources.class.getClassLoader().getResources(folder))) {
        for (String file : files(found, folder)) {
          if (file.endsWith(ending) && !file.contains("/")) {
            names.add(file.substring(0, file.length() - ending.length()));
          }
        }
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("cannot list " + folder, e);
    }
    return List.copyOf(names);
  }

  private static List<String> files(URL url, String folder) throws IOException, URISyntaxException {
    if (url.openConnection() instanceof JarURLConnection jar) {
      return jar.getJarFile().stream()
          .map(entry -> entry.getName())
          .filter(name -> name.startsWith(folder))
          .map(name -> name.substring(folder.length()))
          .toList();
    }
    try (Stream<Path> files = Files.list(Path.of(url.toURI()))) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }
}
