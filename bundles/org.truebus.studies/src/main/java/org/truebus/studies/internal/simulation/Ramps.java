package org.truebus.studies.internal.simulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.studies.internal.common.Lists;

/** Piecewise-linear factors on the loads, which keep their power factors. */
final class Ramps {
  static final Option<String> RAMP =
      Option.text(
              "ramp",
              "",
              "Load factors at times in seconds, as 0:1,600:1.1; or for one bus, as BUS=0:1,600:0.5. By default every load falls by 2% over the series")
          .repeatable();

  private static final double DEFAULT_END = 0.98;

  private final Grid grid;
  private final Map<Integer, DoubleUnaryOperator> byBus = new HashMap<>();
  private DoubleUnaryOperator others = seconds -> 1;

  /** The ramps of an option's text, for a series that lasts so many seconds. */
  Ramps(Grid grid, String text, double duration) {
    this.grid = grid;
    if (text.isEmpty() && duration > 0) {
      // Downwards, since a case that is close to collapse can still carry less.
      others = seconds -> 1 + (DEFAULT_END - 1) * seconds / duration;
    }
    for (String item : Lists.split(text, ";")) {
      int sign = item.lastIndexOf('=');
      if (sign < 0) {
        others = curve(item);
      } else {
        byBus.put(loadedBus(item.substring(0, sign).strip()), curve(item.substring(sign + 1)));
      }
    }
  }

  private int loadedBus(String id) {
    return grid.loads().stream()
        .mapToInt(Load::bus)
        .filter(bus -> grid.bus(bus).id().equals(id))
        .findFirst()
        .orElseThrow(
            () -> new RefusalException("option ramp: there is no load at a bus '" + id + "'"));
  }

  private static DoubleUnaryOperator curve(String text) {
    List<String> corners = Lists.split(text, ",");
    int count = corners.size();
    double[] times = new double[count];
    double[] factors = new double[count];
    for (int k = 0; k < count; k++) {
      List<String> pair = Lists.split(corners.get(k), ":");
      if (pair.size() != 2) {
        throw new RefusalException("option ramp: '" + corners.get(k) + "' is not SECONDS:FACTOR");
      }
      times[k] = Lists.number(RAMP, pair.get(0));
      factors[k] = Lists.number(RAMP, pair.get(1));
      if (k > 0 && times[k] <= times[k - 1]) {
        throw new RefusalException("option ramp: the times in '" + text + "' must rise");
      }
    }
    if (count < 2) {
      return seconds -> count == 0 ? 1 : factors[0];
    }
    PolynomialSplineFunction line = new LinearInterpolator().interpolate(times, factors);
    return seconds -> line.value(Math.max(times[0], Math.min(times[count - 1], seconds)));
  }

  /** The loads so many seconds after the first scan. */
  List<Load> at(double seconds) {
    List<Load> loads = new ArrayList<>();
    for (Load load : grid.loads()) {
      double factor = byBus.getOrDefault(load.bus(), others).applyAsDouble(seconds);
      loads.add(load.withPower(factor * load.p(), factor * load.q()));
    }
    return loads;
  }
}
