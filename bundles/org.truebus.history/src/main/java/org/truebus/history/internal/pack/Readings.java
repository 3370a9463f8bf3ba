package org.truebus.history.internal.pack;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.ScanResult;
import org.truebus.io.Channel;
import org.truebus.io.MeterTable;
import org.truebus.io.PointRow;

/**
 * The scan in a sheet. Each value is there as the pipeline took it, and as its source delivered it,
 * so that another meter file can apply other multipliers.
 */
public final class Readings {
  /**
   * How far, in steps of the last bit, round-off may have moved a value on its way there and back.
   */
  private static final int ROUND_OFF = 2;

  private final MeterTable table;
  private final List<String> pointIds;
  private final Map<String, Integer> points = new HashMap<>();

  /** For the scans that are made from a table. */
  public Readings(MeterTable table) {
    this.table = table;
    pointIds = table.points().stream().map(PointRow::id).toList();
    pointIds.forEach(id -> points.put(id, points.size()));
  }

  /** The scan of a result and its answer, as one sheet. */
  public Sheet sheet(ScanResult result) throws IOException {
    Sheet sheet = Answers.of(result);
    Scan scan = result.scan();
    int given = table.rows().size();
    for (int i = 0; i < given; i++) {
      if (i >= scan.size() || !scan.meter(i).id().equals(table.rows().get(i).id())) {
        throw new IllegalArgumentException("the scan does not have the meters of the meter file");
      }
    }
    sheet.put("scan.time", List.of(scan.time()));
    sheet.put("scan.delivered", given, i -> delivered(scan, i));
    sheet.put("scan.value", scan.size(), scan::asRead);
    sheet.put("scan.sigma", given, scan::sigma);
    double[] said = new double[pointIds.size()];
    Arrays.fill(said, Double.NaN);
    for (Indication indication : scan.indications()) {
      Integer point = points.get(indication.id());
      if (point == null) {
        throw new IllegalArgumentException("the meter file has no point " + indication.id());
      }
      said[point] = indication.value();
    }
    sheet.put("points.id", pointIds);
    sheet.put("points.delivered", said.length, i -> delivered(table.points().get(i), said[i]));
    sheet.put("points.value", said);
    return sheet;
  }

  /** The sheet of a result with all that makes it the base of later ones. */
  public Sheet base(Sheet sheet, ScanResult result) {
    Sheet base = new Sheet();
    base.numbers.putAll(sheet.numbers);
    base.texts.putAll(sheet.texts);
    Links.add(base, result, table);
    return base;
  }

  private double delivered(Scan scan, int meter) {
    Channel channel = table.rows().get(meter).channel();
    double scale = scan.meter(meter).scale(table.grid());
    double value = scan.asRead(meter);
    return origin(value, undone(channel, value * scale), raw -> channel.reading(raw) / scale);
  }

  private static double delivered(PointRow point, double value) {
    double reading = point.kind() == Indication.Kind.TAP_SHIFT ? Math.toDegrees(value) : value;
    return origin(value, undone(point.channel(), reading), raw -> point.indication(raw).value());
  }

  private static double undone(Channel channel, double reading) {
    return (reading - channel.correction()) / channel.multiplier();
  }

  /** A number that gives exactly this value. Most protocols deliver floats, which pack best. */
  private static double origin(double value, double near, DoubleUnaryOperator conversion) {
    if (!Double.isFinite(near)) {
      return Double.NaN;
    }
    if (conversion.applyAsDouble((float) near) == value) {
      return (float) near;
    }
    for (int step = 0; step <= 2 * ROUND_OFF; step++) {
      double raw = near + (step % 2 == 0 ? -step / 2 : (step + 1) / 2) * Math.ulp(near);
      if (conversion.applyAsDouble(raw) == value) {
        return raw;
      }
    }
    return near;
  }

  /** The scan of a sheet, bit for bit, if this is the table from which it was made. */
  public Scan scan(Sheet sheet, List<Meter> meters) {
    double[] sigmas = sheet.numbers("scan.sigma");
    double[] said = sheet.numbers("points.value");
    List<Indication> indications = new ArrayList<>();
    for (int i = 0; i < said.length; i++) {
      if (!Double.isNaN(said[i])) {
        indications.add(table.points().get(i).indication(0).withValue(said[i]));
      }
    }
    double[] values = Arrays.copyOf(sheet.numbers("scan.value"), sigmas.length);
    return new Scan(time(sheet), meters, values, sigmas)
        .withQualities(i -> quality(sheet, i))
        .withSigmas(sigmas)
        .withIndications(indications);
  }

  public static String time(Sheet sheet) {
    return sheet.texts("scan.time").get(0);
  }

  /** The ids of the meters that the meter file had, without any that the pipeline added. */
  public static List<String> meterIds(Sheet sheet) {
    return sheet.texts("meters.id").subList(0, meterValues(sheet).length);
  }

  /** As delivered; NaN if lost. */
  public static double[] meterValues(Sheet sheet) {
    return sheet.numbers("scan.delivered");
  }

  public static Quality quality(Sheet sheet, int meter) {
    return Quality.valueOf(sheet.texts("meters.quality").get(meter).toUpperCase(Locale.ROOT));
  }

  public static List<String> pointIds(Sheet sheet) {
    return sheet.texts("points.id");
  }

  /** As delivered; NaN where the scan had none. */
  public static double[] pointValues(Sheet sheet) {
    return sheet.numbers("points.delivered");
  }
}
