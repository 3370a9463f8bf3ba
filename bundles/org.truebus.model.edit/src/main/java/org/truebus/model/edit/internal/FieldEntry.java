package org.truebus.model.edit.internal;

import java.util.List;
import org.eclipse.emf.ecore.EObject;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.support.Features;
import org.truebus.model.validation.Violation;

/** An attribute or reference of an element, or of what the element stands on. */
record FieldEntry(String label, Field field, Via via) implements Entry {
  private static final int LONGEST_NUMBER = 11;

  /** The way from the selected element to the one that has the field. */
  enum Via {
    SELF,
    BUS,
    POSITION,
    LEVEL,
    SITE,
    TRANSFORMER,
    TAPPED_LEG;

    EObject from(EObject owner) {
      return switch (this) {
        case SELF -> owner;
        case BUS -> ((Equipment) owner).getBus();
        case POSITION -> ((Bus) owner).getPosition();
        case LEVEL -> ((Bus) owner).getVoltageLevel();
        case SITE -> Sites.of((Bus) owner).orElse(null);
        case TRANSFORMER -> TransformerData.of(owner).orElseThrow().holder();
        case TAPPED_LEG -> TransformerData.of(owner).orElseThrow().tapped();
      };
    }
  }

  @Override
  public String help() {
    return Features.documentation(field.feature());
  }

  @Override
  public Input input() {
    if (field.isFlag()) {
      return Input.FLAG;
    }
    return field.isNumber() ? Input.NUMBER : field.choices().isEmpty() ? Input.TEXT : Input.CHOICE;
  }

  @Override
  public List<String> choices(EObject owner) {
    return field.choices();
  }

  @Override
  public String text(EObject owner) {
    Object value = via.from(owner).eGet(field.feature());
    if (value instanceof Element named && !Parts.caption(named).equals(named.getId())) {
      return Parts.caption(named);
    }
    return value instanceof Double number ? brief(number) : field.text(via.from(owner));
  }

  /** A computed number has more digits than a form has room for. */
  static String brief(double number) {
    String text = Double.isFinite(number) ? Field.plain(number) : "";
    return text.length() > LONGEST_NUMBER ? Field.plain(Units.rounded(number, 6)) : text;
  }

  @Override
  public String unit(EObject owner) {
    return field.unit(via.from(owner));
  }

  @Override
  public String beside(EObject owner) {
    return via.from(owner).eGet(field.feature()) instanceof Double value
        ? field.units(via.from(owner)).beside(value)
        : "";
  }

  @Override
  public void enter(Edit edit, List<? extends EObject> owners, String text) {
    Ids ids = new Ids(edit.network());
    owners.stream().map(via::from).distinct().forEach(owner -> field.enter(edit, ids, owner, text));
  }

  @Override
  public boolean mends(Violation violation) {
    return violation.feature() == field.feature();
  }
}
