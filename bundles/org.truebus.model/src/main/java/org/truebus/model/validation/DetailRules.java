package org.truebus.model.validation;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.model.BankBlock;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.LineNameplate;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Property;
import org.truebus.model.Shunt;
import org.truebus.model.StudyCase;
import org.truebus.model.Substation;
import org.truebus.model.TapStep;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.Transformer;
import org.truebus.model.TransformerNameplate;
import org.truebus.model.VoltageLevel;
import org.truebus.model.Winding;
import org.truebus.model.support.Banks;
import org.truebus.model.support.Elements;
import org.truebus.model.support.TapRange;

/** The rules for what describes the equipment further: steps, data sheets, groups and cases. */
final class DetailRules {
  private final Violations violations;
  private final Set<Transformer> grouped = new HashSet<>();

  DetailRules(Violations violations) {
    this.violations = violations;
  }

  void checkTaps(Transformer transformer) {
    violations.requireFinite(
        transformer, Literals.TRANSFORMER__SHIFT_STEP, Literals.TRANSFORMER__TAP_OFFSET);
    List<TapStep> table = transformer.getTapTable();
    if (table.size() > TapRange.MAX_POSITIONS) {
      String cause = "a tap table may have at most " + TapRange.MAX_POSITIONS + " steps";
      violations.error(transformer, Literals.TRANSFORMER__TAP_TABLE, cause);
      return;
    }
    for (int i = 0; i < table.size(); i++) {
      TapStep step = table.get(i);
      if (i > 0 && step.getPosition() != table.get(i - 1).getPosition() + 1L) {
        violations.error(step, Literals.TAP_STEP__POSITION, "tap positions must rise by 1");
      }
      violations.requirePositive(step, Literals.TAP_STEP__RATIO);
      violations.requireFinite(
          step,
          Literals.TAP_STEP__SHIFT,
          Literals.TAP_STEP__RSCALE,
          Literals.TAP_STEP__XSCALE,
          Literals.TAP_STEP__GSCALE,
          Literals.TAP_STEP__BSCALE);
      if (step.getRScale() * step.getXScale() * step.getGScale() * step.getBScale() == 0) {
        violations.error(step, Literals.TAP_STEP__XSCALE, "the scale of a tap step cannot be 0");
      }
    }
  }

  void checkBlocks(Shunt bank) {
    for (BankBlock block : bank.getBlocks()) {
      violations.requirePositive(block, Literals.BANK_BLOCK__COUNT);
      violations.requireFinite(block, Literals.BANK_BLOCK__G, Literals.BANK_BLOCK__B);
    }
    if (Banks.sectionCount(bank) > Banks.MAX_SECTIONS) {
      String cause = "a bank may have at most " + Banks.MAX_SECTIONS + " sections";
      violations.error(bank, Literals.SHUNT__BLOCKS, cause);
    }
  }

  /** No computation uses a data sheet, so its faults are warnings. */
  void checkNameplate(LineNameplate plate) {
    if (plate != null) {
      doubtNegative(
          plate,
          Literals.LINE_NAMEPLATE__LENGTH,
          Literals.LINE_NAMEPLATE__PARALLEL,
          Literals.LINE_NAMEPLATE__RATED_CURRENT);
    }
  }

  void checkNameplate(TransformerNameplate plate, int fewestWindings, int mostWindings) {
    if (plate == null) {
      return;
    }
    List<Winding> windings = plate.getWindings();
    if (windings.size() < fewestWindings
        || windings.size() > mostWindings
        || plate.getTapWinding() < 0
        || plate.getTapWinding() > windings.size()) {
      String cause = "its nameplate does not list the windings that it has";
      violations.warning(plate, Literals.TRANSFORMER_NAMEPLATE__WINDINGS, cause);
    }
    for (Winding winding : windings) {
      doubtNegative(winding, Literals.WINDING__RATED_POWER, Literals.WINDING__RATED_VOLTAGE);
    }
  }

  private void doubtNegative(EObject plate, EAttribute... attributes) {
    for (EAttribute attribute : attributes) {
      if (!(((Number) plate.eGet(attribute)).doubleValue() >= 0)) {
        String cause = attribute.getName() + " on a nameplate should be 0 or more";
        violations.warning(plate, attribute, cause);
      }
    }
  }

  void check(Substation substation) {
    if (Math.abs(substation.getLatitude()) > 90 || Math.abs(substation.getLongitude()) > 360) {
      String cause = "its latitude and longitude are no place on earth";
      violations.warning(substation, Literals.SUBSTATION__LATITUDE, cause);
    }
  }

  void check(VoltageLevel level) {
    violations.requireMemberIfSet(level, Literals.VOLTAGE_LEVEL__SUBSTATION);
    violations.requireNotNegative(level, Literals.VOLTAGE_LEVEL__NOMINAL_KV);
  }

  void check(ThreeWindingTransformer group) {
    checkNameplate(group.getNameplate(), 3, 3);
    Set<Bus> shared = new HashSet<>();
    for (EReference winding :
        List.of(
            Literals.THREE_WINDING_TRANSFORMER__FIRST,
            Literals.THREE_WINDING_TRANSFORMER__SECOND,
            Literals.THREE_WINDING_TRANSFORMER__THIRD)) {
      if (!violations.requireMember(group, winding)) {
        return;
      }
      Transformer leg = (Transformer) group.eGet(winding);
      if (!grouped.add(leg)) {
        violations.error(group, winding, Elements.label(leg) + " is a winding twice");
      }
      if (leg.equals(group.getFirst())) {
        shared.add(leg.getFrom());
        shared.add(leg.getTo());
      }
      shared.removeIf(bus -> bus != leg.getFrom() && bus != leg.getTo());
    }
    if (shared.isEmpty()) {
      String cause = "its legs do not meet at one bus";
      violations.warning(group, Literals.THREE_WINDING_TRANSFORMER__FIRST, cause);
    }
  }

  void check(StudyCase studyCase) {
    studyCase.getOptions().forEach(this::check);
    for (Property change : studyCase.getChanges()) {
      if (violations.requireMember(change, Literals.PROPERTY__ELEMENT) && !fits(change)) {
        String cause =
            "%s cannot have %s '%s'"
                .formatted(Elements.label(change.getElement()), change.getKey(), change.getValue());
        violations.error(change, Literals.PROPERTY__VALUE, cause);
      }
    }
  }

  void check(Property property) {
    violations.requireMemberIfSet(property, Literals.PROPERTY__ELEMENT);
  }

  private static boolean fits(Property change) {
    Element element = change.getElement();
    EStructuralFeature feature = element.eClass().getEStructuralFeature(change.getKey());
    try {
      return feature instanceof EAttribute attribute
          && EcoreUtil.createFromString(attribute.getEAttributeType(), change.getValue()) != null;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
