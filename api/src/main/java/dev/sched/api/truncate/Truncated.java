package dev.sched.api.truncate;

import dev.sched.api.solve.Engine;
import dev.sched.api.solve.Job;
import dev.sched.api.solve.Judge;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Wavelets;
import dev.sched.compiler.replay.Clock;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.signal.Signal;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.wavelet.Coefficients;
import dev.sched.runtime.wavelet.Haar;
import dev.sched.runtime.wavelet.Refinement;
import dev.sched.runtime.wavelet.Rules;
import dev.sched.runtime.wavelet.Truncation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Solves a model that has a {@code wavelets} block. */
public final class Truncated {
  private static final double DEFAULT_DROP = 1e-3;

  private Truncated() {}

  /** The known plans give the full grid its start, and the saving its reference. */
  public static Solution solve(Job job, Settings settings, Control control) {
    Instance instance = job.instance();
    Lowered lowered = job.lowered();
    List<Plan> known = job.known();
    Wavelets block = Objects.requireNonNull(instance.model().wavelets());
    Coefficients coefficients = coefficients(instance, lowered, block);
    Engine engine = Engine.choose(lowered, settings.method());
    double[] start = known.isEmpty() ? null : lowered.point(known.get(0).schedule());
    Refinement.Result result =
        new Refinement(coefficients, rules(block), engine.solver(), settings, control).run(start);
    Judge judge = new Judge(instance, settings);
    if (result.outcome().point() == null) {
      known.forEach(judge::offer);
    }
    Solution judged = judge.decide(lowered, result.outcome(), engine);
    boolean asAsked =
        judged.plan() != null
            && result.stop() != Refinement.Stop.TIME
            && result.stop() != Refinement.Stop.EXHAUSTED;
    double reference = known.isEmpty() ? Double.NaN : known.get(0).objective();
    return (asAsked ? judged.asDone() : judged)
        .with(new RefinementDetail(instance.model(), coefficients, result, reference));
  }

  private static Coefficients coefficients(Instance instance, Lowered lowered, Wavelets block) {
    Evaluation data = new Evaluation(instance, Schedule.EMPTY);
    List<Coefficients.Series> series =
        block.variables().stream().map(name -> series(name, data, lowered, block)).toList();
    if (block.together() && series.stream().map(x -> x.basis().size()).distinct().count() > 1) {
      throw new ModelException(
          Diagnostic.error(
                  "cannot-lower", block.span(), "variables that are refined together need one grid")
              .withHelp("give them the same `every`, or write `refine apart`"));
    }
    return new Coefficients(lowered.problem(), series, block.together());
  }

  /** A variable's entries, batch by batch, and within a batch by falling price. */
  private static Coefficients.Series series(
      String name, Evaluation data, Lowered lowered, Wavelets block) {
    Clock clock = data.clock(((Definition.Variable) data.model().definition(name)).cadence());
    Clock batches =
        data.clock(block.batch() == null ? Cadence.Plain.ONCE : new Cadence.Every(block.batch()));
    int[] batch =
        IntStream.range(0, clock.size()).map(at -> batches.entryAt(clock.start(at))).toArray();
    double[] price =
        block.order() == null
            ? new double[clock.size()]
            : data.of(block.order()).means(clock).values();
    int[] order =
        IntStream.range(0, clock.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(at -> batch[at])
                    .thenComparingDouble(at -> -price[at]))
            .mapToInt(Integer::intValue)
            .toArray();
    int[] boundaries =
        IntStream.rangeClosed(0, batch.length)
            .filter(at -> at == 0 || at == batch.length || batch[at] != batch[at - 1])
            .toArray();
    Signal signal = Objects.requireNonNull(lowered.decisions().get(name));
    return new Coefficients.Series(
        Arrays.stream(order)
            .map(at -> lowered.problem().graph().variable(signal.at(at).node(0)))
            .toArray(),
        new Haar(boundaries),
        block.order() == null
            ? new double[0]
            : Arrays.stream(order).mapToDouble(at -> price[at]).toArray());
  }

  private static Rules rules(Wavelets block) {
    return new Rules(
        block.space() == Wavelets.Space.COEFFICIENTS
            ? Truncation.Space.COEFFICIENTS
            : Truncation.Space.CONTROLS,
        block.insertion() == null
            ? Rules.Insertion.LOOKAHEAD
            : Rules.Insertion.valueOf(block.insertion().name()),
        Objects.requireNonNullElse(block.start(), 2 * block.variables().size()),
        Objects.requireNonNullElse(block.add(), 0),
        Objects.requireNonNullElse(block.limit(), Integer.MAX_VALUE),
        Objects.requireNonNullElse(block.iterations(), Integer.MAX_VALUE),
        Objects.requireNonNullElse(block.drop(), DEFAULT_DROP),
        Objects.requireNonNullElse(block.tolerance(), 0.0),
        block.reactivate());
  }
}
