package org.truebus.diagram.internal.gesture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Router;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.edit.internal.NewElements;

/**
 * Draws a branch, by a drag from bus to bus, or by clicks with bends between them. While snapping
 * is on, it runs at right angles.
 */
final class Connect implements Gesture {
  private final Gestures gestures;
  private final Tool tool;
  private final Bus from;
  private final Vec start;
  private final List<Vec> corners = new ArrayList<>();
  private Vec loose;
  private boolean firstPress = true;

  Connect(Gestures gestures, Tool tool, Bus from, Vec start) {
    this.gestures = gestures;
    this.tool = tool;
    this.from = from;
    this.start = start;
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
      List<Vec> bends =
          gestures.diagram().isSnapping()
              ? Router.bends(router().between(from, start, corners, to.get(), point))
              : corners;
      bends.stream().map(Vec::toPoint).forEach(branch.getBendPoints()::add);
      gestures.diagram().add("Add " + tool.label(), List.of(branch));
      return true;
    } else if (to.isEmpty() && !firstPress) {
      corners.add(gestures.squared(point, corners));
    }
    firstPress = false;
    return false;
  }

  @Override
  public void paint(Surface surface, double zoom) {
    List<Vec> points = Stream.concat(corners.stream(), Stream.of(loose)).toList();
    List<Vec> way = Stream.concat(Stream.of(start), points.stream()).toList();
    if (gestures.diagram().isSnapping()) {
      way =
          gestures
              .busAt(loose)
              .filter(to -> to != from)
              .map(to -> router().between(from, start, corners, to, loose))
              .filter(found -> !found.isEmpty())
              .orElseGet(() -> router().from(from, start, points));
    }
    surface.line(way, new Surface.Pen(Colours.SELECTED, 2 / zoom, true));
  }

  private Router router() {
    return new Router(gestures.diagram().scene());
  }
}
