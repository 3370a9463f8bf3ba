package org.truebus.diagram.internal.canvas;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Event;
import org.truebus.diagram.internal.gesture.Gesture;
import org.truebus.diagram.internal.gesture.Gestures;
import org.truebus.diagram.internal.gesture.Tool;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.paint.Symbols;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Selection;

/** Turns the mouse on a diagram into gestures, pans and zooms. */
final class Pointer {
  private static final int DRAG_PIXELS = 4;
  private static final int EDGE_PAN_PIXELS = 14;
  private static final double ZOOM_PER_LINE = 1.07;

  private final DiagramCanvas canvas;
  private final Function<Element, String> tips;
  private Optional<Gesture> gesture = Optional.empty();
  private Optional<Vec> pixel = Optional.empty();
  private Vec pressed = Vec.ZERO;
  private boolean dragged;
  private boolean panning;
  private boolean spaceHeld;

  Pointer(DiagramCanvas canvas, Function<Element, String> tips) {
    this.canvas = canvas;
    this.tips = tips;
    canvas.addListener(SWT.MouseDown, this::press);
    canvas.addListener(SWT.MouseMove, event -> move(new Vec(event.x, event.y)));
    canvas.addListener(SWT.MouseUp, this::release);
    canvas.addListener(SWT.MouseDoubleClick, this::doubleClick);
    canvas.addListener(SWT.MouseVerticalWheel, this::wheel);
    canvas.addListener(
        SWT.MouseHorizontalWheel, event -> canvas.pan(EDGE_PAN_PIXELS * event.count, 0));
    canvas.addListener(SWT.MouseExit, event -> leave());
    // A tip is written when the mouse moves, so after an edit or a run it would show old values.
    canvas.onChange(() -> canvas.setToolTipText(null));
    canvas.addListener(SWT.MenuDetect, this::selectForMenu);
    canvas.addListener(SWT.KeyDown, event -> spaceHeld |= event.character == ' ');
    canvas.addListener(SWT.KeyUp, event -> spaceHeld &= event.character != ' ');
    canvas.addListener(SWT.FocusOut, event -> spaceHeld = false);
  }

  Optional<Vec> place() {
    return pixel.map(at -> canvas.view().toDiagram(at.x(), at.y()));
  }

  /** The figure that the tool in hand would use. */
  Optional<Figure> target() {
    return place()
        .filter(point -> canvas.tool().creates())
        .flatMap(point -> gestures().target(canvas.tool(), point));
  }

  boolean isBusy() {
    return gesture.isPresent();
  }

  void abandon() {
    if (gesture.isPresent()) {
      gesture = Optional.empty();
      canvas.diagram().document().endPreview();
    }
  }

  /** Makes the element of a tool that was dragged here from the palette. */
  void drop(Vec at, boolean keepTool) {
    move(at);
    begin(false);
    finish(keepTool);
  }

  void paint(Surface surface) {
    gesture.ifPresent(active -> active.paint(surface, canvas.view().zoom()));
    if (canvas.tool() == Tool.BUS) {
      place()
          .map(canvas.diagram()::snap)
          .ifPresent(
              at ->
                  new Symbols(surface)
                      .bar(
                          at.plus(Vec.RIGHT, -40), at.plus(Vec.RIGHT, 40), Colours.SELECTED, true));
    }
  }

  void move(Vec to) {
    Vec from = pixel.orElse(to);
    pixel = Optional.of(to);
    if (panning) {
      canvas.pan((int) (to.x() - from.x()), (int) (to.y() - from.y()));
      return;
    }
    dragged |= to.distance(pressed) > DRAG_PIXELS;
    if (gesture.isPresent() && dragged) {
      Rectangle area = canvas.getClientArea();
      if (!area.contains((int) to.x(), (int) to.y())) {
        canvas.pan(towardsInside(to.x(), area.width), towardsInside(to.y(), area.height));
      }
      gesture.get().moveTo(place().orElseThrow());
    } else {
      hover(place().orElseThrow());
    }
    if (gesture.isPresent() || canvas.tool().creates()) {
      canvas.redraw();
    }
  }

  private static int towardsInside(double coordinate, int extent) {
    return coordinate < 0 ? EDGE_PAN_PIXELS : coordinate >= extent ? -EDGE_PAN_PIXELS : 0;
  }

  private void hover(Vec point) {
    Optional<Figure> figure =
        canvas.tool() == Tool.SELECT ? gestures().figureAt(point) : Optional.empty();
    String tip =
        figure.map(Figure::element).map(tips).map(text -> text.replace("&", "&&")).orElse(null);
    if (!Objects.equals(tip, canvas.getToolTipText())) {
      canvas.setToolTipText(tip);
    }
    int cursor = SWT.CURSOR_ARROW;
    if (canvas.tool() == Tool.PAN || spaceHeld || gestures().handleAt(point).isPresent()) {
      cursor = SWT.CURSOR_SIZEALL;
    } else if (canvas.tool().creates()) {
      cursor = SWT.CURSOR_CROSS;
    } else if (figure
            .filter(hit -> hit instanceof Figure.Dial dial && dial.isSuggested())
            .isPresent()
        || gestures().breakerAt(point).isPresent()) {
      cursor = SWT.CURSOR_HAND;
    }
    canvas.setCursor(canvas.getDisplay().getSystemCursor(cursor));
  }

  private void leave() {
    if (gesture.isEmpty()
        && !panning
        && (canvas.getMenu() == null || !canvas.getMenu().isVisible())) {
      pixel = Optional.empty();
      canvas.redraw();
    }
  }

  private void press(Event event) {
    canvas.forceFocus();
    pixel = Optional.of(new Vec(event.x, event.y));
    if (event.button == 2 || event.button == 1 && (spaceHeld || canvas.tool() == Tool.PAN)) {
      panning = true;
    } else if (event.button == 1 && gesture.isEmpty()) {
      begin((event.stateMask & (SWT.SHIFT | SWT.MOD1)) != 0);
    }
  }

  private void begin(boolean extending) {
    pressed = pixel.orElseThrow();
    dragged = false;
    Vec point = place().orElseThrow();
    if (canvas.tool().creates()) {
      gesture = gestures().create(canvas.tool(), point);
      if (gesture.isEmpty()) {
        canvas.complain("It cannot go there. " + canvas.tool().hint());
      }
    } else {
      gesture = Optional.of(gestures().select(point, extending));
    }
  }

  private void release(Event event) {
    if (panning) {
      panning = false;
    } else if (event.button == 1) {
      pixel = Optional.of(new Vec(event.x, event.y));
      finish((event.stateMask & SWT.SHIFT) != 0);
    }
  }

  private void finish(boolean keepTool) {
    Optional<Gesture> ending = gesture;
    gesture = Optional.empty();
    Tool tool = canvas.tool();
    if (ending.isPresent() && !ending.get().release(place().orElseThrow(), dragged)) {
      gesture = ending;
    } else if (ending.isPresent() && tool.creates() && !keepTool) {
      canvas.choose(Tool.SELECT);
      if (tool.meterType().isPresent()) {
        canvas.editSelection();
      }
    }
    canvas.redraw();
  }

  private void doubleClick(Event event) {
    if (event.button == 1 && canvas.tool() == Tool.SELECT) {
      abandon();
      Vec point = canvas.view().toDiagram(event.x, event.y);
      boolean entered =
          gestures()
              .figureAt(point)
              .map(Figure::element)
              .filter(canvas.navigator()::enter)
              .isPresent();
      if (!entered && gestures().breakerAt(point).isEmpty() && !gestures().removeBend(point)) {
        canvas.editSelection();
      }
    }
  }

  private void wheel(Event event) {
    event.doit = false;
    if ((event.stateMask & SWT.SHIFT) != 0) {
      canvas.pan(0, EDGE_PAN_PIXELS * event.count);
    } else {
      canvas.zoomTo(
          canvas.view().zoom() * Math.pow(ZOOM_PER_LINE, event.count), new Vec(event.x, event.y));
    }
  }

  private void selectForMenu(Event event) {
    canvas.choose(Tool.SELECT);
    canvas.setToolTipText(null); // It would cover the menu.
    if (event.detail == SWT.MENU_MOUSE) {
      var at = canvas.toControl(event.x, event.y);
      pixel = Optional.of(new Vec(at.x, at.y));
      Selection selection = canvas.diagram().selection();
      Optional<Element> hit =
          gestures()
              .figureAt(place().orElseThrow())
              .map(Figure::element)
              .filter(element -> element.eContainer() != null);
      if (hit.filter(selection::contains).isEmpty()) {
        selection.set(hit.stream().toList(), canvas.diagram());
      }
    }
  }

  private Gestures gestures() {
    return new Gestures(canvas.diagram(), canvas.view().zoom(), canvas.captions());
  }
}
