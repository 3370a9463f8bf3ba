package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.PiSection;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;

/** Networks and readings that are hard on the arithmetic, or on its conventions. */
public class NumericsTest implements Cases {
  private static Sketch square() {
    return Sketch.of("AB BC CD AD BD").loads("BCD");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e4, 1e6, 1e7, 1e9})
  void solvesAMeshWithOneFarStifferBranch(double stiffer) {
    Grid grid =
        square()
            .change("BC", b -> b.withSection(PiSection.of(0.01 / stiffer, 0.06 / stiffer, 0)))
            .grid();
    Metering meters = new Metering(grid).full();
    ScanResult exact = Estimates.estimate(grid, meters.exact());
    ScanResult noisy = Estimates.estimate(grid, Metering.withNoise(meters.exact(), new Random(1)));

    assertThat(List.of(exact, noisy))
        .allMatch(
            r -> r.status() == Status.SOLVED && r.badMeters().isEmpty() && r.findings().isEmpty());
    assertThat(Estimates.voltageError(exact, meters.truth())).isLessThan(1e-8);
    assertThat(noisy.buses().get(2).vmSigma()).isCloseTo(0.002, withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-12, 1e-9, 1e-6})
  void holdsAZeroInjectionAndNeverBlamesIt(double sigma) {
    Grid grid = Sketch.of("AB BC").loads("C").grid();
    Scan noisy =
        Metering.withNoise(new Metering(grid).full().add("pq:C/BC").exact(), new Random(2));
    Scan scan = Metering.withSigma(noisy.withValue(4, 0).withValue(5, 0), sigma, "p:B", "q:B");
    ScanResult result =
        Estimates.estimate(grid, Metering.withError(scan, Metering.index(scan, "p:A/AB"), 30));

    assertThat(Estimates.badMeters(result)).containsExactly("p:A/AB");
    assertThat(result.buses().get(1).p()).isCloseTo(0, within(1e-7));
    assertThat(result.buses().get(1).q()).isCloseTo(0, within(1e-7));
  }

  @Test
  void aZeroInjectionCanStandInForMeters() {
    Grid grid = Sketch.of("AB BC").loads("C").grid();
    Metering meters = new Metering(grid).add("v:A pq:A/AB");
    ScanResult result =
        Estimates.byDefault(grid).zeroInjection(true).build().estimate(meters.exact());

    assertThat(Estimates.estimate(grid, meters.exact()).status()).isEqualTo(Status.PARTIAL);
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-9);
  }

  @Test
  void exactReadingsThatRepeatEachOtherAreHarmless() {
    Grid grid = Sketch.of("AB BC").loads("BC").grid();
    Scan scan =
        Metering.withSigma(
            new Metering(grid).full().add("p:A'").exact(), 0, "p:A", "p:A'", "p:A/AB");
    ScanResult result = Estimates.estimate(grid, Metering.withNoise(scan, new Random(3)));

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.findings()).isEmpty();
    assertThat(Estimates.meter(result, "p:A/AB").residual()).isCloseTo(0, within(1e-9));
  }

  @Test
  void exactReadingsThatContradictEachOtherAreReported() {
    Grid grid = Sketch.of("AB BC").loads("BC").grid();
    Scan scan = Metering.withSigma(new Metering(grid).full().exact(), 0, "p:A", "p:A/AB");
    ScanResult result = Estimates.estimate(grid, scan.withValue(1, scan.value(1) + 0.01));

    assertThat(result.findings()).anyMatch(f -> f.message().contains("Exact readings contradict"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"v:A pq:B/BC pq:A/AB", "v:C pq:C/BC pq:B/AB", "v:A pq:B pq:C", "v:C pq:A pq:B"})
  void crossesAShiftOf150DegreesFromCold(String ids) {
    Grid grid = Sketch.of("AB").transformer("BC", 1.02, 150).loads("BC").grid();
    Metering meters = new Metering(grid).add(ids);
    ScanResult result = Estimates.estimate(grid, meters.exact());

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.buses().get(2).va()).isBetween(-160.0, -150.0);
    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1000})
  void thePowerBaseChangesNothing(double base) {
    Grid grid = square().grid();
    Scan scan = Metering.withNoise(new Metering(grid).full().exact(), new Random(4));
    double k = base / grid.baseMva();
    PiSection section = PiSection.of(0.01 * k, 0.06 * k, 0.02 / k);
    List<Branch> branches = grid.branches().stream().map(b -> b.withSection(section)).toList();
    List<Load> loads =
        grid.loads().stream().map(l -> new Load(l.bus(), l.p() / k, l.q() / k)).toList();
    double[] sigmas = scan.sigmas();
    Arrays.setAll(sigmas, i -> sigmas[i] / (scan.meter(i).type().isPower() ? k : 1));
    ScanResult expected = Estimates.estimate(grid, scan);
    ScanResult result =
        Estimates.estimate(
            new Grid("", base, grid.buses(), branches, loads, List.of(), grid.generators()),
            Metering.scaled(scan, meter -> meter.type().isPower(), 1 / k).withSigmas(sigmas));

    assertThat(result.objective()).isCloseTo(expected.objective(), within(1e-6));
    for (int i = 0; i < scan.size(); i++) {
      MeterResult row = expected.meters().get(i);
      assertThat(result.meters().get(i).estimate()).isCloseTo(row.estimate(), within(1e-6));
      assertThat(result.meters().get(i).normalizedResidual())
          .isCloseTo(row.normalizedResidual(), within(1e-6));
    }
  }

  @Test
  void aBiasThatTheWeightsIgnoreStillWidensTheSigmas() {
    Grid grid = Sketch.of("AB").loads("B").grid();
    Meter biased = Meter.of("biased", MeterType.V, 0, Meter.AT_BUS).withBiasSigma(0.01);
    ScanResult result =
        Estimates.fit(grid, new Metering(grid).add("v:A pq:A").add(List.of(biased)).exact());

    // The plain mean of two voltmeters.
    double expected = Math.sqrt(2 * 0.004 * 0.004 + 0.01 * 0.01) / 2;
    assertThat(result.buses().get(0).vmSigma()).isCloseTo(expected, withinPercentage(0.01));
  }

  @Test
  void convergesOnALargeNetworkThatHasLostManyMeters() {
    Grid grid = mesh(1354);
    Scan scan = readings(grid);
    Random random = new Random(1);
    for (int trial = 0; trial < 10; trial++) {
      int oneIn = 2 + trial % 2;
      double[] rest =
          Arrays.stream(scan.values())
              .map(v -> random.nextInt(oneIn) == 0 ? Double.NaN : v)
              .toArray();
      ScanResult result = Estimates.estimate(grid, scan.withValues(rest));

      assertThat(result.status()).isEqualTo(Status.PARTIAL);
      assertThat(result.iterations()).isLessThan(15);
      assertThat(result.objective() / result.degreesOfFreedom()).isBetween(0.85, 1.15);
    }
  }

  @Test
  void convergesWithAmmetersWhoseNoiseExceedsTheirCurrent() {
    Grid grid = mesh(89);
    Metering meters = new Metering(grid).full();
    IntStream.range(0, grid.branchCount())
        .forEach(k -> meters.add(MeterType.I, grid.branch(k).to(), k));
    Random random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      ScanResult result = Estimates.fit(grid, Metering.withNoise(meters.exact(), random));
      assertThat(result.status()).as("trial %d", trial).isEqualTo(Status.SOLVED);
    }
  }

  @Test
  void aCapacitorCountsOnce() {
    Grid grid = square().capacitor('C', 0.2).grid();
    Scan scan = new Metering(grid).full().exact();
    ScanResult result = Estimates.estimate(grid, scan.withValue(Metering.index(scan, "q:C"), -0.1));

    assertThat(result.objective()).isLessThan(1e-12);
    assertThat(result.buses().get(2).q()).isCloseTo(-10, within(1e-7));
  }

  @Test
  void setPointsPlayNoPart() {
    Grid grid = square().grid();
    Grid actual = grid.withSchedule(grid.loads(), List.of(Generator.of(0, 0, 0.97)));
    ScanResult result = Estimates.estimate(grid, new Metering(actual).full().exact());

    assertThat(result.buses().get(0).vm()).isCloseTo(0.97, within(1e-9));
  }
}
