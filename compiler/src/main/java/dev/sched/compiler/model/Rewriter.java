package dev.sched.compiler.model;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rebuilds the pieces of a model over changed terms. What was shared stays shared. */
public class Rewriter {
  private final IdentityHashMap<Term, Term> done = new IdentityHashMap<>();

  public final Term of(Term term) {
    Term known = done.get(term);
    if (known == null) {
      known = change(term);
      done.put(term, known);
    }
    return known;
  }

  public final Requirement of(Requirement requirement) {
    return new Requirement(
        requirement.name(),
        optional(requirement.guard()),
        optional(requirement.lower()),
        of(requirement.value()),
        optional(requirement.upper()),
        requirement.unit(),
        requirement.span());
  }

  public final Definition of(Definition definition) {
    Definition.Head old = definition.head();
    Definition.Head head = new Definition.Head(name(old.name()), old.unit(), old.span());
    if (definition instanceof Definition.Param param) {
      return new Definition.Param(head, of(param.value()), param.structural());
    } else if (definition instanceof Definition.Series series) {
      return new Definition.Series(head, series.cadence(), sources(series));
    } else if (definition instanceof Definition.Variable x) {
      return new Definition.Variable(
          head,
          x.cadence(),
          of(x.lower()),
          of(x.upper()),
          x.whole(),
          optional(x.initial()),
          x.shared());
    } else if (definition instanceof Definition.Let let) {
      return new Definition.Let(head, of(let.value()), let.role(), optional(let.before()));
    } else if (definition instanceof Definition.State x) {
      return new Definition.State(
          head, of(x.lower()), of(x.upper()), of(x.initial()), of(x.derivative()));
    } else if (definition instanceof Definition.Storage x) {
      return new Definition.Storage(
          head,
          of(x.lower()),
          of(x.upper()),
          optional(x.initial()),
          flows(x.inflows()),
          flows(x.outflows()),
          of(x.loss()),
          x.lossHours(),
          x.exclusive());
    } else if (definition instanceof Definition.Modes x) {
      return new Definition.Modes(
          head, x.cadence(), x.modes(), x.arrows(), x.history(), x.cyclic(), x.shared());
    } else if (definition instanceof Definition.Dynamics x) {
      return new Definition.Dynamics(head, x.cadence(), all(x.drives()), x.system(), x.memory());
    }
    Definition.StepResponse x = (Definition.StepResponse) definition;
    return new Definition.StepResponse(head, of(x.input()), x.response(), all(x.past()));
  }

  /** The whole model, with the same horizon and scenarios. */
  public final Model of(Model model) {
    Map<String, Definition> definitions = new LinkedHashMap<>();
    model.definitions().values().forEach(each -> definitions.put(name(each.name()), of(each)));
    Model.Objective goal = model.objective();
    List<Model.Fixing> baseline = model.baseline();
    Wavelets wavelets = model.wavelets();
    return new Model(
        model.horizon(),
        definitions,
        model.requirements().stream().map(this::of).toList(),
        goal == null ? null : valued(goal, of(goal.value())),
        baseline == null ? null : baseline.stream().map(this::of).toList(),
        wavelets == null
            ? null
            : over(
                wavelets,
                wavelets.variables().stream().map(this::name).toList(),
                optional(wavelets.order())),
        model.scenarios());
  }

  public final Model.Fixing of(Model.Fixing fixing) {
    return new Model.Fixing(name(fixing.name()), of(fixing.value()), fixing.span());
  }

  public static Model.Objective valued(Model.Objective goal, Term value) {
    return new Model.Objective(goal.name(), goal.maximize(), value, goal.unit(), goal.span());
  }

  /** The same truncation, of other variables in another order. */
  public static Wavelets over(Wavelets w, List<String> variables, @Nullable Term order) {
    return new Wavelets(
        variables,
        order,
        w.space(),
        w.insertion(),
        w.start(),
        w.add(),
        w.limit(),
        w.iterations(),
        w.drop(),
        w.tolerance(),
        w.batch(),
        w.together(),
        w.reactivate(),
        w.span());
  }

  /** A definition's new name. */
  protected String name(String name) {
    return name;
  }

  protected List<SeriesSource> sources(Definition.Series series) {
    return series.sources();
  }

  /** A term's new form; by default the same kind of term, over new names and operands. */
  protected Term change(Term term) {
    if (term instanceof Term.Ref ref) {
      return new Term.Ref(name(ref.name()), term.span());
    } else if (term instanceof Term.InMode test) {
      return new Term.InMode(name(test.modes()), test.mode(), test.entering(), term.span());
    } else if (term instanceof Term.Match match) {
      return new Term.Match(name(match.modes()), all(match.arms()), term.span());
    } else if (term instanceof Term.Approximation x) {
      return new Term.Approximation(
          of(x.body()), of(x.argument()), x.lower(), x.upper(), x.tolerance(), term.span());
    }
    return Terms.map(term, this::of);
  }

  private @Nullable Term optional(@Nullable Term term) {
    return term == null ? null : of(term);
  }

  private List<Term> all(List<Term> terms) {
    return terms.stream().map(this::of).toList();
  }

  private List<Definition.Storage.Flow> flows(List<Definition.Storage.Flow> flows) {
    return flows.stream()
        .map(flow -> new Definition.Storage.Flow(of(flow.rate()), of(flow.efficiency())))
        .toList();
  }
}
