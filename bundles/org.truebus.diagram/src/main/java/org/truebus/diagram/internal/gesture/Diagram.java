package org.truebus.diagram.internal.gesture;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.truebus.diagram.internal.paint.Highlights;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.paint.Picture;
import org.truebus.diagram.internal.paint.Picture.Layer;
import org.truebus.diagram.internal.scene.Moves;
import org.truebus.diagram.internal.scene.Scene;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Element;
import org.truebus.model.Generator;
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
      scene = new Scene(document.network(), overlay.suggested());
      sceneRevision = document.revision();
      picture = null;
    }
    return scene;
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
      picture = new Picture(current, overlay, faulty, Set.copyOf(layers), highlights);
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
    document.apply(edit);
    selection.set(
        elements.stream().anyMatch(ThreeWindingTransformer.class::isInstance)
            ? elements.subList(0, 1)
            : elements,
        this);
  }

  /** Moves the selection by a step. */
  public void nudge(Vec step) {
    document.apply(Moves.move(document.edit("Move"), scene(), selection.elements(), step));
  }
}
