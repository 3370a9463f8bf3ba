package org.truebus.acceptance.baddata;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ScanResult;
import org.truebus.testkit.internal.Sample;

/**
 * Table III of Porretta and Dhillon (1973), by its equations 1, 2 and 7. Their network has 86
 * metered line ends and is given only as a drawing; the IEEE 30-bus system, with 82, stands in.
 */
class PorrettaDhillonTest {
  /** The converter's 0.1% and the transducer's 0.25% of a full scale of 500 MVA. */
  private static final double CONVERTER = 0.005;

  private static final double TRANSDUCER = 0.0125;
  private static final double INSTRUMENT_TRANSFORMERS = 0.05;
  private static final double BIAS = 0.1;
  private static final int TRIALS = 50;

  /**
   * The paper detects 92% or more. This network has spurs, whose two ends only check each other.
   */
  @ParameterizedTest
  @CsvSource({"6, 0.2", "6, 0.4", "12, 0.2", "12, 0.4", "20, 0.2", "20, 0.4"})
  void mostGrossErrorsAreDetected(int points, double gain) throws IOException {
    Count together = count(points, gain, "line-ends");
    Count apart = count(points, gain, "meters");

    assertThat(together.detected())
        .isGreaterThan(points * TRIALS * 7 / 10)
        .isGreaterThan(3 * together.wrong());
    assertThat(apart.detected())
        .isGreaterThan(points * TRIALS * 3 / 4)
        .isGreaterThan(3 * apart.wrong());
    assertThat(together.wrong()).isLessThan(apart.wrong());
  }

  private record Count(int detected, int wrong) {}

  private static Count count(int points, double gain, String judge) throws IOException {
    Sample exact = lineEnds();
    // The error bound is the paper's when it is given as the sigma.
    Settings published =
        new Settings(Map.of("review", "false", "error-bound", "1", "judge", judge));
    int detected = 0;
    int wrong = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      Random random = new Random(new SplittableRandom(trial).nextLong());
      int[] ends = random.ints(0, exact.scan().size() / 2).distinct().limit(points).toArray();
      Set<Integer> bad = IntStream.of(ends).boxed().collect(Collectors.toSet());

      ScanResult result = Trials.run("reweighting", published, read(exact, bad, gain, random));

      List<Integer> named = result.badMeters().stream().map(m -> m.meter() / 2).distinct().toList();
      int right = (int) named.stream().filter(bad::contains).count();
      detected += right;
      wrong += named.size() - right;
    }
    System.out.printf(
        "%s, %d bad ends, gain %s: %d of %d detected, %d false%n",
        judge, points, gain, detected, points * TRIALS, wrong);
    return new Count(detected, wrong);
  }

  /** P and Q of line end k are meters 2k and 2k + 1. The reference voltage comes last. */
  private static Sample lineEnds() throws IOException {
    State truth = Trials.loadFlow("case_ieee30.m");
    Grid grid = truth.topology().grid();
    List<Meter> meters = new ArrayList<>(Sample.fullMetering(grid));
    meters.removeIf(meter -> !meter.isFlow());
    meters.add(Sample.meter(grid, MeterType.V, 0, Meter.AT_BUS));
    Sample sample = Sample.of(truth, meters);
    return Trials.withSigmas(
        sample,
        i ->
            meters.get(i).isFlow()
                ? CONVERTER
                    + TRANSDUCER
                    + INSTRUMENT_TRANSFORMERS * Math.abs(sample.scan().value(i))
                : 0.001);
  }

  private static Sample read(Sample exact, Set<Integer> bad, double gain, Random random) {
    double[] values = exact.scan().values();
    for (int end = 0; end < values.length / 2; end++) {
      double ratioError = INSTRUMENT_TRANSFORMERS * random.nextDouble(-1, 1);
      for (int i = 2 * end; i < 2 * end + 2; i++) {
        double noise = CONVERTER * random.nextDouble(-1, 1) + TRANSDUCER * random.nextDouble(-1, 1);
        values[i] += bad.contains(end) ? BIAS + gain * values[i] : noise + ratioError * values[i];
      }
    }
    return new Sample(exact.truth(), exact.scan().withValues(values));
  }
}
