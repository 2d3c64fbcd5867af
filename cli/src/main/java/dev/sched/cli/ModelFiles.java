package dev.sched.cli;

import dev.sched.api.load.FileException;
import dev.sched.api.load.RequestException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the models that the arguments of a command name. */
final class ModelFiles {
  private static final Set<String> BUILD_FOLDERS = Set.of("target", "node_modules");

  private ModelFiles() {}

  /** Each file as given, and each folder's {@code .sched} files in order of name; none twice. */
  static List<Path> find(List<String> arguments) {
    if (arguments.isEmpty()) {
      throw new RequestException("name a MODEL file, or a folder of them");
    }
    Map<Path, Path> found = new LinkedHashMap<>();
    for (String argument : arguments) {
      Path path = Path.of(argument);
      for (Path file : Files.isDirectory(path) ? within(path) : List.of(path)) {
        found.putIfAbsent(identity(file), file);
      }
    }
    return List.copyOf(found.values());
  }

  /** One path for all the ways to name a file. */
  static Path identity(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException missing) {
      return file.toAbsolutePath().normalize();
    }
  }

  private static List<Path> within(Path folder) {
    List<Path> files = new ArrayList<>();
    collect(folder, files);
    if (files.isEmpty()) {
      throw new FileException(folder, "this folder holds no .sched file");
    }
    return files;
  }

  private static void collect(Path folder, List<Path> files) {
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries = listing.sorted().toList();
    } catch (IOException fault) {
      throw new FileException(folder, "read", fault);
    }
    for (Path entry : entries) {
      String name = String.valueOf(entry.getFileName());
      if (name.startsWith(".") || BUILD_FOLDERS.contains(name)) {
        continue;
      }
      if (Files.isDirectory(entry) && !Files.isSymbolicLink(entry)) {
        collect(entry, files);
      } else if (name.toLowerCase(Locale.ROOT).endsWith(".sched") && Files.isRegularFile(entry)) {
        files.add(entry.startsWith(".") ? entry.subpath(1, entry.getNameCount()) : entry);
      }
    }
  }
}
