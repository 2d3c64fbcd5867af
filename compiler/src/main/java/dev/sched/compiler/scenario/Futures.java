package dev.sched.compiler.scenario;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Rewriter;
import dev.sched.compiler.model.SeriesSource;
import dev.sched.compiler.model.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Models of one future each, on the names of a model with scenarios. */
public final class Futures {
  private Futures() {}

  /** The model in which one scenario is certain. */
  public static Model only(Model model, int scenario) {
    return certain(new Chooser(scenario).of(model), List.of());
  }

  /** The model in which all that is uncertain takes its expected value. */
  public static Model mean(Model model) {
    Model.Scenarios scenarios = model.scenarios();
    if (scenarios == null) {
      return model;
    }
    List<Definition> changed = new ArrayList<>();
    for (Definition definition : model.definitions().values()) {
      if (definition instanceof Definition.Series series && series.sources().size() > 1) {
        List<Term> arms = new ArrayList<>();
        for (SeriesSource source : series.sources()) {
          String name =
              Definition.INTERNAL + series.name() + "@" + scenarios.names().get(arms.size());
          Definition.Head head =
              new Definition.Head(name, series.head().unit(), series.head().span());
          changed.add(new Definition.Series(head, series.cadence(), List.of(source)));
          arms.add(new Term.Ref(name, head.span()));
        }
        changed.add(
            new Definition.Let(
                series.head(),
                Formulas.weighted(scenarios.probabilities(), arms),
                Definition.Let.Role.LET));
      }
    }
    return certain(averager(model).of(model), changed);
  }

  /** Resolves each {@code match scenario} to one scenario's arm. */
  public static Rewriter chooser(int scenario) {
    return new Chooser(scenario);
  }

  /** Resolves each {@code match scenario} of a model to the mean of its arms. */
  public static Rewriter averager(Model model) {
    Model.Scenarios scenarios = model.scenarios();
    if (scenarios == null) {
      return new Rewriter();
    }
    return new Rewriter() {
      @Override
      protected Term change(Term term) {
        Term changed = super.change(term);
        return changed instanceof Term.ByScenario match
            ? Formulas.weighted(scenarios.probabilities(), match.arms())
            : changed;
      }
    };
  }

  private static Model certain(Model x, List<Definition> changed) {
    Map<String, Definition> definitions = new LinkedHashMap<>(x.definitions());
    changed.forEach(definition -> definitions.put(definition.name(), definition));
    return new Model(
        x.horizon(),
        definitions,
        x.requirements(),
        x.objective(),
        x.baseline(),
        x.wavelets(),
        null);
  }

  /** Takes one scenario's arm and source wherever there is one for each. */
  static class Chooser extends Rewriter {
    private final int chosen;

    Chooser(int chosen) {
      this.chosen = chosen;
    }

    @Override
    protected List<SeriesSource> sources(Definition.Series series) {
      return series.sources().size() == 1
          ? series.sources()
          : List.of(series.sources().get(chosen));
    }

    @Override
    protected Term change(Term term) {
      return term instanceof Term.ByScenario match
          ? of(match.arms().get(chosen))
          : super.change(term);
    }
  }
}
