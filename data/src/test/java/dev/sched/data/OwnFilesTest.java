package dev.sched.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sched.data.read.SeriesReader;
import dev.sched.data.read.Tables;
import dev.sched.data.table.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them must read like their clean twin, or say what is wrong. */
class OwnFilesTest extends Samples {
  private static final String START = "2024-01-15T13:00+01:00";
  private static final String CLEAN =
      "time,price\n2024-01-15 13:00,10.5\n2024-01-15 14:00,-2\n2024-01-15 15:00,1200.25\n";

  private static void isTwin(TimeSeries series) {
    holds(series, START, 60, 10.5, -2, 1200.25);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-01-15T%d:00:00+01:00",
        "2024-01-15 %d:00:00.000",
        "15.01.2024 %d:00",
        "15.1.24 %d:00",
        "15/01/2024 %d:00",
        "1/15/2024 %d:00",
        "2024/01/15 %d:00:00",
        "20240115T%d0000",
        "20240115%d",
        "20240115%d00",
        "15-Jan-2024 %d:00",
        "15 January 2024 %d:00",
        "Mo, 15.01.2024 %d:00 Uhr",
        "Jan 15, 2024 %2$d:00 PM",
        "1/15/2024 %2$d:00:00 p.m.",
        "Mon, 15 Jan 2024 %d:00:00 +0100",
        "2024-01-15T%d:00+01:00[Europe/Berlin]",
        "15. Januar 2024, %d:00",
        "15.1.2024 %d.00",
        "2024-01-15 %d:00 CET",
        "2024-01-15 %d:00+01",
        "15.01.2024 %d:00 - %3$d:00",
        "15.01.2024 %d:00-%3$d:00",
        "January 15th, 2024 %2$d PM",
        "2024-01-15T%d:00+01:00/2024-01-15T%3$d:00+01:00",
        "2024-01-15T%4$d:00:00Z"
      })
  void dateSpellings(String spelling) {
    String[] values = {"10.5", "-2", "1200.25"};
    isTwin(
        read(
            "time;price\n"
                + each(
                    3,
                    i ->
                        String.format(Locale.ROOT, spelling, 12 + i, i, 13 + i, 11 + i)
                            + ";"
                            + values[i - 1]
                            + "\n")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Zeit;Preis\nA;10,5\nB;-2\nC;1.200,25",
        "time,price\r\nA,\"10,5\"\r\nB,-2\r\nC,\"1 200,25\"\r\n",
        "time\tprice\rA\t10.5\rB\t−2\rC\t1,200.25\r",
        "time|price\nA|€10.50\nB|(€2.00)\nC|1'200.25 €",
        "time,area,price\nA,BZN|FI,10.5\nB,BZN|FI,-2\nC,BZN|FI,1200.25",
        "Prices\ntime,price,note\nA,10.5,firm; final\nB,-2,firm; final\nC,1200.25,firm; final",
        "Prices, January\ntime;price, EUR/MWh\nA;10,5\nB;-2,0\nC;1200,25",
        "time price\nA   1.05e1\nB  -2\nC 1200.25",
        "sep=;\nPrices of January;\nMeter;4711\n\ntime;price\n;EUR/MWh\nC;1200,25\n;\nA;10,5\nB;-2\n\nSum;1208,75",
        "# a comment, with commas\nExported,2024-02-01 10:00\ntime,price\nA,10.5\n# another\nB,-2\ntime,price\nC,1200.25\nSource: us",
        "A,10.5\nB,-2\nC,1200.25",
        "{\"start\":\"2024-01-15T12:00Z\",\"step\":\"PT1H\",\"values\":[10.5,-2,1200.25]}",
        "time,n.o.,price\n-,-,$\nA,,１０．５\nB,,-2\nC,,1200.25",
        "// prices\n{\"A\":10.5,\"B\":-2,\"C\":1200.25}",
        ",time,price\n0,A,10.5\n1,B,-2\n2,C,1200.25",
        ",price\nA,10.5\nB,-2\nC,1200.25",
        "price , time\n10.5 , \"A\"\n-2 , B\n1200.25 , C,,",
        "\"time,price\"\n\"A,10.5\"\n\"B,-2\"\n\"C,1200.25\"",
        "time,price,note\nA,10.5,\"two\nlines\"\nB,-2,low\nB,-2,low\nC,1200.25,",
        "interval ending,price\nB,10.5\nC,-2\n2024-01-15 16:00,1200.25",
        "date,time,price\n2024-01-15,13:00,10.5\n2024-01-15,14:00,-2\n2024-01-15,15:00,1200.25",
        "date,hour ending,price\n2024-01-15,14,10.5\n2024-01-15,15,-2\n2024-01-15,16,1200.25",
        "year,month,day,hour beginning,price\n2024,1,15,13,10.5\n2024,1,15,14,-2\n2024,1,15,15,1200.25",
        "time,price\n45306.54167,10.5\n45306.58333,-2\n45306.625,1200.25",
        "timestamp,price\n1705320000,10.5\n1705323600,-2\n1705327200,1200.25",
        "[{\"t\":\"A\",\"v\":10.5},{\"t\":\"B\",\"v\":\"-2\"},{\"t\":\"C\",\"v\":1200.25}]",
        "{\"t\":\"A\",\"v\":10.5}\n{\"t\":\"B\",\"v\":-2}\n{\"t\":\"C\",\"v\":1200.25}",
        "{\"A\":10.5,\"B\":-2,\"C\":1200.25}",
        "{\"price\":{\"1705320000000\":10.5,\"1705323600000\":-2,\"1705327200000\":1200.25}}",
        "{\"time\":{\"0\":\"A\",\"1\":\"B\",\"2\":\"C\"},\"price\":{\"0\":10.5,\"1\":-2,\"2\":1200.25}}",
        "{\"time\":[\"A\",\"B\",\"C\"],\"values\":[10.5,-2,1200.25]}",
        "{\"series\":[[1705320000000,10.5],[1705323600000,-2],[1705327200000,1200.25]]}",
        "[[\"time\",\"price\"],[\"A\",10.5],[\"B\",-2],[\"C\",1200.25]]",
        "{\"columns\":[\"price\"],\"index\":[\"A\",\"B\",\"C\"],\"data\":[[10.5],[-2],[1200.25]]}",
        "<r><p t='A' v='10.5'/><p t='B' v='-2'/><p t='C' v='1200.25'/></r>",
        "time,A,B,C\nprice,10.5,-2,1200.25",
        "date,13:00,14:00,15:00\n2024-01-15,10.5,-2,1200.25"
      })
  void layouts(String layout) {
    isTwin(read(stamped(layout)));
  }

  private static String stamped(String layout) {
    return layout
        .replaceAll("\\bA\\b", "2024-01-15 13:00")
        .replaceAll("\\bB\\b", "2024-01-15 14:00")
        .replaceAll("\\bC\\b", "2024-01-15 15:00");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252", "X-UTF-32LE-BOM"})
  void encodings(String name) {
    TimeSeries series =
        read(CLEAN.replace("price", "Börse [€/MWh]").getBytes(Charset.forName(name)), "#Börse");
    isTwin(series);
    assertThat(series.unit()).isEqualTo("EUR/MWh");
  }

  @Test
  void workbookWithRealDatesAndANotesSheet() throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      book.newWorksheet("Read me").value(0, 0, "Made up");
      Worksheet sheet = book.newWorksheet("Prices");
      sheet.value(0, 0, "January");
      sheet.value(2, 1, "time");
      sheet.value(2, 2, "price (ct/kWh)");
      for (int i = 0; i < 3; i++) {
        sheet.value(3 + i, 1, LocalDateTime.of(2024, 1, 15, 13 + i, 0));
        sheet.style(3 + i, 1).format("dd.mm.yyyy hh:mm").set();
      }
      sheet.value(3, 2, "10,5");
      sheet.value(4, 2, -2);
      sheet.value(5, 2, 1200.25);
    }
    TimeSeries series = read(bytes.toByteArray(), "");
    isTwin(series);
    assertThat(series.unit()).isEqualTo("ct/kWh");
  }

  @Test
  void unitsInTheirSpellings() {
    Map.of(
            "price_eur_mwh",
            "EUR/MWh",
            "Preis in Cent/kWh",
            "ct/kWh",
            "LMP ($/MWHr)",
            "USD/MWh",
            "priceEurPerMWh",
            "EUR/MWh",
            "SEK_per_kWh",
            "SEK/kWh",
            "demand [t/h]",
            "t/h",
            "load_kw",
            "kW",
            "P_kW",
            "kW",
            "rate (p/kWh)",
            "p/kWh")
        .forEach(
            (name, unit) ->
                assertThat(read(CLEAN.replace("price", name)).unit()).as(name).isEqualTo(unit));
    assertThat(read(CLEAN.replace("price", "price (DE)")).unit()).isNull();
    assertThat(read(CLEAN.replace("price", "price (DKK)")).currency()).isEqualTo("DKK");
    assertThat(read(CLEAN.replace("price", "pris (øre/kWh)")).unit()).isEqualTo("øre/kWh");
    assertThat(read(CLEAN.replace("price", "Price (EUR/MWhe)")).unit()).isEqualTo("EUR/MWh");
    byte[] stray = ("#?\n" + CLEAN.replace("price", "€/kWh")).getBytes(UTF_8);
    stray[1] = (byte) 0xEB;
    assertThat(read(stray, "").unit()).isEqualTo("EUR/kWh");
    assertThat(read("Prices in EUR/kWh\n" + CLEAN).unit()).isEqualTo("EUR/kWh");
    assertThat(read(CLEAN, "#unit=ct/kWh").unit()).isEqualTo("ct/kWh");
    assertThat(read(CLEAN.replace("price", "öre/kWh")).value(1)).isEqualTo(-0.02);
  }

  @Test
  void whatIsAmbiguousIsAsked() {
    String open = CLEAN.replace("2024-01-15", "02/01/2024");
    refused(open, "", "row 2", "2024-01-02 or 2024-02-01", "#dates=dmy");
    holds(read(open, "#dates=mdy"), "2024-02-01T13:00+01:00", 60, 10.5, -2, 1200.25);
    String marks = stamped("time;price\nA;1.234\nB;987");
    refused(marks, "", "row 2", "'1.234'", "#decimal=");
    assertThat(read(marks, "#decimal=comma").values()).containsExactly(1234, 987);
    String twice = stamped("time,price\nA,1\nB,2\nA,3");
    refused(twice, "", "row 4", "row 2", START, "#duplicates=");
    assertThat(read(twice, "#duplicates=mean").values()).containsExactly(2, 2);
    assertThat(read(twice, "#duplicates=last").values()).containsExactly(3, 2);
    refused(stamped("time,DE,FR\nA,1,2\nB,3,4"), "", "'DE', 'FR'", "FILE#DE");
    refused(stamped("time,zone,price\nA,DE,1\nA,FR,2\nB,DE,3\nB,FR,4"), "", "'DE', 'FR'");
    refused(stamped("time,DK1 price,DK2 price\nA,1,2\nB,3,4"), "#DK", "'DK1 price', 'DK2 price'");
    refused(CLEAN, "#cost", "'cost'", "'price'");
    refused(CLEAN, "#zon=UTC", "no option 'zon'", "zone, fill");
    String day =
        "time,price\n"
            + each(24, i -> LocalDateTime.of(2024, 1, 15, 0, 0).plusHours(i) + "," + i + "\n");
    refused(day, "", "#stamps=end");
    holds(read(day, "#stamps=end"), "2024-01-15T00:00+01:00", 60, upTo(24));
  }

  @Test
  void damagedRowsAreNamed() {
    refused(CLEAN.replace("10.5", "1O.5"), "", "row 2", "'1O.5'");
    refused(CLEAN.replace("2024-01-15 13:00", "soon"), "", "row 2", "'soon'");
    refused(CLEAN.replace("2024-01-15 15:00", "2024-01-1x 15:00"), "", "row 4");
    refused(CLEAN.replace("2024-01-15 14", "2024-02-30 14"), "", "row 3", "does not exist");
    refused(CLEAN.replace("10.5", "10,5"), "", "row 2", "3 cells");
    refused(CLEAN.replace("10.5", "\"10,5\""), "", "row 2", "decimal");
    refused(CLEAN.replace("-2", "\"-2"), "", "row 3", "quotation mark");
    refused(CLEAN.replace("-2", "inf"), "", "row 3", "'inf'");
    refused("price\n1\n2\n3\nx4\n", "", "row 5", "'x4'");
    refused("when,v\n15 Nivose 2024,1\n16 Nivose 2024,2", "", "row 2", "#time=none");
    refused("", "", "no rows");
    refused("time,price\n", "", "no rows");
  }

  @Test
  void aSeriesThatIsNoPriceNeverTakesThePriceUnasked() {
    Path file = write(stamped("time,price,demand\nA,1,2\nB,3,4").getBytes(UTF_8));
    assertThat(SeriesReader.read(new SeriesAddress(file, null, Map.of()), BERLIN).values())
        .containsExactly(1, 3);
    assertThatThrownBy(
            () -> SeriesReader.read(new SeriesAddress(file, null, Map.of()), BERLIN, false))
        .hasMessageContaining("'price', 'demand'");
  }

  @Test
  void aLoadIsNotASpreadsheetDate() {
    holds(
        read(stamped("time,Day-ahead load to grid\nA,45000\nB,45001")), START, 60, 45_000, 45_001);
  }

  @Test
  void daysThatFollowOneAnotherSettleTheOrder() {
    holds(
        read("t,v\n02/01/2024 23:00,1\n02/02/2024 00:00,2\n02/02/2024 01:00,3"),
        "2024-02-01T23:00+01:00",
        60,
        1,
        2,
        3);
  }

  @Test
  void plainTablesKeepTheirOrder() {
    Table table =
        Tables.read(write("Run 7\nu [V];y\n1,5;2\n0,5;n/a\n3;4".getBytes(UTF_8)), Map.of());
    assertThat(table.columns()).isEqualTo(List.of("u [V]", "y"));
    assertThat(table.numbers(table.column("u"))).containsExactly(1.5, 0.5, 3);
    assertThat(table.numbers(1)[1]).isNaN();
    assertThat(table.unit(0)).isEqualTo("V");
    assertThat(table.place(2)).isEqualTo("row 5");
    assertThat(Tables.seconds(table, null)).isNull();
  }

  @Test
  void aFileNameMayHoldAHash() throws IOException {
    Path file = Files.writeString(folder.resolve("run#1.csv"), CLEAN);
    assertThat(SeriesAddress.parse(file + "#DK1#price#zone=UTC"))
        .isEqualTo(new SeriesAddress(file, "DK1#price", Map.of("zone", "UTC")));
    assertThat(SeriesAddress.parse(file.toString()).column()).isNull();
  }
}
