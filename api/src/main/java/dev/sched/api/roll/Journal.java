package dev.sched.api.roll;

import dev.sched.api.load.FileException;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Fingerprint;
import dev.sched.api.output.Json;
import dev.sched.api.output.JsonFields;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.state.PlantState;
import dev.sched.runtime.solve.Settings;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The windows that a run has finished, one file each. A run of another model, data or settings has
 * another folder, and a window counts only for the very state that it was solved from.
 */
final class Journal {
  private static final int FORMAT = 1;
  private static final String KIND = "window";
  private static final List<Mark> STORED = List.of(Mark.OFF_PACE, Mark.REPAIRED);

  private final Path folder;
  private final double timeLimit;

  Journal(Path results, Timetable data, RollOptions options, Task task) {
    Settings settings = task.settings();
    String fingerprint =
        Fingerprint.of(
            data.forecast(),
            data.actual(),
            options.window(),
            options.advance(),
            options.known(),
            settings.gap(),
            settings.backend(),
            settings.method());
    timeLimit = task.seconds();
    folder = results.resolve("windows").resolve(fingerprint);
    AtomicFiles.folder(folder);
  }

  /** Nothing if the window is missing or damaged, so that it is solved again. */
  Optional<Decided> read(Window window, @Nullable PlantState state) {
    try {
      JsonFields x = JsonFields.read(file(window), KIND, FORMAT);
      JsonFields decisions = x.object("decisions");
      Map<String, double[]> values = new LinkedHashMap<>();
      decisions.names().forEach(name -> values.put(name, decisions.numbers(name)));
      Schedule schedule = new Schedule(values);
      Solution.Effort effort =
          new Solution.Effort(
              x.text("method"),
              x.text("solver"),
              x.number("seconds"),
              (long) x.number("nodes"),
              List.of());
      Set<Mark> marks = EnumSet.noneOf(Mark.class);
      for (Mark mark : STORED) {
        if (x.flag(mark.key())) {
          marks.add(mark);
        }
      }
      if (!x.flag("proven")) {
        marks.add(Mark.UNPROVEN);
      }
      return Optional.of(new Decided(schedule, marks, x.flag("done"), effort))
          .filter(decided -> x.text("seal").equals(seal(state, decided)));
    } catch (FileException unusable) {
      return Optional.empty();
    }
  }

  void write(Window window, @Nullable PlantState state, Decided decided) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", KIND);
    json.put("format", FORMAT);
    json.put("seal", seal(state, decided));
    json.put("proven", !decided.marks().contains(Mark.UNPROVEN));
    json.put("done", decided.done());
    STORED.forEach(mark -> json.put(mark.key(), decided.marks().contains(mark)));
    json.put("method", decided.effort().method());
    json.put("solver", decided.effort().solver());
    json.put("seconds", decided.effort().seconds());
    json.put("nodes", decided.effort().nodes());
    json.put("decisions", decided.schedule().values());
    AtomicFiles.write(file(window), out -> Json.write(json, out));
  }

  /** A window that a time limit cut short counts only under that same limit. */
  private String seal(@Nullable PlantState state, Decided decided) {
    return Fingerprint.of(state, decided.schedule(), decided.done() ? null : timeLimit);
  }

  private Path file(Window window) {
    String lengthened = window.reach() == 0 ? "" : "+" + window.reach();
    return folder.resolve(
        String.format(Locale.ROOT, "%06d%s.json", window.index() + 1, lengthened));
  }
}
