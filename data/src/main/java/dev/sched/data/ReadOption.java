package dev.sched.data;

import java.util.List;
import java.util.Locale;

/** The named arguments of {@code read}, which say what a file leaves open. */
public enum ReadOption {
  ZONE("The time zone of times that name none, such as \"Europe/Berlin\".", List.of()),
  FILL("What stands in a gap: \"previous\", \"linear\" or a number.", List.of()),
  DATES("The order of day, month and year in dates.", List.of("dmy", "mdy", "ymd")),
  DECIMAL("The decimal mark of numbers.", List.of("point", "comma")),
  STAMPS("Whether a time is the start or the end of its interval.", List.of("start", "end")),
  STEP("How long each value holds, such as \"15min\".", List.of()),
  UNIT("The unit of the values, such as \"ct/kWh\".", List.of()),
  TIME("The column that holds the times, or \"none\".", List.of()),
  DUPLICATES("Which of two values for one time counts.", List.of("first", "last", "mean")),
  SHEET("The sheet of a workbook, by name or number.", List.of()),
  SEPARATOR("The character between cells, or \"tab\" or \"space\".", List.of()),
  ENCODING("The text encoding, such as \"windows-1250\".", List.of());

  private final String summary;
  private final String choices;

  ReadOption(String summary, List<String> choices) {
    this.summary = summary;
    this.choices = String.join(" ", choices);
  }

  /** The name as users write it. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String summary() {
    return summary;
  }

  /** The values allowed, or nothing where the value is free. */
  public List<String> choices() {
    return choices.isEmpty() ? List.of() : List.of(choices.split(" ", -1));
  }
}
