package dev.sched.compiler.lower;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Span;

/** The part of a model that a node, a variable or a constraint of the graph comes from. */
public sealed interface Origin {
  Span span();

  /** A declaration or a block: its variables, its bounds and its own equations. */
  record Declared(Definition definition) implements Origin {
    @Override
    public Span span() {
      return definition.head().span();
    }
  }

  /** A requirement. */
  record Required(Requirement requirement) implements Origin {
    @Override
    public Span span() {
      return requirement.span();
    }
  }

  /** An expression; a constraint from it keeps a function's argument in range. */
  record Computed(Term term) implements Origin {
    @Override
    public Span span() {
      return term.span();
    }
  }
}
