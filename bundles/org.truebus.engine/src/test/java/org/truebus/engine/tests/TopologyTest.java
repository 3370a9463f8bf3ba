package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.MeterCheck;

/** Switches, open ends and islands. */
public class TopologyTest implements Cases {
  @Test
  void theOrderOfElementsDoesNotMatter() {
    Grid grid = mesh(14);
    Scan scan = Metering.withError(readings(grid), 20, 25);
    Random random = new Random(1);
    List<Integer> buses = shuffled(grid.busCount(), random);
    List<Integer> branches = shuffled(grid.branchCount(), random);
    List<Integer> meters = shuffled(scan.size(), random);

    List<Branch> moved = new ArrayList<>();
    moved.add(Branch.line("spare", 0, 1, 0.01, 0.1, 0.3).withStatus(false, false));
    for (int k : branches) {
      Branch b = grid.branch(k);
      moved.add(
          new Branch(
              b.id(),
              "",
              "",
              b.kind(),
              buses.indexOf(b.from()),
              buses.indexOf(b.to()),
              b.section(),
              b.ratio(),
              b.shift(),
              true,
              true,
              0));
    }
    List<Shunt> shunts =
        grid.shunts().stream().map(s -> new Shunt(buses.indexOf(s.bus()), s.g(), s.b())).toList();
    Grid other =
        new Grid(
            "", 100, buses.stream().map(grid::bus).toList(), moved, List.of(), shunts, List.of());
    Scan otherScan =
        new Scan(
            "",
            meters.stream()
                .map(scan::meter)
                .map(
                    m ->
                        Meter.of(
                            m.id(),
                            m.type(),
                            buses.indexOf(m.bus()),
                            m.isFlow() ? 1 + branches.indexOf(m.branch()) : Meter.AT_BUS))
                .toList(),
            meters.stream().mapToDouble(scan::value).toArray(),
            meters.stream().mapToDouble(scan::sigma).toArray());

    ScanResult expected = Estimates.estimate(grid, scan);
    ScanResult result = Estimates.estimate(other, otherScan);
    assertThat(Estimates.badMeters(result)).hasSize(1).isEqualTo(Estimates.badMeters(expected));
    for (int k = 0; k < buses.size(); k++) {
      assertThat(result.buses().get(k).va())
          .isCloseTo(expected.buses().get(buses.get(k)).va(), within(1e-6));
    }
    for (int k = 0; k < meters.size(); k++) {
      assertThat(result.meters().get(k).normalizedResidual())
          .isCloseTo(expected.meters().get(meters.get(k)).normalizedResidual(), within(1e-5));
    }
  }

  private static List<Integer> shuffled(int size, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    Collections.shuffle(order, random);
    return order;
  }

  @ParameterizedTest
  @CsvSource({"false, true", "true, false", "false, false"})
  void anOpenSpurIsDeadAndKeepsItsChargingWhileOneEndIsClosed(boolean near, boolean far) {
    Grid grid = Sketch.of("AB BC").loads("BC").change("BC", b -> b.withStatus(near, far)).grid();
    Metering meters = new Metering(grid).full();
    ScanResult result = Estimates.estimate(grid, meters.exact());

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.findings()).isEmpty();
    assertThat(result.buses().get(2).state()).isEqualTo(BusResult.State.DEAD);
    double charging = near ? -2 * Math.pow(result.buses().get(1).vm(), 2) : 0;
    assertThat(result.branches().get(1).qFrom()).isCloseTo(charging, within(1e-3));
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-9);
  }

  @Test
  void coupledBusbarsAddUpAndTwinMetersDoNot() {
    Grid grid = Sketch.of("AB").breaker("BC", true).load('B', 0.03, 0).load('C', 0.04, 0).grid();
    Scan scan = new Metering(grid).add("v:A v:B v:C pq:B pq:C p:B'").exact();
    ScanResult result = Estimates.estimate(grid, scan.withValue(3, -0.031).withValue(7, -0.029));

    assertThat(result.branches().get(0).pTo()).isCloseTo(-7, within(1e-6));
    assertThat(result.branches().get(1).pFrom()).isCloseTo(4, within(1e-6));
    assertThat(result.buses().get(1).p()).isCloseTo(-3, within(1e-6));
    assertThat(Estimates.meter(result, "p:B").residual()).isCloseTo(-0.1, within(1e-6));
    assertThat(Estimates.meter(result, "p:B'").residual()).isCloseTo(0.1, within(1e-6));
    assertThat(result.buses().get(2).va()).isEqualTo(result.buses().get(1).va());
  }

  @Test
  void aRingOfSwitchesHasVoltagesButNoKnownFlows() {
    Grid grid =
        Sketch.of("AB")
            .breaker("BC", true)
            .breaker("CD", true)
            .breaker("BD", true)
            .loads("CD")
            .grid();
    Metering meters = new Metering(grid).add("v:A pq:A/AB pq:B pq:C pq:D");
    ScanResult result = Estimates.estimate(grid, meters.exact());

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-9);
    assertThat(result.branches().subList(1, 4)).allMatch(branch -> Double.isNaN(branch.pFrom()));
    assertThat(result.degreesOfFreedom()).isEqualTo(2);
  }

  @Test
  void eachLiveIslandHasItsOwnReference() {
    Grid grid = Sketch.of("AB CD").breaker("BC", false).loads("BD").generator('C').grid();
    Metering meters = new Metering(grid).full();
    ScanResult result = Estimates.estimate(grid, meters.exact());

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.buses().get(2).va()).isZero();
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-9);
  }

  @Test
  void aLostMeterIsTheSameAsNone() {
    Grid grid = Sketch.of("AB BC AC").loads("BC").grid();
    Scan with = Metering.withNoise(new Metering(grid).full().add("p:C/AC").exact(), new Random(2));
    Scan without = Metering.withNoise(new Metering(grid).full().exact(), new Random(2));
    ScanResult result = Estimates.estimate(grid, with.withValue(with.size() - 1, Double.NaN));

    assertThat(result.objective())
        .isCloseTo(Estimates.estimate(grid, without).objective(), within(1e-9));
    assertThat(Estimates.meter(result, "p:C/AC").status()).isEqualTo(MeterResult.State.UNUSED);
  }

  @Test
  void aLargeReadingOnAnOpenBranchIsAFinding() {
    Grid grid =
        Sketch.of("AB BC AC").loads("BC").change("BC", b -> b.withStatus(false, false)).grid();
    Scan exact = new Metering(grid).full().exact();
    Scan scan = exact.withValue(Metering.index(exact, "p:B/BC"), 0.5);
    ScanResult result = Estimates.estimate(grid, scan);

    assertThat(result.objective()).isLessThan(1e-12);
    assertThat(Estimates.findings(result, Finding.Kind.TOPOLOGY))
        .extracting(Finding::element)
        .containsExactly("BC");
    assertThat(MeterCheck.run(grid, scan, false).findings())
        .anyMatch(f -> f.kind() == Finding.Kind.TOPOLOGY && f.element().equals("BC"));
  }
}
