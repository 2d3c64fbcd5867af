package dev.sched.compiler.generate;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.TypeSpec;
import dev.sched.runtime.eval.Evaluator;
import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.eval.McCormick;
import dev.sched.runtime.graph.Graph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.lang.model.element.Modifier;

/** Emits an {@link Evaluator} for one graph: its value, gradient and relaxation code. */
final class EvaluatorSource {
  static final String PACKAGE = "dev.sched.generated";
  static final String NAME = "GraphCode";

  /** Keeps a method under the 8,000 bytes beyond which the JIT leaves it alone. */
  private static final int TERMS_PER_METHOD = 120;

  /** Keeps the class within the 65,535 entries of its constant pool. */
  private static final int MOST_TERMS = 12_000;

  private final Graph graph;
  private final List<List<Loop>> chunks = new ArrayList<>();
  private final TypeSpec.Builder type = TypeSpec.classBuilder(NAME);
  private int terms;

  private EvaluatorSource(Graph graph) {
    this.graph = graph;
    int filled = TERMS_PER_METHOD;
    for (Loop loop : Loop.of(graph)) {
      int length = body(loop).stream().mapToInt(NodeCode::terms).sum();
      if (filled + length > TERMS_PER_METHOD) {
        chunks.add(new ArrayList<>());
        filled = 0;
      }
      chunks.get(chunks.size() - 1).add(loop);
      filled += length;
      terms += length;
    }
  }

  /** Empty for a graph so large and irregular that no class can hold it. */
  static Optional<JavaFile> of(Graph graph) {
    EvaluatorSource source = new EvaluatorSource(graph);
    return source.terms > MOST_TERMS ? Optional.empty() : Optional.of(source.emit());
  }

  private JavaFile emit() {
    type.addModifiers(Modifier.PUBLIC, Modifier.FINAL)
        .addSuperinterface(Evaluator.class)
        .addField(Graph.class, "graph", Modifier.PRIVATE, Modifier.FINAL)
        .addField(Interpreter.class, "interpreter", Modifier.PRIVATE, Modifier.FINAL)
        .addMethod(
            MethodSpec.constructorBuilder()
                .addModifiers(Modifier.PUBLIC)
                .addParameter(Graph.class, "graph")
                .addStatement("this.graph = graph")
                .addStatement("interpreter = new $T(graph)", Interpreter.class)
                .build());
    type.addMethod(
        sweep("forward", List.of(numbers("point"), numbers("v")), NodeCode::value, false)
            .returns(boolean.class)
            .addStatement("boolean defined = true")
            .beginControlFlow("for (int node = 0; node < $L; node++)", graph.size())
            .addStatement("defined &= Double.isFinite(v[node])")
            .endControlFlow()
            .addStatement("return defined")
            .build());
    List<ParameterSpec> adjoints = List.of(numbers("v"), numbers("a"), numbers("gradient"));
    type.addMethod(sweep("reverse", adjoints, NodeCode::adjoint, true).build());
    List<ParameterSpec> relaxation =
        List.of(numbers("point"), ParameterSpec.builder(McCormick.class, "m").build());
    type.addMethod(sweep("relax", relaxation, NodeCode::relaxation, false).build());
    type.addMethod(
        MethodSpec.methodBuilder("pull")
            .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
            .addParameter(numbers("a"))
            .addParameter(int.class, "operand")
            .addParameter(double.class, "adjoint")
            .addParameter(double.class, "slope")
            .beginControlFlow("if (slope != 0)")
            .addStatement("a[operand] += adjoint * slope")
            .endControlFlow()
            .build());
    return JavaFile.builder(PACKAGE, type.build()).build();
  }

  /** A method that runs over all nodes, through one private method for each chunk. */
  private MethodSpec.Builder sweep(
      String name,
      List<ParameterSpec> parameters,
      Function<NodeCode, CodeBlock> code,
      boolean backward) {
    MethodSpec.Builder sweep =
        MethodSpec.methodBuilder(name)
            .addAnnotation(Override.class)
            .addModifiers(Modifier.PUBLIC)
            .addParameters(parameters);
    String arguments =
        parameters.stream().map(ParameterSpec::name).collect(Collectors.joining(", "));
    int count = 0;
    for (List<Loop> chunk : ordered(chunks, backward)) {
      MethodSpec.Builder part =
          MethodSpec.methodBuilder(name + count++)
              .addModifiers(Modifier.PRIVATE)
              .addParameters(parameters);
      for (Loop loop : ordered(chunk, backward)) {
        if (loop.rounds() > 1) {
          part.beginControlFlow(
              backward ? "for (int t = $L - 1; t >= 0; t--)" : "for (int t = 0; t < $L; t++)",
              loop.rounds());
        }
        ordered(body(loop), backward).forEach(node -> part.addCode(code.apply(node)));
        if (loop.rounds() > 1) {
          part.endControlFlow();
        }
      }
      MethodSpec method = part.build();
      type.addMethod(method);
      sweep.addStatement("$N($L)", method, arguments);
    }
    return sweep;
  }

  private List<NodeCode> body(Loop loop) {
    return IntStream.range(0, loop.period()).mapToObj(at -> new NodeCode(graph, loop, at)).toList();
  }

  private static ParameterSpec numbers(String name) {
    return ParameterSpec.builder(double[].class, name).build();
  }

  private static <T> List<T> ordered(List<T> items, boolean backward) {
    List<T> copy = new ArrayList<>(items);
    if (backward) {
      Collections.reverse(copy);
    }
    return copy;
  }
}
