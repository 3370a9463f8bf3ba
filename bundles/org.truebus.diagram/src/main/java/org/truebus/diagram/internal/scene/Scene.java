package org.truebus.diagram.internal.scene;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.truebus.diagram.internal.scene.Figure.Dial;
import org.truebus.diagram.internal.scene.Figure.Wire;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Meter;
import org.truebus.model.Network;

/** The figures of a network as it stands. Immutable; it is built anew after every edit. */
public final class Scene {
  /** The distance between neighbouring connections on a busbar. */
  public static final double PITCH = 30;

  private final List<Figure> figures;
  private final Map<Element, Figure> byElement;
  private final Box bounds;
  private final Plan plan;

  /** Left, right, top and bottom of each figure, side by side so that a search is quick. */
  private final double[] edges;

  public Scene(Network network, List<Meter> suggested) {
    this(new SceneBuilder().build(network, suggested), Plan.blank());
  }

  public Scene(Network network, List<Meter> suggested, Plan plan) {
    this(new SceneBuilder().build(network, suggested, plan), plan);
  }

  private Scene(List<Figure> figures, Plan plan) {
    this.figures = figures;
    this.plan = plan;
    byElement = new IdentityHashMap<>(figures.size());
    figures.forEach(figure -> byElement.put(figure.element(), figure));
    edges = new double[4 * figures.size()];
    for (int i = 0; i < figures.size(); i++) {
      Box box = figures.get(i).bounds();
      System.arraycopy(
          new double[] {box.left(), box.right(), box.top(), box.bottom()}, 0, edges, 4 * i, 4);
    }
    bounds = figures.stream().map(Figure::bounds).reduce(Box::union).orElse(new Box(0, 0, 0, 0));
  }

  /** Whether a point lies straight above or below a busbar, so that a wire can run to it. */
  public static boolean faces(Bus bus, Vec point) {
    return new Busbar(bus).faces(point);
  }

  public List<Figure> figures() {
    return figures;
  }

  /** The same scene with only some of its elements, each where it was. */
  public Scene only(Predicate<Element> wanted) {
    return new Scene(
        figures.stream().filter(figure -> wanted.test(figure.element())).toList(), plan);
  }

  /** What this scene calls an element, if not by its name. */
  public Optional<String> title(Element element) {
    return Optional.ofNullable(plan.titles().get(element));
  }

  /** Whether an element is a lesser part of a bay, which goes without label and arrow. */
  public boolean isMinor(Element element) {
    return "".equals(plan.titles().get(element));
  }

  /** Where the label of a bus belongs, if this scene keeps a place for it. */
  public Optional<Route.Station> sign(Bus bus) {
    return Optional.ofNullable(plan.signs().get(bus));
  }

  /** Whether a bus stands for its whole station. */
  public boolean isMark(Bus bus) {
    return plan.marks().contains(bus);
  }

  public Box bounds() {
    return bounds;
  }

  public Optional<Figure> figure(Element element) {
    return Optional.ofNullable(byElement.get(element));
  }

  /** The figures that may show in a region, in the order of painting. */
  public List<Figure> touching(Box region) {
    List<Figure> found = new ArrayList<>();
    for (int i = 0; i < edges.length; i += 4) {
      if (edges[i] < region.right()
          && edges[i + 1] > region.left()
          && edges[i + 2] < region.bottom()
          && edges[i + 3] > region.top()) {
        found.add(figures.get(i / 4));
      }
    }
    return found;
  }

  /** The elements that a marquee catches. */
  public List<Element> enclosed(Box region) {
    return figures.stream()
        .filter(figure -> !(figure instanceof Dial dial && dial.isSuggested()))
        .filter(
            figure ->
                region.contains(
                    figure instanceof Wire wire
                        ? wire.route().bounds()
                        : Box.around(figure.centre(), 0, 0)))
        .map(Figure::element)
        .toList();
  }

  /** The nearest of the wanted figures within reach of a point. Wires yield to what is on them. */
  public Optional<Figure> hit(Vec point, double reach, Predicate<Figure> wanted) {
    return touching(Box.around(point, 2 * reach, 2 * reach)).stream()
        .filter(figure -> wanted.test(figure) && figure.distance(point) <= reach)
        .min(
            Comparator.comparingDouble(
                figure -> figure.distance(point) + (figure instanceof Wire ? reach / 2 : 0)));
  }
}
