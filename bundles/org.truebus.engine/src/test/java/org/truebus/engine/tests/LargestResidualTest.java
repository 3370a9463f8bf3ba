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
        Estimates.byDefault(grid).settings(Settings.of("search", "" + search)).build();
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
