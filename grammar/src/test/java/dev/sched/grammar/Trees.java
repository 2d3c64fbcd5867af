package dev.sched.grammar;

import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.tree.SyntaxTree;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/** Helpers for tests of syntax trees. */
public final class Trees {
  private Trees() {}

  public static Source source(String text) {
    return new Source("m.sched", null, text);
  }

  public static SyntaxTree parse(String text) {
    return Syntax.parse(source(text));
  }

  /** A file that uses every construct. */
  public static String tour() {
    try (InputStream in = Trees.class.getResourceAsStream("/tour.sched")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The whole content of a tree but for its places. Fails on a span outside its source. */
  public static String shape(Object node) {
    if (node instanceof Span span) {
      span.text();
      return "@";
    }
    if (node instanceof List<?> list) {
      return list.stream().map(Trees::shape).collect(Collectors.joining(" ", "[", "]"));
    }
    if (!(node instanceof Record)) {
      return String.valueOf(node);
    }
    StringBuilder out = new StringBuilder(node.getClass().getSimpleName()).append('(');
    for (RecordComponent part :
        PARTS.computeIfAbsent(node.getClass(), Class::getRecordComponents)) {
      try {
        out.append(shape(part.getAccessor().invoke(node))).append(' ');
      } catch (ReflectiveOperationException e) {
        throw new AssertionError(e);
      }
    }
    return out.append(')').toString();
  }

  private static final Map<Class<?>, RecordComponent[]> PARTS = new HashMap<>();

  /** A stretch of the tour with a few tokens dropped, added or moved. */
  public static String mutant(Random random) {
    List<String> paragraphs = List.of(tour().split("\n\n"));
    int first = random.nextInt(paragraphs.size() - 1);
    StringBuilder text = new StringBuilder(String.join("\n", paragraphs.subList(first, first + 2)));
    String[] pieces =
        ("( ) [ ] { } , ; : . .. = == - ^ * / % \" ' # /* // /// \n \n \r \t in if then else as is for"
                + " match like repeat from at mode var 1 1/h MW 2e 1e999 \uD83D\uDE00 \uD83D é − ° -> $")
            .split(" ");
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(text.length());
      String piece = pieces[random.nextInt(pieces.length)];
      switch (random.nextInt(9)) {
        case 0, 1 -> text.delete(at, at + 1 + random.nextInt(8));
        case 2 -> text.delete(at, Math.max(at, text.indexOf("\n", at)));
        case 3 -> text.setLength(at);
        case 4, 5 -> text.insert(at, piece);
        case 6 -> text.insert(at, ' ');
        default -> text.insert(Math.max(0, text.indexOf(" ", at)), " " + piece + " ");
      }
    }
    return text.toString();
  }
}
