package dev.sched.compiler.generate;

import com.palantir.javapoet.CodeBlock;
import dev.sched.runtime.embed.CompiledModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Numbers as Java source that reads back to the same bits. */
final class Literals {
  private static final int LONGEST_ARRAY = 32;

  /** At 25 characters a number, this keeps a string constant under its limit of 65,535. */
  private static final int NUMBERS_PER_STRING = 2000;

  private Literals() {}

  static CodeBlock of(double value) {
    if (Double.isFinite(value)) {
      return CodeBlock.of("$L", Double.toString(value));
    }
    String name =
        Double.isNaN(value) ? "NaN" : value > 0 ? "POSITIVE_INFINITY" : "NEGATIVE_INFINITY";
    return CodeBlock.of("Double.$L", name);
  }

  static CodeBlock of(double[] values) {
    if (values.length <= LONGEST_ARRAY) {
      return CodeBlock.of(
          "new double[] {$L}", list(Arrays.stream(values).mapToObj(Literals::of).toList()));
    }
    return packed(values);
  }

  static CodeBlock of(double[][] rows) {
    boolean small = Arrays.stream(rows).mapToInt(row -> row.length).sum() <= 2 * LONGEST_ARRAY;
    List<CodeBlock> parts =
        Arrays.stream(rows).map(row -> small || row.length == 0 ? of(row) : packed(row)).toList();
    return CodeBlock.of("new double[][] {$L}", list(parts));
  }

  /** A list with commas, which may wrap. */
  static CodeBlock list(List<CodeBlock> items) {
    return CodeBlock.join(items, ",$W");
  }

  private static CodeBlock packed(double[] values) {
    List<CodeBlock> parts = new ArrayList<>();
    for (int from = 0; from < values.length; from += NUMBERS_PER_STRING) {
      String part =
          Arrays.stream(values, from, Math.min(values.length, from + NUMBERS_PER_STRING))
              .mapToObj(Double::toString)
              .collect(Collectors.joining(" "));
      parts.add(CodeBlock.of("$S", part));
    }
    return CodeBlock.of("$T.numbers($L)", CompiledModel.class, list(parts));
  }
}
