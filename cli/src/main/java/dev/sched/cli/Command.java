package dev.sched.cli;

import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** One of the commands of {@code sched}. */
interface Command {
  /**
   * What the help says of a command.
   *
   * @param arguments what follows the name, such as {@code MODEL [options]}
   * @param example a whole command line
   */
  record Help(String name, String arguments, String summary, String example) {}

  Help help();

  /** The command's options, without {@code --help}. */
  Options options();

  Exit run(CommandLine line, Terminal terminal);
}
