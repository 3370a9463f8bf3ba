package org.truebus.diagram.internal.scene;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.emf.ecore.EReference;
import org.truebus.diagram.internal.scene.Figure.Wire;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Indication;
import org.truebus.model.Meter;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.edit.internal.Edit;
import org.truebus.model.edit.internal.Parts;

/** The edits that rearrange a drawing. */
public final class Moves {
  private Moves() {}

  /**
   * Moves buses with what hangs from them, and other symbols on their own. A branch between two
   * moved buses keeps its shape; one that leaves a moved bus at a right angle keeps that angle.
   */
  public static Edit move(
      Edit edit, Scene scene, Collection<? extends Element> elements, Vec step) {
    Set<Element> moved = new HashSet<>(elements);
    for (Element element : elements) {
      if (element instanceof Bus bus) {
        edit.set(bus, Literals.BUS__POSITION, Vec.of(bus.getPosition()).plus(step).toPoint());
      } else if (element instanceof Equipment item && !moved.contains(item.getBus())) {
        offset(edit, scene, item, Literals.EQUIPMENT__OFFSET, item.getBus(), step);
      } else if (element instanceof Indication point
          && Parts.supports(point).stream()
              .noneMatch(
                  part ->
                      moved.contains(part)
                          || Parts.supports(part).stream().anyMatch(moved::contains))) {
        scene
            .figure(point)
            .map(tag -> tag.centre().plus(step).minus(((Figure.Tag) tag).anchor()))
            .ifPresent(offset -> edit.set(point, Literals.INDICATION__OFFSET, offset.toPoint()));
      } else if (element instanceof Meter meter && !moved.contains(meter.getBus())) {
        offset(edit, scene, meter, Literals.METER__OFFSET, meter.getBus(), step);
      }
    }
    for (Branch branch : edit.network().getBranches()) {
      boolean from = moved.contains(branch.getFrom());
      boolean to = moved.contains(branch.getTo());
      if ((from || to) && !branch.getBendPoints().isEmpty()) {
        bend(
            edit,
            branch,
            from && to
                ? bends(branch).stream().map(step::plus).toList()
                : stretched(branch, from, step));
      }
    }
    return edit;
  }

  private static void offset(
      Edit edit, Scene scene, Element element, EReference offset, Bus bus, Vec step) {
    scene
        .figure(element)
        .map(figure -> figure.centre().plus(step).minus(Vec.of(bus.getPosition())))
        .ifPresent(place -> edit.set(element, offset, place.toPoint()));
  }

  private static List<Vec> stretched(Branch branch, boolean fromEnd, Vec step) {
    List<Vec> bends = bends(branch);
    Bus bus = fromEnd ? branch.getFrom() : branch.getTo();
    if (Scene.faces(bus, bends.get(fromEnd ? 0 : bends.size() - 1))) {
      if (bends.size() == 1) {
        bends.add(bends.get(0)); // A straight drop gets a step in it.
      }
      int nearest = fromEnd ? 0 : bends.size() - 1;
      Vec along = bus.isVertical() ? Vec.DOWN : Vec.RIGHT;
      bends.set(nearest, bends.get(nearest).plus(along, step.dot(along)));
      if (bends.size() == 2) {
        keepBetween(bends, bus, fromEnd ? branch.getTo() : branch.getFrom(), step);
      }
    }
    return bends;
  }

  /** A step that lay between two bars stays between them, when one of them is moved past it. */
  private static void keepBetween(List<Vec> bends, Bus moved, Bus other, Vec step) {
    Vec across = moved.isVertical() ? Vec.RIGHT : Vec.DOWN;
    double track = bends.get(0).dot(across);
    double near = Vec.of(moved.getPosition()).dot(across) - track;
    double far = Vec.of(other.getPosition()).dot(across) - track;
    double after = near + step.dot(across);
    if (near * far < 0
        && bends.get(1).dot(across) == track
        && after * Math.signum(near) < Math.min(Scene.PITCH, Math.abs(near))) {
      bends.replaceAll(bend -> bend.plus(across, (after + far) / 2));
    }
  }

  public static List<Vec> bends(Branch branch) {
    return branch.getBendPoints().stream()
        .map(Vec::of)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  public static Edit bend(Edit edit, Branch branch, List<Vec> bends) {
    return edit.set(
        branch, Literals.BRANCH__BEND_POINTS, bends.stream().map(Vec::toPoint).toList());
  }

  /** The index that a new bend gets when a wire is grabbed at a point. */
  public static int bendIndex(Wire wire, Vec grabbed) {
    double progress = wire.route().progress(grabbed);
    return (int)
        bends(wire.element()).stream()
            .filter(bend -> wire.route().progress(bend) < progress)
            .count();
  }

  /** Turns busbars through a right angle, and lets their branches find new ways. */
  public static Edit rotate(Edit edit, Collection<? extends Element> elements) {
    List<Bus> buses = elements.stream().filter(Bus.class::isInstance).map(Bus.class::cast).toList();
    buses.forEach(bus -> edit.set(bus, Literals.BUS__VERTICAL, !bus.isVertical()));
    return straighten(edit, Parts.withDependents(edit.network(), buses));
  }

  /** Removes bends, and returns symbols and meters to their usual places. */
  public static Edit straighten(Edit edit, Collection<? extends Element> elements) {
    for (Element element : elements) {
      if (element instanceof Branch branch) {
        bend(edit, branch, List.of());
      } else if (element instanceof Equipment) {
        edit.unset(element, Literals.EQUIPMENT__OFFSET);
      } else if (element instanceof Meter) {
        edit.unset(element, Literals.METER__OFFSET);
      } else if (element instanceof Indication) {
        edit.unset(element, Literals.INDICATION__OFFSET);
      }
    }
    return edit;
  }
}
