package org.truebus.report;

import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Totals;
import org.truebus.report.table.Column;
import org.truebus.report.table.Table;

/** The columns of every result. Scripts rely on these keys. */
public final class Tables {
  private Tables() {}

  /**
   * The chosen tables of an estimate.
   *
   * @param quality whether the meters have a column for it
   */
  static List<Table<?>> of(ScanResult result, Set<Part> parts, boolean quality) {
    List<Table<?>> tables = new ArrayList<>();
    if (parts.contains(Part.BUSES)) {
      tables.add(buses(result.buses(), true));
    }
    if (parts.contains(Part.BRANCHES)) {
      tables.add(branches(result.branches()));
    }
    if (parts.contains(Part.METERS)) {
      tables.add(meters(result, quality));
    }
    if (parts.contains(Part.EQUIPMENT)) {
      tables.add(equipment(result.equipment()));
    }
    return tables;
  }

  /** The violations of a load flow, and its chosen tables. */
  public static List<Table<?>> of(PowerFlowResult result, Set<Part> parts) {
    List<Table<?>> tables = new ArrayList<>();
    tables.add(Violations.table(result.violations(), false));
    if (parts.contains(Part.BUSES)) {
      tables.add(buses(result.buses(), false));
    }
    if (parts.contains(Part.BRANCHES)) {
      tables.add(branches(result.branches()));
    }
    if (parts.contains(Part.EQUIPMENT)) {
      tables.add(equipment(result.equipment()));
    }
    return tables;
  }

  /** The buses of an estimate, which has sigmas, or of a load flow. */
  public static Table<BusResult> buses(List<BusResult> rows, boolean sigmas) {
    List<Column<BusResult>> columns = new ArrayList<>();
    columns.add(text("id", "Bus", BusResult::id));
    columns.add(number("vm", "V (pu)", 4, BusResult::vm));
    columns.add(number("va", "Angle (deg)", 3, BusResult::va));
    columns.add(number("p", "P (MW)", 3, BusResult::p));
    columns.add(number("q", "Q (Mvar)", 3, BusResult::q));
    if (sigmas) {
      columns.add(number("vmSigma", "Sigma V", 4, BusResult::vmSigma));
      columns.add(number("vaSigma", "Sigma angle", 3, BusResult::vaSigma));
    }
    columns.add(
        text("state", "State", bus -> sigmas ? bus.state().code() : inLoadFlow(bus.state())));
    return new Table<>("buses", columns, rows);
  }

  private static String inLoadFlow(BusResult.State state) {
    return switch (state) {
      case ESTIMATED -> "solved";
      case UNOBSERVABLE -> "unsolved";
      case DEAD -> state.code();
    };
  }

  private record Total(String name, double p, double q) {}

  /** The system's totals, for a person. */
  static Table<?> balance(Totals totals) {
    return new Table<>(
        "totals",
        List.of(
            text("name", "", Total::name),
            number("p", "P (MW)", 3, Total::p),
            number("q", "Q (Mvar)", 3, Total::q)),
        List.of(
            new Total("Generation", totals.pGeneration(), totals.qGeneration()),
            new Total("Load", totals.pLoad(), totals.qLoad()),
            new Total("Shunts", totals.pShunt(), totals.qShunt()),
            new Total("Losses", totals.pLoss(), totals.qLoss())));
  }

  /** The system's totals, as a table of one row. */
  public static Table<Totals> totals(Totals totals) {
    return new Table<>(
        "totals",
        List.of(
            number("pGeneration", "Generation (MW)", 3, Totals::pGeneration),
            number("qGeneration", "Generation (Mvar)", 3, Totals::qGeneration),
            number("pLoad", "Load (MW)", 3, Totals::pLoad),
            number("qLoad", "Load (Mvar)", 3, Totals::qLoad),
            number("pShunt", "Shunts (MW)", 3, Totals::pShunt),
            number("qShunt", "Shunts (Mvar)", 3, Totals::qShunt),
            number("pLoss", "Losses (MW)", 3, Totals::pLoss),
            number("qLoss", "Losses (Mvar)", 3, Totals::qLoss)),
        List.of(totals));
  }

  public static Table<BranchResult> branches(List<BranchResult> rows) {
    return new Table<>(
        "branches",
        List.of(
            text("id", "Branch", BranchResult::id),
            text("from", "From", BranchResult::from),
            text("to", "To", BranchResult::to),
            number("pFrom", "P from (MW)", 3, BranchResult::pFrom),
            number("qFrom", "Q from (Mvar)", 3, BranchResult::qFrom),
            number("pTo", "P to (MW)", 3, BranchResult::pTo),
            number("qTo", "Q to (Mvar)", 3, BranchResult::qTo),
            number("iFrom", "I from (A)", 1, BranchResult::iFrom),
            number("iTo", "I to (A)", 1, BranchResult::iTo),
            number("pLoss", "Loss (MW)", 3, BranchResult::pLoss),
            number("qLoss", "Loss (Mvar)", 3, BranchResult::qLoss)),
        rows);
  }

  public static Table<EquipmentResult> equipment(List<EquipmentResult> rows) {
    return new Table<>(
        "equipment",
        List.of(
            text("kind", "Kind", row -> row.kind().code()),
            text("id", "Id", EquipmentResult::id),
            text("bus", "Bus", EquipmentResult::bus),
            number("p", "P (MW)", 3, EquipmentResult::p),
            number("q", "Q (Mvar)", 3, EquipmentResult::q),
            Column.flag("inService", "In service", EquipmentResult::inService)),
        rows);
  }

  /** The meters of an estimate, with their quality if any is not good; a row is a meter's index. */
  public static Table<Integer> meters(ScanResult result) {
    return meters(result, result.scan().flagged().findAny().isPresent());
  }

  /** The meters of an estimate, with or without a column for their quality. */
  public static Table<Integer> meters(ScanResult result, boolean quality) {
    List<MeterResult> meters = List.copyOf(result.meters());
    List<Column<Integer>> columns =
        new ArrayList<>(
            List.of(
                text("id", "Meter", i -> meters.get(i).id()),
                number("value", "Reading", 4, i -> meters.get(i).value()),
                number("estimate", "Estimate", 4, i -> meters.get(i).estimate()),
                number("residual", "Residual", 4, i -> meters.get(i).residual()),
                text("unit", "Unit", i -> result.scan().meter(i).unit().symbol()),
                number(
                    "normalizedResidual", "Normalized", 2, i -> meters.get(i).normalizedResidual()),
                text("status", "Status", i -> meters.get(i).status().code())));
    if (quality) {
      columns.add(quality(result.scan()));
    }
    return new Table<>("meters", columns, IntStream.range(0, meters.size()).boxed().toList());
  }

  /** The readings whose quality is not good. */
  static Table<Integer> flagged(Scan scan) {
    return new Table<>(
        "quality",
        List.of(text("id", "Meter", i -> scan.meter(i).id()), quality(scan)),
        scan.flagged().boxed().toList());
  }

  private static Column<Integer> quality(Scan scan) {
    return text("quality", "Quality", i -> scan.quality(i).code());
  }

  /** The bad meters of an estimate, with the evidence against each. */
  public static Table<BadMeter> badData(ScanResult result) {
    List<Meter> meters = result.scan().meters();
    Grid grid = result.recordedGrid();
    return new Table<>(
        "badData",
        List.of(
            text("id", "Meter", bad -> meters.get(bad.meter()).id()),
            text("place", "Place", bad -> meters.get(bad.meter()).place(grid)),
            number(
                "value", "Reading", 4, bad -> shown(result, bad, result.scan().value(bad.meter()))),
            number("shouldRead", "Should read", 4, bad -> shown(result, bad, bad.shouldRead())),
            text("unit", "Unit", bad -> meters.get(bad.meter()).unit().symbol()),
            text("evidence", "Evidence", BadMeter::evidence)),
        result.badMeters());
  }

  private static double shown(ScanResult result, BadMeter bad, double perUnit) {
    return perUnit * result.scan().meter(bad.meter()).scale(result.recordedGrid());
  }

  /** Meters that could be added, in the columns of a meter file. */
  public static Table<Meter> placements(String name, List<Meter> meters, Grid grid) {
    return new Table<>(
        name,
        List.of(
            text("type", "Type", meter -> meter.type().code()),
            text("bus", "Bus", meter -> grid.bus(meter.bus()).id()),
            text(
                "branch",
                "Branch",
                meter -> meter.isFlow() ? grid.branch(meter.branch()).id() : "")),
        meters);
  }

  public static Table<Finding> findings(List<Finding> findings) {
    return new Table<>(
        "findings",
        List.of(
            text("kind", "Kind", finding -> finding.kind().code()),
            text("element", "Element", Finding::element),
            text("message", "Message", Finding::message),
            number("value", "Value", 4, Finding::value),
            text("meters", "Meters", finding -> String.join(" ", finding.meters()))),
        findings);
  }

  /** The verdict on a scan, as a table of one row. */
  public static Table<ScanResult> verdict(ScanResult result) {
    return new Table<>(
        "scans",
        List.of(
            text("status", "Status", scan -> scan.status().code()),
            number("iterations", "Iterations", 0, ScanResult::iterations),
            number("objective", "Objective", 2, ScanResult::objective),
            number("degreesOfFreedom", "Degrees of freedom", 0, ScanResult::degreesOfFreedom),
            number("chiSquareLimit", "Limit", 2, Tables::limit),
            text("badMeters", "Bad meters", scan -> String.join(" ", badMeterIds(scan)))),
        List.of(result));
  }

  private static double limit(ScanResult result) {
    return result.chiSquare().map(ChiSquare::limit).orElse(Double.NaN);
  }

  public static List<String> badMeterIds(ScanResult result) {
    return result.badMeters().stream().map(bad -> result.scan().meter(bad.meter()).id()).toList();
  }

  /** The name of a subject in JSON, and in a sentence. */
  static String code(Finding.Subject subject) {
    return subject.name().toLowerCase(Locale.ROOT);
  }
}
