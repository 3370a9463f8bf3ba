package org.truebus.workbench.internal.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.core.plugin.Phrases;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.paint.Overlay.Flow;
import org.truebus.diagram.internal.paint.Overlay.Mark;
import org.truebus.diagram.internal.paint.Overlay.Sight;
import org.truebus.diagram.internal.paint.Overlay.Verdict;
import org.truebus.diagram.internal.paint.Overlay.Voltage;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.CheckResult;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Totals;
import org.truebus.engine.result.Violation;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.report.Changes;
import org.truebus.report.SeriesSummary;
import org.truebus.report.Tables;
import org.truebus.report.Verdicts;
import org.truebus.report.Violations;
import org.truebus.report.table.Column;
import org.truebus.report.table.Numbers;
import org.truebus.report.table.Table;
import org.truebus.workbench.internal.run.Frame.Linked;
import org.truebus.workbench.internal.run.Note.Tone;

/** Makes one frame from a result of the engine. */
final class Frames {
  private static final int MOST_IDS = 12;

  private final Snapshot snapshot;
  private final Overlay overlay = Overlay.blank();
  private final Marks marks;
  private final BusNames names;
  private final List<Linked<?>> tables = new ArrayList<>();
  private final List<Note> notes = new ArrayList<>();

  Frames(Snapshot snapshot) {
    this.snapshot = snapshot;
    marks = new Marks(snapshot, overlay);
    names = new BusNames(snapshot);
  }

  /** The frame of one scan, with the tables of its whole series. */
  Frame of(ScanResult result, SeriesSummary series, List<Note> others) {
    Frame frame = estimate(result, List.of(), others);
    tables.add(new Linked<>("Switching", series.switchings(), row -> marks.elements(row.change())));
    tables.add(new Linked<>("Violations", series.breaches(), row -> elements(row.worst())));
    return frame;
  }

  Frame of(ScanResult result, List<Meter> suggested, List<Note> others) {
    Frame frame = estimate(result, suggested, others);
    tables.add(
        new Linked<>("Violations", Violations.table(result.violations(), true), this::elements));
    return frame;
  }

  private Frame estimate(ScanResult result, List<Meter> suggested, List<Note> others) {
    List<BusResult> buses = List.copyOf(result.buses());
    List<MeterResult> meters = List.copyOf(result.meters());
    addState(buses, List.copyOf(result.branches()), true);
    tables.add(
        new Linked<>(
            "Meters", meters(result), i -> snapshot.find(Subject.METER, meters.get(i).id())));
    for (MeterResult meter : meters) {
      mark(
          meter.id(),
          new Verdict(
              Mark.valueOf(meter.status().name()),
              meter.value(),
              meter.estimate(),
              meter.normalizedResidual()));
    }
    addNetwork(result);
    for (BadMeter bad : result.badMeters()) {
      List<Element> elements = snapshot.find(Subject.METER, meters.get(bad.meter()).id());
      notes.add(
          new Note(
              Tone.ERROR,
              "bad meter",
              names.in(Outcome.sentence(result, bad)),
              elements,
              elements.stream().findFirst().map(Remedy::ignoring)));
    }
    Map<Element, Remedy> remedies = marks.remedies(result.changes());
    result.findings().forEach(finding -> addFinding(finding, remedies));
    List<String> alerts = addLimits(result.violations(), result.findings());
    int dead = addDead(buses);
    if (dead > 0) {
      alerts.add(Numbers.count(dead, "dead bus"));
    }
    addCritical(
        meters.stream()
            .filter(meter -> meter.status() == MeterResult.State.CRITICAL)
            .map(MeterResult::id)
            .toList());
    suggest(suggested);
    notes.addAll(others);

    String headline = outcome(result);
    if (Verdicts.hasState(result)) {
      int bad = result.badMeters().size();
      boolean agree = result.chiSquare().filter(ChiSquare::passed).isPresent();
      headline += bad == 0 ? " " : " " + Numbers.count(bad, "bad meter") + " set aside. ";
      if (agree && bad > 0) {
        headline += "The other readings agree.";
      } else {
        // The figures of a test that passed would only draw the eye from what needs it.
        headline += agree && !alerts.isEmpty() ? "The readings agree." : Verdicts.agreement(result);
      }
    }
    // They concern the whole series, and so do not change the tone of one scan.
    long warnings = others.stream().filter(note -> note.tone() == Tone.WARNING).count();
    if (warnings > 0) {
      headline += " Findings has " + Numbers.count(warnings, "warning") + " about the series.";
    }
    return frame(Outcome.tone(result), headline, alerts, buses);
  }

  /** The verdict, with the estimator's name in the place of its id. */
  private static String outcome(ScanResult result) {
    String id = result.estimator();
    return Outcome.estimator(result)
        + ". "
        + Verdicts.outcome(result)
            .replace(" by " + id + " in ", " in ")
            .replace(": " + id + " found ", ": it found ");
  }

  /** Under any estimator the normalized residuals are those of least squares, so they say so. */
  private static Table<Integer> meters(ScanResult result) {
    Table<Integer> table = Tables.meters(result);
    List<Column<Integer>> columns = new ArrayList<>(table.columns());
    columns.replaceAll(
        column ->
            column instanceof Column.Numeric<Integer> it
                    && "normalizedResidual".equals(it.key())
                    && !TrueBus.DEFAULT_ESTIMATOR.equals(result.estimator())
                ? Column.number(
                    it.key(), "Normalized, of the least-squares fit", it.decimals(), it.cell())
                : column);
    return new Table<>(table.name(), columns, table.rows());
  }

  /** Notes the buses that are in service but cut off, with or without load, and counts them. */
  private int addDead(List<BusResult> buses) {
    List<String> ids =
        IntStream.range(0, buses.size())
            .filter(
                i ->
                    buses.get(i).state() == BusResult.State.DEAD
                        && snapshot.grid().bus(i).inService())
            .mapToObj(i -> buses.get(i).id())
            .toList();
    if (!ids.isEmpty()) {
      String message = "No source reaches " + Phrases.named("bus", "buses", ids, MOST_IDS) + ".";
      notes.add(new Note(Tone.WARNING, "dead", names.in(message), snapshot.find(Subject.BUS, ids)));
    }
    return ids.size();
  }

  Frame of(PowerFlowResult result) {
    addState(result.buses(), result.branches(), false);
    addEquipment(result.equipment(), result.totals());
    result.findings().forEach(finding -> addFinding(finding, Map.of()));
    List<String> alerts = addLimits(result.violations(), result.findings());
    Tone solved = addDead(result.buses()) > 0 ? Tone.WARNING : Tone.DONE;
    Tone tone = result.status() == Status.SOLVED ? solved : Tone.ERROR;
    tables.add(
        new Linked<>("Violations", Violations.table(result.violations(), false), this::elements));
    String totals = Verdicts.totals(result.totals()).map(words -> " " + words).orElse("");
    return frame(tone, "Load flow. " + Verdicts.outcome(result) + totals, alerts, result.buses());
  }

  Frame of(CheckResult result, List<Finding> findings, List<Note> others) {
    sight(result.unobservableBuses(), Sight.UNOBSERVABLE);
    sight(result.deadBuses(), Sight.DEAD);
    result
        .criticalMeters()
        .forEach(id -> mark(id, new Verdict(Mark.CRITICAL, Double.NaN, Double.NaN)));
    findings.forEach(finding -> addFinding(finding, Map.of()));
    addCritical(result.criticalMeters());
    for (List<String> set : result.criticalSets()) {
      notes.add(
          new Note(
              Tone.INFO,
              "critical set",
              "An error shows, but cannot be traced to one of " + some(set) + ".",
              snapshot.find(Subject.METER, set)));
    }
    notes.addAll(others);
    List<Column<List<String>>> columns =
        List.of(
            Column.number("size", "Buses", 0, List::size),
            Column.text("buses", "Ids", Frames::some));
    tables.add(
        new Linked<>(
            "Observable islands",
            new Table<>("islands", columns, result.islands()),
            ids -> snapshot.find(Subject.BUS, ids)));
    suggest(result.observable() ? result.reinforcingMeters() : result.suggestedMeters());
    int critical = result.criticalMeters().size();
    Tone tone =
        result.observable() && critical == 0 && findings.isEmpty() ? Tone.DONE : Tone.WARNING;
    return new Frame(
        tone,
        Verdicts.outcome(result) + " " + Numbers.count(critical, "critical meter") + ".",
        overlay,
        tables,
        notes,
        List.of());
  }

  private void addNetwork(ScanResult result) {
    addEquipment(List.copyOf(result.equipment()), result.totals());
    Table<Changes.OfElement> changes = Changes.inWords(result.changes());
    changes.rows().forEach(marks::change);
    tables.add(new Linked<>("Changes", changes, marks::elements));
  }

  private void addEquipment(List<EquipmentResult> equipment, Totals totals) {
    equipment.forEach(marks::power);
    tables.add(new Linked<>("Equipment", Tables.equipment(equipment), marks::elements));
    tables.add(new Linked<>("Totals", Tables.totals(totals), row -> List.of()));
  }

  private List<Element> elements(Violation violation) {
    return snapshot.find(violation.subject(), violation.element());
  }

  /** Notes what is beyond its limits, and counts that with the engine's findings. */
  private List<String> addLimits(List<Violation> violations, List<Finding> findings) {
    notes.addAll(marks.alarm(violations));
    List<String> alerts = new ArrayList<>(Violations.counts(violations));
    if (!findings.isEmpty()) {
      alerts.add(0, Numbers.count(findings.size(), "finding"));
    }
    return alerts;
  }

  private Frame frame(Tone tone, String verdict, List<String> alerts, List<BusResult> buses) {
    return alerts.isEmpty()
        ? new Frame(tone, verdict, overlay, tables, notes, buses)
        : new Frame(
            tone == Tone.DONE ? Tone.WARNING : tone,
            verdict + " " + String.join(", ", alerts) + ".",
            overlay,
            tables,
            notes,
            buses);
  }

  private void addState(List<BusResult> buses, List<BranchResult> branches, boolean estimated) {
    for (int i = 0; i < buses.size(); i++) {
      BusResult bus = buses.get(i);
      Sight sight =
          switch (bus.state()) {
            case ESTIMATED -> Sight.SEEN;
            // A load flow that fails says nothing of what the meters see.
            case UNOBSERVABLE -> estimated ? Sight.UNOBSERVABLE : Sight.SEEN;
            case DEAD -> Sight.DEAD;
          };
      overlay.buses().put(snapshot.buses().get(i), new Voltage(sight, bus.vm(), bus.va()));
    }
    Map<String, Double> loadings = new HashMap<>();
    for (int i = 0; i < branches.size(); i++) {
      BranchResult flow = branches.get(i);
      Branch branch = snapshot.branches().get(i);
      double mva =
          Math.max(Math.hypot(flow.pFrom(), flow.qFrom()), Math.hypot(flow.pTo(), flow.qTo()));
      double rating = snapshot.grid().branch(i).rating() * snapshot.grid().baseMva();
      double loading = rating > 0 ? 100 * mva / rating : Double.NaN;
      loadings.put(flow.id(), loading);
      if (!Double.isNaN(mva)) {
        overlay
            .flows()
            .put(branch, new Flow(flow.pFrom(), flow.qFrom(), flow.pTo(), flow.qTo(), loading));
      }
    }
    List<Column<BranchResult>> columns = new ArrayList<>(Tables.branches(branches).columns());
    columns.add(Column.number("loading", "Loading (%)", 1, flow -> loadings.get(flow.id())));
    tables.add(
        new Linked<>(
            "Buses", Tables.buses(buses, estimated), bus -> snapshot.find(Subject.BUS, bus.id())));
    tables.add(
        new Linked<>(
            "Branches",
            new Table<>("branches", columns, branches),
            flow -> snapshot.find(Subject.BRANCH, flow.id())));
  }

  private void sight(List<String> ids, Sight sight) {
    snapshot
        .find(Subject.BUS, ids)
        .forEach(bus -> overlay.buses().put((Bus) bus, new Voltage(sight, Double.NaN, Double.NaN)));
  }

  private void mark(String id, Verdict verdict) {
    snapshot.meter(id).ifPresent(meter -> overlay.meters().put(meter, verdict));
  }

  private void addFinding(Finding finding, Map<Element, Remedy> remedies) {
    List<Element> elements = new ArrayList<>(snapshot.find(finding.subject(), finding.element()));
    elements.addAll(snapshot.find(Subject.METER, finding.meters()));
    Optional<Element> main = elements.stream().findFirst();
    main.ifPresent(overlay.flagged()::add);
    boolean ofModel =
        finding.kind() == Finding.Kind.TOPOLOGY || finding.kind() == Finding.Kind.PARAMETER;
    notes.add(
        new Note(
            Tone.WARNING,
            finding.kind().code(),
            names.in(finding.message()),
            elements,
            main.filter(element -> ofModel).map(remedies::get)));
  }

  private void addCritical(List<String> ids) {
    if (!ids.isEmpty()) {
      notes.add(
          new Note(
              Tone.INFO,
              "critical",
              "No other meter checks " + some(ids) + ", so an error there cannot be seen.",
              snapshot.find(Subject.METER, ids)));
    }
  }

  private void suggest(List<Meter> places) {
    if (!places.isEmpty()) {
      places.stream().map(snapshot::propose).forEach(overlay.suggested()::add);
      tables.add(
          new Linked<>(
              "Suggested meters",
              Tables.placements("suggested", places, snapshot.grid()),
              place -> List.of(snapshot.buses().get(place.bus()))));
    }
  }

  private static String some(List<String> ids) {
    String first = String.join(", ", ids.subList(0, Math.min(MOST_IDS, ids.size())));
    return ids.size() > MOST_IDS ? first + " and " + (ids.size() - MOST_IDS) + " more" : first;
  }
}
