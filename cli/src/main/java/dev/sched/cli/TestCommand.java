package dev.sched.cli;

import dev.sched.api.expect.Finding;
import dev.sched.api.expect.JunitXml;
import dev.sched.api.expect.Suite;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.ResultJson;
import dev.sched.api.text.Wording;
import dev.sched.grammar.DiagnosticText;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched test}. */
final class TestCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "test",
        "MODEL|FOLDER... [options]",
        "Run the test blocks of models.",
        "sched test models --junit results.xml");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Flags.valued("only", "TEXT", "run the tests whose name holds this text"))
        .addOption(Flags.valued("junit", "FILE", "write the results as JUnit XML"))
        .addOptions(SolverFlags.options())
        .addOption(Flags.flag("json", "print the results as one JSON object"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    String only = Objects.requireNonNullElse(Flags.text(line, "only"), "");
    Suite suite =
        new Suite(SolverFlags.task(line, terminal, milestone -> {}), name -> name.contains(only));
    PrintStream out = line.hasOption("json") ? terminal.err() : terminal.out();
    List<Finding> findings = new ArrayList<>();
    for (Path file : ModelFiles.find(line.getArgList())) {
      suite.run(
          file,
          finding -> {
            if (findings.isEmpty()
                || !findings.get(findings.size() - 1).file().equals(finding.file())) {
              out.println(DiagnosticText.harmless(finding.file()));
            }
            findings.add(finding);
            print(finding, out);
          });
    }
    String junit = Flags.text(line, "junit");
    if (junit != null) {
      AtomicFiles.write(Path.of(junit), stream -> JunitXml.write(findings, stream));
    }
    long passed = Finding.count(findings, Finding.Result.PASSED);
    boolean interrupted = terminal.interrupted().getAsBoolean();
    // No test at all is a failure, or a wrong path would keep a CI job green.
    boolean ok = passed == findings.size() && passed > 0 && !interrupted;
    if (findings.isEmpty()) {
      terminal.error(
          only.isEmpty()
              ? "there is no `test` block in these files"
              : "no test's name holds `" + only + "`");
    } else {
      out.println(
          passed
              + " of "
              + Wording.count(findings.size(), "test")
              + " passed"
              + (interrupted ? " before the interruption" : ""));
    }
    if (line.hasOption("json")) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("format", ResultJson.FORMAT);
      json.put("ok", ok);
      json.put("tests", findings.stream().map(TestCommand::json).toList());
      terminal.json(json);
    }
    return ok ? Exit.DONE : interrupted ? Exit.LIMIT : Exit.ERROR;
  }

  private static void print(Finding finding, PrintStream out) {
    String word = finding.result() == Finding.Result.PASSED ? "ok" : finding.result().name();
    out.println(
        String.format(Locale.ROOT, "  %-6s %s", word, DiagnosticText.harmless(finding.name())));
    finding.reasons().stream()
        .flatMap(String::lines)
        .forEach(text -> out.println("    " + DiagnosticText.harmless(text)));
  }

  private static Map<String, Object> json(Finding finding) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", finding.name());
    json.put("file", finding.file());
    json.put("line", finding.line());
    json.put("result", finding.result().name().toLowerCase(Locale.ROOT));
    json.put("seconds", finding.seconds());
    json.put("reasons", finding.reasons());
    return json;
  }
}
