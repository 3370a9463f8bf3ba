package org.example.huber;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.truebus.testkit.EstimatorContract;

class HuberEstimatorTest {
  @TestFactory
  Stream<DynamicTest> keepsTheContract() {
    return EstimatorContract.checks(new HuberEstimator()).stream()
        .map(check -> DynamicTest.dynamicTest(check.name(), check::run));
  }
}
