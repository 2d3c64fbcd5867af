package dev.sched.compiler.generate;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.NetworkSource;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.runtime.embed.CompiledModel;
import dev.sched.runtime.network.Network;
import dev.sched.runtime.signal.Arithmetic;
import dev.sched.runtime.signal.Grid;
import dev.sched.runtime.signal.OverTime;
import dev.sched.runtime.signal.Responses;
import dev.sched.runtime.signal.Signal;
import dev.sched.runtime.signal.Signals;
import dev.sched.runtime.signal.StateNetwork;
import dev.sched.runtime.signal.Timeline;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/**
 * Writes a model as a Java class that needs only the runtime. The class has a setter for each param
 * and series; its inner class builds the problem anew for each solve, with a method per definition.
 */
public final class ModelSource {
  private final Instance instance;
  private final Model model;
  private final Inputs inputs;
  private final TypeSpec.Builder build = TypeSpec.classBuilder("Build_");
  private final MethodSpec.Builder solve = MethodSpec.methodBuilder("solve");
  private final JavaNames names =
      new JavaNames(
          "signals",
          "math",
          "time",
          "timeline",
          "model",
          "solve",
          "row",
          "gap",
          "seconds",
          "java",
          "dev",
          "wait",
          "notify",
          "notifyAll",
          "toString",
          "hashCode",
          "getClass",
          "clone",
          "finalize",
          "yield",
          "equals");
  private final Map<String, String> fields = new HashMap<>();
  private final Map<Cadence, CodeBlock> grids = new HashMap<>();
  private final IdentityHashMap<Network, CodeBlock> networks = new IdentityHashMap<>();

  private ModelSource(Instance instance, ClassName name) {
    this.instance = instance;
    model = instance.model();
    inputs = new Inputs(instance, name);
  }

  /** A class name for a model's file name, such as {@code AsuAnn} for {@code asu_ann.sched}. */
  public static String className(String fileName) {
    String name = JavaNames.upperCamel(fileName.replaceFirst("\\.sched$", ""));
    return name + "Model";
  }

  /** The source of the class. Both names must be valid in Java; the package may be empty. */
  public static String of(Instance instance, String packageName, String className) {
    ModelSource source = new ModelSource(instance, ClassName.get(packageName, className));
    String text =
        JavaFile.builder(packageName, source.type()).skipJavaLangImports(true).build().toString();
    StringBuilder ascii = new StringBuilder();
    text.chars()
        .forEach(c -> ascii.append(c < 128 ? Character.toString(c) : String.format("\\u%04x", c)));
    return ascii.toString();
  }

  Model model() {
    return model;
  }

  /** A definition's signal; the code that builds it is written first. */
  CodeBlock signal(String name) {
    if (!fields.containsKey(name)) {
      define(model.definition(name));
    }
    return CodeBlock.of("$L", fields.get(name));
  }

  CodeBlock modes(String name) {
    return CodeBlock.of("$L_modes", signal(name));
  }

  CodeBlock grid(Cadence cadence) {
    if (cadence instanceof Cadence.Plain plain) {
      return CodeBlock.of(
          switch (plain) {
            case ONCE -> "timeline.once()";
            case STEP -> "timeline.steps()";
            case POINTS -> "timeline.points()";
          });
    }
    return grids.computeIfAbsent(
        cadence, key -> constant(Grid.class, "grid_" + (grids.size() + 1), intervals(key)));
  }

  CodeBlock network(NetworkSource source) {
    return networks.computeIfAbsent(
        instance.network(source),
        key ->
            constant(Network.class, "network_" + (networks.size() + 1), BlockSource.network(key)));
  }

  private TypeSpec type() {
    Horizon horizon = model.horizon();
    constant(
        Timeline.class,
        "timeline",
        horizon == null
            ? CodeBlock.of("$T.none()", Timeline.class)
            : CodeBlock.of(
                "new $T($LL, $LL, $L)",
                Timeline.class,
                horizon.seconds(),
                horizon.stepSeconds(),
                horizon.collocation()));
    constant(Signals.class, "signals", CodeBlock.of("new $T(timeline)", Signals.class));
    constant(Arithmetic.class, "math", CodeBlock.of("new $T(signals)", Arithmetic.class));
    constant(OverTime.class, "time", CodeBlock.of("new $T(signals)", OverTime.class));
    constant(CompiledModel.class, "model", CodeBlock.of("new $T(signals)", CompiledModel.class));
    for (Definition definition : model.definitions().values()) {
      if (definition.isAlwaysEvaluated()) {
        signal(definition.name());
      }
    }
    for (Definition definition : model.definitions().values()) {
      if (definition instanceof Definition.State state) {
        collocate(state);
      }
    }
    model.requirements().forEach(this::require);
    Model.Objective goal = Objects.requireNonNull(model.objective());
    String objective =
        method(
            goal.name(),
            goal.span().text(),
            ClassName.get(Signal.class),
            terms -> terms.of(goal.value()));
    solve
        .returns(CompiledModel.Result.class)
        .addParameter(double.class, "gap")
        .addParameter(double.class, "seconds")
        .addStatement("return model.solve($L(), $L, gap, seconds)", objective, goal.maximize());
    build.addModifiers(Modifier.PRIVATE, Modifier.FINAL).addMethod(solve.build());
    return inputs.around(build.build());
  }

  private void define(Definition definition) {
    String field = names.fresh(definition.name());
    String text =
        definition.head().span().source().lineText(definition.head().span().line()).strip();
    CodeBlock value;
    if (definition instanceof Definition.Modes modes) {
      String network =
          method(
              field + " modes",
              text,
              ClassName.get(StateNetwork.class),
              terms -> new BlockSource(this, terms).modes(modes));
      build.addField(StateNetwork.class, field + "_modes", Modifier.PRIVATE);
      solve.addStatement("$L_modes = $L()", field, network);
      value = CodeBlock.of("$L_modes.index()", field);
    } else {
      value =
          CodeBlock.of(
              "$L()",
              method(
                  "build " + field,
                  text,
                  ClassName.get(Signal.class),
                  terms -> value(definition, terms)));
    }
    build.addField(Signal.class, field, Modifier.PRIVATE);
    solve.addStatement(
        "$L = $L",
        field,
        definition.isSignal()
            ? CodeBlock.of("model.report($S, $L)", definition.name(), value)
            : value);
    fields.put(definition.name(), field);
  }

  private CodeBlock value(Definition definition, TermSource terms) {
    if (definition instanceof Definition.Param param) {
      return inputs.param(param, terms.of(param.value()));
    } else if (definition instanceof Definition.Series series) {
      return CodeBlock.of("signals.data($L, $L)", grid(series.cadence()), inputs.series(series));
    }
    return new BlockSource(this, terms).signal(definition);
  }

  private void collocate(Definition.State state) {
    String name =
        method(
            "collocate " + state.name(),
            "der(" + state.name() + ")",
            TypeName.VOID,
            terms ->
                CodeBlock.of(
                    "new $T(signals).collocate($L,$W$L,$W$L)",
                    Responses.class,
                    signal(state.name()),
                    terms.of(state.initial()),
                    terms.of(state.derivative())));
    solve.addStatement("$L()", name);
  }

  private void require(Requirement requirement) {
    String name =
        method(
            "require "
                + Objects.requireNonNullElse(
                    requirement.name(), "line " + requirement.span().line()),
            requirement.span().text(),
            TypeName.VOID,
            terms -> {
              CodeBlock guard = terms.optional(requirement.guard());
              Stream<Term> sides =
                  Stream.of(requirement.lower(), requirement.value(), requirement.upper())
                      .filter(Objects::nonNull);
              TermSource scope =
                  requirement.guard() == null ? terms : terms.where(guard, sides.toList());
              return CodeBlock.of(
                  "signals.require($L,$W$L,$W$L,$W$L)",
                  guard,
                  scope.optional(requirement.lower()),
                  scope.of(requirement.value()),
                  scope.optional(requirement.upper()));
            });
    solve.addStatement("$L()", name);
  }

  /** Adds a method that ends in the given code, and returns its name. */
  private String method(
      String stem, String source, TypeName type, Function<TermSource, CodeBlock> code) {
    String name = names.fresh(stem);
    MethodSpec.Builder method =
        MethodSpec.methodBuilder(name)
            .addComment("$L", JavaNames.comment(source))
            .addModifiers(Modifier.PRIVATE)
            .returns(type);
    CodeBlock last = code.apply(new TermSource(this, method));
    build.addMethod(
        method.addStatement(type.equals(TypeName.VOID) ? "$L" : "return $L", last).build());
    return name;
  }

  private CodeBlock constant(Class<?> type, String name, CodeBlock value) {
    build.addField(
        FieldSpec.builder(type, name, Modifier.PRIVATE, Modifier.FINAL).initializer(value).build());
    return CodeBlock.of("$L", name);
  }

  private CodeBlock intervals(Cadence cadence) {
    long[] boundaries = model.time().boundaries(cadence);
    if (Arrays.equals(boundaries, model.time().grid().everySeconds(boundaries[1]))) {
      return CodeBlock.of("timeline.every($LL)", boundaries[1]);
    }
    return CodeBlock.of(
        "timeline.grid($L)",
        Literals.list(Arrays.stream(boundaries).mapToObj(at -> CodeBlock.of("$LL", at)).toList()));
  }
}
