package dev.sched.compiler.check.scope;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.model.Period;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Name;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names that an expression sees, and the circumstances in which it is checked. */
public final class Scope {
  /** A part or a call that is being expanded. */
  record Site(Symbol expands, String description, Span span, @Nullable Site outer) {}

  private final Run run;
  private final @Nullable Scope parent;
  private Map<String, Entity> names = Map.of();
  private String prefix = "";
  private String suffix = "";
  private @Nullable Site site;
  private @Nullable Period window;
  private boolean trial;
  private boolean dead;

  public Scope(Run run) {
    this.run = run;
    this.parent = null;
  }

  private Scope(Scope parent, Scope circumstances) {
    this.run = parent.run;
    this.parent = parent;
    this.prefix = circumstances.prefix;
    this.suffix = circumstances.suffix;
    this.site = circumstances.site;
    this.window = circumstances.window;
    this.trial = circumstances.trial;
    this.dead = circumstances.dead;
  }

  public Scope child() {
    return new Scope(this, this);
  }

  /** The scope of a function's body: it sees the names of its home, but is checked as from here. */
  public Scope enter(Scope home, Symbol expands, String description, Span span) {
    Scope inner = new Scope(home, this);
    inner.site = new Site(expands, description, span, site);
    return inner;
  }

  /** Makes this new scope the inside of a part. */
  public Scope named(String part) {
    prefix = part + ".";
    suffix = "";
    return this;
  }

  /** A scope for one pass of a {@code for}, whose requirements carry the indices in their names. */
  public Scope indexed(String indices) {
    Scope inner = child();
    inner.suffix = suffix + indices;
    return inner;
  }

  /** A scope in which things are checked as far as they can be, but not added to the model. */
  public Scope trial() {
    Scope inner = child();
    inner.trial = true;
    return inner;
  }

  /** A scope for a branch that is never taken, where values such as indices may be nonsense. */
  public Scope dead() {
    Scope inner = child();
    inner.dead = true;
    return inner;
  }

  public Scope within(Period each) {
    Scope inner = child();
    inner.window = each;
    return inner;
  }

  /** A scope whose aggregates run over the whole horizon again. */
  public Scope whole() {
    Scope inner = child();
    inner.window = null;
    return inner;
  }

  public Run run() {
    return run;
  }

  public Output output() {
    return trial ? new Output() : run.output;
  }

  public boolean isTrial() {
    return trial;
  }

  public boolean isDead() {
    return dead;
  }

  public @Nullable Period window() {
    return window;
  }

  public String qualify(String name) {
    return prefix + name + suffix;
  }

  /** What is being expanded here, the outermost first. */
  public List<Symbol> expanding() {
    List<Symbol> all = new ArrayList<>();
    for (Site at = site; at != null; at = at.outer()) {
      all.add(0, at.expands());
    }
    return all;
  }

  public void put(String name, Entity entity) {
    if (names.isEmpty()) {
      names = new LinkedHashMap<>(2);
    }
    names.put(name, entity);
  }

  /** Gives a name to something that has been checked already. */
  public void bind(Symbol symbol, Meaning meaning) {
    put(symbol.name(), new Entity(symbol.name(), symbol, this, entity -> meaning));
  }

  public @Nullable Entity own(String name) {
    return names.get(name);
  }

  public Set<String> ownNames() {
    return names.keySet();
  }

  public @Nullable Entity find(String name) {
    for (Scope scope = this; scope != null; scope = scope.parent) {
      Entity found = scope.names.get(name);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  public List<String> visibleNames() {
    List<String> all = new ArrayList<>();
    for (Scope scope = this; scope != null; scope = scope.parent) {
      all.addAll(scope.names.keySet());
    }
    return all;
  }

  /** Notes that something is left out of the model because it had an error. */
  public void dropped(Span span) {
    if (!trial) {
      run.drop(span);
    }
  }

  public Value error(String code, Span span, String message) {
    return report(Diagnostic.error(code, span, message));
  }

  public Value error(String code, Span span, String message, String help) {
    return report(Diagnostic.error(code, span, message).withHelp(help));
  }

  public void duplicate(Name name, Span earlier) {
    String message = "`" + name.text() + "` is declared already, at " + earlier.place();
    run.report.add(
        Diagnostic.error("duplicate-name", name.span(), message)
            .withHelp("give one of them another name"));
  }

  /** Reports a message, with the part or call that led to it, and returns the bad value. */
  public Value report(Diagnostic message) {
    Site blamed = site;
    while (blamed != null && blamed.outer() != null && run.isInLibrary(blamed.span())) {
      blamed = blamed.outer();
    }
    if (blamed == null || blamed.span().equals(blamed.expands().span())) {
      run.report.add(message);
    } else if (run.isInLibrary(message.span())) {
      // The user cannot mend the library, so the message goes to their own line.
      String text =
          "in "
              + blamed.description()
              + ": "
              + message.message()
              + " (at "
              + message.span().place()
              + ")";
      run.report.add(
          new Diagnostic(message.severity(), message.code(), blamed.span(), text, null, null));
    } else {
      String text =
          message.message() + " (in " + blamed.description() + " at " + blamed.span().place() + ")";
      run.report.add(
          new Diagnostic(
              message.severity(),
              message.code(),
              message.span(),
              text,
              message.help(),
              message.replacement()));
    }
    return Value.BAD;
  }
}
