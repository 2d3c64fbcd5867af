package dev.sched.api.report;

import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Json;
import dev.sched.api.output.ResultJson;
import dev.sched.api.output.ScheduleTable;
import dev.sched.api.solve.Solution;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files that {@code --out} writes. */
public final class ResultFolder {
  private static final List<String> OF_A_SCHEDULE = List.of("schedule.csv", "schedule.xlsx");

  private ResultFolder() {}

  /** Returns the names of the files written. */
  public static List<String> write(Path folder, Solution solution) {
    Map<String, AtomicFiles.Content> files = new LinkedHashMap<>();
    if (solution.plan() != null) {
      ScheduleTable table = ScheduleTable.of(solution.plan().replay().values());
      files.put("schedule.csv", table::writeCsv);
      if (ScheduleWorkbook.fits(table)) {
        files.put("schedule.xlsx", out -> ScheduleWorkbook.write(solution, table, out));
      }
    }
    files.put("report.html", out -> ReportPage.write(solution, out));
    files.put("result.json", out -> Json.write(ResultJson.of(solution), out));
    List<String> written = AtomicFiles.writeInto(folder, files);
    // An earlier run's schedule must not pass for this one's, and must not be lost either.
    for (String name : OF_A_SCHEDULE) {
      Path stale = folder.resolve(name);
      if (!written.contains(name) && Files.exists(stale)) {
        AtomicFiles.move(stale, folder.resolve("earlier-" + name));
      }
    }
    return written;
  }
}
