package dev.sched.cli;

import dev.sched.api.load.RequestException;
import dev.sched.api.output.Version;
import dev.sched.lsp.Server;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched lsp}. */
final class LspCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "lsp", "", "Serve an editor through the Language Server Protocol.", "sched lsp");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Flags.flag("stdio", "use standard input and output, as it always does"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    if (!line.getArgList().isEmpty()) {
      throw new RequestException("`sched lsp` takes no files; the editor sends them");
    }
    // A stray line from a library would break the protocol.
    System.setOut(terminal.err());
    return Server.serve(System.in, terminal.out(), new LensSolver(), Version.NUMBER)
        ? Exit.DONE
        : Exit.ERROR;
  }
}
