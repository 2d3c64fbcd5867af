package dev.sched.lsp;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Finds the models below a folder, but not those in hidden folders or in a build's output. */
final class ModelSearch extends SimpleFileVisitor<Path> {
  private static final int MOST_ENTRIES = 50_000;
  private static final Set<String> SKIPPED = Set.of("target", "node_modules", "build");

  private final Path root;
  private final List<Path> models = new ArrayList<>();
  private int seen;

  private ModelSearch(Path root) {
    this.root = root;
  }

  static List<Path> below(Path root, int depth) {
    ModelSearch search = new ModelSearch(root);
    try {
      Files.walkFileTree(root, Set.of(), depth, search);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
    return search.models;
  }

  @Override
  public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
    String name = String.valueOf(folder.getFileName());
    boolean skipped = !folder.equals(root) && (name.startsWith(".") || SKIPPED.contains(name));
    return skipped ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
  }

  @Override
  public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
    if (file.toString().endsWith(".sched")) {
      models.add(file);
    }
    return ++seen < MOST_ENTRIES ? FileVisitResult.CONTINUE : FileVisitResult.TERMINATE;
  }

  @Override
  public FileVisitResult visitFileFailed(Path file, IOException failure) {
    return FileVisitResult.CONTINUE;
  }
}
