package dev.sched.grammar.tree;

import dev.sched.grammar.Span;
import java.util.List;

/** A unit as written: {@code MJ*L/mol} is MJ^1 L^1 mol^-1, and {@code 1} has no factors. */
public record UnitExpr(List<Factor> factors, Span span) implements Annotation {
  /** A symbol such as {@code MW}, {@code %} or {@code days}, and its signed power. */
  public record Factor(Name symbol, int power) {}
}
