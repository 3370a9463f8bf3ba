package org.truebus.audit.internal.calibration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.audit.internal.series.Survey;
import org.truebus.core.meter.Scan;

/** One pass over the series with the tuning so far. Its memory does not depend on their number. */
final class Pass {
  private static final double GREATEST_CORRELATION = 0.9;

  final List<Conduct> conducts;
  private final Tuning tuning;
  private final Survey survey;
  private final List<PeriodMeans> periods;
  private final double[] previous;
  private final double[] beforePrevious;
  private double nearSquares;
  private double farSquares;

  /** The gross errors of erratic meters are left out of the means, however many they are. */
  Pass(Tuning tuning, Survey survey, BitSet erratic) {
    this.tuning = tuning;
    this.survey = survey;
    conducts = Stream.generate(Conduct::new).limit(tuning.meters().size()).toList();
    periods =
        IntStream.range(0, survey.periods().count())
            .mapToObj(p -> new PeriodMeans(tuning, survey.periods().centre(p), erratic))
            .toList();
    previous = new double[conducts.size()];
    beforePrevious = new double[conducts.size()];
    Arrays.fill(previous, Double.NaN);
    Arrays.fill(beforePrevious, Double.NaN);
  }

  void add(int number, Scan given, RobustFit fit, BitSet held) {
    periods.get(survey.periods().of(number)).add(number, fit, held);
    for (int i = 0; i < previous.length; i++) {
      double now = fit.has(i) && !fit.aside().get(i) ? fit.normalized(i) : Double.NaN;
      if (!Double.isNaN(now + previous[i] + beforePrevious[i])) {
        nearSquares += (now - previous[i]) * (now - previous[i]);
        farSquares += (now - beforePrevious[i]) * (now - beforePrevious[i]);
      }
      beforePrevious[i] = previous[i];
      previous[i] = now;
      if (fit.has(i)) {
        conducts.get(i).add(i, fit, given, held.get(i));
      }
    }
  }

  Scatter scatter(int meter) {
    return periods.stream()
        .map(period -> period.scatter(meter))
        .reduce(Scatter.NONE, Scatter::plus);
  }

  /** The equations of the periods; empty if no scan was solved. */
  Optional<JointFit> equations() {
    // Noise with a correlation c between scans differs over two scans by 1 + c times as much as
    // over one.
    double c =
        nearSquares > 0
            ? Math.max(0, Math.min(GREATEST_CORRELATION, farSquares / nearSquares - 1))
            : 0;
    List<PeriodMeans> solved = periods.stream().filter(period -> period.scans() > 0).toList();
    return solved.isEmpty()
        ? Optional.empty()
        : Optional.of(new JointFit(tuning, solved, (1 + c) / (1 - c)));
  }
}
