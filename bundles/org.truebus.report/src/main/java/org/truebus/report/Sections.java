package org.truebus.report;

import java.util.List;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.Violation;
import org.truebus.report.document.Document.Section;
import org.truebus.report.table.Column;
import org.truebus.report.table.Table;

/** The sections that an estimate and a load flow have in common. */
final class Sections {
  private Sections() {}

  static Section violations(List<Violation> violations, List<BranchResult> branches) {
    Table<String> table =
        new Table<>(
            "violations",
            List.of(Column.text("violation", "The worst come first", sentence -> sentence)),
            Violations.sentences(violations, branches));
    return new Section("Violations", "", table, true);
  }

  static Section branches(List<BranchResult> branches) {
    return new Section("Branches", "Power into the branch at each end.", Tables.branches(branches));
  }

  static Section equipment(List<EquipmentResult> equipment) {
    return new Section(
        "Equipment",
        "A load's power is what it consumes, and the others' what they inject.",
        Tables.equipment(equipment));
  }
}
