package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Lazy;
import dev.sched.compiler.check.scope.Limits;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.unit.Unit;
import dev.sched.compiler.unit.UnitSystem;
import dev.sched.compiler.unit.Units;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Annotation;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import dev.sched.grammar.tree.UnitExpr;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns written units into units, with those that the model declares. */
public final class UnitResolver {
  private static final Map<String, String> MEANT =
      Map.ofEntries(
          Map.entry("hour", "h"),
          Map.entry("hours", "h"),
          Map.entry("hr", "h"),
          Map.entry("hrs", "h"),
          Map.entry("minute", "min"),
          Map.entry("minutes", "min"),
          Map.entry("mins", "min"),
          Map.entry("sec", "s"),
          Map.entry("second", "s"),
          Map.entry("seconds", "s"),
          Map.entry("ton", "t"),
          Map.entry("tonne", "t"),
          Map.entry("tonnes", "t"),
          Map.entry("m2", "m^2"),
          Map.entry("m3", "m^3"),
          Map.entry("mw", "MW"),
          Map.entry("mwh", "MWh"),
          Map.entry("Mw", "MW"),
          Map.entry("Mwh", "MWh"),
          Map.entry("percent", "%"),
          Map.entry("euro", "EUR"),
          Map.entry("cent", "ct"));

  private record Declared(Symbol symbol, Lazy<Boolean> valid) {}

  private final UnitSystem system = new UnitSystem();
  private final Map<String, Declared> declared = new LinkedHashMap<>();
  private final Map<Span, Unit> resolved = new HashMap<>();
  private final Map<List<String>, Unit> derived = new HashMap<>();

  private UnitResolver() {}

  public static UnitResolver in(Scope scope) {
    return scope.run().part(UnitResolver.class, UnitResolver::new);
  }

  Unit times(Unit left, Unit right) {
    return right.isPlain()
        ? left
        : derived.computeIfAbsent(
            List.of(left.text(), "*", right.text()), key -> left.times(right));
  }

  Unit over(Unit left, Unit right) {
    return right.isPlain()
        ? left
        : derived.computeIfAbsent(List.of(left.text(), "/", right.text()), key -> left.over(right));
  }

  Unit simplify(Unit unit) {
    return system.simplify(unit);
  }

  /** Declares a unit, and returns the work that checks it. */
  public Runnable declare(Decl.Unit unit, Scope scope) {
    Name name = unit.head().name();
    Declared earlier = declared.get(name.text());
    if (earlier != null && !scope.run().isInLibrary(earlier.symbol().span())) {
      return () -> scope.duplicate(name, earlier.symbol().span());
    }
    if (earlier != null || Units.symbol(name.text()).isPresent()) {
      return () ->
          scope.error(
              "duplicate-name",
              name.span(),
              "`" + name.text() + "` is a unit already",
              "remove this line, or choose another name");
    }
    Lazy<Boolean> valid =
        new Lazy<>(name.text(), false, false, () -> define(name.text(), unit.value(), scope));
    declared.put(
        name.text(),
        new Declared(
            scope.run().index.declare(Symbol.Kind.UNIT, name, unit.span(), null, unit.head().doc()),
            valid));
    return () -> valid.get(name.span(), scope);
  }

  private boolean define(String symbol, @Nullable Expr size, Scope scope) {
    if (size == null) {
      system.declareDimension(symbol);
      return true;
    }
    Value value = Constants.known(Expressions.value(size, scope), "the size of a unit", scope);
    if (value.isBad()) {
      return false;
    }
    if (value.number() <= 0 || value.isInfinite()) {
      scope.error("out-of-range", size.span(), "the size of a unit must be positive and finite");
      return false;
    }
    system.declare(symbol, value.number(), value.unit());
    return true;
  }

  /** The unit that a declaration states: plain if none, and null after an error. */
  public @Nullable Unit stated(@Nullable Annotation annotation, Scope scope) {
    if (annotation instanceof Annotation.Like like) {
      Value value = Expressions.value(like.value(), scope);
      return value.isBad() ? null : value.unit();
    }
    return annotation instanceof UnitExpr written ? resolve(written, scope) : Unit.PLAIN;
  }

  /** The unit, or null after an error. */
  public @Nullable Unit resolve(UnitExpr written, Scope scope) {
    Unit known = resolved.get(written.span());
    if (known != null) {
      return known;
    }
    Unit product = Unit.PLAIN;
    StringBuilder text = new StringBuilder();
    boolean valid = true;
    for (UnitExpr.Factor factor : written.factors()) {
      Unit unit = symbol(factor.symbol(), scope);
      valid &= unit != null;
      if (unit != null) {
        product =
            factor.power() < 0
                ? over(product, unit.power(-factor.power()))
                : times(product, unit.power(factor.power()));
        text.append(
            factor.power() >= 0
                ? (text.length() == 0 ? "" : "*")
                : (text.length() == 0 ? "1/" : "/"));
        text.append(unit.text())
            .append(Math.abs(factor.power()) == 1 ? "" : "^" + Math.abs(factor.power()));
      }
    }
    if (!valid || !isModest(product, written.span(), scope)) {
      return null;
    }
    Unit unit = new Unit(text.toString(), product.scale(), product.dimensions());
    resolved.put(written.span(), unit);
    return unit;
  }

  /** Whether a unit's size can be computed with; it is an error if not. */
  static boolean isModest(Unit unit, Span span, Scope scope) {
    boolean modest = unit.scale() > 1e-150 && unit.scale() < 1e150;
    for (int power : unit.dimensions().values()) {
      modest &= Math.abs((long) power) <= Limits.UNIT_EXPONENT;
    }
    if (!modest) {
      scope.error(
          "unit-power",
          span,
          "the unit of " + Wording.quote(span) + " has too high a power",
          "compute with plain numbers, which `as` gives");
    }
    return modest;
  }

  private @Nullable Unit symbol(Name name, Scope scope) {
    Declared own = declared.get(name.text());
    if (own != null) {
      scope.run().index.refer(name.span(), own.symbol());
      if (!own.valid().get(name.span(), scope)) {
        return null;
      }
    }
    Optional<Unit> unit = system.symbol(name.text());
    if (unit.isEmpty()
        && !scope.run().lacksFile()
        && !scope.run().broken.contains("unit")
        && !scope.run().report.has(name.span(), "unknown-unit")) {
      scope.report(unknown(name, scope));
    }
    return unit.orElse(null);
  }

  private Diagnostic unknown(Name name, Scope scope) {
    String word = name.text();
    Diagnostic message =
        Diagnostic.error("unknown-unit", name.span(), "`" + word + "` is not a unit");
    if (MEANT.containsKey(word)) {
      return Wording.meant(message, MEANT.get(word));
    }
    if (scope.find(word) != null) {
      return message.withHelp(
          "to multiply or divide by `" + word + "`, write `*` or `/` with spaces around it");
    }
    if (Set.of("C", "degC", "F", "degF", "celsius").contains(word)) {
      return message.withHelp(
          "temperatures are in K, since a scale with an offset cannot be multiplied");
    }
    if (word.equals("year") || word.equals("years")) {
      return message.withHelp("write `12 months` or `365 days`");
    }
    List<String> known = new ArrayList<>(declared.keySet());
    known.addAll(Units.symbols());
    return known.stream()
        .filter(word::equalsIgnoreCase)
        .findFirst()
        .map(found -> Wording.meant(message, found))
        .orElseGet(
            () ->
                Wording.suggest(
                    message.withHelp(
                        "declare it, as in `unit " + word + "` or `unit " + word + " = 1.25 kg`"),
                    word,
                    known));
  }
}
