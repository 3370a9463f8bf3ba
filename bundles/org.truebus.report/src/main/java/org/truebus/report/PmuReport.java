package org.truebus.report;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.result.PmuPlan;
import org.truebus.report.table.JsonLines;
import org.truebus.report.table.Table;

/** The PMUs that a check proposes, as JSON and as a meter file. */
public final class PmuReport {
  private static final double SIGMA_PU = 0.002;
  private static final double SIGMA_DEGREES = 0.1;

  /** The highest IDCODE of C37.118. */
  private static final int MOST_PMUS = 65_534;

  private record Row(Meter meter, String address) {}

  private PmuReport() {}

  /** The rows of a meter file without values. Their addresses are those of a source named pmu. */
  public static Table<?> meterFile(PmuPlan plan, Grid grid) {
    if (plan.pmus().size() > MOST_PMUS) {
      throw new RefusalException("a C37.118 source cannot number more than " + MOST_PMUS + " PMUs");
    }
    List<Row> rows = new ArrayList<>();
    for (int pmu = 0; pmu < plan.pmus().size(); pmu++) {
      List<Meter> meters = plan.pmus().get(pmu).meters();
      for (int k = 0; k < meters.size(); k++) {
        rows.add(new Row(meters.get(k), "pmu:" + (pmu + 1) + (k < 2 ? "/V" : "/I" + k / 2)));
      }
    }
    return new Table<Row>(
        "meters",
        List.of(
            text("id", "Id", row -> row.meter().id()),
            text("type", "Type", row -> row.meter().type().code()),
            text("bus", "Bus", row -> grid.bus(row.meter().bus()).id()),
            text("branch", "Branch", row -> branch(row.meter(), grid)),
            text("value", "Value", row -> ""),
            number(
                "sigma",
                "Sigma",
                3,
                row -> row.meter().type().isAngle() ? SIGMA_DEGREES : SIGMA_PU),
            text("unit", "Unit", row -> row.meter().unit().symbol()),
            text("device", "Device", row -> row.meter().device()),
            text("address", "Address", Row::address)),
        rows);
  }

  private static String branch(Meter meter, Grid grid) {
    return meter.isFlow() ? grid.branch(meter.branch()).id() : "";
  }

  static List<String> buses(PmuPlan plan) {
    return plan.pmus().stream().map(PmuPlan.Pmu::bus).toList();
  }

  static void write(JsonLines json, String key, PmuPlan plan, Grid grid) throws IOException {
    json.objects(
        key,
        plan.pmus(),
        pmu -> {
          json.text("bus", pmu.bus());
          json.texts(
              "branches",
              pmu.meters().stream()
                  .filter(meter -> meter.isFlow() && meter.type().isAngle())
                  .map(meter -> branch(meter, grid))
                  .toList());
        });
  }
}
