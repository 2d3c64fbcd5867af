package dev.sched.compiler.state;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** What the terms of a model are like, whatever its data: their grids and their signs. */
final class Shapes {
  private final Model model;
  private final Influence varying;
  private final IdentityHashMap<Term, Set<Cadence>> cadences = new IdentityHashMap<>();
  private final IdentityHashMap<Term, List<Term.Aggregate>> totals = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Boolean> signs = new IdentityHashMap<>();

  Shapes(Model model) {
    this.model = model;
    varying =
        new Influence(
            model,
            x -> !(x instanceof Definition.Param || x instanceof Definition.Let),
            term -> term instanceof Term.Aggregate || term instanceof Term.Calendar,
            definition -> false);
  }

  static Cadence cadence(Term.Aggregate total) {
    return total.window() == null ? Cadence.Plain.ONCE : new Cadence.Every(total.window());
  }

  static boolean isAdditive(Term.Aggregate total) {
    return switch (total.kind()) {
      case INTEGRAL, MEAN, SUM -> true;
      case MAX, MIN, FIRST, LAST -> false;
    };
  }

  /** Whether a term is made of params and numbers alone. */
  boolean isConstant(Term term) {
    return !varying.reaches(term);
  }

  boolean isSingle(Term term) {
    return cadences(term).isEmpty();
  }

  /** Whether one of a term's entries runs across a moment of a horizon. */
  boolean straddles(Term term, Horizon horizon, long at) {
    return !isSingle(term)
        && cadences(term).stream().allMatch(each -> horizon.underWay(each, at) > 0);
  }

  /** A term's operands, or for the name of a let, its value. */
  List<Term> parts(Term term) {
    return term instanceof Term.Ref ref
            && model.definition(ref.name()) instanceof Definition.Let let
        ? List.of(let.value())
        : Terms.operands(term);
  }

  /** The grids whose join a term lives on; none for a single number. */
  Set<Cadence> cadences(Term term) {
    Set<Cadence> found = cadences.get(term);
    if (found == null) {
      found = new HashSet<>();
      String name = Formulas.named(term);
      if (term instanceof Term.Aggregate total) {
        found.add(cadence(total));
      } else {
        found.add(
            term instanceof Term.Calendar
                ? Cadence.Plain.STEP
                : name == null ? Cadence.Plain.ONCE : cadence(model.definition(name)));
        for (Term part : parts(term)) {
          found.addAll(cadences(part));
        }
      }
      found.remove(Cadence.Plain.ONCE);
      cadences.put(term, found);
    }
    return found;
  }

  /** The aggregates in a term that stand in no other aggregate. */
  List<Term.Aggregate> outermost(Term term) {
    List<Term.Aggregate> found = totals.get(term);
    if (found == null) {
      Set<Term> seen = Collections.newSetFromMap(new IdentityHashMap<>());
      found =
          term instanceof Term.Aggregate total
              ? List.of(total)
              : parts(term).stream()
                  .flatMap(part -> outermost(part).stream())
                  .filter(seen::add)
                  .toList();
      totals.put(term, found);
    }
    return found;
  }

  /** True only where a term is plainly never negative. */
  boolean isNonNegative(Term term) {
    Boolean known = signs.get(term);
    if (known == null) {
      known = deriveSign(term);
      signs.put(term, known);
    }
    return known;
  }

  private boolean deriveSign(Term term) {
    if (term instanceof Term.Constant constant) {
      return constant.value() >= 0;
    } else if (term instanceof Term.Ref ref) {
      Definition definition = model.definition(ref.name());
      return (definition instanceof Definition.Variable
              || definition instanceof Definition.Param
              || definition instanceof Definition.Let)
          && isNonNegative(Terms.of(definition).get(0));
    } else if (term instanceof Term.Apply apply) {
      return switch (apply.operator()) {
        case RELU, ABS, SQRT, EXP, SIGMOID, AND, OR, NOT, LESS, LESS_OR_EQUAL, EQUAL -> true;
        case ADD, MULTIPLY, DIVIDE, MIN -> apply.operands().stream().allMatch(this::isNonNegative);
        case MAX -> apply.operands().stream().anyMatch(this::isNonNegative);
        default -> false;
      };
    }
    return term instanceof Term.InMode
        || ((term instanceof Term.Match || term instanceof Term.If)
            && parts(term).stream().allMatch(this::isNonNegative));
  }

  private static Cadence cadence(Definition definition) {
    if (definition instanceof Definition.Series series) {
      return series.cadence();
    } else if (definition instanceof Definition.Variable variable) {
      return variable.cadence();
    } else if (definition instanceof Definition.Modes modes) {
      return modes.cadence();
    } else if (definition instanceof Definition.Dynamics dynamics) {
      return dynamics.cadence();
    } else if (definition instanceof Definition.State) {
      return Cadence.Plain.POINTS;
    }
    return definition instanceof Definition.Param || definition instanceof Definition.Let
        ? Cadence.Plain.ONCE
        : Cadence.Plain.STEP;
  }
}
