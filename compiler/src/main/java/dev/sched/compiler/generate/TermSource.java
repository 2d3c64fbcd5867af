package dev.sched.compiler.generate;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import dev.sched.compiler.lower.Domains;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Past;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.signal.Arithmetic;
import dev.sched.runtime.signal.Signal;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes terms as Java expressions of type Signal, within one generated method. */
final class TermSource {
  /** A longer expression gets a local variable, so that no statement grows without bound. */
  private static final int LONGEST_INLINE = 160;

  private final ModelSource owner;
  private final Model model;
  private final Locals locals;
  private final String math;
  private final @Nullable TermSource unguarded;
  private final IdentityHashMap<Term, CodeBlock> written = new IdentityHashMap<>();

  /** What all branches of one method share. */
  private static final class Locals {
    private final MethodSpec.Builder method;
    private final Domains domains;
    private final Past past;
    private int count;

    Locals(MethodSpec.Builder method, Model model) {
      this.method = method;
      domains = new Domains(model);
      past = new Past(model);
    }

    String declare(Class<?> type, String stem, CodeBlock value) {
      String name = stem + "_" + ++count;
      method.addStatement("$T $L = $L", type, name, value);
      return name;
    }
  }

  TermSource(ModelSource owner, MethodSpec.Builder method) {
    this(owner, new Locals(method, owner.model()), "math", null);
  }

  private TermSource(
      ModelSource owner, Locals locals, String math, @Nullable TermSource unguarded) {
    this.owner = owner;
    this.model = owner.model();
    this.locals = locals;
    this.math = math;
    this.unguarded = unguarded;
  }

  /** A source for terms that are evaluated only where the condition holds, if that matters. */
  TermSource where(CodeBlock condition, List<Term> terms) {
    if (terms.stream().noneMatch(locals.domains::isPartial)) {
      return this;
    }
    String guarded =
        locals.declare(Arithmetic.class, "branch", CodeBlock.of("$L.where($L)", math, condition));
    return new TermSource(owner, locals, guarded, unguarded == null ? this : unguarded);
  }

  CodeBlock optional(@Nullable Term term) {
    return term == null ? CodeBlock.of("null") : of(term);
  }

  CodeBlock list(List<Term> terms) {
    return CodeBlock.of(
        "$T.of($L)", List.class, Literals.list(terms.stream().map(this::of).toList()));
  }

  CodeBlock of(Term term) {
    if (unguarded != null && !locals.domains.isPartial(term)) {
      return unguarded.of(term);
    }
    CodeBlock code = written.get(term);
    if (code == null) {
      code = write(term);
      if (code.toString().length() > LONGEST_INLINE) {
        code = CodeBlock.of("$L", locals.declare(Signal.class, "part", code));
      }
      written.put(term, code);
    }
    return code;
  }

  private CodeBlock write(Term term) {
    if (term instanceof Term.Constant constant) {
      return CodeBlock.of("signals.constant($L)", Literals.of(constant.value()));
    } else if (term instanceof Term.Ref ref) {
      return unguarded != null && model.definition(ref.name()) instanceof Definition.Let let
          ? of(let.value())
          : owner.signal(ref.name());
    } else if (term instanceof Term.Calendar calendar) {
      return CodeBlock.of(
          "signals.data(timeline.steps(), $L)",
          Literals.of(model.time().calendar(calendar.field())));
    } else if (term instanceof Term.Apply apply) {
      return apply(apply);
    } else if (term instanceof Term.If choice) {
      CodeBlock condition = of(choice.condition());
      CodeBlock then = branch(condition, choice.then());
      CodeBlock otherwise = branch(CodeBlock.of("math.not($L)", condition), choice.otherwise());
      return CodeBlock.of("math.select($L,$W$L,$W$L)", condition, then, otherwise);
    } else if (term instanceof Term.Match match) {
      return match(match);
    } else if (term instanceof Term.InMode test) {
      String query = test.entering() ? "$L.enters($L)" : "$L.active().get($L)";
      return CodeBlock.of(query, owner.modes(test.modes()), test.mode());
    } else if (term instanceof Term.Piecewise curve) {
      return CodeBlock.of("$L.apply($L,$W$L)", math, curve(curve.curve()), of(curve.argument()));
    } else if (term instanceof Term.Approximation curve) {
      return exact(curve);
    } else if (term instanceof Term.Network use) {
      return CodeBlock.of(
          "signals.combine($L,$Wrow -> $L.apply(signals.builder(), row).get($L))",
          list(use.inputs()),
          owner.network(use.source()),
          use.output());
    }
    return overTime(term);
  }

  private CodeBlock overTime(Term term) {
    Term operand = Terms.operands(term).get(0);
    if (term instanceof Term.Aggregate total) {
      Cadence windows =
          total.window() == null ? Cadence.Plain.ONCE : new Cadence.Every(total.window());
      String name = total.kind().name().toLowerCase(Locale.ROOT);
      return CodeBlock.of("time.$L($L,$W$L)", name, of(operand), owner.grid(windows));
    }
    return CodeBlock.of(
        "time.$L($L,$W$L)",
        term instanceof Term.Rate ? "rate" : "previous",
        of(operand),
        optional(locals.past.of(operand).orElse(null)));
  }

  private CodeBlock branch(CodeBlock condition, Term term) {
    return where(condition, List.of(term)).of(term);
  }

  private CodeBlock match(Term.Match match) {
    CodeBlock modes = owner.modes(match.modes());
    List<CodeBlock> arms = new ArrayList<>();
    for (Term arm : match.arms()) {
      arms.add(branch(CodeBlock.of("$L.active().get($L)", modes, arms.size()), arm));
    }
    return CodeBlock.of(
        "math.match($L.active(),$W$T.of($L))", modes, List.class, Literals.list(arms));
  }

  private CodeBlock exact(Term.Approximation curve) {
    CodeBlock confined =
        CodeBlock.of(
            "$L.confine($L, $L, $L)",
            math,
            of(curve.argument()),
            Literals.of(curve.lower()),
            Literals.of(curve.upper()));
    Term argument = new Term.Argument(curve.span());
    TermSource body = unguarded == null ? this : unguarded;
    body.written.put(
        argument, CodeBlock.of("$L", locals.declare(Signal.class, "argument", confined)));
    return body.of(Terms.exact(curve, argument));
  }

  private static CodeBlock curve(Curve curve) {
    double[] xs = IntStream.range(0, curve.points()).mapToDouble(curve::x).toArray();
    double[] ys = IntStream.range(0, curve.points()).mapToDouble(curve::y).toArray();
    return CodeBlock.of("new $T($L,$W$L)", Curve.class, Literals.of(xs), Literals.of(ys));
  }

  /** Arithmetic has a method of each operator's name, bar the elementary functions. */
  private CodeBlock apply(Term.Apply apply) {
    CodeBlock operands = Literals.list(apply.operands().stream().map(this::of).toList());
    String name = apply.operator().name();
    return switch (apply.operator()) {
      case EXP, LOG, TANH, SIGMOID, SIN, COS ->
          CodeBlock.of("$L.apply($T.$L, $L)", math, Function.class, name, operands);
      case LESS_OR_EQUAL -> CodeBlock.of("$L.lessOrEqual($L)", math, operands);
      default -> CodeBlock.of("$L.$L($L)", math, name.toLowerCase(Locale.ROOT), operands);
    };
  }
}
