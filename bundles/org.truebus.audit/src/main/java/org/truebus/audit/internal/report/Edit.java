package org.truebus.audit.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.truebus.audit.internal.calibration.Quantity;
import org.truebus.audit.internal.diagnosis.Audit;
import org.truebus.audit.internal.diagnosis.MeterRows;
import org.truebus.audit.internal.diagnosis.MeterVerdict;
import org.truebus.audit.internal.diagnosis.Wording;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Finding;
import org.truebus.io.Channel;

/** One difference between the files as given and the tuned ones, in the unit of the file. */
record Edit(Finding.Subject subject, String element, String property, double given, double tuned) {

  static List<Edit> of(Audit audit, MeterRows rows) {
    List<Edit> changes = new ArrayList<>();
    for (MeterVerdict verdict : audit.meters()) {
      String id = verdict.meter().id();
      Channel given = rows.channel(id);
      Channel tuned = verdict.adjustment().of(given);
      double sigma = audit.survey().sigma(verdict.index()) * verdict.meter().scale(audit.grid());
      changes.add(
          new Edit(
              Finding.Subject.METER, id, "multiplier", given.multiplier(), tuned.multiplier()));
      changes.add(
          new Edit(
              Finding.Subject.METER, id, "correction", given.correction(), tuned.correction()));
      changes.add(
          new Edit(
              Finding.Subject.METER,
              id,
              "sigma",
              sigma,
              sigma * verdict.adjustment().sigmaFactor()));
    }
    rows.tapAdjustments(audit.tuning())
        .forEach(
            (id, adjustment) ->
                changes.add(
                    new Edit(
                        Finding.Subject.METER,
                        id,
                        "correction",
                        rows.channel(id).correction(),
                        adjustment.of(rows.channel(id)).correction())));
    Grid tuned = audit.tuning().grid();
    for (int k = 0; k < tuned.branchCount(); k++) {
      for (Quantity quantity : Quantity.OF_BRANCH) {
        if (audit.tuning().error(quantity, k) != 0) {
          changes.add(
              new Edit(
                  Finding.Subject.BRANCH,
                  tuned.branch(k).id(),
                  Wording.code(quantity),
                  quantity.of(audit.grid().branch(k)),
                  quantity.of(tuned.branch(k))));
        }
      }
    }
    changes.removeIf(change -> change.given() == change.tuned());
    return changes;
  }
}
