package dev.sched.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clock changes, gaps, resolutions and resampling. */
class TimesTest extends Samples {
  private static final ZonedDateTime MONDAY = LocalDate.of(2024, 1, 15).atStartOfDay(BERLIN);

  private static long[] grid(int count, int minutes) {
    return LongStream.rangeClosed(0, count).map(i -> 60 * minutes * i).toArray();
  }

  @ParameterizedTest
  @CsvSource({"2024-03-31,23,60", "2024-10-27,25,60", "2024-03-31,92,15", "2024-10-27,100,15"})
  void everyWayToWriteADayOfClockChange(LocalDate date, int count, int minutes) {
    ZonedDateTime midnight = date.atStartOfDay(BERLIN);
    for (String header :
        List.of("time", "end", "period end", "from,to", "start,end", "date,period")) {
      List<String> rows = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        var start = midnight.plusMinutes((long) i * minutes).toLocalDateTime();
        var end = midnight.plusMinutes((i + 1L) * minutes).toLocalDateTime();
        String time =
            switch (header) {
              case "time" -> start.toString();
              case "end" -> end.toString();
              case "period end" -> start.plusMinutes(minutes).toString();
              case "from,to" -> start + "," + end;
              case "start,end" -> start + "," + start.plusMinutes(minutes);
              default -> date + "," + (i + 1);
            };
        rows.add(time + "," + (i + 1));
      }
      for (int pass = 0; pass < 2; pass++) {
        holds(
            read(header + ",price\n" + String.join("\n", rows)),
            midnight.toOffsetDateTime().toString(),
            minutes,
            upTo(count));
        Collections.reverse(rows);
      }
    }
  }

  @Test
  void clockChangesThatCannotBeResolvedAreErrors() {
    refused(
        "t,v\n2024-03-31 01:00,1\n2024-03-31 02:00,2\n2024-03-31 03:00,3",
        "",
        "row 3",
        "does not exist",
        "#zone=+01:00");
    refused(
        "t,v\n2024-10-27 02:00,1\n2024-10-27 01:00,2\n2024-10-27 02:00,3\n2024-10-27 03:00,3",
        "",
        "comes twice");
    TimeSeries once = read("t,v\n" + each(6, i -> "2024-10-27 0" + (i - 1) + ":00," + i + "\n"));
    assertThat(once.gaps()).singleElement().asString().contains("from 2024-10-27T02:00+01:00");
  }

  @Test
  void daysAcrossAndDaysDown() {
    String hours = "date" + each(24, h -> "," + h) + "\n";
    String spring = "2024-03-31,1,2," + each(21, h -> "," + (h + 2));
    holds(read(hours + spring), "2024-03-31T00:00+01:00", 60, upTo(23));
    holds(
        read(hours + "2024-03-31" + each(23, h -> "," + h)),
        "2024-03-31T00:00+01:00",
        60,
        upTo(23));
    String down =
        "hour;15.01.2024;16.01.2024\n" + each(24, h -> (h - 1) + ";" + h + ";" + (h + 24) + "\n");
    holds(read(down), "2024-01-15T00:00+01:00", 60, upTo(48));
  }

  @Test
  void hoursTurnIntoQuarterHours() {
    TimeSeries series =
        read(
            "t,v\n"
                + each(3, i -> MONDAY.plusHours(i - 1) + "," + i + "\n")
                + each(8, i -> MONDAY.plusMinutes(165 + 15L * i) + "," + i + "\n"));
    assertThat(series.resample(MONDAY, grid(5, 60))).containsExactly(1, 2, 3, 2.5, 6.5);
    assertThat(series.resample(MONDAY.plusMinutes(150), grid(3, 20))).containsExactly(3, 2, 1.75);
  }

  @Test
  void aGapIsAnErrorOnlyInsideTheHorizonAndFilledOnlyWhenAsked() {
    String text =
        "t,v\n"
            + each(
                8, i -> i == 3 ? "" : MONDAY.plusHours(i - 1) + "," + (i == 6 ? "n/e" : i) + "\n");
    TimeSeries series = read(text);
    assertThat(series.resample(MONDAY, grid(2, 60))).containsExactly(1, 2);
    assertThatThrownBy(() -> series.resample(MONDAY, grid(2, 120)))
        .hasMessageContainingAll(
            "no value for 2024-01-15T02:00+01:00", "row 3 and row 4", "#fill=");
    assertThatThrownBy(() -> series.resample(MONDAY.plusHours(3), grid(4, 60)))
        .hasMessageContainingAll("2024-01-15T05:00+01:00", "row 6 says 'n/e'");
    assertThatThrownBy(() -> series.resample(MONDAY.plusHours(6), grid(3, 60)))
        .hasMessageContaining("no value for 2024-01-15T08:00+01:00");
    assertThatThrownBy(() -> series.resample(MONDAY.minusHours(1), grid(3, 60)))
        .hasMessageContaining("no value for 2024-01-14T23:00+01:00");
    assertThat(read(text, "#fill=linear").resample(MONDAY, grid(8, 60))).containsExactly(upTo(8));
    assertThat(read(text, "#fill=previous").values()).containsExactly(1, 2, 2, 4, 5, 5, 7, 8);
    assertThat(read(text, "#fill=0").values()).containsExactly(1, 2, 0, 4, 5, 0, 7, 8);
  }

  @Test
  void threeMissingQuartersAreNoHour() {
    String text =
        "t,v\n" + each(12, i -> i > 5 && i < 9 ? "" : MONDAY.plusMinutes(15L * i - 15) + ",1\n");
    assertThat(read(text).gaps()).hasSize(1);
  }

  @Test
  void daysAndMonthsHaveTheirOwnLengths() {
    TimeSeries days = read("date,v\n2024-03-30,1\n2024-03-31,2\n2024-04-01,3");
    assertThat(days.end(1) - days.start(1)).isEqualTo(23 * 3600);
    assertThat(days.gaps()).isEmpty();
    TimeSeries months = read("date,v\n2024-01-01,1\n2024-02-01,2\n2024-03-01,3");
    assertThat(months.show(months.end(2))).isEqualTo("2024-04-01T00:00+02:00");
    assertThat(months.gaps()).isEmpty();
  }

  @Test
  void filesWithoutDates() {
    assertThat(read("price\n1,5\n2\n3,25").resample(MONDAY, grid(2, 15))).containsExactly(1.5, 2);
    assertThat(read("[1, 2, 3]").resample(null, grid(3, 15))).containsExactly(1, 2, 3);
    assertThat(read("time [h],v\n0,1\n0.5,3\n1,5\n1.5,7").resample(null, grid(2, 60)))
        .containsExactly(2, 6);
    assertThat(read("hour,v\n1,4\n2,5").resample(MONDAY, grid(3, 30))).containsExactly(4, 4, 5);
    assertThat(read("time,v\n00:00,4\n01:00,5").resample(MONDAY.plusHours(1), grid(1, 60)))
        .containsExactly(5);
    assertThatThrownBy(() -> read("1\n2").resample(MONDAY, grid(3, 60)))
        .hasMessageContainingAll("2024-01-15T02:00+01:00", "only 2 values");
  }
}
