package org.truebus.report;

import static org.truebus.report.table.Numbers.count;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Totals;
import org.truebus.engine.result.Violation;
import org.truebus.report.table.Page;
import org.truebus.report.table.Table;

/** One result for a person: the verdict, then what is wrong, then the tables. */
public final class TextReport {
  private static final int BUSES_IN_FULL = 120;
  private static final int ROWS_IN_FULL = 30;
  private static final int ROWS_OF_EXTRACT = 10;

  private final Page page;
  private final Set<Part> parts;
  private final boolean inFull;
  private boolean cut;

  /**
   * Makes a report of the given tables.
   *
   * @param inFull false cuts a long table to its most telling rows
   */
  public TextReport(OutputStream out, Set<Part> parts, boolean inFull) {
    this.page = new Page(out);
    this.parts = Set.copyOf(parts);
    this.inFull = inFull;
  }

  Page page() {
    return page;
  }

  public void write(ScanResult result) throws IOException {
    page.line(Verdicts.outcome(result));
    if (Verdicts.hasState(result)) {
      page.line(Verdicts.meters(result));
      page.line(Verdicts.agreement(result));
    }
    violations(result.violations(), result.branches());
    if (!result.badMeters().isEmpty()) {
      Table<BadMeter> bad = Tables.badData(result);
      table("Bad meters", bad, BUSES_IN_FULL, "with the strongest evidence", BadMeter::statistic);
    }
    findings(result.findings());
    items(
        "Differences from the network on record",
        Changes.byElement(result.changes()).stream().map(Changes.OfElement::phrase).toList());
    if (Verdicts.hasState(result)) {
      names(
          "Unobservable buses",
          Verdicts.buses(result, bus -> bus.state() == BusResult.State.UNOBSERVABLE));
      names("Dead buses", Verdicts.buses(result, bus -> bus.state() == BusResult.State.DEAD));
      names("Pseudo-meters", result.pseudoMeters());
      totals(result.totals());
      network(Tables.buses(result.buses(), true), result.branches());
      meters(result);
      equipment(result::equipment);
    }
    if (result.status() == Status.PARTIAL || result.status() == Status.UNOBSERVABLE) {
      page.heading(
          "'truebus check' names the meters to add; --pseudo-meters uses the case's loads.");
    }
    end("--tables buses,branches,meters prints every row; --out DIR writes them as CSV.");
  }

  public void write(PowerFlowResult result) throws IOException {
    page.line(Verdicts.outcome(result));
    violations(result.violations(), result.branches());
    findings(result.findings());
    if (result.status() == Status.SOLVED || result.status() == Status.PARTIAL) {
      names(
          "Dead buses",
          result.buses().stream()
              .filter(bus -> bus.state() == BusResult.State.DEAD)
              .map(BusResult::id)
              .toList());
      totals(result.totals());
      network(Tables.buses(result.buses(), false), result.branches());
      equipment(result::equipment);
    }
    end("--tables buses,branches prints every row; --out DIR writes them as CSV.");
  }

  public void write(CheckResult result, Grid grid) throws IOException {
    page.line(Verdicts.outcome(result));
    page.line(
        count(result.islands().size(), "observable island")
            + ", "
            + count(result.criticalMeters().size(), "critical meter")
            + ", "
            + count(result.findings().size(), "finding")
            + ".");
    findings(result.findings());
    names("Unobservable buses", result.unobservableBuses());
    names("Dead buses", result.deadBuses());
    if (result.islands().size() > 1 && result.islands().get(0).size() > 1) {
      groups("Observable islands, by their buses", result.islands());
    }
    placements("Meters that would make the network observable", result.suggestedMeters(), grid);
    names("Buses where PMUs would make it observable", PmuReport.buses(result.suggestedPmus()));
    names(
        "Buses where PMUs would keep it observable with any one PMU lost",
        PmuReport.buses(result.redundantPmus()));
    names("Buses that would still depend on one PMU", result.redundantPmus().exposedBuses());
    names("Critical meters, whose errors cannot be seen", result.criticalMeters());
    placements("Meters that would check the critical ones", result.reinforcingMeters(), grid);
    groups("Sets of meters whose errors cannot be told apart", result.criticalSets());
    end("--json gives every item.");
  }

  private void violations(List<Violation> violations, List<BranchResult> branches)
      throws IOException {
    if (!violations.isEmpty()) {
      page.line(Violations.verdict(violations));
      items("Violations", Violations.sentences(violations, branches));
    }
  }

  /** The verdict on a series, with the limits that it broke. */
  void write(SeriesSummary summary) throws IOException {
    page.line("");
    for (String sentence : summary.sentences()) {
      page.line(sentence);
    }
    Table<SeriesSummary.Breach> breaches = summary.breaches();
    if (!breaches.rows().isEmpty()) {
      table("Violations in the series", breaches, ROWS_IN_FULL, "worst", alreadyInOrder -> 0);
    }
  }

  private void totals(Totals totals) throws IOException {
    if (!Double.isNaN(totals.pLoss())) {
      page.heading("Totals");
      page.table(Tables.balance(totals));
    }
  }

  /** Most of its rows repeat a bus's injection, so it is printed only when it is asked for. */
  private void equipment(Supplier<List<EquipmentResult>> rows) throws IOException {
    if (inFull && parts.contains(Part.EQUIPMENT)) {
      page.heading("Equipment");
      page.table(Tables.equipment(rows.get()));
    }
  }

  private void network(Table<BusResult> buses, List<BranchResult> branches) throws IOException {
    if (parts.contains(Part.BUSES)) {
      table("Buses", buses, BUSES_IN_FULL, "farthest from 1 pu", bus -> Math.abs(bus.vm() - 1));
    }
    if (parts.contains(Part.BRANCHES) && !branches.isEmpty()) {
      ToDoubleFunction<BranchResult> flow = branch -> Math.hypot(branch.pFrom(), branch.qFrom());
      table("Branches", Tables.branches(branches), ROWS_IN_FULL, "with the largest flows", flow);
    }
  }

  private void meters(ScanResult result) throws IOException {
    if (parts.contains(Part.METERS)) {
      List<MeterResult> meters = List.copyOf(result.meters());
      ToDoubleFunction<Integer> misfit =
          i ->
              meters.get(i).status() == MeterResult.State.GOOD
                  ? Math.abs(meters.get(i).normalizedResidual())
                  : Double.NaN;
      table("Meters", Tables.meters(result), ROWS_IN_FULL, "in use that fit worst", misfit);
    }
  }

  private <R> void table(
      String title, Table<R> table, int limit, String which, ToDoubleFunction<R> score)
      throws IOException {
    int rows = table.rows().size();
    if (inFull || rows <= limit) {
      page.heading(title);
      page.table(table);
    } else {
      cut = true;
      page.heading(title + ": the " + ROWS_OF_EXTRACT + " " + which + ", of " + rows);
      page.table(table.top(ROWS_OF_EXTRACT, score));
    }
  }

  private void findings(List<Finding> findings) throws IOException {
    items("Findings", findings.stream().map(TextReport::describe).toList());
  }

  static String describe(Finding finding) {
    return finding.kind().code() + ": " + finding.message();
  }

  private void placements(String title, List<Meter> meters, Grid grid) throws IOException {
    items(title, meters.stream().map(meter -> placement(meter, grid)).toList());
  }

  private static String placement(Meter meter, Grid grid) {
    String branch = meter.isFlow() ? " (branch " + grid.branch(meter.branch()).id() + ")" : "";
    return meter.place(grid) + branch;
  }

  private void groups(String title, List<List<String>> groups) throws IOException {
    items(title, groups.stream().map(this::join).toList());
  }

  private void names(String title, List<String> names) throws IOException {
    if (!names.isEmpty()) {
      page.heading(title + " (" + names.size() + ")");
      page.item(join(names));
    }
  }

  private String join(List<String> names) {
    boolean all = inFull || names.size() <= ROWS_IN_FULL;
    cut |= !all;
    return all ? String.join(", ", names) : Page.some(names);
  }

  private void items(String title, List<String> items) throws IOException {
    if (items.isEmpty()) {
      return;
    }
    page.heading(title + " (" + items.size() + ")");
    int shown = inFull || items.size() <= ROWS_IN_FULL ? items.size() : ROWS_OF_EXTRACT;
    for (String item : items.subList(0, shown)) {
      page.item(item);
    }
    if (shown < items.size()) {
      cut = true;
      page.item("and " + (items.size() - shown) + " more");
    }
  }

  private void end(String hint) throws IOException {
    if (cut) {
      page.heading("Cut short: " + hint);
    }
    cut = false;
    page.flush();
  }
}
