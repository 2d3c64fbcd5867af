package dev.sched.compiler.check;

import dev.sched.compiler.check.expression.Derivatives;
import dev.sched.compiler.check.expression.ScenarioSet;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Limits;
import dev.sched.compiler.check.scope.Run;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Settings;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.check.statement.Baselines;
import dev.sched.compiler.check.statement.Objectives;
import dev.sched.compiler.check.statement.TestBlocks;
import dev.sched.compiler.check.statement.WaveletsBlock;
import dev.sched.compiler.check.warn.Warnings;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Wavelets;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Name;
import dev.sched.grammar.tree.Node;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One check of a file, from its text to the model. */
final class ModelChecker {
  private final Run run = new Run(StandardLibrary::holds);
  private final Source source;
  private final Program program;
  private final Scope library = new Scope(run);
  private final Scope global = library.child();

  /** The global names, with the objective's name standing for the objective with its penalties. */
  private final Scope tested = global.child();

  ModelChecker(Source source, SourceLoader loader) {
    this.source = source;
    this.program = new Program(run, loader);
  }

  Checked check(Overrides overrides) {
    Model model = null;
    List<Diagnostic> stopped = List.of();
    try {
      program.load(source);
      run.settings.read(overrides.params(), overrides.from(), overrides.length(), run.report);
      model = model();
      checkTests();
      if (!run.report.hasErrors()) {
        Warnings.find(model, run.index, source, StandardLibrary::holds).forEach(run.report::add);
      }
    } catch (Limits.Exceeded e) {
      stopped = List.of(e.diagnostic());
    }
    boolean valid = model != null && stopped.isEmpty() && !run.report.hasErrors();
    List<Checked.TestBlock> tests =
        program.tests.stream()
            .map(test -> new Checked.TestBlock(test.name().value(), test.span()))
            .toList();
    return new Checked(
        valid ? model : null, diagnostics(stopped), run.index, List.copyOf(program.trees), tests);
  }

  CheckedTest checkTest(int position) {
    String name = "";
    try {
      program.load(source);
      TestBlocks test = new TestBlocks(program.tests.get(position), global);
      name = test.name();
      test.apply(run.settings);
      Model model = model();
      List<Requirement> expectations = test.expectations(tested);
      String status = test.status();
      Double gap = test.gap();
      return new CheckedTest(
          name,
          run.report.hasErrors() ? null : model,
          diagnostics(List.of()),
          expectations,
          status,
          gap);
    } catch (Limits.Exceeded e) {
      return new CheckedTest(
          name, null, diagnostics(List.of(e.diagnostic())), List.of(), null, null);
    }
  }

  private List<Diagnostic> diagnostics(List<Diagnostic> last) {
    return Stream.concat(run.report.sorted(program.trees).stream(), last.stream()).toList();
  }

  private void checkTests() {
    Map<String, Span> seen = new HashMap<>();
    for (Decl.Test test : program.tests) {
      Span earlier = seen.putIfAbsent(test.name().value(), test.name().span());
      if (earlier != null) {
        global.duplicate(new Name(test.name().value(), test.name().span()), earlier);
      }
      new TestBlocks(test, global).checkUnapplied(tested);
    }
  }

  private Model model() {
    Declarations shipped = new Declarations(library, null);
    Declarations own = new Declarations(global, null);
    shipped.addAll(program.library);
    own.addAll(program.statements);
    Decl.Time time = single(Decl.Time.class, "a horizon");
    Decl.Objective goal = single(Decl.Objective.class, "an objective");
    // A library's time may come from the file that uses it.
    boolean open =
        (goal == null && program.tests.isEmpty()) || run.lacksFile() || run.broken.contains("time");
    Timeline.in(global).declare(time, open, global);
    ScenarioSet.in(global).declare(single(Decl.Scenarios.class, "scenarios"), global);
    Span start = new Span(source, 0, 0);
    Horizon horizon = Timeline.in(global).horizon(start, global);
    shipped.checkAll();
    own.checkAll();
    Model.Objective objective = goal == null ? null : objective(goal);
    Decl.Baseline baseline = single(Decl.Baseline.class, "a baseline");
    List<Model.Fixing> fixings = baseline == null ? null : Baselines.check(baseline, global);
    Decl.Wavelets truncation = single(Decl.Wavelets.class, "a `wavelets` block");
    Wavelets wavelets = truncation == null ? null : WaveletsBlock.check(truncation, global);
    Model.Scenarios scenarios =
        ScenarioSet.in(global).check(single(Decl.Risk.class, "a `risk` line"), global);
    while (!run.trials.isEmpty()) {
      run.trials.remove().run();
    }
    Derivatives.in(global).checkRest();
    checkSettings(time);
    Span dropped = run.firstDropped();
    if (dropped != null && !run.report.hasErrors()) {
      global.error("undefined-value", dropped, Wording.quote(dropped) + " has no value");
    }
    run.output.markStructural();
    return new Model(
        horizon == null ? null : withPoints(horizon),
        Collections.unmodifiableMap(run.output.definitions),
        List.copyOf(run.output.requirements),
        objective,
        fixings,
        wavelets,
        scenarios);
  }

  /** The statement of a kind that a model may have once. */
  private <T extends Decl> @Nullable T single(Class<T> kind, String what) {
    List<T> found = program.statements.stream().filter(kind::isInstance).map(kind::cast).toList();
    for (int i = 1; i < found.size(); i++) {
      global.error(
          "repeated-line",
          Wording.firstWord(found.get(i)),
          "the model has " + what + " already, at " + found.get(0).span().place(),
          "remove one of the two");
    }
    return found.isEmpty() ? null : found.get(0);
  }

  private Model.Objective objective(Decl.Objective goal) {
    Value value = Objectives.withPenalties(goal, global);
    Name name =
        goal.head() == null ? new Name("objective", Wording.firstWord(goal)) : goal.head().name();
    Entity taken = global.own(name.text());
    if (taken == null || taken.symbol().kind() == Symbol.Kind.OBJECTIVE) {
      Symbol symbol = run.index.declare(Symbol.Kind.OBJECTIVE, name, goal.span(), null, null);
      tested.bind(symbol, value);
      if (!value.isBad()) {
        symbol.addUnit(value.unit());
      }
    }
    if (value.isBad()) {
      global.dropped(goal.value().span());
    }
    return new Model.Objective(
        name.text(), goal.maximize(), value.term(), value.unit(), goal.span());
  }

  private void checkSettings(Decl.@Nullable Time time) {
    Settings settings = run.settings;
    if (!run.broken.isEmpty()) {
      return;
    }
    settings.params.reportUnused("param", global);
    settings.series.reportUnused("series", global);
    Node moved = settings.length() != null ? settings.length() : settings.from();
    if (time == null && moved != null) {
      global.error("needs-time", moved.span(), "the model has no `time` to change");
    }
  }

  private Horizon withPoints(Horizon horizon) {
    boolean atPoints =
        run.output.definitions.values().stream()
            .anyMatch(
                definition ->
                    definition instanceof Definition.State
                        || (definition instanceof Definition.Variable variable
                            && variable.cadence() == Cadence.Plain.POINTS));
    return atPoints
        ? horizon
        : new Horizon(horizon.start(), horizon.seconds(), horizon.stepSeconds(), 0, horizon.span());
  }
}
