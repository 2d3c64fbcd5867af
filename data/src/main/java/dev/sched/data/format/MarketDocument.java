package dev.sched.data.format;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Unrolls an IEC 62325 document, as ENTSO-E publishes them, into one row per interval. */
final class MarketDocument {
  private static final List<String> HEADER =
      List.of(
          "start", "end", "value", "resolution", "sequence", "contract", "area", "kind", "unit");

  private final Sheet.Builder sheet;
  private int entry;

  private MarketDocument(Budget budget) {
    sheet = new Sheet.Builder("", Sheet.Style.TREE, budget);
    sheet.add(0, HEADER);
  }

  static boolean describes(Node.Fields root) {
    return root.all("TimeSeries").stream().anyMatch(series -> !series.all("Period").isEmpty())
        || !root.all("Reason").isEmpty();
  }

  static Sheet read(Node.Fields root, Budget budget) {
    if (root.all("TimeSeries").isEmpty()) {
      throw new FormatException(
          "holds no data, only this answer: " + root.all("Reason").get(0).text("text"));
    }
    MarketDocument document = new MarketDocument(budget);
    for (Node.Fields series : root.all("TimeSeries")) {
      for (Node.Fields period : series.all("Period")) {
        try {
          document.period(series, period);
        } catch (DateTimeException | ArithmeticException | NumberFormatException e) {
          throw new FormatException(
              "TimeSeries "
                  + series.text("mRID")
                  + " has a bad interval, resolution or position: "
                  + e.getMessage(),
              e);
        }
      }
    }
    return document.sheet.build();
  }

  private void period(Node.Fields series, Node.Fields period) {
    Instant start = bound(period, "start");
    Duration step = Duration.parse(period.text("resolution"));
    long count = Duration.between(start, bound(period, "end")).dividedBy(step);
    Budget.check(count, Budget.ROWS, "rows");
    Map<Long, String> points = new TreeMap<>();
    for (Node.Fields point : period.all("Point")) {
      long position = Long.parseLong(point.text("position"));
      String value = first(point, "price.amount", "imbalance_Price.amount", "quantity");
      if (position < 1 || position > count || points.put(position, value) != null) {
        throw new DateTimeException("position " + position + " is repeated or outside its period");
      }
    }
    List<String> labels = labels(series, period);
    // Curve type A03 omits a position whose value is that of the one before.
    boolean holds = series.text("curveType").equals("A03");
    String value = "";
    for (long position = 1; position <= count; position++) {
      value = points.getOrDefault(position, holds ? value : "");
      Instant from = start.plus(step.multipliedBy(position - 1));
      List<String> row =
          new ArrayList<>(List.of(from.toString(), from.plus(step).toString(), value));
      row.addAll(labels);
      sheet.add(++entry, row);
    }
  }

  private static List<String> labels(Node.Fields series, Node.Fields period) {
    String sequence = series.text("classificationSequence_AttributeInstanceComponent.position");
    String currency = series.text("currency_Unit.name");
    String contract = series.text("contract_MarketAgreement.type");
    String measure = first(series, "price_Measure_Unit.name", "quantity_Measure_Unit.name");
    return List.of(
        period.text("resolution"),
        sequence.isEmpty() ? "" : "Sequence " + sequence,
        Map.of("A01", "Day-ahead", "A07", "Intraday").getOrDefault(contract, contract),
        first(series, "in_Domain.mRID", "inBiddingZone_Domain.mRID", "outBiddingZone_Domain.mRID"),
        series.all("MktPSRType").stream().map(type -> type.text("psrType")).findFirst().orElse(""),
        currency.isEmpty() ? measure.replace("MAW", "MW") : currency + "/" + measure);
  }

  private static Instant bound(Node.Fields period, String which) {
    String text =
        period.all("timeInterval").stream().map(i -> i.text(which)).findFirst().orElse("");
    return OffsetDateTime.parse(text).toInstant();
  }

  private static String first(Node.Fields fields, String... keys) {
    for (String key : keys) {
      if (!fields.text(key).isEmpty()) {
        return fields.text(key);
      }
    }
    return "";
  }
}
