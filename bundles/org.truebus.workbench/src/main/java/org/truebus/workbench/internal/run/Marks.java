package org.truebus.workbench.internal.run;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.paint.Overlay.Breach;
import org.truebus.diagram.internal.paint.Overlay.Status;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.NetworkChange;
import org.truebus.engine.result.Violation;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.edit.internal.Parts;
import org.truebus.report.Changes;
import org.truebus.report.Violations;

/** Puts the engine's violations, changes and unit powers on the elements of the diagram. */
record Marks(Snapshot snapshot, Overlay overlay) {
  private static final Map<NetworkChange.Property, Status> STATUSES =
      Map.of(
          NetworkChange.Property.FROM_CLOSED, Status.FROM_CLOSED,
          NetworkChange.Property.TO_CLOSED, Status.TO_CLOSED,
          NetworkChange.Property.IN_SERVICE, Status.IN_SERVICE);

  /** Marks the violations, and returns a note for each, the worst first. */
  List<Note> alarm(List<Violation> violations) {
    return Violations.worstFirst(violations).stream().map(this::alarm).toList();
  }

  private Note alarm(Violation violation) {
    Breach breach =
        switch (violation.kind()) {
          case OVERLOAD -> Breach.OVERLOAD;
          case VOLTAGE -> Violations.isHigh(violation) ? Breach.HIGH_VOLTAGE : Breach.LOW_VOLTAGE;
          case UNSUPPLIED -> Breach.UNSUPPLIED;
        };
    List<Element> elements = snapshot.find(violation.subject(), violation.element());
    elements.forEach(
        element ->
            overlay
                .alarms()
                .put(
                    element,
                    new Overlay.Alarm(breach, violation.value(), violation.probability())));
    String name = elements.isEmpty() ? violation.element() : Parts.title(elements.get(0));
    return new Note(
        Note.Tone.WARNING, violation.kind().code(), Violations.sentence(name, violation), elements);
  }

  void change(Changes.OfElement changed) {
    Map<Status, Boolean> statuses = new EnumMap<>(Status.class);
    changed.changes().stream()
        .filter(change -> STATUSES.containsKey(change.property()))
        .forEach(change -> statuses.put(STATUSES.get(change.property()), change.solved() != 0));
    Overlay.Change change = new Overlay.Change(statuses, changed.states(), changed.isCorrected());
    elements(changed).forEach(element -> overlay.changes().put(element, change));
  }

  /** The edits that would enter what the readings have corrected. */
  Map<Element, Remedy> remedies(List<NetworkChange> changes) {
    Map<Element, Remedy> remedies = new HashMap<>();
    List<NetworkChange> corrections =
        changes.stream()
            .filter(change -> change.source() == NetworkChange.Source.CORRECTION)
            .toList();
    for (Changes.OfElement changed : Changes.byElement(corrections)) {
      for (Element element : elements(changed)) {
        Remedy.entering(element, changed).ifPresent(remedy -> remedies.put(element, remedy));
      }
    }
    return remedies;
  }

  void power(EquipmentResult unit) {
    elements(unit)
        .forEach(
            element ->
                overlay.powers().put((Equipment) element, new Overlay.Power(unit.p(), unit.q())));
  }

  List<Element> elements(Changes.OfElement changed) {
    return snapshot.find(changed.subject(), changed.element());
  }

  List<Element> elements(EquipmentResult unit) {
    return snapshot.find(Subject.valueOf(unit.kind().name()), unit.id());
  }
}
