package dev.sched.compiler.check.index;

import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Name;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A declared name. All parts of a component, and all elements of an array, share one symbol. */
public final class Symbol {
  /** What a name stands for. */
  public enum Kind {
    FILE,
    UNIT,
    PARAM,
    SERIES,
    VARIABLE,
    STATE,
    LET,
    FUNCTION,
    COMPONENT,
    PART,
    PARAMETER,
    INDEX,
    MODES,
    MODE,
    BLOCK,
    OBJECTIVE,
    REQUIREMENT,
    SCENARIO
  }

  private final Kind kind;
  private final Name name;
  private final Span declaration;
  private final @Nullable Symbol owner;
  private final @Nullable String doc;
  private final Set<String> units = new LinkedHashSet<>();
  private final Map<String, String> facts = new LinkedHashMap<>();
  private @Nullable Symbol type;

  Symbol(Kind kind, Name name, Span declaration, @Nullable Symbol owner, @Nullable String doc) {
    this.kind = kind;
    this.name = name;
    this.declaration = declaration;
    this.owner = owner;
    this.doc = doc;
  }

  public Kind kind() {
    return kind;
  }

  public String name() {
    return name.text();
  }

  /** Where the name is declared. */
  public Span span() {
    return name.span();
  }

  /** The whole declaration; for an index, the stretch in which it is known. */
  public Span declaration() {
    return declaration;
  }

  /** The component, function or modes block that it belongs to. */
  public @Nullable Symbol owner() {
    return owner;
  }

  public @Nullable String doc() {
    return doc;
  }

  /** A part's component. */
  public @Nullable Symbol type() {
    return type;
  }

  public void setType(Symbol component) {
    type = component;
  }

  /** The texts of the units that it was found to have; several if its parts differ. */
  public Set<String> units() {
    return Collections.unmodifiableSet(units);
  }

  public void addUnit(Unit unit) {
    units.add(unit.text());
  }

  /** What the checker worked out, such as its value, bounds and grid. */
  public Map<String, String> facts() {
    return Collections.unmodifiableMap(facts);
  }

  public void addFact(String key, String text) {
    facts.merge(key, text, (old, added) -> old.equals(added) ? old : "varies");
  }
}
