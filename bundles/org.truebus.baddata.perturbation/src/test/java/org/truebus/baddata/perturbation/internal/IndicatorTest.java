package org.truebus.baddata.perturbation.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IndicatorTest {
  /** The residuals' sizes have mean 4 and standard deviation 2; sigma is 0.1, redundancy 1/4. */
  @ParameterizedTest
  @CsvSource({
    "normalized-mean, 8",
    "normalized-spread, 4",
    "normalized-product, 32",
    "normalized-ratio, 0.5",
    "weighted-mean, 4",
    "weighted-spread, 2",
    "weighted-product, 8",
    "weighted-ratio, 0.5",
    "plain-mean, 0.4",
    "plain-spread, 0.2",
    "plain-product, 0.08",
    "plain-ratio, 0.5"
  })
  void sumsUpTheResiduals(String code, double expected) {
    assertThat(Indicator.named(code).value(new double[] {2, -4, 6}, 0.1, 0.25))
        .isCloseTo(expected, within(1e-12));
  }

  @Test
  void onlyARatioIsLeastForABadMeter() {
    assertThat(Indicator.all())
        .hasSize(12)
        .allMatch(each -> each.strength(1) > each.strength(2) == each.code().endsWith("ratio"));
  }
}
