package dev.sched.compiler.generate;

import com.palantir.javapoet.CodeBlock;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The statements for one node of a loop's body, in round {@code t}. What is the same in each round
 * becomes a literal, what advances evenly a formula in t, and the rest a look-up in the graph.
 */
record NodeCode(Graph graph, Loop loop, int offset) {
  /** Stores the node's value in {@code v}. */
  CodeBlock value() {
    CodeBlock value =
        switch (graph.op(sample())) {
          case VARIABLE -> CodeBlock.of("point[$L]", variable());
          case AFFINE -> isUnrolled() ? sum() : interpreted();
          case PRODUCT -> CodeBlock.of("v[$L] * v[$L]", operand(0), operand(1));
          case QUOTIENT -> CodeBlock.of("v[$L] / v[$L]", operand(0), operand(1));
          case FUNCTION -> CodeBlock.of("$L.value(v[$L])", function(), operand(0));
          case POWER -> power(graph.exponent(sample()));
          case CURVE, MAX, SELECT, MAPPING -> interpreted();
        };
    return CodeBlock.builder().addStatement("v[$L] = $L", node(), value).build();
  }

  /** Passes the node's adjoint, in {@code a}, on to its operands. */
  CodeBlock adjoint() {
    Op op = graph.op(sample());
    CodeBlock.Builder code = CodeBlock.builder();
    if (op == Op.VARIABLE) {
      return code.addStatement("gradient[$L] = a[$L]", variable(), node()).build();
    }
    code.beginControlFlow("if (a[$L] != 0)", node());
    if (op == Op.AFFINE && isUnrolled()) {
      for (int position = 0; position < graph.arity(sample()); position++) {
        code.addStatement("a[$L] += a[$L] * $L", operand(position), node(), coefficient(position));
      }
    } else if (op == Op.PRODUCT) {
      code.add(pull(1, CodeBlock.of("v[$L]", operand(0))));
      code.add(pull(0, CodeBlock.of("v[$L]", operand(1))));
    } else if (op == Op.FUNCTION) {
      code.add(pull(0, CodeBlock.of("$L.slope(v[$L])", function(), operand(0))));
    } else if (op == Op.POWER) {
      double exponent = graph.exponent(sample());
      code.add(pull(0, CodeBlock.of("$L * ($L)", Literals.of(exponent), power(exponent - 1))));
    } else {
      code.addStatement("interpreter.pull($L, v, a)", node());
    }
    return code.endControlFlow().build();
  }

  /** Stores the node's relaxations in {@code m}. */
  CodeBlock relaxation() {
    CodeBlock call =
        switch (graph.op(sample())) {
          case VARIABLE -> CodeBlock.of("variable($L, point[$L])", node(), variable());
          case AFFINE -> CodeBlock.of("affine($L)", node());
          case PRODUCT -> CodeBlock.of("product($L, $L, $L)", node(), operand(0), operand(1));
          case QUOTIENT -> CodeBlock.of("quotient($L, $L, $L)", node(), operand(0), operand(1));
          case FUNCTION, POWER, CURVE -> CodeBlock.of("univariate($L, $L)", node(), operand(0));
          case MAX, SELECT, MAPPING -> CodeBlock.of("relax($L, point)", node());
        };
    return CodeBlock.builder().addStatement("m.$L", call).build();
  }

  /** A measure of the code's length. */
  int terms() {
    return 1 + (isUnrolled() ? graph.arity(sample()) : 0);
  }

  private int sample() {
    return loop.node(0, offset);
  }

  private boolean isUnrolled() {
    return graph.arity(sample()) <= Loop.WIDEST_UNROLLED;
  }

  private CodeBlock interpreted() {
    return CodeBlock.of("interpreter.value($L, v)", node());
  }

  private CodeBlock sum() {
    CodeBlock.Builder sum =
        number(graph::constant, CodeBlock.of("graph.constant($L)", node())).toBuilder();
    for (int position = 0; position < graph.arity(sample()); position++) {
      sum.add(" + $L * v[$L]", coefficient(position), operand(position));
    }
    return sum.build();
  }

  private CodeBlock power(double exponent) {
    if (exponent == 1 || exponent == 2) {
      return CodeBlock.of(exponent == 1 ? "v[$1L]" : "v[$1L] * v[$1L]", operand(0));
    }
    return CodeBlock.of("Math.pow(v[$L], $L)", operand(0), Literals.of(exponent));
  }

  private CodeBlock pull(int position, CodeBlock slope) {
    return CodeBlock.builder()
        .addStatement("pull(a, $L, a[$L], $L)", operand(position), node(), slope)
        .build();
  }

  private CodeBlock function() {
    return CodeBlock.of("$T.$L", Function.class, graph.function(sample()).name());
  }

  private CodeBlock node() {
    return loop.rounds() == 1
        ? CodeBlock.of("$L", sample())
        : CodeBlock.of("$L + $L * t", sample(), loop.period());
  }

  private CodeBlock variable() {
    return index(graph::variable, CodeBlock.of("graph.variable($L)", node()));
  }

  private CodeBlock operand(int position) {
    return index(
        node -> graph.operand(node, position),
        CodeBlock.of("graph.operand($L, $L)", node(), position));
  }

  private CodeBlock coefficient(int position) {
    return number(
        node -> graph.coefficient(node, position),
        CodeBlock.of("graph.coefficient($L, $L)", node(), position));
  }

  private CodeBlock index(IntUnaryOperator ofNode, CodeBlock lookUp) {
    int first = ofNode.applyAsInt(sample());
    int stride = loop.rounds() == 1 ? 0 : ofNode.applyAsInt(loop.node(1, offset)) - first;
    if (!rounds().allMatch(t -> ofNode.applyAsInt(loop.node(t, offset)) == first + stride * t)) {
      return lookUp;
    }
    return stride == 0 ? CodeBlock.of("$L", first) : CodeBlock.of("$L + $L * t", first, stride);
  }

  private CodeBlock number(IntToDoubleFunction ofNode, CodeBlock lookUp) {
    double first = ofNode.applyAsDouble(sample());
    return rounds().allMatch(t -> ofNode.applyAsDouble(loop.node(t, offset)) == first)
        ? Literals.of(first)
        : lookUp;
  }

  private IntStream rounds() {
    return IntStream.range(0, loop.rounds());
  }
}
