package dev.sched.compiler.unit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The built-in units and those that one model declares. */
public final class UnitSystem {
  private static final int MOST_COMBINATIONS = 4096;

  private final Map<String, Unit> declared = new LinkedHashMap<>();
  private final Map<String, Optional<Unit>> parsed = new HashMap<>();
  private final Map<String, Unit> simplified = new HashMap<>();

  /** Declares a symbol as a multiple of a unit. */
  public void declare(String symbol, double multiple, Unit of) {
    declared.put(symbol, new Unit(symbol, multiple * of.scale(), of.dimensions()));
    parsed.clear();
  }

  /** Declares a symbol as a dimension of its own. */
  public void declareDimension(String symbol) {
    declare(symbol, 1, new Unit(symbol, 1, Map.of(symbol, 1)));
  }

  public Optional<Unit> symbol(String symbol) {
    return Optional.ofNullable(declared.get(symbol)).or(() -> Units.symbol(symbol));
  }

  public List<String> symbols() {
    List<String> all = new ArrayList<>(declared.keySet());
    all.addAll(Units.symbols());
    return all;
  }

  public Optional<Unit> parse(String text) {
    return parsed.computeIfAbsent(text, key -> Units.parse(key, this::symbol));
  }

  /**
   * The unit without the largest group of its symbols that cancels: {@code ct*W/kW} becomes {@code
   * ct}. The scale may differ, so values must be converted to it.
   */
  public Unit simplify(Unit unit) {
    return simplified.computeIfAbsent(unit.text(), text -> cancel(unit));
  }

  private Unit cancel(Unit unit) {
    if (unit.isDimensionless()) {
      return Unit.PLAIN;
    }
    List<Map.Entry<String, Integer>> factors = List.copyOf(unit.factors().entrySet());
    List<Unit> units = new ArrayList<>();
    long combinations = 1;
    for (Map.Entry<String, Integer> factor : factors) {
      Optional<Unit> symbol = symbol(factor.getKey());
      combinations *= Math.abs(factor.getValue()) + 1L;
      if (symbol.isEmpty() || combinations > MOST_COMBINATIONS) {
        return unit;
      }
      units.add(symbol.get());
    }
    int[] best = null;
    int fewest = factors.stream().mapToInt(factor -> Math.abs(factor.getValue())).sum();
    for (int combination = 0; combination < combinations; combination++) {
      int[] kept = new int[factors.size()];
      Map<String, Integer> dimensions = Map.of();
      int count = 0;
      for (int i = 0, rest = combination; i < kept.length; i++) {
        int power = factors.get(i).getValue();
        kept[i] = Integer.signum(power) * (rest % (Math.abs(power) + 1));
        rest /= Math.abs(power) + 1;
        count += Math.abs(kept[i]);
        dimensions = UnitText.product(dimensions, units.get(i).dimensions(), kept[i]);
      }
      if (count < fewest && dimensions.equals(unit.dimensions())) {
        fewest = count;
        best = kept;
      }
    }
    if (best == null) {
      return unit;
    }
    Unit result = Unit.PLAIN;
    for (int i = 0; i < best.length; i++) {
      result = result.times(units.get(i).power(best[i]));
    }
    return result;
  }
}
