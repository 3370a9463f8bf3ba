package org.truebus.diagram.internal.gesture;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Bus;
import org.truebus.model.edit.internal.NewElements;

/** Draws a three-winding transformer, by a click on each of its three buses. */
final class ConnectThree implements Gesture {
  private static final double DROP = 100;
  private final Gestures gestures;
  private final Map<Bus, Vec> ends = new LinkedHashMap<>();
  private Vec loose;

  ConnectThree(Gestures gestures, Bus first, Vec start) {
    this.gestures = gestures;
    ends.put(first, start);
    loose = start;
  }

  @Override
  public void moveTo(Vec point) {
    loose = point;
  }

  @Override
  public boolean release(Vec point, boolean dragged) {
    gestures.busAt(point).ifPresent(bus -> ends.putIfAbsent(bus, point));
    if (ends.size() == 3) {
      gestures
          .diagram()
          .add(
              "Add Three-Winding Transformer",
              NewElements.threeWindings(
                  List.copyOf(ends.keySet()), hub(List.copyOf(ends.values())).toPoint()));
    }
    return ends.size() == 3;
  }

  /**
   * In line with the middle one of the ends, and halfway down; below them, if they are in a row.
   */
  private Vec hub(List<Vec> points) {
    double[] x = points.stream().mapToDouble(Vec::x).sorted().toArray();
    double[] y = points.stream().mapToDouble(Vec::y).sorted().toArray();
    int last = y.length - 1;
    int gap = y[last] - y[last - 1] > y[1] - y[0] ? last : 1;
    return gestures
        .diagram()
        .snap(
            new Vec(x[1], y[gap] - y[gap - 1] < DROP ? y[last] + DROP : (y[gap] + y[gap - 1]) / 2));
  }

  @Override
  public void paint(Surface surface, double zoom) {
    List<Vec> points = Stream.concat(ends.values().stream(), Stream.of(loose)).toList();
    Vec hub = hub(points);
    points.forEach(
        end ->
            surface.line(
                List.of(end, new Vec(end.x(), hub.y()), hub),
                new Surface.Pen(Colours.SELECTED, 2 / zoom, true)));
  }
}
