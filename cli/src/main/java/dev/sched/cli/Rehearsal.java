package dev.sched.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the usual commands once, so that the launcher can have the JVM archive the classes that they
 * load. Its one argument is an empty folder to work in.
 */
public final class Rehearsal {
  /** Reads a file and has a state, which no template does. */
  private static final String MODEL =
      """
      time 2 h from 2025-01-06 in "Europe/Berlin" step 1 h
      series price : EUR/MWh = read("prices.csv")
      component Heater(most : MW) { var load : MW in [0, most] }
      part heater = Heater(most = 2 MW)
      state heat : MWh in [0, 5] initial 1
      der(heat) = heater.load - 1 MW
      fn draw = piecewise [(0, 0), (1, 2), (2, 3)]
      minimize cost : EUR = integral(price * draw(heater.load as MW) * 1 MW)
      """;

  private Rehearsal() {}

  public static void main(String[] arguments) throws IOException {
    run(Path.of(arguments[0]));
    Main.main(new String[] {"--version"});
  }

  /** The exit of each command. */
  static List<Exit> run(Path folder) throws IOException {
    Files.writeString(
        folder.resolve("prices.csv"),
        "time,price\n2025-01-06T00:00+01:00,10\n2025-01-06T01:00+01:00,20\n");
    String model = Files.writeString(folder.resolve("heater.sched"), MODEL).toString();
    List<String[]> lines = new ArrayList<>();
    lines.add(new String[] {"solve", model, "--json", "--out", folder.resolve("out").toString()});
    for (Template template : List.of(Template.PLANT, Template.PROCESS)) {
      String file = Files.write(folder.resolve(template.fileName()), template.content()).toString();
      lines.add(new String[] {"solve", file, "--gap", "0.01", "--time-limit", "10s"});
    }
    lines.add(new String[] {"check", folder.toString()});
    lines.add(new String[] {"fmt", "--check", folder.toString()});
    lines.add(new String[] {"--help"});
    PrintStream nowhere =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    Terminal terminal = new Terminal(nowhere, nowhere, false, () -> false);
    return lines.stream().map(line -> Commands.run(line, terminal)).toList();
  }
}
