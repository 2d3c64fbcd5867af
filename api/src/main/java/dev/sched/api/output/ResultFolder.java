package dev.sched.api.output;

import dev.sched.api.solve.Solution;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files that {@code --out} writes. */
public final class ResultFolder {
  private static final List<String> OF_A_SCHEDULE = List.of("schedule.csv");

  private ResultFolder() {}

  /** Returns the names of the files written. */
  public static List<String> write(Path folder, Solution solution) {
    Map<Path, AtomicFiles.Content> files = new LinkedHashMap<>();
    if (solution.plan() != null) {
      ScheduleTable table = ScheduleTable.of(solution.plan().replay().values());
      files.put(folder.resolve("schedule.csv"), table::writeCsv);
    }
    files.put(folder.resolve("result.json"), out -> Json.write(ResultJson.of(solution), out));
    AtomicFiles.write(files);
    // An earlier run's schedule must not pass for this one's, and must not be lost either.
    for (String name : OF_A_SCHEDULE) {
      Path stale = folder.resolve(name);
      if (!files.containsKey(stale) && Files.exists(stale)) {
        AtomicFiles.move(stale, folder.resolve("earlier-" + name));
      }
    }
    return files.keySet().stream().map(file -> String.valueOf(file.getFileName())).toList();
  }
}
