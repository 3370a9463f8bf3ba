package org.truebus.model.edit.internal;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.core.plugin.RefusalException;
import org.truebus.model.Element;
import org.truebus.model.Line;
import org.truebus.model.LineNameplate;
import org.truebus.model.Transformer;
import org.truebus.model.TransformerNameplate;
import org.truebus.model.Winding;
import org.truebus.model.support.TapRange;

/** The data sheet of a line or transformer, whichever an element is. */
public final class DataSheet {
  private DataSheet() {}

  /** The number of its windings; 0 for a line. */
  static int windings(EObject owner) {
    return TransformerData.of(owner).map(TransformerData::windings).orElse(0);
  }

  static boolean hasBases(EObject owner) {
    return owner instanceof Line line
        ? Units.kv(line.getTo()) > 0
        : TransformerData.of(owner).filter(TransformerData::hasBases).isPresent();
  }

  /** The sheet to show. A line of unknown length has none. */
  static Optional<EObject> shown(EObject owner) {
    return owner instanceof Line line
        ? Optional.ofNullable(line.getNameplate())
        : TransformerData.of(owner)
            .filter(data -> data.hasBases() || data.nameplate().isPresent())
            .map(TransformerData::sheet);
  }

  /** A copy to change. A line without a sheet gets one of the given length. */
  static EObject draft(EObject owner, double length) {
    if (!hasBases(owner)) {
      throw new RefusalException("Give its buses a base voltage first.");
    }
    return owner instanceof Line line
        ? LineData.sheet(line, length)
        : TransformerData.of(owner).orElseThrow().sheet();
  }

  static void apply(Edit edit, EObject owner, EObject plate) {
    check(plate);
    if (owner instanceof Line line) {
      LineData.apply(edit, line, (LineNameplate) plate);
    } else {
      TransformerData.of(owner).orElseThrow().apply(edit, (TransformerNameplate) plate);
    }
  }

  /**
   * The sheet of a type for an element, which keeps its length and its number of parallel units.
   */
  static EObject ofType(EObject owner, EObject type) {
    EObject old = draft(owner, 1);
    EObject plate = EcoreUtil.copy(type);
    SheetEntry.OF_THE_BRANCH.stream()
        .map(plate.eClass()::getEStructuralFeature)
        .filter(Objects::nonNull)
        .forEach(kept -> plate.eSet(kept, old.eGet(kept)));
    if (plate instanceof TransformerNameplate two && two.getWindings().size() == 2) {
      Transformer transformer = (Transformer) owner;
      Winding first = two.getWindings().get(0);
      Winding second = two.getWindings().get(1);
      double rated = first.getRatedVoltage();
      if ((rated - second.getRatedVoltage())
              * (Units.kv(transformer.getFrom()) - Units.kv(transformer.getTo()))
          < 0) {
        // It was drawn from the other side.
        first.setRatedVoltage(second.getRatedVoltage());
        second.setRatedVoltage(rated);
        two.setTapWinding((3 - two.getTapWinding()) % 3);
      }
    }
    return plate;
  }

  /**
   * Saves the sheet of an element in the user's library, and makes the element one of that type.
   */
  public static void saveAsType(
      Document document, Element element, TypeLibrary library, String name) throws IOException {
    if (shown(element).isEmpty()) {
      throw new RefusalException("Fill in its data sheet first.");
    }
    if (!name.matches("[\\p{L}\\p{N}].*")) {
      throw new RefusalException("The name of a type must begin with a letter or a digit.");
    }
    EObject plate = draft(element, 1);
    plate.eSet(plate.eClass().getEStructuralFeature("type"), name);
    check(plate);
    library.save(EcoreUtil.copy(plate));
    Edit edit = document.edit("Set Type");
    apply(edit, element, plate);
    document.apply(edit);
  }

  /** Refuses a sheet from which no per-unit values follow. */
  static void check(EObject sheet) {
    if (sheet instanceof TransformerNameplate plate) {
      List<Winding> all = plate.getWindings();
      require(
          all.stream().allMatch(each -> each.getRatedPower() > 0 && each.getRatedVoltage() > 0),
          "Rated powers and voltages must be above 0.");
      require(
          all.stream()
              .limit(all.size() == 2 ? 1 : 3)
              .allMatch(each -> each.getShortCircuitVoltage() != 0),
          "uk cannot be 0.");
      require(
          plate.getTapWinding() >= 0 && plate.getTapWinding() <= all.size(),
          "The tap changer must be on one of its " + all.size() + " windings, or 0 for none.");
      require(
          (long) plate.getTapMax() - plate.getTapMin() < TapRange.MAX_POSITIONS,
          "A tap changer may have at most " + TapRange.MAX_POSITIONS + " positions.");
      require(
          IntStream.of(plate.getTapMin(), plate.getTapMax())
              .allMatch(
                  end -> ((double) end - plate.getTapNeutral()) * plate.getTapVoltage() > -100),
          "The last tap would leave the winding no voltage.");
    }
  }

  private static void require(boolean met, String otherwise) {
    if (!met) {
      throw new RefusalException(otherwise);
    }
  }
}
