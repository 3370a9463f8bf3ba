package org.truebus.report.document;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class PlotTest {
  private static List<String> ticks(double... values) {
    Scale scale = new Scale(Plot.Axis.of(""), DoubleStream.of(values), 0, 800);
    return scale.ticks().stream().map(tick -> tick.lines().get(0)).toList();
  }

  @Test
  void ticksAreRoundAndEncloseTheData() {
    assertThat(ticks(0.987, 1.039))
        .containsExactly("0.98", "0.99", "1", "1.01", "1.02", "1.03", "1.04");
    assertThat(ticks(0, 2)).containsExactly("0", "1", "2");
    assertThat(ticks(-0.3, 0.3, Double.NaN)).contains("-0.3", "0", "0.3");
  }

  @Test
  void anyRangeHasAFewTicks() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      double start = random.nextGaussian() * Math.pow(10, random.nextInt(60) - 30);
      double span = trial % 5 == 0 ? 0 : Math.pow(10, random.nextInt(60) - 30);

      assertThat(ticks(start, start + span))
          .as("%s + %s", start, span)
          .hasSizeBetween(2, 13)
          .doesNotHaveDuplicates();
    }
    assertThat(ticks()).hasSize(2);
  }

  @Test
  void longNamesBreakAtAHyphen() {
    Plot.Axis axis = Plot.Axis.named("", Collections.nCopies(10, "largest-residual"));

    assertThat(new Scale(axis, DoubleStream.empty(), 0, 800).ticks().get(0).lines())
        .containsExactly("largest-", "residual");
  }

  @Test
  void longSeriesKeepsItsPeakInBoundedMemory() {
    Trend trend = new Trend();
    for (int scan = 1; scan <= 100_000; scan++) {
      trend.add(scan == 31_337 ? 9 : scan % 7 == 0 ? Double.NaN : 1);
    }

    assertThat(trend.series("").points())
        .hasSizeBetween(1000, 2000)
        .contains(Plot.Point.of(31_337, 9));
  }

  @Test
  void densePlotStaysSmallAndKeepsItsOutlier() {
    Plot.Series series =
        Plot.Series.of(
            "s", Plot.Style.POINTS, 90_000, k -> Plot.Point.of(k, k == 4321 ? 77 : Math.sin(k)));
    String figure =
        Svg.figure(new Plot("t", Plot.Axis.of("x"), Plot.Axis.of("y"), List.of(series)));

    assertThat(figure).hasSizeLessThan(200_000).contains("s, 4321: 77");
  }
}
