package org.truebus.audit.internal.diagnosis;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.truebus.audit.internal.series.Availability;
import org.truebus.audit.internal.series.Recording;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.report.document.Clock;
import org.truebus.report.document.Plot;
import org.truebus.study.Progress;

/** The whole series estimated again, with the tuned files. It keeps what the report shows. */
public final class Rerun {
  private static final int MOST_POINTS = 600;

  private final Availability availability = new Availability();
  private final Clock clock = new Clock();
  private final Timeline timeline;
  private final Map<Integer, Trace> traces = new HashMap<>();
  private String firstTime = "";
  private String lastTime = "";

  /** A meter's readings as given, and its estimates, in its own unit. */
  public record Trace(List<Plot.Point> readings, List<Plot.Point> estimates) {}

  /**
   * Runs the series.
   *
   * @param tuned makes a scan what the tuned meter file gives
   * @param traced the meters whose course is to be kept
   */
  public Rerun(
      Recording recording,
      Grid grid,
      Pipeline pipeline,
      UnaryOperator<Scan> tuned,
      List<Integer> traced,
      Progress progress)
      throws IOException {
    timeline = new Timeline(Devices.of(recording.meters(), grid));
    traced.forEach(meter -> traces.put(meter, new Trace(new ArrayList<>(), new ArrayList<>())));
    int stride = (recording.size() + MOST_POINTS - 1) / MOST_POINTS;
    recording.replay(
        "Estimating with the tuned files",
        progress,
        (number, scan) -> {
          double position = clock.next(scan.time());
          firstTime = number == 0 ? scan.time() : firstTime;
          lastTime = scan.time();
          Optional<ScanResult> result =
              availability.estimate(pipeline, tuned.apply(scan), progress);
          timeline.add(new Timeline.Moment(number, scan.time(), position), scan, result);
          if (number % stride == 0) {
            traces.forEach(
                (meter, trace) -> {
                  trace
                      .readings()
                      .add(
                          Plot.Point.of(
                              position, scan.value(meter) * scan.meter(meter).scale(grid)));
                  trace
                      .estimates()
                      .add(
                          Plot.Point.of(
                              position,
                              result
                                  .map(each -> each.meters().get(meter).estimate())
                                  .orElse(Double.NaN)));
                });
          }
        });
  }

  public Availability availability() {
    return availability;
  }

  public Timeline timeline() {
    return timeline;
  }

  public Optional<Trace> trace(int meter) {
    return Optional.ofNullable(traces.get(meter));
  }

  public Plot.Axis timeAxis() {
    return clock.axis();
  }

  /** ", from 00:00 to 23:55"; empty for a single time. */
  public String span() {
    return firstTime.equals(lastTime)
        ? ""
        : ", from " + Clock.readable(firstTime) + " to " + Clock.readable(lastTime);
  }
}
