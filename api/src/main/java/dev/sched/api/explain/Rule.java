package dev.sched.api.explain;

import dev.sched.compiler.lower.Origin;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Requirement;
import dev.sched.grammar.Span;

/**
 * One thing that a model demands, at all times.
 *
 * @param mode the mode of a stay limit, and otherwise -1
 */
public record Rule(Kind kind, Origin origin, int mode) {
  /** The kinds, from the first that an explanation tries to do without to the last. */
  public enum Kind {
    /** The stay limits and the arrows of a modes block together, as the problem holds them. */
    SEQUENCE,
    ARROWS,
    LEAST_STAY,
    LONGEST_STAY,
    EXCLUSIVE,
    WHOLE,
    /** A function's argument lies where it is defined. */
    DOMAIN,
    /** A curve's argument lies in its range. */
    RANGE,
    DYNAMICS,
    REQUIREMENT,
    CYCLIC,
    UPPER_BOUND,
    LOWER_BOUND
  }

  /** The declaration of a rule that comes from one. */
  Definition definition() {
    return ((Origin.Declared) origin).definition();
  }

  boolean isOfStore() {
    return origin instanceof Origin.Declared declared
        && declared.definition() instanceof Definition.Storage;
  }

  /**
   * Whether it is a limit that could be bought off; an equation in a mode says what the mode is.
   */
  @SuppressWarnings("ReferenceEquality") // An equation has one term as both limits.
  boolean hasPrice() {
    if (origin instanceof Origin.Required required) {
      Requirement requirement = required.requirement();
      return requirement.guard() == null || requirement.lower() != requirement.upper();
    }
    return isBound();
  }

  boolean isBound() {
    return kind == Kind.LOWER_BOUND || kind == Kind.UPPER_BOUND;
  }

  /** Whether it can give way by an amount. */
  boolean isElastic() {
    return isBound()
        || kind == Kind.REQUIREMENT
        || kind == Kind.CYCLIC
        || kind == Kind.RANGE
        || kind == Kind.EXCLUSIVE;
  }

  public Span span() {
    return mode < 0 ? origin.span() : ((Definition.Modes) definition()).modes().get(mode).span();
  }

  /** The name of its declaration or requirement, or else its text. */
  public String name() {
    if (origin instanceof Origin.Required required) {
      Requirement requirement = required.requirement();
      return requirement.name() == null ? span().text() : requirement.name();
    }
    return origin instanceof Origin.Declared ? definition().name() : span().text();
  }

  /** The unit in which it is missed; a curve's argument is a plain number. */
  public String unit() {
    if (origin instanceof Origin.Required required) {
      return required.requirement().unit().text();
    }
    return origin instanceof Origin.Declared ? definition().head().unit().text() : "";
  }
}
