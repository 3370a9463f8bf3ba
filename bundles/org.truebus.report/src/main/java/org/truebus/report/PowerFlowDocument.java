package org.truebus.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.Status;
import org.truebus.report.document.Document;
import org.truebus.report.document.Document.Section;
import org.truebus.report.document.Plot;

/** The verdict, plots and tables of a load flow. */
public final class PowerFlowDocument {
  private PowerFlowDocument() {}

  /** The document of a result for the network of this name, with the chosen tables. */
  public static Document of(String name, PowerFlowResult result, Set<Part> parts) {
    boolean solved = result.status() == Status.SOLVED;
    List<String> verdict = new ArrayList<>(List.of(Verdicts.outcome(result)));
    if (!result.violations().isEmpty()) {
      verdict.add(Violations.verdict(result.violations()));
    }
    Verdicts.totals(result.totals()).ifPresent(verdict::add);
    result.findings().forEach(finding -> verdict.add(finding.message()));
    String title = "Load flow" + (name.isEmpty() ? "" : " of " + name);
    if (!solved) {
      return new Document(title, verdict, false, List.of(), List.of());
    }
    List<BusResult> live =
        result.buses().stream().filter(bus -> bus.state() != BusResult.State.DEAD).toList();
    return new Document(title, verdict, true, plots(live), sections(result, parts));
  }

  /** The voltages of some solved buses. */
  public static List<Plot> plots(List<BusResult> buses) {
    return List.of(
        profile(buses, "Voltage profile", "Voltage magnitude (pu)", BusResult::vm),
        profile(buses, "Voltage angles", "Voltage angle (deg)", BusResult::va));
  }

  private static Plot profile(
      List<BusResult> buses, String title, String quantity, ToDoubleFunction<BusResult> value) {
    Plot.Series series =
        Plot.Series.of(
            "Load flow",
            Plot.Style.LINE,
            buses.size(),
            k -> Plot.Point.of(k, value.applyAsDouble(buses.get(k))));
    return new Plot(
        title,
        Plot.Axis.named("Bus", buses.stream().map(BusResult::id).toList()),
        Plot.Axis.of(quantity),
        List.of(series));
  }

  private static List<Section> sections(PowerFlowResult result, Set<Part> parts) {
    List<Section> sections = new ArrayList<>();
    sections.add(Sections.violations(result.violations(), result.branches()));
    if (parts.contains(Part.BUSES)) {
      sections.add(new Section("Buses", "", Tables.buses(result.buses(), false)));
    }
    if (parts.contains(Part.BRANCHES)) {
      sections.add(Sections.branches(result.branches()));
    }
    if (parts.contains(Part.EQUIPMENT)) {
      sections.add(Sections.equipment(result.equipment()));
    }
    return sections;
  }
}
