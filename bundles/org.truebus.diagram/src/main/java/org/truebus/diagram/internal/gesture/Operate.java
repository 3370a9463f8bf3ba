package org.truebus.diagram.internal.gesture;

import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.edit.internal.Edit;

/** Opens or closes a breaker at a click. A drag from it does what a drag from its branch does. */
record Operate(Diagram diagram, Branch branch, Figure.Breaker breaker, Gesture drag)
    implements Gesture {
  @Override
  public void moveTo(Vec point) {
    drag.moveTo(point);
  }

  @Override
  public boolean release(Vec point, boolean dragged) {
    if (!dragged) {
      boolean close =
          breaker.from() && !branch.isFromClosed() || breaker.to() && !branch.isToClosed();
      Edit edit = diagram.document().edit(close ? "Close Breaker" : "Open Breaker");
      if (breaker.from()) {
        edit.set(branch, Literals.BRANCH__FROM_CLOSED, close);
      }
      if (breaker.to()) {
        edit.set(branch, Literals.BRANCH__TO_CLOSED, close);
      }
      diagram.document().apply(edit);
    }
    return drag.release(point, dragged);
  }

  @Override
  public void paint(Surface surface, double zoom) {
    drag.paint(surface, zoom);
  }
}
