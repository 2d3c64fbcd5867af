package dev.sched.api.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 | 0",
        "2283.754 | 2283.75",
        "9999.9999 | 10,000",
        "-123456.789 | -123,456.79",
        "0.00001234 | 1.234e-5",
        "1e15 | 1e15",
        "NaN | undefined"
      })
  void numbersHaveSixDigitsAndLargeOnesTheirCents(double value, String text) {
    assertThat(Wording.number(value)).isEqualTo(text);
  }

  @Test
  void anExcerptIsCutBetweenCharacters() {
    assertThat(Wording.excerpt("😀".repeat(70))).isEqualTo("😀".repeat(57) + "...");
  }
}
