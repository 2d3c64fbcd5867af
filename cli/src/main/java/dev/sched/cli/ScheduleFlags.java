package dev.sched.cli;

import dev.sched.api.load.RequestException;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** The options of the commands that run a given schedule through a model. */
final class ScheduleFlags {
  private ScheduleFlags() {}

  static Options options() {
    return new Options()
        .addOption(
            Flags.valued("schedule", "FILE[#SHEET]", "a table of the decisions, or a result.json"))
        .addOptions(ModelFlags.options())
        .addOptions(StateFlags.starting());
  }

  static String schedule(CommandLine line) {
    String schedule = Flags.text(line, "schedule");
    if (schedule == null) {
      throw new RequestException("name the schedule, with --schedule FILE");
    }
    return schedule;
  }
}
