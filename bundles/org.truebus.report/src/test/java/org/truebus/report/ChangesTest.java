package org.truebus.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.result.NetworkChange;
import org.truebus.engine.result.NetworkChange.Property;
import org.truebus.engine.result.NetworkChange.Source;

class ChangesTest {
  private static final NetworkChange FROM_OPEN =
      branch(Property.FROM_CLOSED, 1, 0, Source.TELEMETRY);
  private static final NetworkChange TO_OPEN = branch(Property.TO_CLOSED, 1, 0, Source.TELEMETRY);

  @Test
  void bothEndsAreOnePhrase() {
    assertThat(switched(List.of(), List.of(FROM_OPEN, TO_OPEN))).containsExactly("branch 7 open");
    assertThat(switched(List.of(FROM_OPEN), List.of(FROM_OPEN, TO_OPEN)))
        .containsExactly("branch 7 open at its to end");
  }

  @Test
  void returnToTheRecordIsASwitching() {
    assertThat(switched(List.of(FROM_OPEN, TO_OPEN), List.of())).containsExactly("branch 7 closed");
  }

  @Test
  void telemetryThatConfirmsACorrectionIsNone() {
    NetworkChange inferred = branch(Property.TO_CLOSED, 1, 0, Source.CORRECTION);
    assertThat(switched(List.of(), List.of(inferred)))
        .containsExactly("branch 7 open at its to end, going by the readings");
    assertThat(switched(List.of(inferred), List.of(TO_OPEN))).isEmpty();
  }

  @Test
  void tapMovesFromWhereItWasAndAFittedOneDoesNotSwitch() {
    assertThat(
            switched(
                List.of(branch(Property.RATIO, 1, 0.99, Source.TELEMETRY)),
                List.of(
                    branch(Property.RATIO, 1, 0.98, Source.TELEMETRY),
                    branch(Property.RATIO, 0.98, 0.9791, Source.CORRECTION))))
        .containsExactly("branch 7 ratio 0.98 (was 0.99)");
    assertThat(switched(List.of(), List.of(branch(Property.RATIO, 1, 0.9812, Source.CORRECTION))))
        .isEmpty();
  }

  @Test
  void correctionOverrulesTelemetry() {
    List<NetworkChange> overruled =
        List.of(TO_OPEN, branch(Property.TO_CLOSED, 0, 1, Source.CORRECTION));
    assertThat(Changes.byElement(overruled))
        .extracting(Changes.OfElement::phrase)
        .containsExactly("branch 7 closed at its to end, going by the readings");
    assertThat(switched(List.of(), overruled)).isEmpty();
  }

  @Test
  void elementsOfDifferentKindsMayShareAnId() {
    NetworkChange bank =
        new NetworkChange(Subject.SHUNT, "7", Property.SUSCEPTANCE, 40, 20, Source.TELEMETRY);
    NetworkChange unit =
        new NetworkChange(Subject.GENERATOR, "7", Property.IN_SERVICE, 1, 0, Source.TELEMETRY);
    assertThat(switched(List.of(), List.of(bank, unit)))
        .containsExactly("generator 7 out of service", "shunt 7 at 20 Mvar (was 40)");
  }

  private static NetworkChange branch(
      Property property, double recorded, double solved, Source source) {
    return new NetworkChange(Subject.BRANCH, "7", property, recorded, solved, source);
  }

  private static List<String> switched(List<NetworkChange> earlier, List<NetworkChange> later) {
    return Changes.switched(earlier, later).stream().map(Changes.OfElement::phrase).toList();
  }
}
