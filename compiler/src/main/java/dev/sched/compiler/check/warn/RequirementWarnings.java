package dev.sched.compiler.check.warn;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.runtime.interval.Interval;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Requirements that the declared bounds alone decide. */
final class RequirementWarnings {
  private RequirementWarnings() {}

  static List<Diagnostic> find(Model model, Enclosures enclosures) {
    Map<Span, List<Requirement>> byPlace = new LinkedHashMap<>();
    model
        .requirements()
        .forEach(
            requirement ->
                byPlace
                    .computeIfAbsent(requirement.span(), span -> new ArrayList<>())
                    .add(requirement));
    List<Diagnostic> found = new ArrayList<>();
    byPlace.forEach(
        (span, all) -> {
          Optional<Requirement> impossible =
              all.stream().filter(requirement -> neverHolds(requirement, enclosures)).findFirst();
          if (impossible.isPresent()) {
            found.add(
                Diagnostic.warning(
                        "never-holds",
                        span,
                        "this can never hold: " + reach(impossible.get(), enclosures))
                    .withHelp(
                        impossible.get().guard() == null
                            ? "no schedule is feasible; check the units and the bounds"
                            : "the mode or condition that it belongs to can never be active"));
          } else if (all.stream().allMatch(requirement -> neverBinds(requirement, enclosures))) {
            found.add(
                Diagnostic.warning(
                        "never-binds",
                        span,
                        "this can never bind: " + reach(all.get(0), enclosures))
                    .withHelp("check its unit and its direction, or remove it"));
          }
        });
    return found;
  }

  private static boolean neverHolds(Requirement requirement, Enclosures enclosures) {
    Interval value = enclosures.of(requirement.value());
    Interval lower =
        requirement.lower() == null ? Interval.ENTIRE : enclosures.of(requirement.lower());
    Interval upper =
        requirement.upper() == null ? Interval.ENTIRE : enclosures.of(requirement.upper());
    return !atMost(lower.lower(), value.upper())
        || !atMost(value.lower(), upper.upper())
        || !atMost(lower.lower(), upper.upper());
  }

  /** Whether each limit has room to spare. One that merely repeats a bound can still bind. */
  private static boolean neverBinds(Requirement requirement, Enclosures enclosures) {
    Interval value = enclosures.of(requirement.value());
    boolean fixed = atMost(value.upper(), value.lower());
    return !fixed
        && (requirement.lower() == null
            || !atMost(value.lower(), enclosures.of(requirement.lower()).upper()))
        && (requirement.upper() == null
            || !atMost(enclosures.of(requirement.upper()).lower(), value.upper()));
  }

  /** Whether a <= b, within the tolerance by which schedules are judged. */
  static boolean atMost(double a, double b) {
    return a <= b
        || (Double.isFinite(a)
            && Double.isFinite(b)
            && a - b <= 1e-6 * Math.max(1, Math.max(Math.abs(a), Math.abs(b))));
  }

  private static String reach(Requirement requirement, Enclosures enclosures) {
    String limits =
        Stream.of(
                limit("at least ", requirement.lower(), requirement.unit(), enclosures),
                limit("at most ", requirement.upper(), requirement.unit(), enclosures))
            .filter(text -> !text.isEmpty())
            .collect(Collectors.joining(" and "));
    return "the bounds keep its value "
        + describe(enclosures.of(requirement.value()), "at ", requirement.unit())
        + ", and it must be "
        + limits;
  }

  private static String limit(String side, @Nullable Term limit, Unit unit, Enclosures enclosures) {
    return limit == null
        ? ""
        : side + describe(enclosures.of(limit), "", unit).replace("in [", "a value in [");
  }

  private static String describe(Interval range, String beforePoint, Unit unit) {
    if (atMost(range.upper(), range.lower())) {
      return beforePoint + Wording.quantity(range.middle(), unit);
    }
    return ("in ["
            + Wording.number(range.lower())
            + ", "
            + Wording.number(range.upper())
            + "] "
            + unit.text())
        .strip();
  }
}
