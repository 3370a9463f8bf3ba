package org.truebus.baddata.nonquadratic.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuppressionCostTest {
  private final SuppressionCost cost = new SuppressionCost(2);

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 4", "-8, 20", "18, 36"})
  void followsTheFormulaOfTheThesis(double misfit, double expected) {
    assertThat(cost.of(misfit)).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 2, 2.1, -7, 300})
  void theWeightedSquareHasTheSlopeOfTheCost(double misfit) {
    double slope = (cost.of(misfit + 1e-7) - cost.of(misfit - 1e-7)) / 2e-7;

    assertThat(2 * cost.weight(misfit) * misfit).isCloseTo(slope, within(1e-5));
  }
}
