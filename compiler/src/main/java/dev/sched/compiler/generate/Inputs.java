package dev.sched.compiler.generate;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Term;
import dev.sched.runtime.embed.CompiledModel;
import javax.lang.model.element.Modifier;

/** The public face of a generated model class: its setters and its {@code solve}. */
final class Inputs {
  private final Instance instance;
  private final ClassName name;
  private final TypeSpec.Builder type;
  private final JavaNames names = new JavaNames("class");

  Inputs(Instance instance, ClassName name) {
    this.instance = instance;
    this.name = name;
    type = TypeSpec.classBuilder(name).addModifiers(Modifier.PUBLIC, Modifier.FINAL);
  }

  /** A param's signal. One that shaped the model, such as a duration, gets no setter. */
  CodeBlock param(Definition.Param param, CodeBlock declared) {
    if (param.structural()) {
      return declared;
    }
    String stem = names.fresh(param.name());
    String field = stem + "_value";
    Term value = param.value();
    double initial = value instanceof Term.Constant constant ? constant.value() : Double.NaN;
    type.addField(
        FieldSpec.builder(double.class, field, Modifier.PRIVATE)
            .initializer(Literals.of(initial))
            .build());
    type.addMethod(
        setter(stem, param, "")
            .addParameter(double.class, "value")
            .addStatement("$L = $T.param($S, value)", field, CompiledModel.class, param.name())
            .addStatement("return this")
            .build());
    return Double.isNaN(initial)
        ? CodeBlock.of("Double.isNaN($1L) ? $2L : signals.constant($1L)", field, declared)
        : CodeBlock.of("signals.constant($L)", field);
  }

  /** A series' values: those that the model names, if they are at hand, until others are set. */
  CodeBlock series(Definition.Series series) {
    String stem = names.fresh(series.name());
    String field = stem + "_values";
    double[] values = instance.series(series.name());
    FieldSpec.Builder holder = FieldSpec.builder(double[].class, field, Modifier.PRIVATE);
    if (Binder.atHand(series.sources().get(0))) {
      holder.initializer(Literals.of(values));
    }
    type.addField(holder.build());
    String checked = "$T.series($S, $L, $L)";
    type.addMethod(
        setter(stem, series, ": " + values.length + " values")
            .addParameter(double[].class, "values")
            .addStatement(
                "$L = " + checked,
                field,
                CompiledModel.class,
                series.name(),
                values.length,
                "values")
            .addStatement("return this")
            .build());
    return CodeBlock.of(checked, CompiledModel.class, series.name(), values.length, field);
  }

  /** The whole class, around the inner one that builds the problem. */
  TypeSpec around(TypeSpec build) {
    Horizon horizon = instance.model().horizon();
    type.addJavadoc("A model compiled by Sched. It needs only the sched-runtime library.\n");
    if (horizon != null) {
      type.addJavadoc(
          "Its horizon has $L steps of $L s$L.\n",
          horizon.steps(),
          horizon.stepSeconds(),
          horizon.start() == null ? "" : ", from " + horizon.grid().label(0));
    }
    return type.addMethod(
            MethodSpec.methodBuilder("solve")
                .addJavadoc("Solves to a relative gap, or until the seconds have passed.\n")
                .addModifiers(Modifier.PUBLIC)
                .returns(CompiledModel.Result.class)
                .addParameter(double.class, "gap")
                .addParameter(double.class, "seconds")
                .addStatement("return new $N().solve(gap, seconds)", build)
                .build())
        .addType(build)
        .build();
  }

  private MethodSpec.Builder setter(String stem, Definition definition, String remark) {
    String unit = definition.head().unit().text();
    String text =
        "Sets " + definition.name() + (unit.isEmpty() ? "" : ", in " + unit) + remark + ".";
    return MethodSpec.methodBuilder("set" + JavaNames.upperCamel(stem))
        .addJavadoc("$L\n", JavaNames.comment(text))
        .addModifiers(Modifier.PUBLIC)
        .returns(name);
  }
}
