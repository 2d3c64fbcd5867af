package dev.sched.lsp;

import java.util.List;
import java.util.Optional;

/** The built-in functions and values, as the editor describes them. */
final class BuiltIns {
  static final List<Signature> ALL =
      List.of(
          of("integral", "x", "The integral of x over the horizon. A power becomes an energy."),
          of("mean", "x", "The mean of x over the horizon, weighted by time."),
          of("sum", "x", "The sum over x's own steps, over a list, or over `... for i in 1..n`."),
          of("duration", "condition", "The time for which the condition holds."),
          of(
              "max",
              "a, b",
              "The greatest of the arguments; of one signal, its peak over the horizon."),
          of(
              "min",
              "a, b",
              "The least of the arguments; of one signal, its lowest value over the horizon."),
          of("first", "x", "The value of x in the first step."),
          of("last", "x", "The value of x in the last step."),
          of("prev", "x", "The value of x one of its own steps earlier."),
          of("rate", "x", "`x - prev(x)`, divided by the length of x's own step."),
          of("der", "state", "The derivative of a state."),
          of("sqrt", "x", "The square root."),
          of("exp", "x", "The exponential function of a plain number."),
          of("log", "x", "The natural logarithm of a plain number."),
          of("tanh", "x", "The hyperbolic tangent of a plain number."),
          of("sigmoid", "x", "`1 / (1 + exp(-x))`."),
          of("relu", "x", "`max(x, 0)`."),
          of("abs", "x", "The absolute value."),
          of("sin", "x", "The sine of an angle in radians."),
          of("cos", "x", "The cosine of an angle in radians."),
          of(
              "read",
              "file, column",
              "A series' values from a file. The column may be left out; named options follow."),
          of("hour", "", "The local hour at each step's start, from 0 to 23."),
          of("weekday", "", "The day of the week at each step's start; 1 is Monday."),
          of("inf", "", "No limit. It fits every unit."),
          of("pi", "", "3.14159..."));

  private BuiltIns() {}

  private static Signature of(String name, String parameters, String doc) {
    return new Signature(
        name, parameters.isEmpty() ? List.of() : List.of(parameters.split(", ", -1)), doc);
  }

  static Optional<Signature> find(String name) {
    return ALL.stream().filter(builtIn -> builtIn.name().equals(name)).findFirst();
  }
}
