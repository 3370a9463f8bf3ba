package org.truebus.report.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  private static final String JSON_NUMBER = "-?(0|[1-9]\\d*)(\\.\\d+)?(E-?\\d+)?";

  @Test
  void anyFiniteNumberIsValidJsonAndKeepsFourteenDigits() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      int decades = trial % 2 == 0 ? 20 : 300;
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(-decades, decades));
      String text = Numbers.full(value);

      assertThat(text).matches(JSON_NUMBER);
      assertThat(Double.parseDouble(text)).isCloseTo(value, withinPercentage(1e-12));
    }
  }

  @Test
  void textIsTheShortestForTheNumberRoundedToFifteenDigits() {
    Random random = new Random(2);
    for (int trial = 0; trial < 100_000; trial++) {
      double power = Double.parseDouble("1e" + random.nextInt(-12, 18));
      double value =
          switch (trial % 3) {
            case 0 -> power * random.nextGaussian();
            case 1 -> power * random.nextInt(-999, 999) / 100;
            default -> power + Math.ulp(power) * random.nextInt(-40, 40);
          };
      assertThat(Numbers.full(value)).isEqualTo(shortest(value));
    }
    assertThat(Numbers.full(-Double.MIN_NORMAL)).isEqualTo("-2.2250738585072014E-308");
  }

  private static String shortest(double value) {
    if (Math.abs(value) < 1e15 && value == Math.rint(value)) {
      return Long.toString((long) value);
    }
    int shift = 14 - (int) Math.floor(Math.log10(Math.abs(value)));
    double scale = Double.parseDouble("1e" + shift);
    return NumberOutput.toString(
        shift >= 0 && shift <= 22 ? Math.rint(value * scale) / scale : value, true);
  }

  @Test
  void readingComesBackFromPerUnitAsItWasWritten() {
    for (int tenths = 1; tenths < 10_000; tenths++) {
      double reading = tenths / 10.0;
      assertThat(Double.parseDouble(Numbers.full(reading / 100 * 100))).isEqualTo(reading);
    }
  }

  @ParameterizedTest
  @CsvSource({"1.23456,1.235", "-0.0001,0.000", "NaN,-", "Infinity,-", "2e12,2.000e+12"})
  void numberForAPersonHasNoNegativeZeroAndNoNaN(double value, String expected) {
    assertThat(Numbers.fixed(value, 3)).isEqualTo(expected);
  }
}
