package dev.sched.api.simulate;

import dev.sched.api.load.RequestException;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.replay.Clock;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.replay.Trace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Gives a plant's decisions the values of their namesakes in a solved model. */
final class Handover {
  private Handover() {}

  static Schedule of(Evaluation solved, Instance plant) {
    Horizon from = solved.model().horizon();
    Horizon to = plant.model().horizon();
    if (from == null
        || to == null
        || from.seconds() < to.seconds()
        || (from.start() != null
            && to.start() != null
            && !Objects.requireNonNull(from.start()).isEqual(to.start()))) {
      throw new RequestException(
          "the model and the plant need a `time` with one start, and the plant's may be no longer");
    }
    Evaluation clocks = new Evaluation(plant, Schedule.EMPTY);
    Map<String, double[]> values = new LinkedHashMap<>();
    for (Definition wanted : plant.model().definitions().values()) {
      Definition source = solved.model().definitions().get(wanted.name());
      if (wanted instanceof Definition.Variable variable) {
        values.put(wanted.name(), held(solved, wanted, clocks.clock(variable.cadence())));
      } else if (wanted instanceof Definition.Modes modes) {
        values.put(wanted.name(), modes(solved, modes, clocks.clock(modes.cadence())));
      } else if (wanted instanceof Definition.Storage store
          && store.initial() == null
          && source instanceof Definition.Storage given) {
        values.put(wanted.name(), new double[] {factor(given, store) * solved.startLevel(given)});
      }
    }
    return new Schedule(values);
  }

  private static double[] held(Evaluation solved, Definition wanted, Clock clock) {
    Definition source = solved.model().definitions().get(wanted.name());
    if (source == null) {
      throw mismatch(wanted, "which the model does not have");
    }
    double factor = factor(source, wanted);
    Trace trace = solved.of(wanted.name());
    Clock own = trace.clock();
    boolean atPoints = own.scheme() != null;
    if (atPoints && (own.points() != clock.points() || clock.end(0) != own.end(0))) {
      throw mismatch(wanted, "which the model has at other points");
    }
    double[] values = new double[clock.size()];
    for (int entry = 0; entry < values.length; entry++) {
      int first = own.entryAt(clock.start(entry));
      if (own.end(first) < clock.end(entry) - 1e-6) {
        throw mismatch(wanted, "which the model changes more often");
      }
      values[entry] = factor * trace.values()[first];
    }
    return values;
  }

  private static double[] modes(Evaluation solved, Definition.Modes wanted, Clock clock) {
    if (!(solved.model().definitions().get(wanted.name()) instanceof Definition.Modes source)) {
      throw mismatch(wanted, "which is no modes block of the model");
    }
    List<String> names = wanted.modes().stream().map(Definition.Modes.Mode::name).toList();
    double[] values = held(solved, wanted, clock);
    for (int entry = 0; entry < values.length; entry++) {
      String name = source.modes().get((int) values[entry]).name();
      values[entry] = names.indexOf(name);
      if (values[entry] < 0) {
        throw mismatch(wanted, "but lacks its mode `" + name + "`");
      }
    }
    return values;
  }

  private static double factor(Definition source, Definition wanted) {
    if (!source.head().unit().sameDimension(wanted.head().unit())) {
      throw mismatch(wanted, "which the model has in a unit of another kind");
    }
    return source.head().unit().factorTo(wanted.head().unit());
  }

  private static RequestException mismatch(Definition wanted, String why) {
    return new RequestException(
        wanted.head().span().place() + ": the plant takes `" + wanted.name() + "`, " + why);
  }
}
