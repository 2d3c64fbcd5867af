package dev.sched.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Runs the usual commands on each kind of model, so that the launcher can have the JVM archive the
 * classes and lambdas that they load. Its one argument is an empty folder to work in.
 */
public final class Rehearsal {
  /** The folders are examples, which the build copies here. */
  private static final List<String> FILES =
      List.of(
          "algebra.sched",
          "heater.sched",
          "air_separation/air_separation.sched",
          "air_separation/power.onnx",
          "air_separation/synthetic_prices.csv",
          "electrolyser/electrolyser.sched",
          "electrolyser/synthetic_prices.csv",
          "liquefier/liquefier.sched",
          "liquefier/synthetic_prices.csv");

  /** An {@code @} stands for the folder. */
  private static final List<String> COMMANDS =
      List.of(
          "solve @algebra.sched --json --threads 1 --time-limit 5s",
          "solve @heater.sched --out @out --threads 2",
          "solve @air_separation/air_separation.sched --length 12h --gap 0.001 --time-limit 5s",
          "solve @electrolyser/electrolyser.sched --set hold=3h --json --time-limit 5s",
          "solve @liquefier/liquefier.sched --data price=@liquefier/synthetic_prices.csv"
              + " --from 2025-02-04 --length 3days --json --threads 1 --time-limit 5s",
          "init @plant.sched",
          "solve @plant.sched --time-limit 5s",
          "init @process.sched --template process",
          "solve @process.sched --gap 0.01 --time-limit 5s",
          "check @",
          "fmt @",
          "--help");

  private Rehearsal() {}

  public static void main(String[] arguments) throws IOException {
    run(Path.of(arguments[0]));
    Main.main(new String[] {"--version"});
  }

  /** The exit of each command. */
  static List<Exit> run(Path folder) throws IOException {
    for (String name : FILES) {
      Path file = folder.resolve(name);
      Files.createDirectories(file.getParent());
      try (InputStream content = Rehearsal.class.getResourceAsStream("rehearsal/" + name)) {
        Files.copy(Objects.requireNonNull(content, name), file);
      }
    }
    PrintStream nowhere =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    Terminal terminal = new Terminal(nowhere, nowhere, false, () -> false);
    List<Exit> exits = new ArrayList<>();
    for (String command : COMMANDS) {
      String[] words = command.split(" ", -1);
      for (int at = 0; at < words.length; at++) {
        words[at] = words[at].replace("@", folder + "/");
      }
      exits.add(Commands.run(words, terminal));
    }
    return exits;
  }
}
