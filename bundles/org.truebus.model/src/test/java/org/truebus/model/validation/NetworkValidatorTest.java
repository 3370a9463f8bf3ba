package org.truebus.model.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.truebus.model.Bus;
import org.truebus.model.Generator;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;

class NetworkValidatorTest {
  private final Network network = Elements.network("test", 100);
  private final Bus north = Elements.addBus(network, "1", 110);
  private final Bus south = Elements.addBus(network, "2", 0);
  private final Transformer transformer = Elements.addTransformer(network, "7", north, south);
  private final Meter meter = Elements.addMeter(network, "m", MeterType.P, north);

  NetworkValidatorTest() {
    transformer.setName("North T1");
    transformer.setX(0.1);
    meter.setValue(5);
    meter.setSigma(0);
  }

  private List<String> messages() {
    return NetworkValidator.validate(network).stream().map(Violation::message).toList();
  }

  @Test
  void aSoundNetworkHasNoViolations() {
    assertThat(messages()).isEmpty();
  }

  @Test
  void aViolationNamesItsElementAndFeature() {
    transformer.setRatio(0);
    assertThat(NetworkValidator.validate(network))
        .containsExactly(
            new Violation(
                Violation.Severity.ERROR,
                transformer,
                NetworkPackage.Literals.TRANSFORMER__RATIO,
                "transformer 7 (North T1): ratio must be positive, not 0.0"));
  }

  @Test
  void allViolationsAreListed() {
    network.setBaseMva(-1);
    Elements.addBus(network, "1", 110);
    Elements.addLine(network, "", north, north).setX(Double.NaN);
    assertThat(messages())
        .containsExactly(
            "the network: baseMva must be positive, not -1.0",
            "bus 1: its id is used twice",
            "line: it has no id",
            "line: both ends are at bus 1",
            "line: x must be a finite number, not NaN");
  }

  @Test
  void aDeletedBusLeavesItsEquipmentAtFault() {
    Elements.addLoad(network, "L", south, 1, 0);
    network.getBuses().remove(south);
    assertThat(messages())
        .containsExactly(
            "transformer 7 (North T1): bus 2 is not in the network",
            "load L: bus 2 is not in the network");
  }

  @Test
  void aMeterMustFitItsPlaceAndUnit() {
    meter.setBus(Elements.addBus(network, "3", 0));
    meter.setBranch(transformer);
    meter.setType(MeterType.I);
    assertThat(messages())
        .containsExactly(
            "meter m: transformer 7 (North T1) does not touch bus 3",
            "meter m: bus 3 has no base voltage, so read in pu",
            "meter m: sigma must be positive, not 0.0");
    meter.setEnabled(false);
    assertThat(messages()).isEmpty();
  }

  @Test
  void crossedReactiveLimitsAreOnlyAWarning() {
    Generator generator = Elements.addGenerator(network, "G", north, 1, 0);
    generator.setQMin(5);
    generator.setQMax(-5);
    assertThat(NetworkValidator.validate(network))
        .singleElement()
        .matches(violation -> !violation.isError());
  }
}
