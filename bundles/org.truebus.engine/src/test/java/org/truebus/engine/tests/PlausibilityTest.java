package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.meter.Unit;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.MeterCheck;

/** What is wrong with a scan on its face. */
public class PlausibilityTest implements Cases {
  private final Grid grid = mesh(14);
  private final String from = grid.bus(grid.branch(0).from()).id();
  private final String to = grid.bus(grid.branch(0).to()).id();
  private final Scan clean =
      Metering.withNoise(new Metering(grid).full().add("pq:" + to + "/1").exact(), new Random(1));

  private List<Finding> check(Scan scan) {
    return MeterCheck.run(grid, scan, false).findings();
  }

  @Test
  void cleanReadingsPass() {
    assertThat(check(clean)).isEmpty();
  }

  @Test
  void lossesAtALowVoltageAreNoContradiction() {
    Grid weak =
        new Sketch()
            .line("AB", 0.02, 0.06, 0.2)
            .line("BC", 0.05, 0.1, 0)
            .capacitor('C', 0.5)
            .load('C', 1.2, 0.8)
            .grid();
    State sagging = State.of(Topology.of(weak), bus -> 0.7 - 0.09 * bus, bus -> -0.1 * bus);
    Scan metered = new Metering(weak, sagging).full().add("pq:B/AB pq:C/BC").exact();
    metered = metered.withSigmas(Arrays.stream(metered.sigmas()).map(s -> s / 10).toArray());
    assertThat(MeterCheck.run(weak, metered, false).findings()).isEmpty();

    // The one voltmeter left does not show how low the voltage is; the estimate does.
    State steep = State.of(Topology.of(weak), bus -> 0.95 - 0.21 * bus, bus -> -0.1 * bus);
    Scan blind = new Metering(weak, steep).add("v:A pq:A/AB pq:B/AB pq:B/BC pq:C/BC pq:C").exact();
    blind = blind.withSigmas(Arrays.stream(blind.sigmas()).map(s -> s / 10).toArray());
    assertThat(Estimates.estimate(weak, blind).findings()).isEmpty();
  }

  @Test
  void findsABusThatDoesNotBalance() {
    Scan scan = Metering.withError(clean, Metering.index(clean, "p:14"), 30);
    assertThat(check(scan)).singleElement().matches(f -> f.message().startsWith("Bus 14 does not"));
  }

  @Test
  void findsBranchEndsThatDisagree() {
    Scan scan = Metering.withError(clean, Metering.index(clean, "p:" + to + "/1"), 30);
    assertThat(check(scan))
        .anyMatch(f -> f.message().startsWith("The ends of line 1 (%s-%s)".formatted(from, to)));
  }

  @Test
  void aReadingOutsideItsLimitsIsBadWithoutATest() {
    List<Meter> meters = new ArrayList<>(clean.meters());
    meters.set(0, new Meter("v:1", MeterType.V, 0, Meter.AT_BUS, Unit.PU, 0, 0.9, 1.0));
    Scan scan = new Scan("", meters, clean.values(), clean.sigmas());

    assertThat(check(scan)).extracting(Finding::element).containsExactly("v:1");
    assertThat(Estimates.badMeters(Estimates.fit(grid, scan))).containsExactly("v:1");
  }

  @ParameterizedTest
  @CsvSource({
    "true, false, -1, sign",
    "false, true, -1, sign",
    "true, false, 1000, kW",
    "false, true, 1000, kW",
    "true, true, 1000, kW",
    "true, false, 0.01, pu"
  })
  void namesAMistakeThatAWholeClassShares(
      boolean injections, boolean flows, double factor, String word) {
    Scan exact = new Metering(grid).full().exact();
    Scan precise =
        exact.withSigmas(
            Arrays.stream(exact.sigmas()).map(s -> s * Math.min(1, Math.abs(factor))).toArray());
    Scan scan =
        Metering.scaled(precise, m -> injections && m.isInjection() || flows && m.isFlow(), factor);

    for (List<Finding> findings : List.of(check(scan), Estimates.estimate(grid, scan).findings())) {
      assertThat(findings)
          .anyMatch(f -> f.kind() == Finding.Kind.PLAUSIBILITY && f.message().contains(word));
      assertThat(findings).noneMatch(f -> f.kind() == Finding.Kind.PARAMETER).hasSizeLessThan(6);
    }
  }

  @Test
  void namesVoltagesInTheWrongUnit() {
    Scan scan = Metering.scaled(clean, meter -> meter.type() == MeterType.V, 138);
    ScanResult result = Estimates.estimate(grid, scan);

    assertThat(result.status()).isEqualTo(Status.UNOBSERVABLE);
    assertThat(result.findings()).anyMatch(finding -> finding.message().contains("unit"));
  }
}
