package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;

/** With a moving load, two stated sigmas hold 93 to 99% of each estimator's errors. */
class HonestSigmasTest {
  private static final int SERIES = 40;
  private static final int SCANS = 20;
  private static final Grid GRID = Networks.transmission(10, 1);

  /** A slow ramp, a fast one, loads that wander, and a ramp that biased meters read. */
  private static final List<List<List<Reading>>> COURSES =
      List.of(course(-0.001, 0, 0), course(0.01, 0, 0), course(0, 0.01, 0), course(0.002, 0, 2));

  private record Reading(State truth, Scan scan) {}

  private static List<List<Reading>> course(double ramp, double walk, double biasInSigmas) {
    SplittableRandom seeds = new SplittableRandom(14);
    return Stream.generate(() -> series(ramp, walk, biasInSigmas, new Random(seeds.nextLong())))
        .limit(SERIES)
        .toList();
  }

  private static List<Reading> series(double ramp, double walk, double bias, Random random) {
    Scan plain = new Metering(GRID).full().exact();
    List<Meter> meters =
        IntStream.range(0, plain.size())
            .mapToObj(i -> plain.meter(i).withBiasSigma(i % 4 == 0 ? bias * plain.sigma(i) : 0))
            .toList();
    double[] biases =
        meters.stream().mapToDouble(m -> m.biasSigma() * random.nextGaussian()).toArray();
    List<Reading> series = new ArrayList<>();
    List<Load> loads = GRID.loads();
    for (int scan = 0; scan < SCANS; scan++) {
      loads =
          loads.stream()
              .map(load -> scaled(load, 1 + ramp + walk * random.nextGaussian()))
              .toList();
      Metering metering = new Metering(GRID.withSchedule(loads, GRID.generators())).add(meters);
      double[] values = metering.exact().values();
      Arrays.setAll(values, i -> values[i] + biases[i]);
      series.add(
          new Reading(
              metering.truth(), Metering.withNoise(metering.exact().withValues(values), random)));
    }
    return series;
  }

  private static Load scaled(Load load, double factor) {
    return new Load(load.bus(), factor * load.p(), factor * load.q(), load.id());
  }

  /** The errors, in stated sigmas, of the scans that have no finding. */
  private static double[] errors(List<List<Reading>> course, String estimator, Settings settings) {
    return course.stream()
        .flatMap(
            series -> {
              Pipeline pipeline =
                  Estimates.TRUEBUS.pipeline(GRID, estimator, "none").settings(settings).build();
              List<Double> errors = new ArrayList<>();
              series.forEach(
                  reading -> addErrors(pipeline.estimate(reading.scan()), reading.truth(), errors));
              return errors.stream();
            })
        .mapToDouble(Math::abs)
        .toArray();
  }

  private static void addErrors(ScanResult result, State truth, List<Double> errors) {
    for (int bus = 1; bus < GRID.busCount() && result.findings().isEmpty(); bus++) {
      BusResult row = result.buses().get(bus);
      errors.add((row.vm() - truth.vm(bus)) / row.vmSigma());
      errors.add((row.va() - Math.toDegrees(truth.va(bus))) / row.vaSigma());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"wls", "lav", "line-flow", "tracking", "sequential", "kalman"})
  void twoSigmasHoldWhatTheyShould(String estimator) {
    for (List<List<Reading>> course : COURSES) {
      double[] errors = errors(course, estimator, Settings.DEFAULTS);

      double share =
          Arrays.stream(errors).filter(error -> error <= 2).count() / (double) errors.length;
      System.out.printf(
          "%s, course %d: %.1f%% of %d%n",
          estimator, COURSES.indexOf(course), 100 * share, errors.length);
      assertThat(share).as("course %d", COURSES.indexOf(course)).isBetween(0.93, 0.99);
      assertThat(Arrays.stream(errors).max().orElseThrow()).isLessThan(6);
    }
  }

  @Test
  void kalmanAdaptsUnlessItIsGivenAProcessSigma() {
    List<List<Reading>> ramp = COURSES.get(0).subList(0, 2);
    double[] given = errors(ramp, "kalman", Settings.of("process-sigma", "1e-4"));
    double[] adapting = errors(ramp, "kalman", Settings.DEFAULTS);
    Settings both = new Settings(Map.of("process-sigma", "1e-4", "process-noise", "adaptive"));

    assertThat(errors(ramp, "kalman", Settings.of("process-noise", "fixed"))).isEqualTo(given);
    assertThat(errors(ramp, "kalman", both)).isEqualTo(adapting).isNotEqualTo(given);
  }
}
