package dev.sched.api.roll;

import dev.sched.api.load.FileException;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Json;
import dev.sched.api.solve.Solution;
import dev.sched.api.state.Fields;
import dev.sched.api.state.Fingerprint;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.state.PlantState;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The windows that a run has finished, one file each. A run of another model, data or settings has
 * another folder, and a window counts only for the very state that it was solved from.
 */
final class Journal {
  private static final int FORMAT = 1;
  private static final String KIND = "window";

  private final Path folder;
  private final double timeLimit;

  Journal(Path results, String fingerprint, double timeLimit) {
    this.timeLimit = timeLimit;
    folder = results.resolve("windows").resolve(fingerprint);
    AtomicFiles.folder(folder);
  }

  /** Nothing if the window is missing or damaged, so that it is solved again. */
  Optional<Decided> read(Window window, @Nullable PlantState state) {
    try {
      Fields x = Fields.read(file(window), KIND, FORMAT);
      Fields decisions = x.object("decisions");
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
      return x.text("seal").equals(seal(state, schedule, x.flag("done")))
          ? Optional.of(
              new Decided(
                  schedule,
                  x.flag("proven"),
                  x.flag("done"),
                  x.flag("off_pace"),
                  x.flag("repaired"),
                  effort))
          : Optional.empty();
    } catch (FileException unusable) {
      return Optional.empty();
    }
  }

  void write(Window window, @Nullable PlantState state, Decided decided) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", KIND);
    json.put("format", FORMAT);
    json.put("seal", seal(state, decided.schedule(), decided.done()));
    json.put("proven", decided.proven());
    json.put("done", decided.done());
    json.put("off_pace", decided.offPace());
    json.put("repaired", decided.repaired());
    json.put("method", decided.effort().method());
    json.put("solver", decided.effort().solver());
    json.put("seconds", decided.effort().seconds());
    json.put("nodes", decided.effort().nodes());
    json.put("decisions", decided.schedule().values());
    AtomicFiles.write(file(window), out -> Json.write(json, out));
  }

  /** A window that a time limit cut short counts only under that same limit. */
  private String seal(@Nullable PlantState state, Schedule schedule, boolean done) {
    return Fingerprint.of(state, schedule, done ? null : timeLimit);
  }

  private Path file(Window window) {
    return folder.resolve(String.format(Locale.ROOT, "%06d.json", window.index() + 1));
  }
}
