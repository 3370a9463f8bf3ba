package org.truebus.diagram.internal.gesture;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.truebus.diagram.internal.paint.Colouring;
import org.truebus.diagram.internal.paint.Highlights;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.paint.Picture;
import org.truebus.diagram.internal.paint.Picture.Layer;
import org.truebus.diagram.internal.scene.Moves;
import org.truebus.diagram.internal.scene.Scene;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.station.Hidden;
import org.truebus.diagram.internal.station.Overview;
import org.truebus.diagram.internal.station.Place;
import org.truebus.diagram.internal.station.Station;
import org.truebus.diagram.internal.station.StationLayout;
import org.truebus.diagram.internal.station.Stations;
import org.truebus.model.Element;
import org.truebus.model.Generator;
import org.truebus.model.Network;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.Edit;
import org.truebus.model.edit.internal.Ids;
import org.truebus.model.edit.internal.Selection;
import org.truebus.model.validation.Violation;

/** A document as one editor shows it, without any widget. */
public final class Diagram {
  private final Document document;
  private final Selection selection;
  private final Set<Layer> layers =
      EnumSet.complementOf(EnumSet.of(Layer.KILOVOLTS, Layer.BOTH_ENDS, Layer.READINGS));
  private Consumer<Element> flagListener = element -> {};
  private Overlay overlay = Overlay.NONE;
  private List<Highlights> highlights = List.of();
  private boolean snapping = true;
  private Scene scene;
  private int sceneRevision = -1;
  private Picture picture;
  private Place place = Place.Whole.DRAWING;
  private Hidden hidden = Hidden.NOTHING;
  private Colouring colouring = Colouring.LEVEL;
  private Stations stations;
  private int stationsRevision = -1;

  public Diagram(Document document, Selection selection) {
    this.document = document;
    this.selection = selection;
  }

  public Document document() {
    return document;
  }

  public Selection selection() {
    return selection;
  }

  public Scene scene() {
    if (sceneRevision != document.revision()) {
      scene = build();
      sceneRevision = document.revision();
      picture = null;
    }
    return scene;
  }

  private Scene build() {
    Network network = document.network();
    if (isDrawing()) {
      Scene whole = new Scene(network, overlay.suggested());
      return hidden.equals(Hidden.NOTHING) ? whole : whole.only(hidden::shows);
    }
    return new Scene(
        network,
        overlay.suggested(),
        station()
            .map(station -> StationLayout.of(network, stations(), station))
            .orElseGet(() -> Overview.of(stations(), hidden::shows)));
  }

  public Stations stations() {
    if (stationsRevision != document.revision()) {
      stations = new Stations(document.network());
      stationsRevision = document.revision();
    }
    return stations;
  }

  /** What is on show. The drawing takes the place of a station whose bus has been deleted. */
  public Place place() {
    return place instanceof Place.At at && at.bus().eContainer() == null
        ? Place.Whole.DRAWING
        : place;
  }

  /** Whether the stored drawing is on show, which alone can be rearranged. */
  public boolean isDrawing() {
    return place() == Place.Whole.DRAWING;
  }

  public Optional<Station> station() {
    return place() instanceof Place.At at ? Optional.of(stations().of(at.bus())) : Optional.empty();
  }

  public void goTo(Place next) {
    place = next;
    sceneRevision = -1;
  }

  public Hidden hidden() {
    return hidden;
  }

  public void hide(Hidden layersLeftOut) {
    hidden = layersLeftOut;
    sceneRevision = -1;
  }

  public Colouring colouring() {
    return colouring;
  }

  public void colourBy(Colouring chosen) {
    colouring = chosen;
    picture = null;
  }

  /** The same instance for as long as nothing changes. */
  public Picture picture() {
    Scene current = scene();
    if (picture == null) {
      Set<Element> faulty =
          document.violations().stream()
              .filter(Violation::isError)
              .map(Violation::element)
              .filter(Element.class::isInstance)
              .map(Element.class::cast)
              .collect(Collectors.toSet());
      picture =
          new Picture(
              current, overlay, faulty, Set.copyOf(layers), highlights, colouring.of(overlay));
    }
    return picture;
  }

  public void show(Overlay results) {
    if (!results.suggested().equals(overlay.suggested())) {
      sceneRevision = -1;
    }
    overlay = results;
    picture = null;
  }

  public void highlight(List<Highlights> others) {
    highlights = others.stream().filter(each -> !each.labels().isEmpty()).toList();
    picture = null;
  }

  /** Sets what a click on the mark of a finding does. */
  public void onFlag(Consumer<Element> listener) {
    flagListener = listener;
  }

  void flagClicked(Element element) {
    flagListener.accept(element);
  }

  public boolean isShown(Layer layer) {
    return layers.contains(layer);
  }

  public void toggle(Layer layer) {
    if (!layers.remove(layer)) {
      layers.add(layer);
    }
    picture = null;
  }

  public boolean isSnapping() {
    return snapping;
  }

  public void toggleSnapping() {
    snapping = !snapping;
    picture = null;
  }

  public Vec snap(Vec point) {
    return snapping ? point.snapped() : new Vec(Math.rint(point.x()), Math.rint(point.y()));
  }

  /** Adds elements under free ids, and selects them. */
  public void add(String label, List<? extends Element> elements) {
    Ids ids = new Ids(document.network());
    elements.forEach(ids::name);
    Edit edit = document.edit(label).add(elements);
    elements.stream()
        .filter(Generator.class::isInstance)
        .forEach(unit -> edit.regulate(((Generator) unit).getBus()));
    if (!elements.stream().allMatch(hidden::shows)) {
      hide(Hidden.NOTHING);
    }
    document.apply(edit);
    selection.set(
        elements.stream().anyMatch(ThreeWindingTransformer.class::isInstance)
            ? elements.subList(0, 1)
            : elements,
        this);
  }

  /** Moves the selection by a step. */
  public void nudge(Vec step) {
    if (isDrawing()) {
      document.apply(Moves.move(document.edit("Move"), scene(), selection.elements(), step));
    }
  }
}
