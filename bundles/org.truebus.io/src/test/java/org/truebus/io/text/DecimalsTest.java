package org.truebus.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Random;
import java.util.regex.Pattern;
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
  void anyDigitsAndExponentRoundAsJavaDoes() {
    Random random = new Random(3);
    for (int i = 0; i < 50_000; i++) {
      StringBuilder digits =
          new StringBuilder(new BigInteger(random.nextInt(1, 130), random).toString());
      digits.insert(random.nextInt(digits.length() + 1), '.');
      String text = "+-".charAt(i % 2) + digits.toString() + "e" + random.nextInt(-340, 310);
      assertThat(Double.valueOf(Decimals.parse("7," + text + ",7", 2, 2 + text.length())))
          .as(text)
          .isEqualTo(Double.valueOf(text));
    }
  }

  @Test
  void halfWayBetweenTwoDoublesRoundsToTheEvenOne() {
    Random random = new Random(4);
    for (int i = 0; i < 5000; i++) {
      double below = Math.scalb(1 + random.nextDouble(), random.nextInt(-60, 60));
      String text = new BigDecimal(below).add(new BigDecimal(Math.ulp(below) / 2)).toPlainString();
      assertThat(Decimals.parse(text)).as(text).isEqualTo(Double.parseDouble(text));
    }
  }

  @Test
  void onlyTheDecimalGrammarIsANumber() {
    Pattern grammar = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eEdD][+-]?\\d+)?");
    String alphabet = "0123456789..+-eEdDf ,\u0663";
    Random random = new Random(5);
    for (int i = 0; i < 100_000; i++) {
      StringBuilder text = new StringBuilder();
      random.ints(i % 7, 0, alphabet.length()).forEach(k -> text.append(alphabet.charAt(k)));
      assertThat(Double.isNaN(Decimals.parse(text.toString())))
          .as("%s", text)
          .isNotEqualTo(grammar.matcher(text).matches());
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
