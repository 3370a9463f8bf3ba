package org.truebus.diagram.internal.gesture;

import java.util.List;
import java.util.function.BiConsumer;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Edit;

/** Previews an edit while the mouse moves. Without a move, it narrows the selection. */
final class Drag implements Gesture {
  /** A larger scene cannot be rebuilt at every move, so a dashed line stands in for the preview. */
  private static final int MOST_PREVIEWED = 10_000;

  private final Diagram diagram;
  private final String label;
  private final Element grabbed;
  private final BiConsumer<Edit, Vec> change;
  private final boolean live;
  private List<Vec> trace = List.of();

  Drag(Diagram diagram, String label, Element grabbed, BiConsumer<Edit, Vec> change) {
    this.diagram = diagram;
    this.label = label;
    this.grabbed = grabbed;
    this.change = change;
    live = diagram.scene().figures().size() <= MOST_PREVIEWED;
  }

  @Override
  public void moveTo(Vec point) {
    if (live) {
      diagram.document().preview(edit(point));
    } else {
      trace = List.of(trace.isEmpty() ? point : trace.get(0), point);
    }
  }

  @Override
  public boolean release(Vec point, boolean dragged) {
    if (dragged) {
      diagram.document().apply(edit(point));
    } else {
      diagram.selection().set(List.of(grabbed), diagram);
    }
    return true;
  }

  @Override
  public void paint(Surface surface, double zoom) {
    if (!trace.isEmpty()) {
      surface.line(trace, new Surface.Pen(Colours.SELECTED, 2 / zoom, true));
      surface.disc(trace.get(1), 4 / zoom, Colours.SELECTED);
    }
  }

  private Edit edit(Vec point) {
    Edit edit = diagram.document().edit(label);
    change.accept(edit, point);
    return edit;
  }
}
