package dev.sched.compiler.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HorizonTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-01-31T00:00+01:00[Europe/Berlin]",
        "2024-03-31T00:30+11:00[Australia/Lord_Howe]",
        "1969-06-01T00:00:30Z[UTC]"
      })
  void theCalendarIsThatOfJavaTime(String text) {
    ZonedDateTime start = ZonedDateTime.parse(text);
    Span span = new Span(new Source("", null, ""), 0, 0);
    Horizon year = new Horizon(start, 365 * 86_400L, 9000, 0, span);
    double[] hours = year.calendar(Term.Calendar.Field.HOUR);
    double[] weekdays = year.calendar(Term.Calendar.Field.WEEKDAY);
    var format =
        DateTimeFormatter.ofPattern(
            "uuuu-MM-dd'T'HH:mm" + (start.getSecond() > 0 ? ":ss" : "") + "xxx");
    for (int step = 0; step < year.steps(); step++) {
      ZonedDateTime time = start.plusSeconds(9000L * step);
      assertThat(hours[step]).isEqualTo(time.getHour());
      assertThat(weekdays[step]).isEqualTo(time.getDayOfWeek().getValue());
      assertThat(year.grid().label(9000L * step)).isEqualTo(format.format(time));
    }
    assertThat(year.grid().everyMonths(1))
        .startsWith(
            IntStream.range(0, 12)
                .mapToLong(month -> start.plusMonths(month).toEpochSecond() - start.toEpochSecond())
                .toArray())
        .endsWith(year.seconds());
  }
}
