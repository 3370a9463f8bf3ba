package org.truebus.core.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Telemetry;

class TelemetryTest {
  private static final Shunt BANK =
      new Shunt(1, 0, 0.3, "C", List.of(new Shunt.Section(0, 0.1), new Shunt.Section(0, 0.2)));

  private final Grid recorded =
      new Grid(
          "",
          100,
          List.of(Bus.of("A", Bus.Role.REFERENCE), Bus.of("B", Bus.Role.PQ)),
          List.of(Branch.line("AB", 0, 1, 0.01, 0.1, 0)),
          List.of(),
          List.of(),
          List.of(),
          List.of(BANK));
  private final Telemetry telemetry = new Telemetry(recorded);

  @ParameterizedTest
  @CsvSource({"true, false", "false, true"})
  void ofTwoPointsAtOneEndTheOpenOneDecides(boolean breaker, boolean disconnector) {
    telemetry.update(
        List.of(Indication.ofEnd("CB", 0, 0, breaker), Indication.ofEnd("DS", 0, 0, disconnector)));

    assertThat(telemetry.grid().branch(0)).isEqualTo(recorded.branch(0).withStatus(false, true));
  }

  @Test
  void sectionsSwitchInABankThatIsOutOnRecordUnlessItsBreakerIsOpen() {
    telemetry.update(List.of(Indication.ofEquipment("N", Indication.Kind.SECTIONS, BANK.key(), 1)));
    assertThat(telemetry.grid().shunts()).containsExactly(BANK.withSections(1));

    telemetry.update(List.of(Indication.ofEquipment("CB", Indication.Kind.STATUS, BANK.key(), 0)));
    assertThat(telemetry.grid().outOfServiceKeys()).containsExactly(BANK.key());
  }

  @Test
  void theGridIsTheSameObjectUntilSomethingMoves() {
    telemetry.update(List.of(Indication.ofEnd("CB", 0, 0, false)));
    Grid open = telemetry.grid();

    telemetry.update(List.of());
    assertThat(telemetry.grid()).isSameAs(open);
    telemetry.update(List.of(Indication.ofEnd("CB", 0, 0, true)));
    assertThat(telemetry.grid()).isSameAs(recorded);
  }
}
