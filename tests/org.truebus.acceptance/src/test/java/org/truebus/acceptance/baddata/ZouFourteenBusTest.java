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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Settings;
import org.truebus.testkit.internal.Sample;

/**
 * The experiments of Zou (1991) on the IEEE 14-bus system, with the 60 meters of its configuration
 * 14-B. Its data file is not printed, so the placement is a reading of its listing:
 *
 * <ul>
 *   <li>The nine load buses come first, then the slack, then the other generators. Here each
 *       generator's bus trades its number with one of the last five, and the rest keep theirs.
 *   <li>The two ends of each line follow each other, in the case's order. That makes end 27 the
 *       spur from bus 7 to bus 8, whose P and Q are just the two that tables 3.1 and 3.2 miss.
 * </ul>
 */
class ZouFourteenBusTest {
  /** The case's number for each bus of the thesis. */
  private static final int[] NUMBERS = {10, 11, 12, 4, 5, 13, 7, 14, 9, 1, 2, 3, 6, 8};

  private static final String BUSES = "00100100110000";
  private static final String P_ENDS = "1111111010101001100101010110111000110011";
  private static final String Q_ENDS = "1111111000101101100101010110111000110011";

  /** The thesis counts its voltmeters last; here they come before the flows. */
  private static final int VOLTMETERS = 4;

  private static final double ERROR = 20;
  private static final int REPEATS = 5;

  private static Sample metered(String buses, String activeEnds, String reactiveEnds)
      throws IOException {
    State truth = Trials.loadFlow("case14.m");
    Grid grid = truth.topology().grid();
    List<Meter> meters = new ArrayList<>();
    for (MeterType type : List.of(MeterType.P, MeterType.Q, MeterType.V)) {
      marked(buses)
          .forEach(
              k -> meters.add(Meter.of(type + "" + (k + 1), type, NUMBERS[k] - 1, Meter.AT_BUS)));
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
    int branch = end / 2;
    int bus = end % 2 == 0 ? grid.branch(branch).from() : grid.branch(branch).to();
    return Meter.of(type + "L" + (end + 1), type, bus, branch);
  }

  @Test
  void thePlacementSeesEverythingAndOnlyTheMetersThatTheThesisMissesAreCritical()
      throws IOException {
    Sample sample = metered(BUSES, P_ENDS, Q_ENDS);
    Problem problem = Problem.of(sample.grid(), sample.scan());

    assertThat(problem.observability().isComplete()).isTrue();
    assertThat(problem.criticalMeters().stream().map(i -> i + 1 - VOLTMETERS).boxed())
        .containsExactly(25, 49);
  }

  /**
   * The errors of tables 3.3 and 3.4 in section 2.4.1. On 14-B, those of the second at bus 6 can
   * hardly be told from two beside them, so it has every bus and line end metered.
   */
  @ParameterizedTest
  @CsvSource({"P6 Q10 PL9 QL13 V3, false", "P10 Q6 PL11 QL16 V6, true"})
  void fiveErrorsAtOnceAreAllNamed(String planted, boolean everywhere) throws IOException {
    String all = "1".repeat(40);
    Sample sample =
        (everywhere ? metered("1".repeat(14), all, all) : metered(BUSES, P_ENDS, Q_ENDS)).noisy(1);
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
