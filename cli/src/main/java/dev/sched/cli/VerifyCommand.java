package dev.sched.cli;

import dev.sched.api.verify.Verdict;
import dev.sched.data.SeriesAddress;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched verify}. */
final class VerifyCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "verify",
        "MODEL --schedule FILE [options]",
        "Judge any schedule: its cost, and each rule that it breaks.",
        "sched verify plant.sched --schedule my_plan.xlsx");
  }

  @Override
  public Options options() {
    return ScheduleFlags.options()
        .addOption(Flags.flag("json", "print the verdict as one JSON object"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    String schedule = ScheduleFlags.schedule(line);
    Verdict verdict =
        Verdict.of(StateFlags.load(line, terminal).loaded().model(), SeriesAddress.parse(schedule));
    if (line.hasOption("json")) {
      terminal.json(verdict.json());
    } else {
      terminal.print(verdict.summary());
    }
    return verdict.holds() ? Exit.DONE : Exit.INFEASIBLE;
  }
}
