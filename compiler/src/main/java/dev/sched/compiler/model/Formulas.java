package dev.sched.compiler.model;

import dev.sched.data.TimeSeries;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the terms and definitions that workflows add to a model. */
public final class Formulas {
  private Formulas() {}

  public static Term apply(Operator operator, Term... operands) {
    return new Term.Apply(operator, List.of(operands), operands[0].span());
  }

  /** An operator that takes two or more operands, over one or more. */
  public static Term fold(Operator operator, List<Term> operands) {
    Term first = operands.get(0);
    return operands.size() == 1 ? first : new Term.Apply(operator, operands, first.span());
  }

  public static Term times(double factor, Term term) {
    return factor == 1
        ? term
        : apply(Operator.MULTIPLY, new Term.Constant(factor, term.span()), term);
  }

  public static Term plus(Term term, double offset) {
    return offset == 0 ? term : apply(Operator.ADD, term, new Term.Constant(offset, term.span()));
  }

  public static Term weighted(List<Double> weights, List<Term> terms) {
    return fold(
        Operator.ADD,
        IntStream.range(0, terms.size())
            .mapToObj(index -> times(weights.get(index), terms.get(index)))
            .toList());
  }

  /** A continuous decision with constant bounds. */
  public static Definition.Variable variable(
      Definition.Head head, Cadence cadence, double lower, double upper) {
    return new Definition.Variable(
        head,
        cadence,
        new Term.Constant(lower, head.span()),
        new Term.Constant(upper, head.span()),
        false,
        null,
        false);
  }

  /** Values for each interval of a series' cadence, from the horizon's own start. */
  public static SeriesSource given(Definition.Head head, double[] values) {
    return new SeriesSource.Given(TimeSeries.of(head.name(), values, null), head.span());
  }

  public static Term.Ref ref(Definition definition) {
    return new Term.Ref(definition.name(), definition.head().span());
  }

  /** The terms that a requirement holds. */
  public static List<Term> terms(Requirement requirement) {
    return Stream.of(
            requirement.guard(), requirement.lower(), requirement.value(), requirement.upper())
        .filter(Objects::nonNull)
        .toList();
  }

  /** The definition that a term names itself, if it does. */
  public static @Nullable String named(Term term) {
    if (term instanceof Term.Ref ref) {
      return ref.name();
    } else if (term instanceof Term.InMode test) {
      return test.modes();
    }
    return term instanceof Term.Match match ? match.modes() : null;
  }
}
