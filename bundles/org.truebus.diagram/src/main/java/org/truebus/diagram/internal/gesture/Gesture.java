package org.truebus.diagram.internal.gesture;

import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Vec;

/** What happens between a press of the mouse and its release. */
public interface Gesture {
  void moveTo(Vec point);

  /**
   * Ends the gesture, or one step of it.
   *
   * @param dragged whether the mouse has left the place where the gesture began
   * @return whether the gesture is over
   */
  boolean release(Vec point, boolean dragged);

  /** Draws what the gesture would do. */
  default void paint(Surface surface, double zoom) {
    // Most gestures show themselves by a preview of their edit.
  }
}
