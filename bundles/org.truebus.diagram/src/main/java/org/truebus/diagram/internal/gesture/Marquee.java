package org.truebus.diagram.internal.gesture;

import java.util.ArrayList;
import java.util.List;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Element;

/** Selects what a dragged rectangle encloses. */
final class Marquee implements Gesture {
  private final Diagram diagram;
  private final Vec start;
  private final boolean extending;
  private Vec end;

  Marquee(Diagram diagram, Vec start, boolean extending) {
    this.diagram = diagram;
    this.start = start;
    this.extending = extending;
    end = start;
  }

  @Override
  public void moveTo(Vec point) {
    end = point;
  }

  @Override
  public boolean release(Vec point, boolean dragged) {
    List<Element> chosen = new ArrayList<>(extending ? diagram.selection().elements() : List.of());
    if (dragged) {
      chosen.addAll(diagram.scene().enclosed(Box.spanning(start, point)));
    }
    diagram.selection().set(chosen, diagram);
    return true;
  }

  @Override
  public void paint(Surface surface, double zoom) {
    List<Vec> outline = new ArrayList<>(Box.spanning(start, end).corners());
    outline.add(outline.get(0));
    surface.line(outline, new Surface.Pen(Colours.SELECTED, 1 / zoom, true));
  }
}
