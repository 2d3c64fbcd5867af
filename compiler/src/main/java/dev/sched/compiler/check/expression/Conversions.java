package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Diagnostic;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Brings values into the units that their places call for. */
public final class Conversions {
  private Conversions() {}

  /** The value in the unit; it is an error if the dimension differs. */
  public static Value to(Value value, Unit unit, Scope scope) {
    return convert(value, unit, null, scope);
  }

  public static Value plain(Value value, Scope scope) {
    return convert(value, Unit.PLAIN, null, scope);
  }

  /** The value in the unit of another, which a message names. */
  public static Value like(Value value, Value other, Scope scope) {
    return other.isBad() ? other : convert(value, other.unit(), other, scope);
  }

  /** As {@link #to}, but a bare number has the unit. A null unit is one that had an error. */
  public static Value stated(Value value, @Nullable Unit unit, Scope scope) {
    if (unit == null) {
      return Value.BAD;
    }
    return value.isBare() ? value.labelled(unit) : to(value, unit, scope);
  }

  /** The values in the unit of the first that is neither 0 nor inf. */
  static List<Value> alike(List<Value> values, Scope scope) {
    Value leader = null;
    for (Value value : values) {
      // A bare number beside a quantity is the likelier mistake, so it gets the message.
      if (!value.isBad()
          && !value.fitsAnyUnit()
          && (leader == null || (leader.isBare() && !value.unit().isDimensionless()))) {
        leader = value;
      }
    }
    if (leader == null) {
      return values;
    }
    List<Value> converted = new ArrayList<>(values.size());
    for (Value value : values) {
      converted.add(like(value, leader, scope));
    }
    return converted;
  }

  private static Value convert(Value value, Unit unit, @Nullable Value other, Scope scope) {
    if (value.isBad() || value.unit().text().equals(unit.text())) {
      return value;
    }
    if (value.fitsAnyUnit()) {
      return value.labelled(unit);
    }
    if (!value.unit().sameDimension(unit)) {
      return scope.report(mismatch(value, unit, other));
    }
    if (value.isBare() && Math.abs(value.number()) > 1 && other != null && unit.scale() < 1) {
      scope.report(
          Diagnostic.warning(
                  "bare-share",
                  value.span(),
                  Wording.quote(value.span())
                      + " is a plain number, which is "
                      + Wording.quantity(value.number() / unit.scale(), unit))
              .withHelp("did you mean `" + Wording.quantity(value.number(), unit) + "`?")
              .withReplacement(Wording.quantity(value.number(), unit)));
    }
    double factor = value.unit().factorTo(unit);
    if (factor == 1) {
      return value.labelled(unit);
    }
    List<Value> operands = List.of(Value.constant(factor, Unit.PLAIN, value.span()), value);
    return Operations.apply(Operator.MULTIPLY, operands, unit, value.span(), scope);
  }

  private static Diagnostic mismatch(Value value, Unit unit, @Nullable Value other) {
    String found = Wording.quote(value.span()) + " is " + Wording.unit(value.unit());
    String wanted = other == null ? "it must be " : Wording.quote(other.span()) + " is ";
    Diagnostic message =
        Diagnostic.error(
            "unit-mismatch", value.span(), found + ", but " + wanted + Wording.unit(unit));
    if (value.isBare() && value.span().text().matches("-?[\\d._]+([eE][-+]?\\d+)?")) {
      String mended = value.span().text() + " " + unit.text();
      return message.withHelp("give it a unit: `" + mended + "`").withReplacement(mended);
    }
    if (unit.isDimensionless()) {
      return message.withHelp(
          "`as " + value.unit().text() + "` after it gives the number that it measures");
    }
    if (value.unit().isDimensionless()) {
      return message.withHelp(
          "give it a unit where it is declared, or multiply it by `1 " + unit.text() + "`");
    }
    if (value.unit().times(Unit.HOUR).sameDimension(unit)) {
      return message.withHelp(
          "a time is missing: multiply by a duration, or add it up with `integral(...)`");
    }
    if (value.unit().over(Unit.HOUR).sameDimension(unit)) {
      return message.withHelp("this is an amount where a rate is needed: divide it by a duration");
    }
    return message;
  }
}
