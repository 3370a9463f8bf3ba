package org.truebus.acceptance.baddata;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Settings;
import org.truebus.testkit.internal.Sample;

/**
 * The experiments of Zou (1991) on the IEEE 14-bus system, with the 60 meters of its configuration
 * 14-B. The thesis does not list the order of its 40 line ends: here the from ends come first.
 */
class ZouFourteenBusTest {
  private static final String BUSES = "00100100110000";
  private static final String P_ENDS = "1111111010101001100101010110111000110011";
  private static final String Q_ENDS = "1111111000101101100101010110111000110011";
  private static final double ERROR = 20;
  private static final int REPEATS = 5;

  private static Sample metered(String buses, String activeEnds, String reactiveEnds)
      throws IOException {
    State truth = Trials.loadFlow("case14.m");
    Grid grid = truth.topology().grid();
    List<Meter> meters = new ArrayList<>();
    for (MeterType type : List.of(MeterType.P, MeterType.Q, MeterType.V)) {
      marked(buses).forEach(k -> meters.add(Meter.of(type + "" + (k + 1), type, k, Meter.AT_BUS)));
    }
    marked(activeEnds).forEach(end -> meters.add(flow(grid, MeterType.P, end)));
    marked(reactiveEnds).forEach(end -> meters.add(flow(grid, MeterType.Q, end)));
    return Trials.withSigmas(
        Sample.of(truth, meters), i -> meters.get(i).type() == MeterType.V ? 0.002 : 0.02);
  }

  private static IntStream marked(String places) {
    return IntStream.range(0, places.length()).filter(k -> places.charAt(k) == '1');
  }

  private static Meter flow(Grid grid, MeterType type, int end) {
    int branch = end % grid.branchCount();
    int bus = end == branch ? grid.branch(branch).from() : grid.branch(branch).to();
    return Meter.of(type + "L" + (end + 1), type, bus, branch);
  }

  /**
   * The errors of tables 3.3 and 3.4 in section 2.4.1, with every bus and from end metered. In our
   * reading of 14-B, the injections of bus 6 can hardly be told from a flow beside them.
   */
  @ParameterizedTest
  @ValueSource(strings = {"P6 Q10 PL9 QL13 V3", "P10 Q6 PL11 QL16 V6"})
  void fiveErrorsAtOnceAreAllNamed(String planted) throws IOException {
    Sample sample = metered("1".repeat(14), "1".repeat(20), "1".repeat(20)).noisy(1);
    for (String id : planted.split(" ")) {
      sample = sample.withError(Trials.indexOf(sample, id), ERROR);
    }

    for (String scheme : List.of("iterative-correction", "suspect-correction", "hypothesis-test")) {
      assertThat(Trials.named(Trials.run(scheme, Settings.DEFAULTS, sample)))
          .as(scheme)
          .containsExactlyInAnyOrder(planted.split(" "));
    }
  }

  /** The thesis finds 87% for the normalized residual on these meters. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "non-quadratic",
        "hypothesis-test",
        "suspect-correction",
        "iterative-correction",
        "reweighting"
      })
  void oneErrorUsuallyRanksFirst(String scheme) throws IOException {
    assertThat(successRate(scheme, Map.of())).isGreaterThan(0.87);
  }

  /** Tables 3.4 to 3.8: means beat ratios by far, and normalized residuals beat the others. */
  @Test
  void theIndicatorsRankAsInTheThesis() throws IOException {
    Map<String, Double> rates = new HashMap<>();
    for (String residual : List.of("normalized", "weighted", "plain")) {
      for (String summary : List.of("mean", "spread", "product", "ratio")) {
        String indicator = residual + "-" + summary;
        rates.put(indicator, successRate("perturbation", Map.of("indicator", indicator)));
      }
    }

    assertThat(rates.get("normalized-mean"))
        .isEqualTo(Collections.max(rates.values()))
        .isGreaterThan(0.87)
        .isGreaterThan(rates.get("weighted-mean"));
    assertThat(rates.get("weighted-mean")).isGreaterThan(rates.get("plain-mean"));
    assertThat(rates.get("normalized-ratio")).isLessThan(rates.get("normalized-mean") - 0.2);
  }

  /** The thesis's rate: each meter is made bad in turn, and must rank first. */
  private static double successRate(String scheme, Map<String, String> options) throws IOException {
    Sample exact = metered(BUSES, P_ENDS, Q_ENDS);
    Map<String, String> given = new HashMap<>(options);
    given.putAll(Trials.AS_PUBLISHED.given());
    int trials = REPEATS * exact.scan().size();
    int successes = 0;
    for (int trial = 0; trial < trials; trial++) {
      int meter = trial / REPEATS;
      long seed = new SplittableRandom(trial).nextLong();
      Sample sample = exact.noisy(seed).withError(meter, trial % 2 == 0 ? ERROR : -ERROR);
      Optional<BadMeter> first =
          Trials.run(scheme, new Settings(given), sample).badMeters().stream()
              .max(Comparator.comparingDouble(BadMeter::statistic));
      successes += first.filter(bad -> bad.meter() == meter).isPresent() ? 1 : 0;
    }
    System.out.println(scheme + options.values() + ": first in " + successes + " of " + trials);
    return (double) successes / trials;
  }
}
