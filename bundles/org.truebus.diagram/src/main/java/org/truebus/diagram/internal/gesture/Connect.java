package org.truebus.diagram.internal.gesture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.edit.internal.NewElements;

/** Draws a branch, by a drag from bus to bus, or by clicks with bends between them. */
final class Connect implements Gesture {
  private final Gestures gestures;
  private final Tool tool;
  private final Bus from;
  private final List<Vec> points = new ArrayList<>();
  private Vec loose;
  private boolean firstPress = true;

  Connect(Gestures gestures, Tool tool, Bus from, Vec start) {
    this.gestures = gestures;
    this.tool = tool;
    this.from = from;
    points.add(start);
    loose = start;
  }

  @Override
  public void moveTo(Vec point) {
    loose = point;
  }

  @Override
  public boolean release(Vec point, boolean dragged) {
    Optional<Bus> to = gestures.busAt(point);
    if (to.isPresent() && to.get() != from) {
      Branch branch = NewElements.branch(tool.kind().orElseThrow(), from, to.get());
      points.stream().skip(1).map(Vec::toPoint).forEach(branch.getBendPoints()::add);
      gestures.diagram().add("Add " + tool.label(), List.of(branch));
      return true;
    } else if (to.isEmpty() && !firstPress) {
      points.add(gestures.squared(point, points));
    }
    firstPress = false;
    return false;
  }

  @Override
  public void paint(Surface surface, double zoom) {
    surface.line(
        Stream.concat(points.stream(), Stream.of(loose)).toList(),
        new Surface.Pen(Colours.SELECTED, 2 / zoom, true));
  }
}
