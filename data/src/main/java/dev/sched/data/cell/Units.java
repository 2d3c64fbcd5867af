package dev.sched.data.cell;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds units in headers and spells them as the language does. */
public final class Units {
  /**
   * A unit of the language.
   *
   * @param factor what the file's values are multiplied by: 0.01 for a coin that the language lacks
   */
  public record Unit(String name, double factor) {}

  private static final List<String> CURRENCIES =
      List.of(
          "EUR", "USD", "GBP", "CHF", "DKK", "SEK", "NOK", "PLN", "CZK", "HUF", "RON", "BGN", "AUD",
          "NZD", "CAD", "JPY", "INR", "BRL", "TRY");
  private static final Map<String, Unit> MONEY = money();
  private static final String PER = "(?:\\s*/\\s*|[ _](?:per|pro|je|par)[ _]|[ _])";
  private static final Pattern PRICE =
      Pattern.compile(
          "(?<![\\p{L}])(\\p{L}{1,8}\\.?|(?:US|AU?|NZ)?\\$|[€£¢])"
              + PER
              + "([kmg]?wh|[kmg]w|t|kg|m3|m³)(?:r|el?)?(?![\\p{L}\\d])",
          Pattern.CASE_INSENSITIVE);
  private static final String SIMPLE =
      "(?:[kMG]?Wh?|[kMG]?J|k?g|t|k?mol|[mk]?L|m3|m\\^3|m?bar|[kM]?Pa|[mk]?[VA]|K|ppm|%|s|min|h|d)";
  private static final Pattern PHYSICAL = Pattern.compile(SIMPLE + "(?:/" + SIMPLE + ")?");
  private static final Pattern BRACKETED = Pattern.compile("[\\[(]\\s*(?:in )?([^\\[\\]()]+)[])]");
  private static final Pattern SUFFIX = Pattern.compile("(?i)(?:_| |/ ?)([kmg]wh?)$| in (\\S+)$");

  private static final Pattern FOREIGN =
      Pattern.compile(
          "(?i)(?<=[\\[(])[^\\[\\]()/]{1,8}/ ?([km]wh|h|d)(?=[])])|(?<!\\p{L})(øre|ore|kr|lei)/[km]wh"
              + "|(?<=[\\[(])(eur|usd|gbp|[€$£])/\\w+(?=[])])");

  private static final Pattern PRICE_WORD =
      Pattern.compile(
          "price|preis|precio|prix|prezzo|pris|prijs|hinta|\\b(cena|lmp|lbmp|rrp|spot|auction|auktion)\\b");

  private Units() {}

  private static Map<String, Unit> money() {
    Map<String, Unit> money = new HashMap<>();
    CURRENCIES.forEach(code -> money.put(code.toLowerCase(Locale.ROOT), new Unit(code, 1)));
    spell(money, new Unit("EUR", 1), "€ euro euros");
    spell(money, new Unit("USD", 1), "$ us$ dollar dollars");
    spell(money, new Unit("AUD", 1), "a$ au$");
    spell(money, new Unit("NZD", 1), "nz$");
    spell(money, new Unit("GBP", 1), "£");
    spell(money, new Unit("PLN", 1), "zł zl");
    spell(money, new Unit("CZK", 1), "kč");
    spell(money, new Unit("ct", 1), "ct ct. cts c cent cents snt eurocent ceur");
    spell(money, new Unit("p", 1), "p pence");
    spell(money, new Unit("USD", 0.01), "¢");
    spell(money, new Unit("CHF", 0.01), "rp rp. rappen");
    spell(money, new Unit("SEK", 0.01), "öre");
    return money;
  }

  private static void spell(Map<String, Unit> money, Unit unit, String spellings) {
    for (String spelling : spellings.split(" ", -1)) {
      money.put(spelling, unit);
    }
  }

  /** The unit in a column's name, such as {@code Price [€/MWh]} or {@code load_kw}, or null. */
  public static @Nullable Unit inName(String name) {
    if (name.length() > 1000) {
      return null;
    }
    Unit price = priceIn(name);
    if (price != null) {
      return price;
    }
    for (Matcher bracket = BRACKETED.matcher(name); bracket.find(); ) {
      Unit unit = physical(bracket.group(1));
      if (unit != null) {
        return unit;
      }
    }
    Matcher foreign = FOREIGN.matcher(name);
    if (foreign.find()) {
      // Passed on as it stands, so that it is refused and not taken for the series' own unit.
      return new Unit(foreign.group().replace(" ", ""), 1);
    }
    Matcher suffix = SUFFIX.matcher(name);
    if (!suffix.find() || name.matches("(?i).*(price|preis|cost|per.|/).*")) {
      return null;
    }
    return physical(suffix.group(1) != null ? suffix.group(1) : suffix.group(2));
  }

  /** The unit that the whole text is, or holds as a name does; or null. */
  public static @Nullable Unit parse(String text) {
    Unit unit = physical(text);
    return unit != null ? unit : inName(text);
  }

  /** Whether a name is that of a price, by its words or by its unit. */
  public static boolean isPrice(String name) {
    return Names.has(name, PRICE_WORD) || priceIn(name) != null;
  }

  /** The first unit of money per amount in a text, or null. */
  public static @Nullable Unit priceIn(String text) {
    String spaced = text.replaceAll("(?<=\\p{Ll})(?=EUR|USD|GBP|Eur|Usd)|(?<=\\p{L})(?=[€£])", " ");
    Matcher price = PRICE.matcher(spaced.replaceAll("(?<=\\p{L})Per(?=[KMkm])", "/"));
    for (int from = 0; price.find(from); from = price.start() + 1) {
      String word = price.group(1).toLowerCase(Locale.ROOT);
      // In p_kw or c_kwh the letter is a symbol, not a coin.
      boolean symbol = word.matches("[pc]") && !price.group().matches("(?i).*(/|per).*");
      Unit money = MONEY.get(word);
      if (money != null && !symbol) {
        return new Unit(money.name() + "/" + amount(price.group(2)), money.factor());
      }
    }
    return null;
  }

  /** The currency that a name or cell mentions, such as {@code SpotPriceEUR}, or null. */
  public static @Nullable String currencyIn(String text) {
    for (String word : Names.words(text).split(" ", -1)) {
      String code = word.toUpperCase(Locale.ROOT);
      if (CURRENCIES.contains(code)) {
        return code;
      }
    }
    return text.contains("€") ? "EUR" : text.contains("£") ? "GBP" : null;
  }

  /** Whether the text may stand beside a number in a cell. */
  public static boolean isSymbol(String text) {
    return (text.length() > 1 || "€$£%".contains(text))
        && (MONEY.containsKey(text.toLowerCase(Locale.ROOT)) || parse(text) != null);
  }

  private static @Nullable Unit physical(String text) {
    String unit = text.replace(" ", "").replace("³", "3").replace("m3", "m^3");
    if (unit.matches("(?i)[kmg]wh?")) {
      return new Unit(amount(unit), 1);
    }
    unit = unit.replaceFirst("^l(?=/|$)", "L").replaceFirst("/hr$", "/h").replace("/day", "/d");
    return PHYSICAL.matcher(unit).matches() ? new Unit(unit, 1) : null;
  }

  private static String amount(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (lower.indexOf('w') < 0) {
      return lower.startsWith("m") ? "m^3" : lower;
    }
    return lower.replace('w', 'W').replace('m', 'M').replace('g', 'G');
  }
}
