package org.truebus.engine.internal.prepare;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;

/**
 * Adds pseudo-meters to the scans of a series. One that was ever needed keeps its place in the list
 * of meters, without a reading while it is not, so that the analysis and the filters carry on.
 */
public final class PseudoMeters {
  /** Where the user wants them. */
  public enum Extent {
    NOWHERE,
    IN_GAPS,
    EVERYWHERE
  }

  private final Extent extent;
  private final boolean doubtsReadings;
  private final Map<Meter, Integer> places = new LinkedHashMap<>();
  private final Extension extension = new Extension("pseudo");
  private final Stage measured = new Stage();
  private final Stage calibrating = new Stage();

  /** One list of meters, whose analysis is kept from scan to scan. */
  private static final class Stage {
    private final Extension extension = new Extension("pseudo");
    private Optional<MeterAnalysis> last = Optional.empty();

    MeterAnalysis on(Grid grid, FlowModel model) {
      last =
          Optional.of(last.map(it -> it.on(grid)).orElseGet(() -> new MeterAnalysis(grid, model)));
      return last.get();
    }
  }

  public PseudoMeters(Extent extent, boolean doubtsReadings) {
    this.extent = extent;
    this.doubtsReadings = doubtsReadings;
  }

  /** Those of the series so far, in their order. */
  List<Meter> placed() {
    return List.copyOf(places.keySet());
  }

  void place(List<Meter> meters) {
    places.clear();
    meters.forEach(meter -> places.put(meter, places.size()));
  }

  /** The scan, followed by the pseudo-meters of the series so far. */
  Scan addTo(Scan scan, Grid grid, FlowModel model, Cancellation cancellation) {
    if (extent == Extent.NOWHERE) {
      return scan;
    }
    MeterAnalysis analysis = measured.on(grid, model);
    MeterEquations equations = analysis.equations(scan);
    BitSet available = MeterAnalysis.available(equations, scan);
    ImpossibleReadings.in(equations, scan, doubtsReadings)
        .forEach(bad -> available.clear(bad.meter()));
    Observability seen = analysis.observability(available).decoupled();
    List<Forecast> forecasts =
        seen.isComplete() && extent == Extent.IN_GAPS
            ? List.of()
            : Forecasts.of(seen, available, extension, extent == Extent.EVERYWHERE);
    int[] wanted =
        IntStream.range(0, forecasts.size()).filter(k -> forecasts.get(k).isWanted()).toArray();
    for (int k : wanted) {
      places.putIfAbsent(forecasts.get(k).meter(), places.size());
    }
    double[] values = new double[places.size()];
    double[] sigmas = new double[places.size()];
    Arrays.fill(values, Double.NaN);
    Arrays.fill(sigmas, Double.NaN);
    if (wanted.length > 0) {
      Calibration fitted =
          calibrated(forecasts, scan, equations.topology(), available, cancellation);
      for (int k : wanted) {
        int place = places.get(forecasts.get(k).meter());
        values[place] = fitted.value(k);
        sigmas[place] = fitted.sigma(k);
      }
    }
    return extension.of(scan, List.copyOf(places.keySet()), values, sigmas);
  }

  private Calibration calibrated(
      List<Forecast> forecasts,
      Scan scan,
      Topology topology,
      BitSet available,
      Cancellation cancellation) {
    Calibration calibration = new Calibration(forecasts, scan.size());
    Scan both =
        calibrating.extension.of(
            scan,
            forecasts.stream().map(Forecast::meter).toList(),
            IntStream.range(0, forecasts.size()).mapToDouble(calibration::value).toArray(),
            IntStream.range(0, forecasts.size()).mapToDouble(calibration::sigma).toArray());
    BitSet meters = (BitSet) available.clone();
    meters.set(scan.size(), both.size());
    MeterAnalysis analysis = calibrating.on(topology.grid(), topology.flowModel());
    analysis.equations(both);
    calibration.fit(analysis.observability(meters).problem(both), cancellation);
    return calibration;
  }
}
