package org.truebus.history.internal.pack;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Unit;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.io.Accuracy;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;

/**
 * What {@link Guesses} need to know of the network and its meters. It is stored with the scans, so
 * that they unpack without the model, and however a later release reads that.
 */
final class Links {
  private Links() {}

  static void add(Sheet sheet, ScanResult result, MeterTable table) {
    Grid grid = result.recordedGrid();
    sheet.put("link.kv", grid.busCount(), bus -> ratedKv(grid, bus));
    sheet.put("link.busFrom", grid.branchCount(), k -> grid.branch(k).from());
    sheet.put("link.busTo", grid.branchCount(), k -> grid.branch(k).to());
    addChannels(sheet, table);
    addMeters(sheet, result.scan().meters(), grid, addUnits(sheet, result.equipment(), grid));
  }

  private static double ratedKv(Grid grid, int bus) {
    return grid.bus(bus).baseKv() > 0 ? grid.bus(bus).baseKv() : Double.NaN;
  }

  /** Gives the row of each unit. */
  private static Map<EquipmentId, Integer> addUnits(
      Sheet sheet, List<EquipmentResult> equipment, Grid grid) {
    List<EquipmentResult> units = List.copyOf(equipment);
    Map<String, Integer> buses = new HashMap<>();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      buses.put(grid.bus(bus).id(), bus);
    }
    sheet.put("link.unitBus", units.size(), i -> buses.getOrDefault(units.get(i).bus(), 0));
    sheet.put(
        "link.unitSign", units.size(), i -> units.get(i).kind() == EquipmentId.Kind.LOAD ? -1 : 1);
    Map<EquipmentId, Integer> rows = new HashMap<>();
    for (int i = 0; i < units.size(); i++) {
      rows.put(new EquipmentId(units.get(i).kind(), units.get(i).id()), i);
    }
    return rows;
  }

  private static void addChannels(Sheet sheet, MeterTable table) {
    List<MeterRow> rows = table.rows();
    sheet.put("link.multiplier", rows.size(), i -> rows.get(i).channel().multiplier());
    sheet.put("link.correction", rows.size(), i -> rows.get(i).channel().correction());
    sheet.put("link.sigma", rows.size(), i -> fixedSigma(rows.get(i), table.grid()));
    sheet.put("link.sigmaShare", rows.size(), i -> share(rows.get(i).accuracy()));
  }

  private static double fixedSigma(MeterRow row, Grid grid) {
    Accuracy accuracy = row.accuracy();
    double sigma =
        Double.isNaN(accuracy.sigma())
            ? accuracy.percentOfScale() * accuracy.fullScale() / 100
            : accuracy.sigma();
    return sigma / row.unit().scale(grid.baseMva(), grid.bus(row.bus()).baseKv());
  }

  private static double share(Accuracy accuracy) {
    return Double.isNaN(accuracy.sigma()) ? accuracy.percentOfReading() / 100 : 0;
  }

  private static void addMeters(
      Sheet sheet, List<Meter> meters, Grid grid, Map<EquipmentId, Integer> units) {
    int count = meters.size();
    sheet.put("link.scale", count, i -> meters.get(i).scale(grid));
    sheet.put("link.factor", count, i -> factor(meters.get(i), grid));
    sheet.put(
        "link.quantity",
        count,
        i -> Math.max(0, Guesses.QUANTITIES.indexOf(quantity(meters.get(i), grid))));
    sheet.put("link.row", count, i -> row(meters.get(i), units));
  }

  private static String quantity(Meter meter, Grid grid) {
    String type = meter.type().code();
    if (meter.isFlow()) {
      return "branches."
          + type
          + (grid.branch(meter.branch()).from() == meter.bus() ? "From" : "To");
    }
    return (meter.equipment().isPresent() ? "equipment." : "buses.") + type;
  }

  private static int row(Meter meter, Map<EquipmentId, Integer> units) {
    return meter.isFlow() ? meter.branch() : meter.equipment().map(units::get).orElse(meter.bus());
  }

  /** From the unit of the result's table to the meter's own. */
  private static double factor(Meter meter, Grid grid) {
    Unit shown =
        switch (meter.type()) {
          case V -> Unit.PU;
          case P, Q -> Unit.MW;
          case I -> Unit.AMPERE;
          case VA, IA -> Unit.DEGREE;
        };
    return meter.scale(grid) / shown.scale(grid.baseMva(), grid.bus(meter.bus()).baseKv());
  }
}
