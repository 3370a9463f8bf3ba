package org.truebus.audit.internal.diagnosis;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.truebus.audit.internal.calibration.Quantity;
import org.truebus.audit.internal.calibration.Tuning;
import org.truebus.core.meter.Indication;
import org.truebus.io.Adjustment;
import org.truebus.io.Channel;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;

/** The meters and points as their file states them. */
public final class MeterRows {
  private final MeterTable table;
  private final Map<String, Channel> channels = new HashMap<>();
  private final Map<String, MeterRow> rows = new HashMap<>();

  public MeterRows(MeterTable table) {
    this.table = table;
    table.rows().forEach(row -> rows.put(row.id(), row));
    table.rows().forEach(row -> channels.put(row.id(), row.channel()));
    table.points().forEach(point -> channels.put(point.id(), point.channel()));
  }

  public Channel channel(String id) {
    return channels.getOrDefault(id, Channel.DIRECT);
  }

  /** A point that reports a ratio overrules the network's, so it must carry the tap's offset. */
  public Map<String, Adjustment> tapAdjustments(Tuning tuning) {
    Map<String, Adjustment> adjustments = new LinkedHashMap<>();
    table.points().stream()
        .filter(
            point ->
                point.kind() == Indication.Kind.TAP_RATIO
                    && tuning.error(Quantity.TAP, point.branch()) != 0)
        .forEach(
            point ->
                adjustments.put(
                    point.id(), new Adjustment(1, tuning.error(Quantity.TAP, point.branch()), 1)));
    return adjustments;
  }

  /** All that is to change in the meter file, by id. */
  public Map<String, Adjustment> adjustments(Audit audit) {
    Map<String, Adjustment> adjustments = tapAdjustments(audit.tuning());
    for (MeterVerdict verdict : audit.meters()) {
      Adjustment wanted = verdict.adjustment();
      MeterRow row = rows.get(verdict.meter().id());
      double size = audit.survey().size(verdict.index()) * verdict.meter().scale(audit.grid());
      // A percentage of the reading grows with the multiplier by itself.
      double growth =
          row == null || wanted.multiplier() == 1
              ? 1
              : row.accuracy().sigmaAt(size * wanted.multiplier(), row.unit())
                  / row.accuracy().sigmaAt(size, row.unit());
      adjustments.put(
          verdict.meter().id(),
          new Adjustment(wanted.multiplier(), wanted.correction(), wanted.sigmaFactor() / growth));
    }
    return adjustments;
  }
}
