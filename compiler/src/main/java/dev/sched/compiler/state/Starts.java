package dev.sched.compiler.state;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import java.util.Arrays;
import java.util.List;

/** Starts a model's variables and blocks where a state has them. */
final class Starts {
  private final Model model;
  private final Inventory inventory;
  private final Frame frame;
  private final Entries entries;
  private final Additions added;

  Starts(Model model, Inventory inventory, Frame frame, Entries entries, Additions added) {
    this.model = model;
    this.inventory = inventory;
    this.frame = frame;
    this.entries = entries;
    this.added = added;
  }

  Definition of(Definition definition) {
    Definition.Head head = definition.head();
    if (definition instanceof Definition.Variable variable) {
      entries.allow(head.name());
      return variable.cadence() == Cadence.Plain.ONCE ? once(variable) : variable(variable);
    } else if (definition instanceof Definition.State x) {
      return new Definition.State(
          head, x.lower(), x.upper(), value(x, PlantState.Kind.STATE), x.derivative());
    } else if (definition instanceof Definition.Storage store) {
      return store.startingAt(value(store, PlantState.Kind.STORAGE));
    } else if (definition instanceof Definition.Modes modes) {
      return modes(modes);
    } else if (definition instanceof Definition.Dynamics dynamics) {
      return dynamics(dynamics);
    }
    return definition instanceof Definition.StepResponse block ? response(block) : definition;
  }

  private Term value(Definition definition, PlantState.Kind kind) {
    Definition.Head head = definition.head();
    return new Term.Constant(
        entries.quantity(head.name(), kind, head.unit(), head.span()), head.span());
  }

  private Definition once(Definition.Variable x) {
    if (frame.counted() == 0) {
      return x;
    }
    Revision revision = new Revision(model, inventory, x);
    Term decided = value(x, PlantState.Kind.VARIABLE);
    if (!revision.mayFall() || !revision.mayRise()) {
      added.require(
          new Requirement(
              x.name() + " (already decided)",
              null,
              revision.mayFall() ? null : decided,
              Formulas.ref(x),
              revision.mayRise() ? null : decided,
              x.head().unit(),
              x.head().span()));
    }
    return x;
  }

  private Definition variable(Definition.Variable x) {
    if (!inventory.needs(x, frame.horizon(), 0)) {
      return x;
    }
    Term last = value(x, PlantState.Kind.VARIABLE);
    if (frame.before(x.cadence()) > 0) {
      hold(x, x.cadence(), Formulas.ref(x), last);
    }
    return new Definition.Variable(
        x.head(), x.cadence(), x.lower(), x.upper(), x.whole(), last, x.shared());
  }

  /** An interval that is under way keeps its value to its end. */
  private void hold(Definition definition, Cadence cadence, Term term, Term value) {
    Definition.Head head = definition.head();
    added.require(
        new Requirement(
            head.name() + " (held)",
            added.during(cadence, 0, head.span()),
            value,
            term,
            value,
            head.unit(),
            head.span()));
  }

  private Definition modes(Definition.Modes x) {
    Span span = x.head().span();
    PlantState.Visit visit = entries.get(x.name(), PlantState.Visit.class, span).orElse(null);
    if (visit == null) {
      return x;
    }
    int mode = entries.mode(x.name(), x, visit.mode());
    if (frame.before(x.cadence()) > 0) {
      hold(
          x, x.cadence(), new Term.InMode(x.name(), mode, false, span), new Term.Constant(1, span));
    }
    if (x.cyclic()) {
      entries.allow(Inventory.endKey(x));
      if (frame.counted() > 0) {
        entries
            .get(Inventory.endKey(x), PlantState.Closing.class, span)
            .ifPresent(end -> close(x, end, visit));
      }
    }
    return new Definition.Modes(
        x.head(),
        x.cadence(),
        x.modes(),
        x.arrows(),
        new Definition.Modes.History(mode, visit.seconds()),
        false,
        x.shared());
  }

  private void close(Definition.Modes block, PlantState.Closing end, PlantState.Visit carried) {
    Span span = block.head().span();
    String name = block.name() + " (cyclic)";
    Term active =
        new Term.InMode(
            block.name(), entries.mode(Inventory.endKey(block), block, end.mode()), false, span);
    long step = frame.horizon().stepSeconds();
    added.require(
        new Requirement(
            name,
            closing(Math.max(step, end.leastSeconds()), span),
            new Term.Constant(1, span),
            active,
            null,
            Unit.PLAIN,
            span));
    long seconds = frame.horizon().seconds();
    long unbroken = seconds + (carried.mode().equals(end.mode()) ? carried.seconds() : 0);
    if (frame.beyond() == 0 && end.longestSeconds() < unbroken) {
      long longest = Math.min(seconds - step, end.longestSeconds() / step * step);
      Term late = Formulas.apply(Operator.MULTIPLY, closing(longest + step, span), active);
      Term hours = new Term.Aggregate(Term.Aggregate.Kind.INTEGRAL, late, null, span);
      added.require(
          new Requirement(
              name, null, null, hours, new Term.Constant(longest / 3600.0, span), Unit.HOUR, span));
    }
  }

  /** The condition that holds in the steps that reach into the period's last seconds. */
  private Term closing(long seconds, Span span) {
    Horizon horizon = frame.horizon();
    long begin = horizon.seconds() + frame.beyond() - seconds;
    return added.data(
        Cadence.Plain.STEP, span, step -> (step + 1) * horizon.stepSeconds() > begin ? 1 : 0);
  }

  private Definition dynamics(Definition.Dynamics x) {
    String key = Inventory.key(x);
    Span span = x.head().span();
    PlantState.Linear entry = entries.get(key, PlantState.Linear.class, span).orElse(null);
    if (entry == null) {
      return x;
    }
    Definition.Dynamics.Memory memory = entry.memory();
    long sample = frame.horizon().nominalSeconds(x.cadence());
    int delayed = (int) Math.ceil(x.system().delaySeconds() / sample);
    if (memory.states().length != x.system().c().length) {
      entries.misfit(
          key,
          span,
          "has " + memory.states().length + " states, but the block has " + x.system().c().length);
    } else if (memory.pastDrives().length != delayed
        || Arrays.stream(memory.pastDrives()).anyMatch(row -> row.length != x.drives().size())) {
      entries.misfit(
          key, span, "must have " + delayed + " delayed samples of " + x.drives().size() + " each");
    } else if (entry.sampleSeconds() != sample && (delayed > 0 || x.system().discrete())) {
      entries.misfit(
          key,
          span,
          "has samples of " + entry.sampleSeconds() + " s, but the block's last " + sample + " s");
    } else if (frame.before(x.cadence()) > 0) {
      entries.misfit(key, span, "falls within one of the block's samples");
    }
    return new Definition.Dynamics(x.head(), x.cadence(), x.drives(), x.system(), memory);
  }

  private Definition response(Definition.StepResponse x) {
    Span span = x.head().span();
    PlantState.Inputs entry = entries.get(x.name(), PlantState.Inputs.class, span).orElse(null);
    if (entry == null) {
      return x;
    }
    long step = frame.horizon().stepSeconds();
    if (entry.stepSeconds() != step && entry.values().size() > 1) {
      entries.misfit(
          x.name(),
          span,
          "has steps of " + entry.stepSeconds() + " s, but the model's last " + step + " s");
    }
    double factor = entries.factor(x.name(), entry.unit(), x.head().unit(), span);
    List<Term> past =
        entry.values().stream()
            .<Term>map(value -> new Term.Constant(factor * value, span))
            .toList();
    return new Definition.StepResponse(x.head(), x.input(), x.response(), past);
  }
}
