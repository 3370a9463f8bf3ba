package org.truebus.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
  @Test
  void theQuickPathRoundsAsJavaDoes() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      StringBuilder digits =
          new StringBuilder(Long.toString(random.nextLong() >>> random.nextInt(1, 64)));
      String text = digits.insert(random.nextInt(digits.length() + 1), '.').toString();
      assertThat(Decimals.parse("-" + text)).as(text).isEqualTo(-Double.parseDouble(text));
    }
  }

  @Test
  void whatIsFormattedReadsBack() {
    new Random(2)
        .longs(20_000)
        .mapToDouble(Double::longBitsToDouble)
        .filter(Double::isFinite)
        .forEach(value -> assertThat(Decimals.parse(Decimals.format(value))).isEqualTo(value));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-", ".", "1.2.3", "1e", "0x10", "1f", "1d", "Infinity", " 1"})
  void otherSpellingsAreNotNumbers(String text) {
    assertThat(Decimals.parse(text)).isNaN();
  }
}
