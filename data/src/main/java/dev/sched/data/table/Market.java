package dev.sched.data.table;

import dev.sched.data.cell.Names;
import dev.sched.data.cell.Stamp;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a publisher's files take for granted. Whatever a file states itself comes first. */
public final class Market {
  static final Market UNKNOWN = new Market("", "");

  private static final String CENTRAL = "Europe/Berlin";

  /** Each is recognised by a pattern over the squeezed titles and header, joined by commas. */
  private static final List<Market> KNOWN =
      List.of(
          new Market("ENTSO-E", ",mtu(cet|utc|eet|wet)").dates(Stamp.Order.DMY),
          new Market(
                  "SMARD",
                  "(original|berechnete|calculated)(auflosungen|resolutions)"
                      + "|,(datum|date),.*(deutschlandluxemburg|germanyluxembourg)(eur|euro)?mwh")
              .inZone(CENTRAL)
              .withHoursAmongQuarters(),
          new Market("Energy-Charts", ",dat(e|um)(gmt|utc|mez|mesz).*dayahead(auction|auktion)")
              .withHoursAmongQuarters(),
          new Market("Nord Pool", ",entryperarea|,deliverystartcet,deliveryendcet")
              .dates(Stamp.Order.DMY)
              .per("MWh"),
          new Market("Energinet", ",pricearea,.*(spot|dayahead)price(dkk|eur)").per("MWh"),
          new Market("OMIE", "^,marginalpdbc|^,marginalpibc")
              .inZone("Europe/Madrid")
              .unit("EUR/MWh")
              .header("year", "month", "day", "period", "PT", "ES"),
          new Market("OMIE", "^,om(ie|el)mercadodeelectricidad")
              .inZone("Europe/Madrid")
              .dates(Stamp.Order.DMY),
          new Market("GME", ",data,ora,(periodo,)?pun")
              .inZone("Europe/Rome")
              .dates(Stamp.Order.DMY)
              .unit("EUR/MWh"),
          new Market("Elexon", ",settlementdate,settlementperiod")
              .inZone("Europe/London")
              .dates(Stamp.Order.DMY)
              .unit("GBP/MWh")
              .slot(1800),
          new Market("Octopus Energy", ",value(exc|inc)vat,.*validfrom|,agileimportprice")
              .inZone("Europe/London")
              .dates(Stamp.Order.DMY)
              .unit("p/kWh"),
          new Market("Tibber", "(?=.*,startsat,).*,total,").usual("total").per("kWh"),
          new Market("CAISO", "(?=.*,interval(starttime|start)gmt,).*,(lmptype|dataitem),")
              .usual("mw|prc|value")
              .unit("USD/MWh"),
          new Market("PJM", ",datetimebeginning(utc|ept),").dates(Stamp.Order.MDY).unit("USD/MWh"),
          new Market("NYISO", ",ptid,.*lbmp").inZone("America/New_York").dates(Stamp.Order.MDY),
          new Market(
                  "ERCOT", "(?=.*,(deliverydate|operday),).*,(settlementpoint|busname|hbhouston)")
              .inZone("America/Chicago")
              .dates(Stamp.Order.MDY)
              .unit("USD/MWh"),
          new Market("ISO New England", ",hourending,locationid,")
              .inZone("America/New_York")
              .dates(Stamp.Order.MDY)
              .unit("USD/MWh"),
          new Market("MISO", ",node,type,value,period,")
              .inZone("-05:00")
              .dates(Stamp.Order.MDY)
              .unit("USD/MWh"),
          new Market("SPP", ",gmtintervalend,settlementlocation,")
              .dates(Stamp.Order.MDY)
              .unit("USD/MWh"),
          new Market("AEMO", "(?=.*,settlementdate,).*,rrp,")
              .inZone("+10:00")
              .dates(Stamp.Order.DMY)
              .usual("rrp")
              .unit("AUD/MWh")
              .withEndStamps());

  /** Labels that mark the usual rows where a file has several kinds: column, then label. */
  private static final List<List<String>> USUAL_ROWS =
      List.of(
          List.of("lmptype|value", "lmp"),
          List.of("(xml)?dataitem", "lmpprc"),
          List.of("contract", "dayahead"),
          List.of("sequence", "(sequence)*1|withoutsequence|"),
          List.of("rowiscurrent", "true"),
          List.of("dataprovider|marketindexdataproviderid", "apxmidp"),
          List.of("settlementpointtype", "lz|lzdc"),
          List.of("paymentmethod", "directdebit"),
          List.of("currency", "eur"));

  private final String name;
  private final String sign;
  private @Nullable String zoneName;
  private Stamp.@Nullable Order dates;
  private @Nullable String unit;
  private @Nullable String per;
  private @Nullable String usual;
  private List<String> header = List.of();
  private int slot;
  private boolean endStamps;
  private boolean hoursAmongQuarters;

  private Market(String name, String sign) {
    this.name = name;
    this.sign = sign;
  }

  static Market of(List<String> titles, List<String> names) {
    StringBuilder text = new StringBuilder(",");
    titles.stream().limit(5).forEach(cell -> text.append(Names.squeezed(cell)).append(','));
    names.stream().limit(30).forEach(cell -> text.append(Names.squeezed(cell)).append(','));
    return KNOWN.stream()
        .filter(market -> Pattern.compile(market.sign).matcher(text).find())
        .findFirst()
        .orElse(UNKNOWN);
  }

  public static boolean isUsual(String column, String label) {
    String name = Names.squeezed(column);
    return USUAL_ROWS.stream()
        .anyMatch(rule -> name.matches(rule.get(0)) && Names.squeezed(label).matches(rule.get(1)));
  }

  public @Nullable ZoneId zone() {
    return zoneName == null ? null : ZoneId.of(zoneName);
  }

  /** Empty if the publisher is not known. */
  public String name() {
    return name;
  }

  public Stamp.@Nullable Order dateOrder() {
    return dates;
  }

  /** The unit of its prices. */
  public @Nullable String priceUnit() {
    return unit;
  }

  /** What its prices are per, where the file names only the currency. */
  public @Nullable String pricesPer() {
    return per;
  }

  public boolean holdsUsualPrice(String column) {
    return usual != null && Names.squeezed(column).matches(usual);
  }

  /** The columns of a file that has no header. */
  List<String> impliedHeader() {
    return header;
  }

  /** The seconds of a numbered period, or 0. */
  public int slotSeconds() {
    return slot;
  }

  public boolean stampsEnd() {
    return endStamps;
  }

  /** Whether an hourly value stands in its first quarter-hour, with the other three left empty. */
  public boolean hasHoursAmongQuarters() {
    return hoursAmongQuarters;
  }

  private Market inZone(String id) {
    zoneName = id;
    return this;
  }

  private Market dates(Stamp.Order order) {
    dates = order;
    return this;
  }

  private Market unit(String spelling) {
    unit = spelling;
    return this;
  }

  private Market per(String amount) {
    per = amount;
    return this;
  }

  private Market usual(String column) {
    usual = column;
    return this;
  }

  private Market header(String... names) {
    header = List.of(names);
    return this;
  }

  private Market slot(int seconds) {
    slot = seconds;
    return this;
  }

  private Market withEndStamps() {
    endStamps = true;
    return this;
  }

  private Market withHoursAmongQuarters() {
    hoursAmongQuarters = true;
    return this;
  }
}
