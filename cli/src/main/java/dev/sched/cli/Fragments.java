package dev.sched.cli;

import dev.sched.grammar.Sources;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.tree.Decl;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the files of a folder that are only pieces of its other models. A piece may lean on names
 * of the model that uses it, so it is checked there and not on its own.
 */
final class Fragments {
  private Fragments() {}

  /** The files that have no objective, and that another of the files brings in with {@code use}. */
  static Set<Path> among(List<Path> files) {
    Map<Path, List<Path>> uses = new HashMap<>();
    Set<Path> models = new HashSet<>();
    Set<Path> used = new HashSet<>();
    for (Path file : files) {
      Path identity = ModelFiles.identity(file);
      List<Decl> declarations = declarations(file);
      uses.put(identity, usedBy(file, declarations));
      used.addAll(uses.getOrDefault(identity, List.of()));
      if (declarations.stream().anyMatch(Decl.Objective.class::isInstance)) {
        models.add(identity);
      }
    }
    // Only what a checked file reaches is covered; files that merely use each other are not.
    Deque<Path> pending = new ArrayDeque<>();
    uses.keySet().stream()
        .filter(file -> models.contains(file) || !used.contains(file))
        .forEach(pending::add);
    Set<Path> covered = new HashSet<>();
    while (!pending.isEmpty()) {
      for (Path piece : uses.getOrDefault(pending.pop(), List.of())) {
        if (!models.contains(piece) && covered.add(piece)) {
          pending.add(piece);
        }
      }
    }
    return files.stream()
        .filter(file -> covered.contains(ModelFiles.identity(file)))
        .collect(Collectors.toSet());
  }

  private static List<Decl> declarations(Path file) {
    try {
      return Syntax.parse(Sources.read(file)).declarations();
    } catch (IOException reportedByTheCheck) {
      return List.of();
    }
  }

  private static List<Path> usedBy(Path file, List<Decl> declarations) {
    try {
      return declarations.stream()
          .filter(Decl.UseFile.class::isInstance)
          .map(use -> ModelFiles.identity(file.resolveSibling(((Decl.UseFile) use).path().value())))
          .toList();
    } catch (InvalidPathException reportedByTheCheck) {
      return List.of();
    }
  }
}
