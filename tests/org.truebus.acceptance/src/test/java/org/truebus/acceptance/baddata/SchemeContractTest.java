package org.truebus.acceptance.baddata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugins;
import org.truebus.testkit.Check;
import org.truebus.testkit.SchemeContract;

/** Holds every registered scheme to the contract, and shows that the contract has teeth. */
class SchemeContractTest {
  @TestFactory
  Stream<DynamicContainer> everyRegisteredScheme() {
    return Plugins.installed().badDataSchemes().stream()
        .map(
            plugin ->
                dynamicContainer(
                    plugin.id(),
                    SchemeContract.checks(plugin.create()).stream()
                        .map(check -> dynamicTest(plugin + ": " + check.name(), check::run))));
  }

  @Test
  void aSchemeThatFindsNothingFails() {
    assertThat(brokenRules(inquiry -> Identification.clean(inquiry.first())))
        .contains("a 30-sigma error is named, and is gone from the estimate")
        .doesNotContain("clean readings are left alone");
  }

  @Test
  void aSchemeThatLeavesTheErrorInTheEstimateFails() {
    BadDataScheme.Session sound =
        Plugins.installed().badDataScheme("largest-residual").create().open(Settings.DEFAULTS);
    BadDataScheme.Session idle =
        inquiry ->
            new Identification(inquiry.first(), sound.identify(inquiry).badMeters(), List.of());

    assertThat(brokenRules(idle))
        .contains("a 30-sigma error is named, and is gone from the estimate");
  }

  @Test
  void aSchemeThatNamesEveryMeterFails() {
    BadDataScheme.Session rash =
        inquiry -> {
          Stream<BadMeter> all =
              inquiry.problem().metersInUse().mapToObj(i -> new BadMeter(i, 1, "it is there", 0));
          return new Identification(inquiry.first(), all.toList(), List.of());
        };

    assertThat(brokenRules(rash))
        .contains(
            "clean readings are left alone",
            "a critical meter is kept",
            "it ends, with the state observable, when half is wrong");
  }

  private static List<String> brokenRules(BadDataScheme.Session session) {
    List<String> broken = new ArrayList<>();
    for (Check check : SchemeContract.checks(settings -> session)) {
      try {
        check.run();
      } catch (AssertionError e) {
        broken.add(check.name());
      }
    }
    return broken;
  }
}
