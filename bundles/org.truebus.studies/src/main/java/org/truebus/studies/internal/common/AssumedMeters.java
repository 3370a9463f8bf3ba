package org.truebus.studies.internal.common;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.MeterRow;
import org.truebus.study.Request;
import org.truebus.study.Study.FileOption;

/** What an estimator is wrongly told about its meters: other sigmas, and readings with offsets. */
public final class AssumedMeters {
  public static final FileOption FILE =
      FileOption.input(
          "assumed-meters",
          "A meter file with the sigmas that the estimator is given, by meter id");

  private static final Option<String> SIGMAS =
      Option.text(
              "scale-sigmas",
              "",
              "Multiply the assumed sigmas: 2 for all, or by meter id or type, as v=0.5,P21=10")
          .repeatable();
  private static final Option<String> OFFSETS =
      Option.text(
              "offset-meters",
              "",
              "Add to readings, by meter id or type: in the meter's unit, or as v=0.5% or P21=3sigma")
          .repeatable();

  public static final List<Option<?>> OPTIONS = List.of(SIGMAS, OFFSETS);

  private final Grid grid;
  private final ByName factors;
  private final ByName offsets;
  private final Map<String, MeterRow> stated = new HashMap<>();

  /** Reads the options, and checks the names in them against some meters. */
  public AssumedMeters(Request request, List<Meter> meters) throws IOException {
    grid = request.grid();
    factors = new ByName(request, SIGMAS);
    offsets = new ByName(request, OFFSETS);
    Set<String> names = new HashSet<>();
    meters.forEach(meter -> Collections.addAll(names, meter.id(), meter.type().code()));
    factors.requireAmong(names, "meter or type of meter");
    offsets.requireAmong(names, "meter or type of meter");
    Optional<Path> file = request.file(FILE);
    if (file.isPresent()) {
      for (MeterRow row :
          request.truebus().readMeters(request.truebus().input(file.get()), grid).rows()) {
        if (!names.contains(row.id()) || !row.accuracy().isKnown()) {
          String fault =
              names.contains(row.id()) ? " has no sigma" : " is not among the true meters";
          throw new RefusalException(file.get() + ": meter " + row.id() + fault);
        }
        stated.put(row.id(), row);
      }
    }
  }

  /** A scan as the estimator gets it. */
  public Scan told(Scan scan) {
    if (factors.isEmpty() && offsets.isEmpty() && stated.isEmpty()) {
      return scan;
    }
    double[] values = scan.values();
    double[] sigmas = scan.sigmas();
    for (int i = 0; i < values.length; i++) {
      Meter meter = scan.meter(i);
      Optional<String> offset = offsets.text(meter.id(), meter.type().code());
      if (offset.isPresent()) {
        values[i] += offset(offset.get(), scan, i);
      }
      MeterRow row = stated.get(meter.id());
      if (row != null) {
        double scale = row.toMeter(grid).scale(grid);
        sigmas[i] = row.accuracy().sigmaAt(scan.value(i) * scale, row.unit()) / scale;
        sigmas[i] *= scan.quality(i) == Quality.SUSPECT ? Quality.SUSPECT_WIDENING : 1;
      }
      sigmas[i] *= factors.factor(meter.id(), meter.type().code());
      if (sigmas[i] == 0 && scan.sigma(i) > 0) {
        throw new RefusalException(
            "meter " + meter.id() + " has noise, so its assumed sigma must be above 0");
      }
    }
    return scan.withValues(values).withSigmas(sigmas);
  }

  private double offset(String text, Scan scan, int meter) {
    double number = Lists.number(OFFSETS, text.replaceFirst("(%|sigmas?)$", ""));
    if (text.endsWith("%")) {
      return number / 100 * scan.value(meter);
    }
    return text.contains("sigma")
        ? number * scan.sigma(meter)
        : number / scan.meter(meter).scale(grid);
  }
}
