package org.truebus.report;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Totals;
import org.truebus.engine.run.ResultSink;
import org.truebus.report.table.Column;
import org.truebus.report.table.JsonLines;
import org.truebus.report.table.Table;

/** Results for scripts: one JSON object on a line for each. */
public final class JsonReport implements ResultSink {
  private final JsonLines json;
  private final Set<Part> parts;

  public JsonReport(OutputStream out, Set<Part> parts) throws IOException {
    this.json = new JsonLines(out);
    this.parts = Set.copyOf(parts);
  }

  @Override
  public void accept(ScanResult result) throws IOException {
    json.line(
        () -> {
          json.text("time", result.scan().time());
          json.text("estimator", result.estimator());
          json.text("badDataScheme", result.badDataScheme());
          json.text("status", result.status().code());
          json.number("iterations", result.iterations());
          json.number("factorizations", result.factorizations());
          json.number("objective", result.objective());
          json.number("degreesOfFreedom", result.degreesOfFreedom());
          chiSquare(result.chiSquare());
          json.number("threshold", result.threshold());
          json.number("modelError", result.modelError());
          json.texts("badMeters", Tables.badMeterIds(result));
          json.table(Tables.badData(result));
          json.texts("pseudoMeters", result.pseudoMeters());
          findings(result.findings());
          json.object(
              "timing",
              () -> {
                json.number("estimateMs", result.timing().estimateMs());
                json.number("badDataMs", result.timing().badDataMs());
              });
          totals(result.totals());
          json.table(Violations.table(result.violations(), true));
          json.table(Changes.table(result.changes()));
          tables(Tables.of(result, parts, true));
        });
  }

  public void write(PowerFlowResult result) throws IOException {
    json.line(
        () -> {
          json.text("status", result.status().code());
          json.number("iterations", result.iterations());
          findings(result.findings());
          totals(result.totals());
          tables(Tables.of(result, parts));
        });
  }

  public void write(CheckResult result, Grid grid) throws IOException {
    json.line(
        () -> {
          json.flag("observable", result.observable());
          json.groups("islands", result.islands());
          json.texts("unobservableBuses", result.unobservableBuses());
          json.texts("deadBuses", result.deadBuses());
          json.texts("criticalMeters", result.criticalMeters());
          json.groups("criticalSets", result.criticalSets());
          json.table(Tables.placements("suggestedMeters", result.suggestedMeters(), grid));
          json.table(Tables.placements("reinforcingMeters", result.reinforcingMeters(), grid));
          PmuReport.write(json, "suggestedPmus", result.suggestedPmus(), grid);
          PmuReport.write(json, "redundantPmus", result.redundantPmus(), grid);
          json.texts("exposedBuses", result.redundantPmus().exposedBuses());
          findings(result.findings());
          json.object("timing", () -> json.number("checkMs", result.checkMs()));
        });
  }

  private void totals(Totals totals) throws IOException {
    json.object(
        "totals",
        () -> {
          for (Column<Totals> column : Tables.totals(totals).columns()) {
            if (column instanceof Column.Numeric<Totals> number) {
              json.number(number.key(), number.cell().applyAsDouble(totals));
            }
          }
        });
  }

  private void chiSquare(Optional<ChiSquare> test) throws IOException {
    if (test.isEmpty()) {
      json.absent("chiSquare");
      return;
    }
    json.object(
        "chiSquare",
        () -> {
          json.number("statistic", test.get().statistic());
          json.number("limit", test.get().limit());
          json.flag("passed", test.get().passed());
        });
  }

  private void findings(List<Finding> findings) throws IOException {
    json.objects(
        "findings",
        findings,
        finding -> {
          json.text("kind", finding.kind().code());
          json.text("subject", Tables.code(finding.subject()));
          json.text("element", finding.element());
          json.text("message", finding.message());
          json.number("value", finding.value());
          json.texts("meters", finding.meters());
        });
  }

  private void tables(List<Table<?>> tables) throws IOException {
    for (Table<?> table : tables) {
      json.table(table);
    }
  }
}
