package org.truebus.workbench.internal.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.paint.Wording;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.edit.internal.Parts;
import org.truebus.report.table.Numbers;

/** The overloads and the voltages beyond their limits that the diagram marks, worst first. */
final class Limits {
  private final Overlay overlay;
  private final List<Branch> branches;
  private final List<Bus> buses;

  Limits(Snapshot snapshot, Overlay overlay) {
    this.overlay = overlay;
    branches =
        snapshot.branches().stream()
            .filter(overlay::isOverloaded)
            .sorted(Comparator.comparingDouble(branch -> -overlay.flows().get(branch).loading()))
            .toList();
    buses =
        snapshot.buses().stream()
            .filter(bus -> overlay.excess(bus) != 0)
            .sorted(Comparator.comparingDouble(bus -> -Math.abs(overlay.excess(bus))))
            .toList();
  }

  /** How many there are of each sort that occurs. */
  List<String> counts() {
    List<String> counts = new ArrayList<>();
    if (!branches.isEmpty()) {
      counts.add(Numbers.count(branches.size(), "overload"));
    }
    if (!buses.isEmpty()) {
      counts.add(Numbers.count(buses.size(), "voltage") + " beyond limits");
    }
    return counts;
  }

  List<Note> notes() {
    List<Note> notes = new ArrayList<>();
    for (Branch branch : branches) {
      String message =
          "%s carries %s%% of its rating of %s MVA."
              .formatted(
                  Parts.title(branch),
                  Wording.fixed(overlay.flows().get(branch).loading(), 1),
                  Wording.rounded(branch.getRating(), 6));
      notes.add(new Note(Note.Tone.WARNING, "overload", message, List.of(branch)));
    }
    for (Bus bus : buses) {
      boolean high = overlay.excess(bus) > 0;
      String message =
          "%s is at %s pu, %s its limit of %s."
              .formatted(
                  Parts.title(bus),
                  Wording.fixed(overlay.buses().get(bus).vm(), 4),
                  high ? "above" : "below",
                  Wording.rounded(high ? bus.getVmMax() : bus.getVmMin(), 6));
      notes.add(new Note(Note.Tone.WARNING, "voltage", message, List.of(bus)));
    }
    return notes;
  }
}
