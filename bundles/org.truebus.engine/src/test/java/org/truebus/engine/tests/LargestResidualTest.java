package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;

/** The default search for bad meters. */
public class LargestResidualTest implements Cases {
  private static final int TRIALS = 1000;
  private static final double SIZE = 20;

  private final Grid grid = mesh(14);
  private final Scan placement = readings(grid);
  private final Scan exact =
      placement.withValues(new Metering(grid).add(placement.meters()).exact().values());

  /** In how many trials exactly the planted meters are named. */
  private int successes(boolean search, Function<Random, Map<Integer, Double>> errors) {
    Random random = new Random(1);
    Pipeline pipeline =
        Estimates.byDefault(grid)
            .settings(new Settings(Map.of("search", "" + search, "history", "false")))
            .build();
    int successes = 0;

    for (int trial = 0; trial < TRIALS; trial++) {
      Map<Integer, Double> planted = errors.apply(random);
      double[] values = Metering.withNoise(exact, random).values();
      planted.forEach((meter, error) -> values[meter] += error);
      ScanResult result = pipeline.estimate(exact.withValues(values));
      Set<Integer> named =
          result.badMeters().stream().map(BadMeter::meter).collect(Collectors.toSet());
      successes += named.equals(planted.keySet()) ? 1 : 0;
    }

    return successes;
  }

  private Map<Integer, Double> independent(Random random, int count) {
    Map<Integer, Double> errors = new HashMap<>();
    while (errors.size() < count) {
      int meter = random.nextInt(exact.size());
      errors.put(meter, (random.nextBoolean() ? SIZE : -SIZE) * exact.sigma(meter));
    }
    return errors;
  }

  /** A flow and the injection beside it, wrong by the same amount. */
  private Map<Integer, Double> agreeing(Random random) {
    while (true) {
      int a = random.nextInt(exact.size());
      int b = random.nextInt(exact.size());
      Meter flow = exact.meter(a);
      Meter injection = exact.meter(b);
      if (flow.isFlow()
          && injection.isInjection()
          && flow.bus() == injection.bus()
          && flow.type() == injection.type()) {
        double error = (random.nextBoolean() ? SIZE : -SIZE) * exact.sigma(b);
        return Map.of(a, error, b, error);
      }
    }
  }

  @Test
  void namesOneError() {
    assertThat(successes(true, random -> independent(random, 1))).isGreaterThanOrEqualTo(970);
  }

  @Test
  void namesFiveErrors() {
    assertThat(successes(true, random -> independent(random, 5))).isGreaterThanOrEqualTo(950);
  }

  @Test
  void beatsPlainEliminationOnErrorsThatAgree() {
    int plain = successes(false, this::agreeing);
    assertThat(TRIALS - successes(true, this::agreeing)).isLessThan((TRIALS - plain) / 2);
  }

  @Test
  void leavesCleanScansAlone() {
    assertThat(successes(true, random -> Map.of())).isGreaterThanOrEqualTo(985);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, -1e3, 30, 1e9})
  void namesAnyWildReadingAndSolvesTheRest(double factor) {
    List<String> missed = new ArrayList<>();
    for (int i = 0; i < placement.size(); i++) {
      if (Math.abs(factor * placement.value(i)) > 50 * placement.sigma(i)) {
        ScanResult result =
            Estimates.estimate(grid, placement.withValue(i, factor * placement.value(i)));
        if (result.status() != Status.SOLVED
            || !Estimates.badMeters(result).equals(List.of(placement.meter(i).id()))) {
          missed.add(placement.meter(i).id() + " " + result.status() + Estimates.badMeters(result));
        }
      }
    }
    assertThat(missed).isEmpty();
  }

  @Test
  void doesNotBlamePhasorsForAWildPowerReading() {
    Grid feeder = Sketch.of("AB BC CD DE").loads("BCDE").grid();
    Scan scan =
        new Metering(feeder)
            .add(
                "v:A va:A pq:B pq:C pq:D pq:E pq:A i:A/AB ia:A/AB i:C/CD ia:C/CD v:E pq:B/BC pq:D/DE")
            .exact();
    for (int i = 2; i < scan.size(); i++) {
      if (!scan.meter(i).type().isAngle()) {
        ScanResult result = Estimates.estimate(feeder, scan.withValue(i, 40 * scan.value(i)));
        assertThat(Estimates.badMeters(result)).containsExactly(scan.meter(i).id());
      }
    }
  }

  @Test
  void sigmasThatAreTooSmallThroughoutCostNoHealthyMeter() {
    Grid large = mesh(1354);
    Scan scan = Metering.withError(readings(large), 5000, 25);
    ScanResult result =
        Estimates.estimate(
            large, scan.withSigmas(Arrays.stream(scan.sigmas()).map(s -> s / 10).toArray()));

    assertThat(Estimates.badMeters(result)).containsExactly(scan.meter(5000).id());
    assertThat(result.chiSquare().orElseThrow().passed()).isFalse();
    assertThat(result.findings()).anyMatch(finding -> Math.abs(finding.value() - 10) < 0.5);
  }

  @Test
  void aRunThatDivergesNamesTheWorstMetersAndGivesNoVerdict() {
    ScanResult result =
        Estimates.byDefault(grid)
            .settings(Settings.of("max-iterations", "1"))
            .build()
            .estimate(placement);

    assertThat(result.status()).isEqualTo(Status.DIVERGED);
    assertThat(result.chiSquare()).isEmpty();
    assertThat(result.badMeters()).isEmpty();
    assertThat(Estimates.findings(result, Finding.Kind.CONVERGENCE).get(0).meters()).hasSize(5);
  }

  @Test
  void keepsACriticalMeter() {
    Grid spur = Sketch.of("AB BC").loads("BC").grid();
    Scan scan = new Metering(spur).add("p:B/BC q:B/BC v:A v:B pq:A pq:A/AB pq:B/AB").exact();
    ScanResult result = Estimates.estimate(spur, Metering.withError(scan, 0, SIZE));

    assertThat(result.badMeters()).isEmpty();
    assertThat(result.meters().get(0).status()).isEqualTo(MeterResult.State.CRITICAL);
  }

  /** Only the two ends of line BC see its active flow, so each is the other's only check. */
  private static Scan spur(Grid spur) {
    return new Metering(spur).add("p:B/BC p:C/BC q:B/BC v:A v:B pq:A pq:A/AB pq:B/AB").exact();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void blamesTheEndOfALineThatHasJumpedUnlessToldToForget(boolean history) {
    Grid spur = Sketch.of("AB BC").loads("BC").grid();
    for (int meter = 0; meter < 2; meter++) {
      Pipeline pipeline =
          Estimates.byDefault(spur).settings(Settings.of("history", "" + history)).build();
      pipeline.estimate(Metering.withNoise(spur(spur), new Random(1)));
      Scan scan = Metering.withError(spur(spur), meter, SIZE);
      for (int repeat = 0; repeat < 3; repeat++) {
        ScanResult result = pipeline.estimate(Metering.withError(scan, 3, 0.1 * repeat));

        assertThat(Estimates.badMeters(result))
            .isEqualTo(history ? List.of(scan.meter(meter).id()) : List.of());
        assertThat(Estimates.findings(result, Finding.Kind.AMBIGUOUS)).hasSize(1);
      }
    }
  }

  /** The two agree, and together they could pass for one error of the injection beside them. */
  @Test
  void blamesBothEndsOfALineIfTheyAreReversed() {
    Grid spur = Sketch.of("AB BC AD AE").loads("BCDE").grid();
    Scan healthy =
        new Metering(spur)
            .add("pq:B/BC pq:C/BC v:A v:B pq:A pq:B pq:A/AB pq:B/AB")
            .add("v:D v:E pq:D pq:E pq:A/AD pq:A/AE")
            .exact();
    Scan reversed =
        Metering.scaled(healthy, meter -> meter.branch() == 1 && meter.type() == MeterType.P, -1);
    Pipeline pipeline = Estimates.byDefault(spur).build();
    Random random = new Random(1);
    pipeline.estimate(Metering.withNoise(healthy, random));

    for (int scan = 0; scan < 10; scan++) {
      assertThat(Estimates.badMeters(pipeline.estimate(Metering.withNoise(reversed, random))))
          .containsExactly("p:B/BC", "p:C/BC");
    }
  }

  @Test
  void blamesTheEndOfALineThatHasFrozen() {
    Grid spur = Sketch.of("AB BC").loads("BC").grid();
    Scan steady = spur(spur);
    Pipeline pipeline = Estimates.byDefault(spur).build();
    Random random = new Random(1);
    Scan frozen = Metering.withError(steady, 1, SIZE);
    ScanResult result = null;
    for (int scan = 0; scan < 5; scan++) {
      result = pipeline.estimate(Metering.withNoise(steady, random).withValue(1, frozen.value(1)));
    }

    assertThat(Estimates.badMeters(result)).containsExactly("p:C/BC");
  }

  @ParameterizedTest
  @ValueSource(strings = {"p:B", "p:B/BC"})
  void blamesAReversedSignRatherThanAnOddErrorThatFitsAsWell(String reversed) {
    Grid spur = Sketch.of("AB BC").loads("BC").grid();
    Scan scan = new Metering(spur).add("p:B p:B/BC q:B/BC v:A v:B pq:A pq:A/AB pq:B/AB").exact();
    int meter = Metering.index(scan, reversed);
    ScanResult result = Estimates.estimate(spur, scan.withValue(meter, -scan.value(meter)));

    assertThat(Estimates.badMeters(result)).containsExactly(reversed);
    assertThat(Estimates.findings(result, Finding.Kind.AMBIGUOUS))
        .anyMatch(finding -> finding.meters().containsAll(List.of("p:B", "p:B/BC")));
  }

  /** The rate depends on the network; docs/largest-residual.md gives that of the PEGASE case. */
  protected int percentNamedAmongMany() {
    return 95;
  }

  @Test
  void namesManyErrorsInALargeNetworkWithoutCuttingTheSearchShort() {
    Grid large = mesh(1354);
    Scan scan = readings(large);
    Random random = new Random(1);
    double[] values = scan.values();
    List<String> planted = new ArrayList<>();
    for (int meter : random.ints(0, scan.size()).distinct().limit(scan.size() / 15).toArray()) {
      values[meter] += (random.nextBoolean() ? SIZE : -SIZE) * scan.sigma(meter);
      planted.add(scan.meter(meter).id());
    }
    ScanResult result =
        Estimates.byDefault(large).modelErrors(false).build().estimate(scan.withValues(values));

    assertThat(Estimates.badMeters(result).stream().filter(planted::contains))
        .hasSizeGreaterThan(planted.size() * percentNamedAmongMany() / 100);
    assertThat(result.badMeters()).hasSizeLessThan(planted.size() * 102 / 100);
    assertThat(result.findings())
        .noneMatch(finding -> finding.message().contains("cut short"))
        .anyMatch(finding -> finding.message().contains("too few are left"));
  }

  @Test
  void saysWhenTwoMetersCannotBeToldApart() {
    Grid spur = Sketch.of("AB BC").loads("BC").grid();
    Scan scan = new Metering(spur).add("p:B/BC p:C/BC q:B/BC v:A v:B pq:A pq:A/AB pq:B/AB").exact();
    ScanResult result = Estimates.estimate(spur, Metering.withError(scan, 0, SIZE));

    assertThat(Estimates.findings(result, Finding.Kind.AMBIGUOUS))
        .singleElement()
        .extracting(Finding::meters)
        .isEqualTo(List.of("p:B/BC", "p:C/BC"));
  }
}
