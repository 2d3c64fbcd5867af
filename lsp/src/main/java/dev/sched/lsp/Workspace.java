package dev.sched.lsp;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.Checker;
import dev.sched.compiler.check.Overrides;
import dev.sched.compiler.check.SourceLoader;
import dev.sched.compiler.check.StandardLibrary;
import dev.sched.grammar.Source;
import dev.sched.grammar.Sources;
import dev.sched.grammar.Span;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.tree.SyntaxTree;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.jspecify.annotations.Nullable;

/**
 * The open buffers, the files around them, and their checks. A text is one {@link Source} object
 * for as long as it does not change, so spans from different checks can be compared.
 */
final class Workspace implements SourceLoader {

  private record Buffer(Source source, int version) {}

  private record Saved(Source source, FileTime changed, long size) {}

  private final Map<String, Buffer> buffers = new LinkedHashMap<>();
  private final Map<Path, Saved> saved = new HashMap<>();
  private final Map<Source, SyntaxTree> trees = new HashMap<>();
  private final Map<Source, Checked> checks = new HashMap<>();
  private final Map<Source, String> uris = new WeakHashMap<>();
  private final Set<Path> folders = new LinkedHashSet<>();
  private final LibraryCopies copies = new LibraryCopies();

  void addFolder(String uri) {
    Optional.ofNullable(path(uri)).ifPresent(folders::add);
  }

  void removeFolder(String uri) {
    Optional.ofNullable(path(uri)).ifPresent(folders::remove);
  }

  void put(String uri, String text, int version) {
    Source source = new Source(name(uri), path(uri), text);
    Buffer old = buffers.put(uri, new Buffer(source, version));
    uris.put(source, uri);
    if (old != null) {
      forget(old.source());
    }
  }

  void change(String uri, List<TextDocumentContentChangeEvent> changes, int version) {
    Buffer buffer = buffers.get(uri);
    if (buffer == null) {
      return;
    }
    String text = buffer.source().text();
    for (int i = 0; i < changes.size(); i++) {
      Range range = changes.get(i).getRange();
      if (range == null) {
        text = changes.get(i).getText();
      } else {
        Source before = i == 0 ? buffer.source() : new Source("", null, text);
        int start = Positions.offset(before, range.getStart());
        int end = Math.max(start, Positions.offset(before, range.getEnd()));
        text = text.substring(0, start) + changes.get(i).getText() + text.substring(end);
      }
    }
    put(uri, text, version);
  }

  void close(String uri) {
    Buffer old = buffers.remove(uri);
    if (old != null) {
      forget(old.source());
    }
  }

  private void forget(Source source) {
    trees.remove(source);
    checks
        .values()
        .removeIf(
            checked -> checked.trees().stream().anyMatch(tree -> tree.source().equals(source)));
  }

  List<Source> open() {
    return buffers.values().stream().map(Buffer::source).toList();
  }

  @Nullable Integer version(String uri) {
    Buffer buffer = buffers.get(uri);
    return buffer == null ? null : buffer.version();
  }

  /** The buffer or the file of an address; an empty text if there is neither. */
  Source source(String uri) {
    Buffer buffer = buffers.get(uri);
    if (buffer != null) {
      return buffer.source();
    }
    Path path = path(uri);
    return Optional.ofNullable(path)
        .flatMap(this::current)
        .orElseGet(() -> new Source(name(uri), path, ""));
  }

  String uri(Source source) {
    if (StandardLibrary.holds(source)) {
      return copies.of(source).toUri().toString();
    }
    Path path = source.path();
    return uris.getOrDefault(source, path == null ? source.name() : path.toUri().toString());
  }

  Location location(Span span) {
    return new Location(uri(span.source()), Positions.range(span));
  }

  /** Whether a source is the standard library's, or a copy of it for reading. */
  boolean isLibrary(Source source) {
    return StandardLibrary.holds(source) || copies.holds(source.path());
  }

  @Override
  public Source load(Path path, String name) throws IOException {
    Path real = real(path);
    for (Buffer buffer : buffers.values()) {
      if (buffer.source().path() != null && real.equals(real(buffer.source().path()))) {
        return buffer.source();
      }
    }
    if (!Files.isRegularFile(real)) {
      throw new IOException(Files.exists(real) ? "it is not a file" : "there is no such file");
    }
    BasicFileAttributes now = Files.readAttributes(real, BasicFileAttributes.class);
    Saved known = saved.get(real);
    if (known != null
        && known.changed().equals(now.lastModifiedTime())
        && known.size() == now.size()) {
      return known.source();
    }
    if (known != null) {
      forget(known.source());
    }
    Source source = Sources.read(path.toAbsolutePath().normalize(), real.getFileName().toString());
    saved.put(real, new Saved(source, now.lastModifiedTime(), now.size()));
    return source;
  }

  @Override
  public SyntaxTree parse(Source source) {
    return trees.computeIfAbsent(source, Syntax::parse);
  }

  /** A loader for texts that are checked only once, and so must not be kept. */
  SourceLoader uncached() {
    return (path, name) -> load(path, name);
  }

  private Optional<Source> current(Path path) {
    try {
      return Optional.of(load(path, ""));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  Checked check(Source source) {
    Checked known = checks.get(source);
    if (known == null || !isCurrent(known)) {
      known = Checker.check(source, Overrides.NONE, this);
      checks.put(source, known);
    }
    return known;
  }

  private boolean isCurrent(Checked checked) {
    return checked.diagnostics().stream()
            .noneMatch(message -> message.code().equals("unreadable-file"))
        && checked.trees().stream()
            .skip(1)
            .map(SyntaxTree::source)
            .allMatch(
                used -> used.path() == null || current(used.path()).equals(Optional.of(used)));
  }

  /** The open buffers, and the models in the workspace's folders or else beside the file. */
  Set<Source> around(Source source) {
    Set<Source> all = new LinkedHashSet<>(List.of(source));
    all.addAll(open());
    Path path = source.path();
    List<Path> files = new ArrayList<>();
    folders.forEach(folder -> files.addAll(ModelSearch.below(folder, Integer.MAX_VALUE)));
    if (path != null && path.getParent() != null && folders.stream().noneMatch(path::startsWith)) {
      files.addAll(ModelSearch.below(path.getParent(), 1));
    }
    files.forEach(file -> current(file).ifPresent(all::add));
    return all;
  }

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      return path.toAbsolutePath().normalize();
    }
  }

  private static @Nullable Path path(String uri) {
    try {
      return uri.startsWith("file:")
          ? Path.of(URI.create(URI.create(uri.replace(" ", "%20")).toASCIIString()))
          : null;
    } catch (IllegalArgumentException | FileSystemNotFoundException e) {
      return null;
    }
  }

  private static String name(String uri) {
    Path path = path(uri);
    return path == null ? uri : String.valueOf(path.getFileName());
  }
}
