package dev.sched.compiler.state;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The definitions and requirements that are added to a model, which no result shows. */
public final class Additions {
  private final Model base;
  private final @Nullable Horizon horizon;
  private final List<Definition> definitions = new ArrayList<>();
  private final List<Requirement> requirements = new ArrayList<>();

  public Additions(Model base, @Nullable Horizon horizon) {
    this.base = base;
    this.horizon = horizon;
  }

  /** A head with a name that nothing else has. */
  public Definition.Head head(Span span) {
    return new Definition.Head(
        Definition.INTERNAL + (base.definitions().size() + definitions.size()), Unit.PLAIN, span);
  }

  public Term define(Definition definition) {
    definitions.add(definition);
    return Formulas.ref(definition);
  }

  public void require(Requirement requirement) {
    requirements.add(requirement);
  }

  /** Data with a value for each interval of a cadence, by its index; a constant if they agree. */
  public Term data(Cadence cadence, Span span, IntToDoubleFunction value) {
    double[] values = new double[Objects.requireNonNull(horizon).boundaries(cadence).length - 1];
    Arrays.setAll(values, value);
    if (Arrays.stream(values).allMatch(each -> each == values[0])) {
      return new Term.Constant(values[0], span);
    }
    Definition.Head head = head(span);
    return define(new Definition.Series(head, cadence, List.of(Formulas.given(head, values))));
  }

  /** The condition that holds in one interval of a cadence. */
  Term during(Cadence cadence, int interval, Span span) {
    return data(cadence, span, index -> index == interval ? 1 : 0);
  }

  /** A model with these additions, on their horizon. */
  public Model to(Model model) {
    Map<String, Definition> all = new LinkedHashMap<>(model.definitions());
    definitions.forEach(definition -> all.put(definition.name(), definition));
    return new Model(
        horizon,
        all,
        Stream.concat(model.requirements().stream(), requirements.stream()).toList(),
        model.objective(),
        model.baseline(),
        model.wavelets(),
        model.scenarios());
  }
}
