package dev.sched.api.state;

import dev.sched.api.load.RequestException;
import dev.sched.compiler.model.Period;
import dev.sched.compiler.state.PlantState;
import dev.sched.grammar.Suggestions;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Overwrites a state's entries with what was measured at the plant. */
public final class MeasuredValues {
  private static final Pattern QUANTITY =
      Pattern.compile(
          "([-+]?(?:[0-9]+(?:\\.[0-9]+)?|\\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?) *([^\\s0-9.,]\\S*|1/\\S+)?");
  private static final Pattern VISIT = Pattern.compile("(\\S+) +for +(.+)");

  private MeasuredValues() {}

  /** The value is a quantity such as {@code 55 t}, or a visit such as {@code on for 2h}. */
  public static PlantState apply(PlantState state, String key, String value) {
    PlantState.Entry entry = state.entries().get(key);
    if (entry == null) {

      throw new RequestException(
          "the state has no entry `" + key + "`" + Suggestions.hint(key, state.entries().keySet()));
    }
    if (entry instanceof PlantState.Visit) {
      return state.with(key, visit(key, value));
    }
    if (!(entry instanceof PlantState.Quantity || entry instanceof PlantState.Inputs)) {
      throw new RequestException("`" + key + "` is no single value; change it in the state's file");
    }
    Matcher parts = QUANTITY.matcher(value.strip());
    if (!parts.matches()) {
      throw new RequestException(
          "`" + key + "` takes a number, with or without a unit, not `" + value + "`");
    }
    double number = Double.parseDouble(parts.group(1));
    String unit = parts.group(2);
    if (entry instanceof PlantState.Inputs inputs) {
      return state.with(
          key,
          new PlantState.Inputs(
              List.of(number), unit == null ? inputs.unit() : unit, inputs.stepSeconds()));
    }
    PlantState.Quantity quantity = (PlantState.Quantity) entry;
    return state.with(
        key,
        new PlantState.Quantity(quantity.kind(), number, unit == null ? quantity.unit() : unit));
  }

  private static PlantState.Entry visit(String key, String value) {
    Matcher parts = VISIT.matcher(value.strip());
    Period stay = parts.matches() ? Periods.parse(parts.group(2)).orElse(null) : null;
    if (stay == null || stay.kind() == Period.Kind.MONTHS) {
      throw new RequestException(
          "`"
              + key
              + "` takes a mode and how long it has lasted, such as `on for 2h`, not `"
              + value
              + "`");
    }
    return new PlantState.Visit(
        parts.group(1), stay.count() * (stay.kind() == Period.Kind.DAYS ? 86_400 : 1));
  }
}
