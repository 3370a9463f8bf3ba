package org.truebus.diagram.internal.gesture;

import java.util.List;
import java.util.Optional;
import org.eclipse.emf.ecore.EReference;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Moves;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.Parts;

/** Drags an end of a branch to another bus. */
final class Reconnect implements Gesture {
  private final Gestures gestures;
  private final Branch branch;
  private final EReference end;
  private final Vec fixed;
  private Vec loose;

  Reconnect(Gestures gestures, Branch branch, EReference end, Vec fixed) {
    this.gestures = gestures;
    this.branch = branch;
    this.end = end;
    this.fixed = fixed;
    loose = fixed;
  }

  @Override
  public void moveTo(Vec point) {
    loose = point;
  }

  @Override
  public boolean release(Vec point, boolean dragged) {
    Document document = gestures.diagram().document();
    destination(point)
        .filter(bus -> dragged)
        .ifPresent(
            bus ->
                document.apply(
                    Moves.bend(
                        document.edit("Reconnect").reconnect(branch, end, bus),
                        branch,
                        List.of())));
    return true;
  }

  private Optional<Bus> destination(Vec point) {
    return gestures.busAt(point).filter(bus -> !Parts.supports(branch).contains(bus));
  }

  @Override
  public void paint(Surface surface, double zoom) {
    surface.line(
        List.of(fixed, loose),
        new Surface.Pen(Colours.SELECTED, 2 / zoom, destination(loose).isEmpty()));
  }
}
