package org.truebus.diagram.internal.canvas;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.gesture.Tool;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.scene.Viewport;
import org.truebus.diagram.internal.station.Hidden;
import org.truebus.diagram.internal.station.Overview;
import org.truebus.diagram.internal.station.Place;
import org.truebus.diagram.internal.station.Station;
import org.truebus.diagram.internal.station.Stations;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.edit.internal.Parts;

/** Takes a canvas from place to place, and remembers the way back. */
public final class Navigator {
  private final DiagramCanvas canvas;
  private final Diagram diagram;
  private final Deque<Stop> behind = new ArrayDeque<>();
  private final Deque<Stop> ahead = new ArrayDeque<>();

  /** How each place was last seen. */
  private final Map<Place, Viewport> views = new HashMap<>();

  private record Stop(Place place, Viewport view) {}

  Navigator(DiagramCanvas canvas, Diagram diagram) {
    this.canvas = canvas;
    this.diagram = diagram;
  }

  public void open(Place place) {
    if (!place.equals(diagram.place())) {
      leave();
      arrive(new Stop(place, place instanceof Place.At ? null : views.get(place)));
    }
  }

  /** Opens the station of an element. */
  public void openStation(Element element) {
    Stations.home(element)
        .map(diagram.stations()::of)
        .filter(station -> diagram.station().orElse(null) != station)
        .ifPresent(station -> open(new Place.At(station.main())));
  }

  public void back() {
    step(behind, ahead);
  }

  public void forward() {
    step(ahead, behind);
  }

  /** The branch that an element is, or that it measures. */
  public static Optional<Branch> branchOf(Element element) {
    return Stream.concat(Stream.of(element), Parts.supports(element).stream())
        .filter(Branch.class::isInstance)
        .map(Branch.class::cast)
        .filter(branch -> Parts.supports(branch).size() == 2)
        .findFirst();
  }

  /**
   * Goes to the station at a branch's far end; on the drawing, to the end farther from the middle.
   */
  public void otherEnd(Branch branch) {
    Vec middle = canvas.visible().centre();
    Set<Bus> here = diagram.station().map(station -> Set.copyOf(station.buses())).orElse(Set.of());
    Bus far =
        Stream.of(branch.getTo(), branch.getFrom())
            .max(
                Comparator.comparing((Bus end) -> !here.contains(end))
                    .thenComparingDouble(
                        end ->
                            diagram
                                .scene()
                                .figure(end)
                                .map(bar -> bar.centre().distance(middle))
                                .orElse(0.0)))
            .orElseThrow();
    if (diagram.isDrawing() || here.contains(far)) {
      leave();
      canvas.reveal(List.of(far), true);
    } else {
      openStation(far);
    }
  }

  /** Opens the station that a bus stands for, if it is not on show, and says whether it did. */
  boolean enter(Element element) {
    boolean elsewhere =
        !diagram.isDrawing()
            && element instanceof Bus
            && diagram.station().filter(station -> station.buses().contains(element)).isEmpty();
    if (elsewhere) {
      openStation(element);
    }
    return elsewhere;
  }

  /** Goes to where elements can be seen, if none of them is in this place or in its layers. */
  void seek(Collection<Element> elements) {
    if (elements.isEmpty()
        || elements.stream().anyMatch(element -> diagram.scene().figure(element).isPresent())) {
      return;
    }
    if (!diagram.isDrawing()) {
      openStation(elements.iterator().next());
    } else if (elements.stream().noneMatch(diagram.hidden()::shows)) {
      diagram.hide(Hidden.NOTHING);
    }
  }

  /** Says what is on show, unless it is the whole drawing. */
  public String title() {
    String layers = diagram.hidden().equals(Hidden.NOTHING) ? "" : "Some layers are hidden";
    String whole =
        diagram.isDrawing()
            ? layers
            : (Overview.isMap(diagram.stations()) ? "Map of substations" : "Substations")
                + (layers.isEmpty() ? "" : ". " + layers);
    return diagram.station().map(Station::name).orElse(whole);
  }

  private void leave() {
    behind.push(here());
    ahead.clear();
  }

  private Stop here() {
    views.put(diagram.place(), canvas.view());
    return new Stop(diagram.place(), canvas.view());
  }

  private void step(Deque<Stop> from, Deque<Stop> to) {
    if (!from.isEmpty()) {
      to.push(here());
      arrive(from.pop());
    }
  }

  private void arrive(Stop stop) {
    diagram.goTo(stop.place());
    if (stop.view() == null || !diagram.place().equals(stop.place())) {
      canvas.fit();
    } else {
      canvas.show(stop.view());
    }
    canvas.choose(Tool.SELECT);
  }
}
