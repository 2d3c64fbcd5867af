package dev.sched.compiler.check;

import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Limits;
import dev.sched.compiler.check.scope.Run;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import dev.sched.grammar.tree.SyntaxTree;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A file and all that it uses, each file once, as one list of statements. */
final class Program {
  final List<SyntaxTree> trees = new ArrayList<>();

  /** The statements of the user's files; those of a used file stand in place of its {@code use}. */
  final List<Decl> statements = new ArrayList<>();

  final List<Decl> library = new ArrayList<>();
  final List<Decl.Test> tests = new ArrayList<>();

  private final Run run;
  private final SourceLoader loader;
  private final Map<String, Source> loaded = new HashMap<>();
  private final List<Source> open = new ArrayList<>();

  Program(Run run, SourceLoader loader) {
    this.run = run;
    this.loader = loader;
  }

  void load(Source root) {
    add(root.path() == null ? "" : identity(root.path()), loader.parse(root));
  }

  private void add(String identity, SyntaxTree tree) {
    loaded.put(identity, tree.source());
    trees.add(tree);
    open.add(tree.source());
    tree.diagnostics().forEach(run.report::add);
    for (Decl statement : tree.declarations()) {
      if (statement instanceof Decl.UseFile use) {
        useFile(use.path());
      } else if (statement instanceof Decl.UseLibrary use) {
        useLibrary(use.path());
      } else if (statement instanceof Decl.Test test) {
        if (open.size() == 1) {
          tests.add(test);
        }
      } else {
        (StandardLibrary.holds(tree.source()) ? library : statements).add(statement);
      }
    }
    open.remove(open.size() - 1);
  }

  private void useFile(Expr.Text text) {
    Span span = text.span();
    try {
      Path path = Constants.resolve(text.value(), span);
      String identity = identity(path);
      if (isNew(identity, span)) {
        add(identity, loader.parse(loader.load(path, shownName(text))));
      }
      link(identity, span);

    } catch (IOException | InvalidPathException e) {
      fail(
          Diagnostic.error(
                  "unreadable-file",
                  span,
                  "cannot read \"" + text.value() + "\": " + e.getMessage())
              .withHelp("a path is relative to the file that names it"));
    }
  }

  private static String shownName(Expr.Text text) {
    Source user = text.span().source();
    return user.path() == null
        ? text.value()
        : Path.of(user.name()).resolveSibling(text.value()).normalize().toString();
  }

  private void useLibrary(List<Name> path) {
    String name = path.stream().map(Name::text).collect(Collectors.joining("."));
    Span span = path.get(0).span().to(path.get(path.size() - 1).span());
    Optional<SyntaxTree> module = StandardLibrary.module(name);
    if (module.isEmpty()) {
      Diagnostic message =
          Diagnostic.error("unknown-module", span, "the standard library has no `" + name + "`");
      fail(
          path.get(0).text().equals("std")
              ? Wording.choose(message, name, StandardLibrary.names())
              : message.withHelp("the path of a file stands in quotes: `use \"plant.sched\"`"));
      return;
    }
    if (isNew(name, span)) {
      add(name, module.get());
    }
    link(name, span);
  }

  private boolean isNew(String identity, Span use) {
    Source known = loaded.get(identity);
    if (known != null && open.contains(known)) {
      List<String> names =
          open.subList(open.indexOf(known), open.size()).stream().map(Source::name).toList();
      run.report.add(
          Diagnostic.error("cycle", use, "a file uses itself: " + Wording.cycle(names))
              .withHelp("move what the files share into a file of its own"));
    } else if (known == null && open.size() > Limits.USE_DEPTH) {
      fail(
          Diagnostic.error(
              "nested-too-deeply",
              use,
              "files use each other more than " + Limits.USE_DEPTH + " deep"));
      return false;
    }
    return known == null;
  }

  private void link(String identity, Span use) {
    Source file = loaded.get(identity);
    if (file != null) {
      Span start = new Span(file, 0, 0);
      run.index.refer(
          use,
          run.index.declare(Symbol.Kind.FILE, new Name(file.name(), start), start, null, null));
    }
  }

  private void fail(Diagnostic message) {
    run.broken.add("use");
    run.report.add(message);
  }

  private static String identity(Path path) {
    try {
      return path.toRealPath().toString();
    } catch (IOException e) {
      return path.toAbsolutePath().normalize().toString();
    }
  }
}
