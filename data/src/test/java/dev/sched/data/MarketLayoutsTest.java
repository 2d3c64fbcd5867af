package dev.sched.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.junit.jupiter.api.Test;

/** The layouts of the markets' downloads, with made-up values. */
class MarketLayoutsTest extends Samples {
  /** The hour ending of the i-th hour on the day when American clocks go back. */
  private static int ending(int i) {
    return i <= 2 ? i : i - 1;
  }

  @Test
  void smardInEnglishAndInItsOldForm() {
    String english =
        """
        Start date;End date;Germany/Luxembourg [€/MWh] Original resolutions;Belgium [€/MWh] Original resolutions
        Oct 27, 2024 1:00 AM;Oct 27, 2024 2:00 AM;1.00;-
        Oct 27, 2024 2:00 AM;Oct 27, 2024 3:00 AM;2.00;5
        Oct 27, 2024 2:00 AM;Oct 27, 2024 3:00 AM;1,003.00;5
        """;
    holds(read(english, "#Germany"), "2024-10-27T01:00+02:00", 60, 1, 2, 1003);
    String old =
        "Datum;Anfang;Ende;Deutschland/Luxemburg [€/MWh] Originalauflösungen\n01.02.2022;23:00;00:00;1,5\n02.02.2022;00:00;01:00;2";
    holds(read(old), "2022-02-01T23:00+01:00", 60, 1.5, 2);
  }

  @Test
  void smardPutsAnHourlyPriceInTheFirstQuarter() {
    String text =
        "Datum von;Polen [€/MWh] Originalauflösungen\n"
            + each(
                8,
                i ->
                    String.format(
                        Locale.ROOT,
                        "01.01.2024 0%d:%02d;%s\n",
                        (i - 1) / 4,
                        (i - 1) % 4 * 15,
                        i % 4 == 1 ? i : "-"));
    holds(read(text), "2024-01-01T00:00+01:00", 60, 1, 5);
  }

  @Test
  void entsoeTakesTheFirstAuctionUnlessAsked() {
    String text =
        "\"MTU (UTC)\",\"Area\",\"Sequence\",\"Day-ahead Price (EUR/MWh)\",\"Intraday Price (EUR/MWh)\"\n"
            + each(
                4,
                i ->
                    String.format(
                        Locale.ROOT,
                        "\"01/02/2025 0%d:00:00 - 01/02/2025 0%d:00:00\",\"BZN|DE-LU\",\"Sequence Sequence %d\",\"%d\",\"\"\n",
                        (i - 1) / 2,
                        (i + 1) / 2,
                        2 - i % 2,
                        i));
    holds(read(text, "#DE-LU"), "2025-02-01T00:00Z", 60, 1, 3);
    holds(read(text, "#Sequence 2"), "2025-02-01T00:00Z", 60, 2, 4);
    refused(
        "<Acknowledgement_MarketDocument><Reason><code>999</code><text>No matching data</text></Reason></Acknowledgement_MarketDocument>",
        "",
        "No matching data");
  }

  @Test
  void ercotFlagsTheRepeatedHour() {
    String dayAhead =
        "DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag\n"
            + each(
                25,
                i ->
                    String.format(
                        Locale.ROOT,
                        "11/03/2024,%02d:00,HB_WEST, %d,%s\n",
                        ending(i),
                        i,
                        i == 3 ? "Y" : "N"));
    holds(read(dayAhead), "2024-11-03T00:00-05:00", 60, upTo(25));
    String realTime =
        "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,SettlementPointPrice,DSTFlag\n"
            + each(
                100,
                i ->
                    "11/03/2024,"
                        + ending((i + 3) / 4)
                        + ","
                        + ((i - 1) % 4 + 1)
                        + ",HB_WEST,HU,"
                        + i
                        + ((i + 3) / 4 == 3 ? ",Y\n" : ",N\n"));
    holds(read(realTime, "#WEST"), "2024-11-03T00:00-05:00", 15, upTo(100));
  }

  @Test
  void isoNewEngland() {
    String text =
        """
        "C","Day-Ahead Energy Market Hourly LMP Report"
        "C","Report generated: 11/02/2024 13:07:54 EDT"
        "H","Date","Hour Ending","Location ID","Location Name","Location Type","Locational Marginal Price","Energy Component"
        "H","Date","HE","String","String","String","Number","Number"
        """
            + each(
                25,
                i ->
                    String.format(
                        Locale.ROOT,
                        "\"D\",\"11/03/2024\",\"%02d%s\",\"4000\",\".H.INTERNAL_HUB\",\"HUB\",%d,0\n",
                        ending(i),
                        i == 3 ? "X" : "",
                        i))
            + "\"T\",\"25 lines\"\n";
    holds(read(text, "#4000"), "2024-11-03T00:00-04:00", 60, upTo(25));
  }

  @Test
  void misoKeepsStandardTime() {
    String text =
        "Day Ahead Market ExPost LMPs\n07/04/2024\n\n,,,All Hours-Ending are Eastern Standard Time (EST)\nNode,Type,Value"
            + each(24, h -> ",HE " + h)
            + "\nAECI,Interface,LMP"
            + each(24, h -> ",0")
            + "\nILLINOIS.HUB,Hub,LMP"
            + each(24, h -> "," + h)
            + "\nILLINOIS.HUB,Hub,MCC"
            + each(24, h -> ",-.48");
    TimeSeries series = read(text, "#ILLINOIS");
    holds(series, "2024-07-04T00:00-05:00", 60, upTo(24));
    assertThat(series.unit()).isEqualTo("USD/MWh");
  }

  @Test
  void omieInHoursAndQuarterHours() {
    holds(
        read(
            "MARGINALPDBC;\n" + each(24, h -> "2024;02;01;" + h + ";0;" + h + ";\n") + "*\n",
            "#ES"),
        "2024-02-01T00:00+01:00",
        60,
        upTo(24));
    String quarters =
        "OMIE - Mercado de electricidad;Fecha Emisión :01/10/2025 - 13:52;;02/10/2025;Precio del mercado diario (EUR/MWh);\n\n"
            + each(96, i -> ";H" + (i + 3) / 4 + "Q" + ((i - 1) % 4 + 1))
            + ";\nPrecio marginal en el sistema español (EUR/MWh)"
            + each(96, i -> "; " + i + ",00")
            + ";\nPrecio marginal en el sistema portugués (EUR/MWh)"
            + each(96, i -> "; 0,00")
            + ";\nPotencia total de compra sistema español (MW)"
            + each(96, i -> "; 7,0");
    holds(
        read(quarters, "#marginal en el sistema espanol"), "2025-10-02T00:00+02:00", 15, upTo(96));
    holds(read(quarters, "#español"), "2025-10-02T00:00+02:00", 15, upTo(96));
    refused(quarters, "", "several series");
    holds(
        read(quarters.replaceFirst("\n.*portugués.*", "")), "2025-10-02T00:00+02:00", 15, upTo(96));
  }

  @Test
  void nordPoolPortalWithTwoHeaderRows() {
    String text =
"""
Delivery Start (CET);Delivery End (CET);SE3;SE3;FI
;;Volume (MW);Price (EUR);Price (EUR)
01.07.2024 00:00:00;01.07.2024 01:00:00;900;1.5;7
01.07.2024 01:00:00;01.07.2024 02:00:00;800;2.5;8
""";
    holds(read(text, "#SE3"), "2024-07-01T00:00+02:00", 60, 1.5, 2.5);
    assertThat(read(text, "#FI").unit()).isEqualTo("EUR/MWh");
  }

  @Test
  void energinetAsJson() {
    String text =
        "{\"total\":2,\"dataset\":\"DayAheadPrices\",\"records\":["
            + each(
                2,
                i ->
                    String.format(
                        Locale.ROOT,
                        "{\"TimeUTC\":\"2025-10-05T21:%d:00\",\"TimeDK\":\"2025-10-05T23:%1$d:00\",\"PriceArea\":\"DK2\",\"DayAheadPriceEUR\":%d,\"DayAheadPriceDKK\":9},",
                        60 - 15 * i,
                        i))
            + "]}";
    holds(read(text), "2025-10-05T21:30Z", 15, 2, 1);
    assertThat(read(text, "#DK2#DKK").unit()).isEqualTo("DKK/MWh");
  }

  @Test
  void elexonBySettlementPeriod() {
    String text =
        "Settlement Date,Settlement Period,Market Index Data Provider Id,Market Index Volume(MWh),Market Index Price(£/MWh)\n"
            + each(
                50,
                i ->
                    "27 October 2024,"
                        + i
                        + ",APXMIDP,5,"
                        + i
                        + "\n27 October 2024,"
                        + i
                        + ",N2EXMIDP,0,0\n");
    holds(read(text), "2024-10-27T00:00+01:00", 30, upTo(50));
  }

  @Test
  void tibberJoinsTodayAndTomorrow() {
    String text =
        """
        {"data":{"viewer":{"homes":[{"currentSubscription":{"priceInfo":{
        "current":{"total":1,"energy":0.5,"tax":0.5,"startsAt":"2024-01-15T23:00:00.000+01:00"},
        "today":[{"total":1,"energy":0.5,"tax":0.5,"startsAt":"2024-01-15T23:00:00.000+01:00","currency":"NOK","level":"CHEAP"}],
        "tomorrow":[{"total":2,"energy":1,"tax":1,"startsAt":"2024-01-16T00:00:00.000+01:00","currency":"NOK","level":"NORMAL"}]}}}]}}}
        """;
    holds(read(text), "2024-01-15T23:00+01:00", 60, 1, 2);
    assertThat(read(text).unit()).isEqualTo("NOK/kWh");
  }

  @Test
  void epexHasTwoThirdHours() {
    String header =
        "# Prices - EPEX Spot Market Auction\nDelivery day,Hour 1,Hour 2,Hour 3A,Hour 3B"
            + each(21, h -> ",Hour " + (h + 3))
            + ",Minimum,Maximum\n";
    String days =
        "28/10/2024,26,27,28,"
            + each(21, h -> "," + (h + 28))
            + ",0,0\n27/10/2024"
            + each(25, h -> "," + h)
            + ",0,0";
    holds(read(header + days), "2024-10-27T00:00+02:00", 60, upTo(49));
  }

  @Test
  void caisoAsXml() {
    String text =
        "<OASISReport><MessagePayload><RTO><name>CAISO</name>"
            + each(
                2,
                item ->
                    "<REPORT_ITEM><REPORT_HEADER><UOM>US$/MWh</UOM></REPORT_HEADER>"
                        + each(
                            2,
                            i ->
                                "<REPORT_DATA><DATA_ITEM>"
                                    + (item == 1 ? "LMP_CONG_PRC" : "LMP_PRC")
                                    + "</DATA_ITEM><RESOURCE_NAME>N1</RESOURCE_NAME><OPR_DATE>2024-01-15</OPR_DATE><INTERVAL_NUM>"
                                    + i
                                    + "</INTERVAL_NUM><INTERVAL_START_GMT>2024-01-15T0"
                                    + (7 + i)
                                    + ":00:00-00:00</INTERVAL_START_GMT><VALUE>"
                                    + i * item
                                    + "</VALUE></REPORT_DATA>")
                        + "</REPORT_ITEM>")
            + "</RTO></MessagePayload></OASISReport>";
    holds(read(text), "2024-01-15T08:00Z", 60, 2, 4);
  }
}
