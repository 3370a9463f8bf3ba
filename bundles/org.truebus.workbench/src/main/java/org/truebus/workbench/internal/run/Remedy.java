package org.truebus.workbench.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.truebus.diagram.internal.paint.Wording;
import org.truebus.engine.result.NetworkChange;
import org.truebus.model.Branch;
import org.truebus.model.Element;
import org.truebus.model.Indication;
import org.truebus.model.IndicationType;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.Edit;
import org.truebus.model.edit.internal.Field;
import org.truebus.model.edit.internal.Ids;
import org.truebus.model.support.Elements;
import org.truebus.report.Changes;

/**
 * The edit that puts a finding right.
 *
 * @param words what it does, to follow "Apply:"
 */
public record Remedy(String words, Consumer<Edit> change) {
  private static final int DIGITS = 6;

  public void applyTo(Document document) {
    Edit edit = document.edit("Apply Correction");
    change.accept(edit);
    document.apply(edit);
  }

  static Remedy ignoring(Element meter) {
    return new Remedy(
        "ignore the reading of " + meter.getId(),
        edit -> edit.set(meter, Literals.METER__ENABLED, false));
  }

  /** Enters what the readings say of an element; empty if the model has no field for it. */
  static Optional<Remedy> entering(Element element, Changes.OfElement corrected) {
    List<NetworkChange> changes = corrected.changes();
    if (!changes.stream().allMatch(change -> feature(element, change) != null)) {
      return Optional.empty();
    }
    return Optional.of(
        new Remedy(
            Elements.label(element) + " " + String.join(", ", corrected.states()),
            edit -> changes.forEach(change -> enter(edit, element, change))));
  }

  private static EStructuralFeature feature(Element element, NetworkChange change) {
    // A bank's Mvar follow from its sections, which the readings do not name.
    return element instanceof Branch || change.property() == NetworkChange.Property.IN_SERVICE
        ? element.eClass().getEStructuralFeature(change.property().code())
        : null;
  }

  private static void enter(Edit edit, Element element, NetworkChange change) {
    Field field = new Field(feature(element, change));
    boolean tap =
        change.property() == NetworkChange.Property.RATIO
            || change.property() == NetworkChange.Property.SHIFT;
    if (field.isFlag()) {
      edit.set(element, field.feature(), change.solved() != 0);
    } else {
      double value =
          tap
              ? change.solved()
              : (Double) element.eGet(field.feature()) + change.solved() - change.recorded();
      field.enter(edit, new Ids(edit.network()), element, Wording.rounded(value, DIGITS));
    }
    // A point that reports the wrong state would overrule the model again.
    for (Indication point : edit.network().getIndications()) {
      boolean reports = point.getType() == IndicationType.STATUS ? field.isFlag() : tap;
      if (reports && (point.getBranch() == element || point.getEquipment() == element)) {
        edit.set(point, Literals.INDICATION__ENABLED, false);
      }
    }
  }
}
