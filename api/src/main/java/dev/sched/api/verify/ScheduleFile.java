package dev.sched.api.verify;

import dev.sched.api.solve.Plan;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.data.DataException;
import dev.sched.data.SeriesAddress;
import dev.sched.data.cell.Names;
import dev.sched.data.read.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A schedule from a file: {@code result.json}, or any table with a column for each decision.
 *
 * @param plan the whole schedule, which may well break the model
 * @param notes what was assumed and filled in, one sentence each
 */
public record ScheduleFile(Plan plan, List<String> notes) {
  private static final int MOST_NAMES = 12;

  /** Throws a {@link DataException} if the file does not give every decision at every time. */
  public static ScheduleFile read(Instance instance, SeriesAddress address) {
    List<String> notes = new ArrayList<>();
    Plan plan = Consequences.fill(instance, given(instance, address, notes), notes::add);
    return new ScheduleFile(plan, notes);
  }

  /** What the file itself gives: every decision, and perhaps states and cyclic stores' starts. */
  public static Schedule given(Instance instance, SeriesAddress address, List<String> notes) {
    Model model = instance.model();
    List<Definition> wanted =
        model.definitions().values().stream().filter(ScheduleFile::isInSchedule).toList();
    Optional<ResultFile> result = ResultFile.open(address.file());
    Map<String, Entries> given;
    List<String> columns;
    if (result.isPresent()) {
      columns = result.get().columns();
      given = result.get().read(model, wanted);
    } else {
      Map<String, String> options = new HashMap<>(address.options());
      if (address.column() != null) {
        options.put("sheet", address.column());
      }
      ScheduleTableFile table = new ScheduleTableFile(model, Tables.read(address.file(), options));
      columns = table.columns();
      given = table.read(wanted);
    }
    List<String> missing =
        wanted.stream()
            .filter(each -> isDecision(each) && !given.containsKey(each.name()))
            .map(each -> "`" + each.name() + "`")
            .toList();
    if (!missing.isEmpty()) {
      throw new DataException(
          address.file()
              + ": there is no column for "
              + listed(missing)
              + "; there are "
              + listed(columns.stream().map(Names::quoted).toList()));
    }
    return fit(instance, given, notes);
  }

  private static Schedule fit(Instance instance, Map<String, Entries> given, List<String> notes) {
    Model model = instance.model();
    Evaluation clocks = new Evaluation(instance, Schedule.EMPTY);
    Map<String, double[]> values = new LinkedHashMap<>();
    int points = model.horizon() == null ? 0 : model.time().steps() * model.time().collocation();
    for (Entries entries : given.values()) {
      Definition definition = entries.definition();
      if (isDecision(definition)) {
        Cadence cadence = ((Definition.Decision) definition).cadence();
        double[] held = entries.on(model, clocks.clock(cadence));
        values.put(definition.name(), held);
        if (entries.values().length < held.length && notes.isEmpty()) {
          notes.add("the rows are fewer than the model's steps; each holds until the next");
        }
      } else if (definition instanceof Definition.Storage) {
        values.put(definition.name(), new double[] {entries.last(model.time().seconds())});
      } else if (entries.values().length == points
          && Arrays.stream(entries.values()).allMatch(Double::isFinite)) {
        values.put(definition.name(), entries.values());
      }
    }
    return new Schedule(values);
  }

  private static boolean isDecision(Definition definition) {
    return definition instanceof Definition.Decision && !Consequences.isHelper(definition);
  }

  private static boolean isInSchedule(Definition definition) {
    return isDecision(definition)
        || definition instanceof Definition.State
        || (definition instanceof Definition.Storage store && store.initial() == null);
  }

  private static String listed(List<String> names) {
    return String.join(", ", names.subList(0, Math.min(MOST_NAMES, names.size())))
        + (names.size() > MOST_NAMES ? " and " + (names.size() - MOST_NAMES) + " more" : "");
  }
}
