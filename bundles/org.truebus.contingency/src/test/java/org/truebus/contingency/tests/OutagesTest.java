package org.truebus.contingency.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.truebus.contingency.Breach;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Contingency.Status;
import org.truebus.contingency.Outage;
import org.truebus.contingency.Rules;
import org.truebus.contingency.Security;
import org.truebus.contingency.Snapshot;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.plugin.Cancellation;

class OutagesTest {
  private static final double MW = 1e-4;

  private final Security plants = Plants.solved();

  private double[] outputsWithout(String... elements) {
    List<String> actions = List.of(elements).stream().map(each -> "open " + each).toList();
    return Plants.outputs(plants.after(actions).orElseThrow());
  }

  @Test
  void lostGenerationIsSharedByCapacity() {
    double rate = 60.0 / 640;
    assertArrayEquals(
        new double[] {100 + 400 * rate, 80 + 200 * rate, 30 + 40 * rate},
        outputsWithout("generator:C"),
        MW);
    assertEquals(60, plants.check(Outage.of("generator:C")).lostGeneration(), MW);
  }

  @Test
  void theReferenceUnitGoesOutWithItsSolvedOutputAndNoOtherPassesItsCapacity() {
    assertArrayEquals(new double[] {140, 90, 40}, outputsWithout("generator:A"), MW);
    assertEquals(100, plants.check(Outage.of("generator:A")).lostGeneration(), MW);
  }

  @Test
  void aPlantThatIsCutOffIsLostGenerationToo() {
    Contingency cut = plants.check(Outage.of("branch:BD1", "branch:BD2"));

    assertThat(cut.status()).isEqualTo(Status.ISLANDED);
    assertEquals(80, cut.lostGeneration(), MW);
    assertEquals(
        outputsWithout("generator:B")[0], outputsWithout("branch:BD1", "branch:BD2")[0], MW);
    assertEquals(outputsWithout("generator:B")[0], outputsWithout("bus:B")[0], MW);
  }

  @Test
  void theReferenceCanBeLeftToTakeItAll() {
    Rules plain = new Rules(Rules.Sharing.REFERENCE, false);
    Security after =
        Security.of(Snapshot.of(Plants.grid()), plain)
            .after(List.of("open generator:C"))
            .orElseThrow();

    assertArrayEquals(new double[] {160, 80, 30}, Plants.outputs(after), MW);
  }

  @Test
  void aLossBeyondAllReserveIsNotSecure() {
    Contingency both = plants.check(Outage.of("generator:A", "generator:B"));

    assertThat(both.status()).isEqualTo(Status.SOLVED);
    assertEquals(270 - 140, both.shortfall(), MW);
    assertThat(both.isSecure()).isFalse();
  }

  @Test
  void anIslandWithoutASourceLosesItsLoad() {
    Contingency cut = plants.check(Outage.of("branch:EF"));

    assertThat(cut.status()).isEqualTo(Status.ISLANDED);
    assertThat(cut.violations()).extracting(each -> each.limit().element()).containsExactly("F");
    assertEquals(10, cut.lostLoad(), MW);
  }

  @Test
  void anIslandShedsWhatItsUnitsCannotCarry() {
    Contingency cut = plants.check(Outage.of("branch:DE"));

    assertThat(cut.status()).isEqualTo(Status.ISLANDED);
    assertEquals(70 - 40, cut.lostLoad(), MW);
    assertEquals(30.0 * 6 / 7, cut.violations().get(0).value(), MW);
  }

  @Test
  void aFeederWithoutItsOnlySourceIsDark() {
    Grid feeder = Networks.feeder(12, 1);
    Contingency dark =
        Security.of(Snapshot.of(feeder), Rules.DEFAULTS).check(Outage.of("generator:1"));

    assertThat(dark.status()).isEqualTo(Status.ISLANDED);
    assertEquals(
        feeder.loads().stream().mapToDouble(load -> load.p() * feeder.baseMva()).sum(),
        dark.lostLoad(),
        MW);
  }

  @Test
  void anOutageWithoutASolutionIsNeverSecureAndComesFirst() {
    Grid grid = Plants.grid();
    // Alone, this line cannot carry the 80 MW of B.
    Grid weak = grid.withBranch(3, grid.branch(3).withSection(PiSection.of(0, 2, 0)));
    List<Contingency> ranked =
        Security.of(Snapshot.of(weak), Rules.DEFAULTS)
            .rank(Outage.ofBranches(weak), Cancellation.NEVER);

    assertThat(ranked.get(0).outage()).isEqualTo(Outage.of("branch:BD1"));
    assertThat(ranked.get(0).status()).isEqualTo(Status.DIVERGED);
    assertThat(ranked.get(0).isSecure()).isFalse();
    assertThat(ranked.subList(1, 3))
        .extracting(each -> each.outage().toString())
        .containsExactly("branch:DE", "branch:AD1");
  }

  @Test
  void newViolationsStandApartFromThoseThatWereThere() {
    Security overloaded = plants.after(List.of("open branch:AD2")).orElseThrow();
    assertThat(overloaded.violations()).extracting(Breach::trend).containsExactly(Breach.Trend.NEW);

    Contingency harmless = overloaded.check(Outage.of("branch:CD1"));
    assertThat(harmless.violations())
        .extracting(Breach::trend)
        .containsExactly(Breach.Trend.STANDING);
    assertThat(harmless.isSecure()).isTrue();

    Contingency harmful = overloaded.check(Outage.of("generator:C"));
    Breach worse = harmful.violations().get(0);
    assertThat(worse.trend()).isEqualTo(Breach.Trend.WORSE);
    assertEquals(overloaded.violations().get(0).value(), worse.before());
    assertEquals(worse.value() - worse.before(), harmful.severity(), 1e-9);
    assertThat(worse.probability()).isNaN();
  }

  @Test
  void stopsWhenItIsCancelled() {
    assertThatThrownBy(() -> plants.rank(Outage.ofBranches(plants.grid()), () -> true))
        .isInstanceOf(CancellationException.class);
  }
}
