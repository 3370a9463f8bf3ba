package org.truebus.workbench.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.Point;
import org.eclipse.swt.graphics.RGB;
import org.truebus.diagram.internal.canvas.DiagramCanvas;
import org.truebus.diagram.internal.canvas.Palette;
import org.truebus.diagram.internal.gesture.Tool;
import org.truebus.diagram.internal.paint.Highlights;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Route;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.widget.Widgets;

/** The network in front: its elements, and where they are on the screen. */
record OpenNetwork(Session session, DiagramCanvas canvas) {
  static OpenNetwork inFront() {
    Session session = Ui.session();
    return new OpenNetwork(session, Ui.get(() -> Editors.canvas(session)));
  }

  /** Opens an example from the first screen. */
  static OpenNetwork example(String link) {
    User.follow(link);
    return inFront();
  }

  Network network() {
    return session.network();
  }

  Bus bus(String id) {
    return byId(network().getBuses(), id);
  }

  Branch branch(String id) {
    return byId(network().getBranches(), id);
  }

  Meter meter(String id) {
    return byId(network().getMeters(), id);
  }

  private static <E extends Element> E byId(List<E> elements, String id) {
    return Ui.get(
        () ->
            elements.stream()
                .filter(element -> element.getId().equals(id))
                .findFirst()
                .orElseThrow());
  }

  Point at(double x, double y) {
    return Ui.get(() -> canvas.toDisplay(canvas.view().x(x), canvas.view().y(y)));
  }

  Point at(Vec point) {
    return at(point.x(), point.y());
  }

  Point at(Element element) {
    return at(figure(element).centre());
  }

  /** The place on a branch at a share of its length. */
  Point along(Branch branch, double share) {
    Route route = ((Figure.Wire) figure(branch)).route();
    return at(route.at(share * route.length()).at());
  }

  /**
   * Clicks a branch. A live result can add a line to the verdict, and so move it under the mouse.
   */
  void select(Branch branch) {
    Point aim;
    do {
      aim = along(branch, 0.5);
      User.click(aim);
    } while (selected().isEmpty() && !aim.equals(along(branch, 0.5)));
    assertEquals(List.of(branch), selected());
  }

  Figure figure(Element element) {
    return Ui.get(() -> canvas.diagram().scene().figure(element).orElseThrow());
  }

  Point palette(Tool tool) {
    Palette palette = Ui.find(Palette.class, "the palette", any -> true);
    return Ui.get(
        () ->
            palette.toDisplay(
                (int) palette.row(tool).centre().x(), (int) palette.row(tool).centre().y()));
  }

  Overlay overlay() {
    return Ui.get(() -> session.diagram().picture().overlay());
  }

  List<Highlights> highlights() {
    return Ui.get(() -> canvas.diagram().picture().highlights());
  }

  List<Element> selected() {
    return Ui.get(session.selection()::elements);
  }

  /** Presses the key of a run, and waits for its result. */
  void run(String key) {
    Optional<Outcome> before = Ui.get(session::outcome);
    User.press(key);
    Ui.await("the result", () -> session.outcome() != before);
  }

  /** How many pixels of exactly this colour the diagram shows near an element. */
  long pixelsNear(Element element, int colour) {
    Point at = at(element);
    int reach = 20;
    return Ui.get(
        () -> {
          Image image = new Image(canvas.getDisplay(), 2 * reach, 2 * reach);
          GC screen = new GC(canvas.getDisplay());
          screen.copyArea(image, at.x - reach, at.y - reach);
          ImageData data = image.getImageData();
          screen.dispose();
          image.dispose();
          RGB wanted = Widgets.colour(colour).getRGB();
          return IntStream.range(0, data.width * data.height)
              .filter(
                  i ->
                      data.palette
                          .getRGB(data.getPixel(i % data.width, i / data.width))
                          .equals(wanted))
              .count();
        });
  }
}
