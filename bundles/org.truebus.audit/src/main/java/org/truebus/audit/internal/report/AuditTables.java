package org.truebus.audit.internal.report;

import static org.truebus.report.table.Column.flag;
import static org.truebus.report.table.Column.number;
import static org.truebus.report.table.Column.text;
import static org.truebus.report.table.Column.texts;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.truebus.audit.internal.calibration.Calibration;
import org.truebus.audit.internal.calibration.Conduct;
import org.truebus.audit.internal.calibration.Likelihood;
import org.truebus.audit.internal.calibration.Quantity;
import org.truebus.audit.internal.diagnosis.Audit;
import org.truebus.audit.internal.diagnosis.Devices;
import org.truebus.audit.internal.diagnosis.Diagnosis;
import org.truebus.audit.internal.diagnosis.MeterRows;
import org.truebus.audit.internal.diagnosis.MeterVerdict;
import org.truebus.audit.internal.diagnosis.Timeline;
import org.truebus.audit.internal.diagnosis.Wording;
import org.truebus.audit.internal.diagnosis.WorkList;
import org.truebus.audit.internal.series.Holds;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Phrases;
import org.truebus.io.Channel;
import org.truebus.report.table.Column;
import org.truebus.report.table.Element;
import org.truebus.report.table.Table;

/** The tables of an audit. */
final class AuditTables {
  private static final int MOST_RIVALS = 4;

  private final Audit audit;
  private final Calibration calibration;
  private final MeterRows rows;

  private record Parameter(int branch, Quantity quantity) {}

  AuditTables(Audit audit, MeterRows rows) {
    this.audit = audit;
    this.rows = rows;
    calibration = audit.calibration();
  }

  private static String code(Finding.Subject subject) {
    return subject.name().toLowerCase(Locale.ROOT);
  }

  Table<WorkList.Item> workList() {
    return new Table<WorkList.Item>(
            "workList",
            List.of(
                text("subject", "What", item -> code(item.subject())),
                text("element", "Id", WorkList.Item::element),
                text("diagnosis", "Diagnosis", WorkList.Item::diagnosis),
                number("harm", "Harm", 1, WorkList.Item::harm),
                number("confidence", "Confidence", 2, WorkList.Item::confidence),
                text(
                    "evidence",
                    "Evidence",
                    item ->
                        item.evidence()
                            + (item.rivals().isEmpty()
                                ? ""
                                : " It cannot be told from "
                                    + Phrases.listed(item.rivals(), MOST_RIVALS)
                                    + "."))),
            audit.workList())
        .withElements(item -> List.of(Element.of(item.subject(), item.element())));
  }

  Table<Timeline.Event> events() {
    return new Table<Timeline.Event>(
            "events",
            List.of(
                text("from", "From", event -> event.first().time()),
                text("to", "To", event -> event.last().time()),
                number("scans", "Scans", 0, Timeline.Event::scans),
                text("kind", "Kind", event -> event.happening().kind().code),
                text("subject", "What", event -> code(event.happening().subject())),
                text("element", "Id", event -> event.happening().element()),
                text("message", "Event", event -> event.happening().what())),
            audit.rerun().timeline().events())
        .withElements(
            event -> List.of(Element.of(event.happening().subject(), event.happening().element())));
  }

  /**
   * With {@code whole} for programs; a person gets the main columns, and the worst meters first.
   */
  Table<MeterVerdict> meters(boolean whole) {
    List<Column<MeterVerdict>> columns =
        new ArrayList<>(
            List.of(
                text("id", "Meter", verdict -> verdict.meter().id()),
                text("diagnosis", "Diagnosis", verdict -> verdict.diagnosis().code()),
                number("badShare", "Bad share", 2, verdict -> conduct(verdict).badShare()),
                number("multiplier", "Multiplier", 4, verdict -> channel(verdict).multiplier()),
                number("correction", "Correction", 4, verdict -> channel(verdict).correction()),
                number("sigma", "Sigma", 4, this::sigma),
                number(
                    "suggestedSigma",
                    "Suggested",
                    4,
                    verdict -> sigma(verdict) * verdict.adjustment().sigmaFactor()),
                text("unit", "Unit", verdict -> verdict.meter().unit().symbol()),
                number("redundancy", "Redundancy", 2, verdict -> conduct(verdict).redundancy())));
    if (whole) {
      columns.addAll(details());
    }
    Table<MeterVerdict> table =
        new Table<>("meters", columns, audit.meters())
            .about(Finding.Subject.METER, verdict -> verdict.meter().id());
    return whole
        ? table
        : table.top(
            audit.meters().size(),
            verdict ->
                verdict.diagnosis().isFault()
                    ? conduct(verdict).harm()
                    : -1 / (1 + conduct(verdict).harm()));
  }

  private List<Column<MeterVerdict>> details() {
    return List.of(
        number("confidence", "Confidence", 2, MeterVerdict::confidence),
        number("harm", "Harm", 1, verdict -> conduct(verdict).harm()),
        number("gain", "Gain", 4, verdict -> 1 / (1 + known(Quantity.GAIN, verdict).estimate())),
        number(
            "gainSigma",
            "Its sigma",
            4,
            verdict ->
                known(Quantity.GAIN, verdict).sigma()
                    / Math.pow(1 + known(Quantity.GAIN, verdict).estimate(), 2)),
        number(
            "offset",
            "Offset",
            4,
            verdict -> -sigma(verdict) * known(Quantity.OFFSET, verdict).estimate()),
        number(
            "offsetSigma",
            "Its sigma",
            4,
            verdict -> sigma(verdict) * known(Quantity.OFFSET, verdict).sigma()),
        text(
            "frozenSince",
            "Frozen since",
            verdict ->
                audit
                    .survey()
                    .holds()
                    .longest(verdict.index())
                    .filter(hold -> verdict.diagnosis() == Diagnosis.FROZEN)
                    .map(Holds.Hold::since)
                    .orElse("")),
        text("device", "Device", verdict -> Devices.of(verdict.meter(), audit.grid())),
        text("evidence", "Evidence", MeterVerdict::evidence),
        texts("rivals", "Cannot be told from", MeterVerdict::rivals));
  }

  private Conduct conduct(MeterVerdict verdict) {
    return calibration.conduct(verdict.index());
  }

  private Likelihood known(Quantity quantity, MeterVerdict verdict) {
    return calibration.likelihood(quantity, verdict.index());
  }

  private Channel channel(MeterVerdict verdict) {
    return verdict.adjustment().of(rows.channel(verdict.meter().id()));
  }

  private double sigma(MeterVerdict verdict) {
    return audit.survey().readings(verdict.index()) == 0
        ? Double.NaN
        : audit.survey().sigma(verdict.index()) * verdict.meter().scale(audit.grid());
  }

  /** The parameters that are changed or look wrong, the surest first. */
  Table<?> parameters() {
    List<Parameter> found =
        IntStream.range(0, audit.grid().branchCount())
            .boxed()
            .flatMap(k -> Quantity.OF_BRANCH.stream().map(quantity -> new Parameter(k, quantity)))
            .filter(each -> error(each) != 0)
            .toList();
    return new Table<Parameter>(
            "parameters",
            List.of(
                text("branch", "Branch", this::id),
                text("parameter", "Parameter", each -> Wording.code(each.quantity())),
                number("recorded", "On record (pu)", 5, this::recorded),
                number(
                    "estimate", "Estimate", 5, each -> recorded(each) + unit(each) * error(each)),
                number("sigma", "Sigma", 5, each -> Math.abs(unit(each)) * deviation(each)),
                number(
                    "percent",
                    "Change (%)",
                    1,
                    each -> 100 * unit(each) * error(each) / recorded(each)),
                flag(
                    "gross",
                    "Gross",
                    each -> calibration.fault(each.quantity(), each.branch()).isPresent())),
            found)
        .about(Finding.Subject.BRANCH, this::id)
        .top(found.size(), each -> Math.abs(error(each)) / deviation(each));
  }

  private String id(Parameter parameter) {
    return audit.grid().branch(parameter.branch()).id();
  }

  private double error(Parameter parameter) {
    return calibration.tuning().error(parameter.quantity(), parameter.branch());
  }

  private double deviation(Parameter parameter) {
    return calibration.deviation(parameter.quantity(), parameter.branch());
  }

  private double recorded(Parameter parameter) {
    return parameter.quantity().of(audit.grid().branch(parameter.branch()));
  }

  private double unit(Parameter parameter) {
    return parameter.quantity() == Quantity.TAP ? 1 : recorded(parameter);
  }

  /** Sigmas are many, and come last. */
  Table<Edit> changes() {
    List<Edit> changes = Edit.of(audit, rows);
    return new Table<Edit>(
            "changes",
            List.of(
                text("subject", "What", change -> code(change.subject())),
                text("element", "Id", Edit::element),
                text("property", "Property", Edit::property),
                number("given", "As given", 5, Edit::given),
                number("tuned", "Tuned", 5, Edit::tuned)),
            changes)
        .withElements(change -> List.of(Element.of(change.subject(), change.element())))
        .top(changes.size(), change -> "sigma".equals(change.property()) ? 0 : 1);
  }
}
