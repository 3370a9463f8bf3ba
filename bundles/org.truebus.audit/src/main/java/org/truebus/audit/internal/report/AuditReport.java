package org.truebus.audit.internal.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.truebus.audit.internal.diagnosis.Audit;
import org.truebus.audit.internal.diagnosis.MeterRows;
import org.truebus.audit.internal.series.Availability;
import org.truebus.report.document.Document;
import org.truebus.report.document.Plot;
import org.truebus.report.table.JsonLines;
import org.truebus.report.table.Table;
import org.truebus.study.StudyResult;

/** An audit as a document, as tables and as JSON. */
public final class AuditReport {
  private static final String HARM =
      "Harm is how far a fault would move an estimate that trusted it, in that estimate's sigmas.";

  private AuditReport() {}

  /** With a closing line for each file that was written. */
  public static StudyResult of(Audit audit, MeterRows rows, List<String> written) {
    AuditTables tables = new AuditTables(audit, rows);
    Table<Edit> changes = tables.changes();
    List<String> verdict = new ArrayList<>(Summary.of(audit, changes.rows().size()));
    verdict.addAll(written);
    String cut =
        audit.rerun().timeline().overflowed() ? "There were more events than the audit keeps." : "";
    List<Document.Section> sections =
        List.of(
            new Document.Section("Work list", HARM, tables.workList()),
            new Document.Section(
                "Events", cut, tables.events(), tables.events().rows().size() > 30),
            new Document.Section("Parameters", "", tables.parameters(), true),
            new Document.Section(
                "Meters",
                "The bad share is that of the scans in which the reading, as given, was grossly wrong.",
                tables.meters(false),
                true),
            new Document.Section("Changes in the tuned files", "", changes, true));
    List<Plot> plots =
        Stream.concat(
                AuditPlots.timeline(audit.rerun()).stream(), AuditPlots.suspects(audit).stream())
            .toList();
    String name = audit.grid().name();
    Document document =
        new Document(
            "Audit" + (name.isEmpty() ? "" : " of " + name),
            verdict,
            audit.solved() > 0,
            plots,
            sections,
            1);
    List<Table<?>> data =
        List.of(
            tables.workList(), tables.meters(true), tables.parameters(), tables.events(), changes);
    return new StudyResult(document, data, out -> json(audit, data, out));
  }

  private static void json(Audit audit, List<Table<?>> data, JsonLines out) throws IOException {
    out.number("scans", audit.scans());
    out.object(
        "availability",
        () -> {
          out.number("solved", audit.solved());
          out.number("agreeing", audit.asGiven().agreeing());
          out.number("badMeters", audit.asGiven().badMeters());
          out.number("checkedScans", audit.asGiven().scans());
        });
    Availability tuned = audit.rerun().availability();
    out.object(
        "tunedAvailability",
        () -> {
          out.number("solved", tuned.solved());
          out.number("agreeing", tuned.agreeing());
          out.number("badMeters", tuned.badMeters());
        });
    for (Table<?> table : data) {
      out.table(table);
    }
  }
}
