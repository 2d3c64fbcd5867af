package dev.sched.compiler.unit;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** The built-in units. */
public final class Units {
  private static final Map<Character, Double> PREFIXES =
      Map.of(
          'n', 1e-9, 'u', 1e-6, 'm', 1e-3, 'c', 1e-2, 'd', 1e-1, 'h', 1e2, 'k', 1e3, 'M', 1e6, 'G',
          1e9, 'T', 1e12);
  private static final String CURRENCIES =
      "EUR USD GBP CHF NOK SEK DKK ISK PLN CZK HUF RON BGN RSD BAM MKD ALL MDL UAH TRY GEL RUB"
          + " CAD MXN BRL CLP COP PEN ARS AUD NZD JPY CNY KRW TWD INR SGD PHP MYR THB VND IDR"
          + " ZAR ILS AED SAR";
  private static final Map<String, Unit> SYMBOLS = new LinkedHashMap<>();

  static {
    define("s", "num", 1, Map.of("s", 1));
    define("min", "", 60, Map.of("s", 1));
    define("h", "", 3600, Map.of("s", 1));
    for (String day : List.of("d", "day", "days")) {
      define(day, "", 86_400, Map.of("s", 1));
    }
    for (String plural : List.of("", "s")) {
      define("week" + plural, "", 7 * 86_400, Map.of("s", 1));
      // A month has no fixed length, so it converts to no other time.
      define("month" + plural, "", 1, Map.of("month", 1));
    }
    Map<String, Integer> power = Map.of("kg", 1, "m", 2, "s", -3);
    Map<String, Integer> energy = Map.of("kg", 1, "m", 2, "s", -2);
    Map<String, Integer> pressure = Map.of("kg", 1, "m", -1, "s", -2);
    define("W", "umkMGT", 1, power);
    define("Wh", "mkMGT", 3600, energy);
    define("J", "umkMGT", 1, energy);
    define("PJ", "", 1e15, energy);
    define("VA", "kMG", 1, power);
    define("cal", "kMG", 4.184, energy);
    define("Btu", "", 1055.05585262, energy);
    define("MMBtu", "", 1055.05585262e6, energy);
    define("therm", "", 1055.05585262e5, energy);
    define("g", "numkMG", 1e-3, Map.of("kg", 1));
    define("t", "kMG", 1e3, Map.of("kg", 1));
    define("m", "numcdk", 1, Map.of("m", 1));
    define("L", "umcdhkM", 1e-3, Map.of("m", 3));
    define("l", "mh", 1e-3, Map.of("m", 3));
    define("mol", "numkMG", 1, Map.of("mol", 1));
    define("K", "m", 1, Map.of("K", 1));
    define("Pa", "mhkMG", 1, pressure);
    define("bar", "mk", 1e5, pressure);
    define("atm", "", 101_325, pressure);
    define("psi", "", 6894.757293168, pressure);
    define("N", "mkM", 1, Map.of("kg", 1, "m", 1, "s", -2));
    define("Hz", "mkMG", 1, Map.of("s", -1));
    define("A", "umkM", 1, Map.of("A", 1));
    define("Ah", "mkM", 3600, Map.of("A", 1, "s", 1));
    define("V", "umkM", 1, Map.of("kg", 1, "m", 2, "s", -3, "A", -1));
    define("Ohm", "umkM", 1, Map.of("kg", 1, "m", 2, "s", -3, "A", -2));
    define("%", "", 1e-2, Map.of());
    define("ppm", "", 1e-6, Map.of());
    define("ppb", "", 1e-9, Map.of());
    for (String currency : CURRENCIES.split(" ", -1)) {
      define(currency, "kM", 1, Map.of(currency, 1));
    }
    define("ct", "", 0.01, Map.of("EUR", 1));
    define("p", "", 0.01, Map.of("GBP", 1));
  }

  private Units() {}

  private static void define(
      String symbol, String prefixes, double scale, Map<String, Integer> dimensions) {
    Map<String, Integer> sorted = Collections.unmodifiableMap(new TreeMap<>(dimensions));
    SYMBOLS.put(symbol, new Unit(symbol, scale, sorted));
    for (int i = 0; i < prefixes.length(); i++) {
      char prefix = prefixes.charAt(i);
      double prefixed = scale * PREFIXES.getOrDefault(prefix, 1.0);
      for (String spelling : prefix == 'u' ? List.of("u", "µ", "μ") : List.of("" + prefix)) {
        SYMBOLS.put(spelling + symbol, new Unit(spelling + symbol, prefixed, sorted));
      }
    }
  }

  /** The unit that a text such as {@code EUR/MWh} names; the empty text is a plain number. */
  public static Optional<Unit> parse(String text) {
    return parse(text.strip(), Units::symbol);
  }

  static Optional<Unit> parse(String text, Function<String, Optional<Unit>> symbols) {
    Optional<Map<String, Integer>> factors = UnitText.read(text);
    if (factors.isEmpty()) {
      return Optional.empty();
    }
    Unit product = Unit.PLAIN;
    for (Map.Entry<String, Integer> factor : factors.get().entrySet()) {
      Optional<Unit> unit = symbols.apply(factor.getKey());
      if (unit.isEmpty()) {
        return unit;
      }
      product = product.times(unit.get().power(factor.getValue()));
    }
    return Optional.of(
        factors.get().isEmpty() ? product : new Unit(text, product.scale(), product.dimensions()));
  }

  /** The unit of a single symbol, such as {@code kW}. */
  public static Optional<Unit> symbol(String symbol) {
    return Optional.ofNullable(SYMBOLS.get(symbol));
  }

  public static Set<String> symbols() {
    return Collections.unmodifiableSet(SYMBOLS.keySet());
  }
}
