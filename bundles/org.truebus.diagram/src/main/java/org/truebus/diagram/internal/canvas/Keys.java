package org.truebus.diagram.internal.canvas;

import java.util.List;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Event;
import org.eclipse.swt.widgets.Listener;
import org.truebus.diagram.internal.gesture.Tool;
import org.truebus.diagram.internal.scene.Vec;

/** The keys that a diagram handles itself: tools, arrows, zoom, Enter and Esc. */
record Keys(DiagramCanvas canvas, Pointer pointer) implements Listener {
  private static final int PAN_PIXELS = 60;

  @Override
  public void handleEvent(Event event) {
    if ((event.stateMask & (SWT.MOD1 | SWT.ALT)) != 0) {
      return;
    }
    boolean fine = (event.stateMask & SWT.SHIFT) != 0;
    switch (event.keyCode) {
      case SWT.ESC -> escape();
      case SWT.CR, SWT.KEYPAD_CR -> canvas.editSelection();
      case SWT.HOME -> canvas.fit();
      case SWT.ARROW_LEFT -> arrow(-1, 0, fine);
      case SWT.ARROW_RIGHT -> arrow(1, 0, fine);
      case SWT.ARROW_UP -> arrow(0, -1, fine);
      case SWT.ARROW_DOWN -> arrow(0, 1, fine);
      default -> type(Character.toLowerCase(event.character));
    }
  }

  private void type(char character) {
    if (character == '+' || character == '=' || character == '-') {
      canvas.zoomStep(character != '-');
    }
    Stream.of(Tool.values()).filter(tool -> tool.key() == character).forEach(canvas::choose);
  }

  private void escape() {
    if (canvas.tool() == Tool.SELECT && !pointer.isBusy()) {
      canvas.diagram().selection().set(List.of(), canvas.diagram());
    }
    canvas.choose(Tool.SELECT);
  }

  private void arrow(int dx, int dy, boolean fine) {
    if (canvas.diagram().selection().isEmpty() || !canvas.diagram().isDrawing()) {
      canvas.pan(-dx * PAN_PIXELS, -dy * PAN_PIXELS);
    } else {
      canvas.diagram().nudge(new Vec(dx, dy).times(fine ? 1 : Vec.GRID));
    }
  }
}
