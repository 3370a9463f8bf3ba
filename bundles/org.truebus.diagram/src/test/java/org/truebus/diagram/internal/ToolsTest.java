package org.truebus.diagram.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.gesture.Gesture;
import org.truebus.diagram.internal.gesture.Gestures;
import org.truebus.diagram.internal.gesture.Tool;
import org.truebus.diagram.internal.paint.Painter;
import org.truebus.diagram.internal.paint.Surface;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Route;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Generator;
import org.truebus.model.Network;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.NewElements;
import org.truebus.model.edit.internal.Selection;
import org.truebus.model.support.Elements;

/** The palette's tools, worked without a window. */
class ToolsTest {
  private final Network network = Elements.network("sheet", 100);
  private final Document document = new Document(network);
  private final Diagram diagram = new Diagram(document, new Selection(document));
  private final Gestures gestures = new Gestures(diagram, 1, List.of());
  private final Vec top = bus("top", 110, 200, 0);
  private final Vec below = bus("below", 110, 230, 200);
  private final Vec aside = bus("aside", 110, 500, 200);

  @Test
  void branchesRunStraightOrAtRightAnglesAndApart() {
    assertThat(draw(Tool.LINE, top, below).points()).containsExactly(top, new Vec(200, 200));
    assertThat(draw(Tool.LINE, top, below).points()).containsExactly(new Vec(230, 0), below);
    for (Route route :
        List.of(
            draw(Tool.LINE, top, aside),
            draw(Tool.LINE, below, aside),
            draw(Tool.LINE, below, new Vec(350, 400), new Vec(600, 300), aside))) {
      assertSquare(route);
    }
  }

  @Test
  void aStraightBranchStaysStraightWhenItsBusesCloseUp() {
    draw(Tool.LINE, top, below);
    diagram.selection().set(List.of(network.getBuses().get(1)), this);
    diagram.nudge(new Vec(0, -120));
    assertThat(wire(network.getBranches().get(0)).route().points())
        .containsExactly(top, new Vec(200, 80));
  }

  @Test
  void aClickOperatesABreakerAndADragDoesNot() {
    draw(Tool.LINE, top, below);
    Branch line = network.getBranches().get(0);
    Vec breaker = wire(line).breakers().get(0).station().at();
    gestures.select(breaker, false).release(breaker, false);
    assertThat(List.of(line.isFromClosed(), line.isToClosed())).containsExactly(false, true);
    gestures.select(breaker, false).release(breaker, false);
    new Gestures(diagram, 0.3, List.of()).select(breaker, false).release(breaker, false);
    gestures.select(breaker, false).release(new Vec(100, 50), true);
    assertThat(line.isFromClosed()).isTrue();
  }

  @Test
  void threeClicksMakeOneTransformer() {
    draw(Tool.THREE_WINDINGS, top, below, aside);
    Bus star = (Bus) diagram.selection().single().orElseThrow();
    assertThat(((Figure.Bar) diagram.scene().figure(star).orElseThrow()).isHub()).isTrue();
    assertThat(network.getBranches())
        .hasSize(3)
        .allSatisfy(
            leg -> {
              assertSquare(wire(leg).route());
              assertThat(wire(leg).breakers()).hasSize(1);
              diagram.selection().set(List.of(leg), this);
              assertThat(gestures.handles()).hasSize(1);
            });
    assertThat(document.violations()).isEmpty();
  }

  @Test
  void pointsAndMetersGoOnWhatWasClicked() {
    Route route = draw(Tool.TRANSFORMER, top, below);
    use(Tool.GENERATOR, aside);
    Generator generator = network.getGenerators().get(0);
    assertThat(generator.getBus().getType()).isEqualTo(BusType.PV);
    Vec symbol = diagram.scene().figure(generator).orElseThrow().centre();
    use(Tool.WATTMETER, symbol);
    use(Tool.STATUS, symbol);
    use(Tool.STATUS, route.at(170).at());
    use(Tool.TAP, route.at(100).at());
    assertThat(network.getMeters().get(0).getEquipment()).isSameAs(generator);
    assertThat(network.getIndications().get(1).getBus().getId()).isEqualTo("below");
    assertThat(network.getIndications())
        .hasSize(3)
        .allSatisfy(
            point ->
                assertThat(
                        gestures
                            .figureAt(diagram.scene().figure(point).orElseThrow().centre())
                            .map(Figure::element))
                    .contains(point));
    assertThat(document.violations()).isEmpty();
  }

  @Test
  void fromAfarMetersAreNotRings() {
    Route route = draw(Tool.LINE, top, below);
    use(Tool.WATTMETER, route.at(40).at());
    use(Tool.VARMETER, route.at(40).at());
    assertThat(Stream.of(1.0, 0.3).map(this::rings)).containsExactly(2, 0);
  }

  private int rings(double zoom) {
    List<String> calls = new ArrayList<>();
    Surface surface =
        (Surface)
            Proxy.newProxyInstance(
                Surface.class.getClassLoader(),
                new Class<?>[] {Surface.class},
                (proxy, method, arguments) -> calls.add(method.getName()));
    new Painter(surface, diagram.picture(), zoom).paint(diagram.scene().bounds(), List.of());
    return Collections.frequency(calls, "ring");
  }

  private Vec bus(String id, double kv, double x, double y) {
    Elements.addBus(network, id, kv).setPosition(NewElements.point(x, y));
    return new Vec(x, y);
  }

  private void use(Tool tool, Vec... clicks) {
    Gesture gesture = gestures.create(tool, clicks[0]).orElseThrow();
    Stream.of(clicks).forEach(click -> gesture.release(click, false));
  }

  private Route draw(Tool tool, Vec... clicks) {
    use(tool, clicks);
    return wire(network.getBranches().get(network.getBranches().size() - 1)).route();
  }

  private Figure.Wire wire(Branch branch) {
    return (Figure.Wire) diagram.scene().figure(branch).orElseThrow();
  }

  private static void assertSquare(Route route) {
    for (int i = 1; i < route.points().size(); i++) {
      Vec step = route.points().get(i).minus(route.points().get(i - 1));
      assertThat(step.x() * step.y()).as("a piece of %s", route).isCloseTo(0, within(1e-9));
    }
  }
}
