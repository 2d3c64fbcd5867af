package dev.sched.compiler.check;

import dev.sched.grammar.Source;
import dev.sched.grammar.Sources;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.tree.SyntaxTree;
import java.io.IOException;
import java.nio.file.Path;

/** Supplies the files that a model uses. An editor puts its unsaved buffers in their place. */
public interface SourceLoader {
  SourceLoader FILES = Sources::read;

  /** Reads a file; the name is the one to show in messages. */
  Source load(Path path, String name) throws IOException;

  /** Parses a source; a loader may keep the trees of sources that have not changed. */
  default SyntaxTree parse(Source source) {
    return Syntax.parse(source);
  }
}
