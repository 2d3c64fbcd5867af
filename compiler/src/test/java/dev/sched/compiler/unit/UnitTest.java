package dev.sched.compiler.unit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitTest {
  private static Unit unit(String text) {
    return Units.parse(text).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "ct/kWh, EUR/MWh, 10",
    "p/kWh, GBP/MWh, 10",
    "MJ/h, kW, 0.2777777777777778",
    "t/d, kg/h, 41.666666666666664",
    "m^3, L, 1000",
    "J/(L*K), kJ/m^3/K, 1",
    "1/h, 1/d, 24",
    "%, ppm, 10000",
    "bar, hPa, 1000",
    "kA*V, MW, 0.001"
  })
  void converts(String from, String to, double factor) {
    assertThat(unit(from).factorTo(unit(to))).isCloseTo(factor, withinPercentage(1e-13));
  }

  @Test
  void derivedUnitsReadNaturally() {
    assertThat(unit("MW").times(Unit.HOUR).text()).isEqualTo("MWh");
    assertThat(unit("EUR/MWh").times(unit("MW")).text()).isEqualTo("EUR/h");
    assertThat(unit("EUR/MWh").times(unit("MW")).times(Unit.HOUR)).isEqualTo(unit("EUR"));
    assertThat(unit("EUR").over(unit("MWh")).text()).isEqualTo("EUR/MWh");
    assertThat(Unit.PLAIN.over(Unit.HOUR).text()).isEqualTo("1/h");
    assertThat(unit("MW").over(unit("MW"))).isEqualTo(Unit.PLAIN);
    assertThat(unit("m/s").power(2).text()).isEqualTo("m^2/s^2");
    assertThat(unit("m^2").fractionalPower(0.5)).contains(unit("m"));
    assertThat(unit("MW").fractionalPower(0.5)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "ct/kWh, W, ct/h",
    "EUR/MWh, MJ/h, EUR/h",
    "EUR/m^3, L/h, EUR/h",
    "mol/s, h, mol",
    "%, MW, MW",
    "MWh/t, t/h, MW"
  })
  void cancelsWhatHasNoDimension(String left, String right, String product) {
    assertThat(new UnitSystem().simplify(unit(left).times(unit(right))).text()).isEqualTo(product);
  }

  @Test
  void currenciesDoNotConvert() {
    assertThat(unit("EUR").sameDimension(unit("USD"))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"mw", "MW/", "/h", "MW h", "m^", "°C", "(MW"})
  void refuses(String text) {
    assertThat(Units.parse(text)).isEmpty();
  }
}
