package org.truebus.diagram.internal.canvas;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.graphics.Image;
import org.eclipse.swt.graphics.ImageData;
import org.eclipse.swt.graphics.Rectangle;
import org.eclipse.swt.widgets.Canvas;
import org.eclipse.swt.widgets.Composite;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.gesture.Gestures;
import org.truebus.diagram.internal.gesture.Tool;
import org.truebus.diagram.internal.paint.Caption;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Sheet;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.paint.Surface.Pen;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.scene.Viewport;
import org.truebus.diagram.internal.station.Place;
import org.truebus.model.Element;
import org.truebus.model.Indication;
import org.truebus.model.Meter;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.edit.internal.Field;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.TransformerData;

/** The one-line diagram on the screen: what is in view, and what is drawn over it. */
public final class DiagramCanvas extends Canvas {
  private static final double LARGEST_FIT = 1.4;
  private static final double READABLE_ZOOM = 0.9;
  private static final double ZOOM_STEP = 1.25;
  private static final int FIT_MARGIN = 60;
  private static final int LARGEST_IMAGE = 6000;
  private static final int MOST_HIGHLIGHTS = 3000;

  private final Diagram diagram;
  private final Fonts fonts = new Fonts(this);
  private final Backdrop backdrop = new Backdrop(this, fonts);
  private final Pointer pointer;
  private final Navigator navigator;
  private final InPlaceEditor inPlace = new InPlaceEditor(this);
  private final List<Runnable> listeners = new ArrayList<>();
  private Viewport view = Viewport.IDENTITY;
  private Tool tool = Tool.SELECT;
  private Consumer<String> complaints = message -> {};

  /** Whether the user has yet to touch the view, so that it should follow the window's size. */
  private boolean fitting = true;

  public DiagramCanvas(Composite parent, Diagram diagram, Function<Element, String> tips) {
    super(parent, SWT.NO_BACKGROUND | SWT.DOUBLE_BUFFERED);
    this.diagram = diagram;
    pointer = new Pointer(this, tips);
    navigator = new Navigator(this, diagram);
    addListener(SWT.Paint, event -> paint(event.gc));
    addListener(SWT.KeyDown, new Keys(this, pointer));
    addListener(SWT.MouseDown, event -> fitting = false);
    addListener(
        SWT.Resize,
        event -> {
          if (fitting) {
            fit();
          }
        });
    diagram
        .document()
        .onChange(
            () -> {
              pointer.abandon();
              refresh();
            });
    diagram.selection().onChange(source -> refresh());
  }

  public Diagram diagram() {
    return diagram;
  }

  public Navigator navigator() {
    return navigator;
  }

  public Viewport view() {
    return view;
  }

  public Tool tool() {
    return tool;
  }

  public void choose(Tool chosen) {
    if (chosen.creates()) {
      navigator.open(Place.Whole.DRAWING);
    }
    tool = chosen;
    pointer.abandon();
    refresh();
  }

  /** Calls the listener when the tool, the view or the picture may have changed. */
  public void onChange(Runnable listener) {
    listeners.add(listener);
  }

  /** Tells the listener why something that the user tried had no effect. */
  public void onComplaint(Consumer<String> listener) {
    complaints = listener;
  }

  void complain(String message) {
    complaints.accept(message);
  }

  public void refresh() {
    if (!isDisposed()) {
      redraw();
      listeners.forEach(Runnable::run);
    }
  }

  public void pan(int dx, int dy) {
    show(view.panned(dx, dy));
  }

  public void zoomStep(boolean in) {
    zoomTo(in ? view.zoom() * ZOOM_STEP : view.zoom() / ZOOM_STEP);
  }

  public void zoomTo(double zoom) {
    zoomTo(zoom, middle());
  }

  void zoomTo(double zoom, Vec pixel) {
    show(Viewport.pinning(view.toDiagram(pixel.x(), pixel.y()), zoom, pixel));
  }

  public void fit() {
    boolean empty = diagram.scene().figures().isEmpty();
    // The names of a station's neighbours lie beyond their bars.
    Box bounds = diagram.scene().bounds().grown(diagram.isDrawing() ? 0 : FIT_MARGIN);
    show(
        empty
            ? Viewport.IDENTITY
            : Viewport.pinning(bounds.centre(), zoomToHold(bounds, LARGEST_FIT), middle()));
    fitting = !empty;
  }

  /** Brings the selection into view; if close is set, also near enough to read. */
  public void revealSelection(boolean close) {
    reveal(diagram.selection().elements(), close);
  }

  /** Brings elements into view; if close is set, also near enough to read. */
  public void reveal(Collection<Element> elements, boolean close) {
    navigator.seek(elements);
    Optional<Box> bounds = figures(elements).map(Figure::bounds).reduce(Box::union);
    if (bounds.isPresent() && (close || !visible().contains(bounds.get()))) {
      double zoom =
          zoomToHold(bounds.get(), close ? Math.max(READABLE_ZOOM, view.zoom()) : view.zoom());
      show(Viewport.pinning(bounds.get().centre(), zoom, middle()));
    }
  }

  /** Lets the user retype the name of the selected element where it stands. */
  public void rename() {
    diagram
        .selection()
        .single()
        .ifPresent(element -> editInPlace(element, Parts.captionFeature(element)));
  }

  /** Opens what one most often changes: the reading of a meter, and the name of anything else. */
  void editSelection() {
    diagram
        .selection()
        .single()
        .ifPresent(
            element ->
                editInPlace(
                    element,
                    element instanceof Meter
                        ? Literals.METER__VALUE
                        : element instanceof Indication
                            ? Literals.INDICATION__VALUE
                            : Parts.captionFeature(element)));
  }

  public void editInPlace(Element element, EAttribute attribute) {
    revealSelection(false);
    diagram
        .scene()
        .figure(element)
        .ifPresent(
            figure ->
                inPlace.open(
                    TransformerData.of(element).map(TransformerData::holder).orElse(element),
                    new Field(attribute),
                    figure.centre()));
  }

  /** Where the mouse is, if it is over the diagram or has opened its menu. */
  public Optional<Vec> mouse() {
    return pointer.place().filter(at -> diagram.isDrawing());
  }

  public Box visible() {
    Rectangle area = getClientArea();
    return view.toDiagram(0, 0, area.width, area.height);
  }

  /** The whole diagram at twice its size, or as large as an image can sensibly be. */
  public ImageData toImage() {
    Box figures = diagram.scene().bounds();
    double zoom = Math.min(2, LARGEST_IMAGE / Math.max(figures.width(), figures.height()));
    Sheet sheet = new Sheet(diagram.picture(), zoom);
    Box bounds = sheet.bounds();
    Image image =
        new Image(getDisplay(), (int) (bounds.width() * zoom), (int) (bounds.height() * zoom));
    GC gc = new GC(image);
    try {
      sheet.paint(
          new GcSurface(gc, Viewport.pinning(bounds.corners().get(0), zoom, Vec.ZERO), fonts));
      return image.getImageData();
    } finally {
      gc.dispose();
      image.dispose();
    }
  }

  Pointer pointer() {
    return pointer;
  }

  List<Caption> captions() {
    return backdrop.captions();
  }

  void show(Viewport next) {
    inPlace.close();
    view = next;
    fitting = false;
    refresh();
  }

  private double zoomToHold(Box bounds, double largest) {
    Rectangle area = getClientArea();
    return Math.min(
        largest,
        Math.min(
            Math.max(1, area.width - 3 * FIT_MARGIN) / Math.max(1, bounds.width()),
            Math.max(1, area.height - FIT_MARGIN) / Math.max(1, bounds.height())));
  }

  private Vec middle() {
    return new Vec(getClientArea().width / 2.0, getClientArea().height / 2.0);
  }

  private Stream<Figure> figures(Collection<Element> elements) {
    return elements.stream().map(diagram.scene()::figure).flatMap(Optional::stream);
  }

  private void paint(GC gc) {
    if (getClientArea().isEmpty()) {
      return;
    }
    gc.drawImage(
        backdrop.image(diagram.picture(), view, diagram.isSnapping() && diagram.isDrawing()), 0, 0);
    Surface surface = new GcSurface(gc, view, fonts);
    if (diagram.document().network().getBuses().isEmpty()) {
      surface.text(
          "Choose Bus in the palette, and click here to place it.",
          visible().centre(),
          14 / view.zoom(),
          Colours.FAINT,
          false);
    }
    Box visible = visible();
    gc.setAlpha(80);
    figures(diagram.selection().elements())
        .filter(
            figure ->
                figure.bounds().overlaps(visible)
                    && (figure instanceof Figure.Dial
                        || diagram.picture().shows(figure, view.zoom())))
        .limit(MOST_HIGHLIGHTS)
        .forEach(figure -> highlight(surface, figure));
    pointer.target().ifPresent(figure -> highlight(surface, figure));
    gc.setAlpha(255);
    for (Gestures.Handle handle : new Gestures(diagram, view.zoom(), List.of()).handles()) {
      surface.polygon(
          Box.around(handle.at(), 7 / view.zoom(), 7 / view.zoom()).corners(),
          Colours.PAPER,
          Pen.solid(Colours.SELECTED, 1 / view.zoom()));
    }
    pointer.paint(surface);
    paintTitle(gc);
  }

  private void paintTitle(GC gc) {
    String title = navigator.title();
    if (!title.isEmpty()) {
      gc.setFont(fonts.get(14, true));
      gc.setForeground(GcSurface.colour(Colours.INK));
      gc.setBackground(GcSurface.colour(Colours.PAPER));
      gc.drawString(title, 8, 4);
    }
  }

  private void highlight(Surface surface, Figure figure) {
    double halo = Math.max(4, 3 / view.zoom());
    if (figure instanceof Figure.Wire wire) {
      surface.line(wire.route().points(), Pen.solid(Colours.SELECTED, 2 * halo));
    } else if (figure instanceof Figure.Bar) {
      surface.polygon(
          figure.bounds().grown(halo).corners(), Colours.SELECTED, Pen.solid(Colours.SELECTED, 0));
    } else {
      // A ring leaves the symbol its colour, which may be a warning.
      surface.ring(
          figure.centre(), Figure.Symbol.RADIUS + halo, Pen.solid(Colours.SELECTED, 1.5 * halo));
    }
  }
}
