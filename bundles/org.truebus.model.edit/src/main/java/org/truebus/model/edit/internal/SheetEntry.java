package org.truebus.model.edit.internal;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.EObject;
import org.truebus.model.Line;
import org.truebus.model.LineNameplate;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.TransformerNameplate;
import org.truebus.model.support.Features;
import org.truebus.model.validation.Violation;

/**
 * A value on the data sheet of a line or transformer.
 *
 * @param winding which winding has it, counted from 0, if it is a winding's
 */
record SheetEntry(String label, EAttribute feature, int winding) implements Entry {
  /** What belongs to one branch, and not to its type. */
  static final Set<String> OF_THE_BRANCH = Set.of("length", "parallel");

  private static final Set<String> SIGNED =
      Set.of("reactance", "tapMin", "tapNeutral", "tapMax", "tapVoltage", "tapAngle");

  @Override
  public String help() {
    return Features.documentation(feature);
  }

  @Override
  public Input input() {
    return new Field(feature).isNumber() ? Input.NUMBER : Input.TEXT;
  }

  private EObject part(EObject plate) {
    return feature.getEContainingClass() == Literals.WINDING
        ? plate.eContents().get(winding)
        : plate;
  }

  private Optional<Object> value(EObject owner) {
    return DataSheet.shown(owner).map(plate -> part(plate).eGet(feature));
  }

  @Override
  public String text(EObject owner) {
    return value(owner)
        .map(value -> value instanceof Double number ? FieldEntry.brief(number) : value.toString())
        .orElse("");
  }

  @Override
  public String unit(EObject owner) {
    return new Field(feature).unit();
  }

  @Override
  public String beside(EObject owner) {
    return DataSheet.shown(owner)
        .filter(plate -> DataSheet.hasBases(owner))
        .map(
            plate ->
                part(plate).eGet(feature) instanceof Double number
                    ? units(owner, plate).beside(number)
                    : "")
        .orElse("");
  }

  private Units units(EObject owner, EObject plate) {
    Units units = new Units(unit(owner));
    if (owner instanceof Line line) {
      double scale = LineData.scale(line, (LineNameplate) plate, feature);
      units.or(feature == Literals.LINE_NAMEPLATE__RATED_CURRENT ? "MVA" : "pu", scale);
      boolean series = "ohm/km".equals(unit(owner));
      return series
          ? units.or("ohm", scale * Units.baseOhms(line.getTo(), Units.network(line)))
          : units;
    }
    return feature == Literals.WINDING__RATED_VOLTAGE
        ? units.or("pu", 1 / Units.kv(TransformerData.of(owner).orElseThrow().bus(winding)))
        : units;
  }

  @Override
  public void enter(Edit edit, List<? extends EObject> owners, String text) {
    for (EObject owner : owners) {
      EObject plate = DataSheet.draft(owner, 1);
      write(owner, plate, text);
      if (feature == Literals.LINE_NAMEPLATE__LENGTH && !LineData.hasSheet((Line) owner)) {
        // Its first length says how long its impedance is, and does not change it.
        plate = DataSheet.draft(owner, (Double) plate.eGet(feature));
      }
      DataSheet.apply(edit, owner, plate);
    }
  }

  /** Puts what was typed on the draft of a sheet, which may then no longer be its type's. */
  void write(EObject owner, EObject plate, String text) {
    Object value = read(units(owner, plate), text.strip());
    if (!OF_THE_BRANCH.contains(feature.getName()) && !value.equals(part(plate).eGet(feature))) {
      plate.eUnset(plate.eClass().getEStructuralFeature("type"));
    }
    part(plate).eSet(feature, value);
    if (plate instanceof TransformerNameplate transformer) {
      complete(transformer);
    }
  }

  private void complete(TransformerNameplate plate) {
    if (feature == Literals.WINDING__RATED_POWER && plate.getWindings().size() == 2) {
      plate.getWindings().get(1).setRatedPower(plate.getWindings().get(0).getRatedPower());
    } else if (feature == Literals.TRANSFORMER_NAMEPLATE__TAP_VOLTAGE
        && plate.getTapWinding() == 0) {
      plate.setTapWinding(1);
    }
  }

  private Object read(Units units, String text) {
    if (input() == Input.TEXT) {
      if (!text.isEmpty() && TransformerData.clock(text).isEmpty()) {
        throw Field.refusal(label, "like Dyn5 or YNyn0d11", text);
      }
      return text;
    }
    Number value = new Field(feature).number(units, label, text);
    boolean positive = OF_THE_BRANCH.contains(feature.getName());
    if (positive
        ? value.doubleValue() <= 0
        : value.doubleValue() < 0 && !SIGNED.contains(feature.getName())) {
      throw Field.refusal(label, positive ? "above 0" : "0 or more", text);
    }
    return value;
  }

  @Override
  public boolean mends(Violation violation) {
    return violation.feature() == feature && winding == 0;
  }
}
