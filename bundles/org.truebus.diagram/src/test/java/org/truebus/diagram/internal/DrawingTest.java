package org.truebus.diagram.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.plugin.Cancellation;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.layout.AutoLayout;
import org.truebus.diagram.internal.paint.Caption;
import org.truebus.diagram.internal.paint.CaptionPlacer;
import org.truebus.diagram.internal.paint.Picture;
import org.truebus.diagram.internal.paint.SvgSurface;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Figure.Bar;
import org.truebus.diagram.internal.scene.Figure.Wire;
import org.truebus.diagram.internal.scene.Scene;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.Selection;
import org.truebus.model.support.Elements;

/** Seeded random networks, small enough for ELK and too large for it. */
class DrawingTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 40, 1200})
  void busbarsDoNotTouchAndParallelBranchesRunApart(int size) {
    Network network = laidOut(size);
    Scene scene = new Scene(network, List.of());

    assertApart(
        scene.figures().stream()
            .filter(Bar.class::isInstance)
            .map(bar -> bar.bounds().grown(10))
            .toList());
    Map<Set<Element>, List<Branch>> circuits =
        network.getBranches().stream()
            .collect(Collectors.groupingBy(branch -> Set.copyOf(Parts.supports(branch))));
    for (List<Branch> parallel : circuits.values()) {
      List<Wire> wires =
          parallel.stream().map(branch -> (Wire) scene.figure(branch).orElseThrow()).toList();
      for (Wire other : wires.subList(1, wires.size())) {
        assertThat(other.route().distance(wires.get(0).route().start())).isGreaterThan(10);
        assertThat(other.route().distance(wires.get(0).route().end())).isGreaterThan(10);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {40, 1200})
  void labelsCoverNoLabelAndNoBusbar(int size) {
    Picture picture = picture(laidOut(size));
    for (double zoom : new double[] {0.15, 0.5, 1}) {
      List<Caption> captions =
          CaptionPlacer.place(picture, picture.scene().bounds().grown(500), zoom, List.of());
      Stream<Box> bars =
          picture.scene().figures().stream().filter(Bar.class::isInstance).map(Figure::bounds);
      assertApart(Stream.concat(captions.stream().map(Caption::box), bars).toList());
      if (zoom == 1) {
        assertThat(captions.stream().map(Caption::owner).filter(Bus.class::isInstance))
            .hasSize(size);
      }
    }
  }

  @Test
  void theQuickLayoutKeepsNeighboursNear() {
    Network network = laidOut(1200);
    double mean =
        network.getBranches().stream()
            .mapToDouble(
                branch ->
                    Vec.of(branch.getFrom().getPosition())
                        .distance(Vec.of(branch.getTo().getPosition())))
            .average()
            .orElseThrow();
    // Buses placed at random would be about half the width apart.
    assertThat(mean).isLessThan(new Scene(network, List.of()).bounds().width() / 15);
  }

  @Test
  void savedPositionsAreKept() {
    Network network = laidOut(5);
    Network before = EcoreUtil.copy(network);
    AutoLayout.complete(network, Cancellation.NEVER);
    assertThat(EcoreUtil.equals(network, before)).isTrue();
  }

  @Test
  void aNameStaysTextInSvg() throws Exception {
    Network network = laidOut(2);
    network.getBuses().get(0).setName("<script>&\u0001");
    byte[] svg = SvgSurface.render(picture(network)).getBytes(StandardCharsets.UTF_8);

    var parsed =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg));
    assertThat(parsed.getElementsByTagName("script").getLength()).isZero();
    assertThat(parsed.getDocumentElement().getTextContent()).contains("<script>&");
  }

  private static void assertApart(List<Box> boxes) {
    for (int i = 0; i < boxes.size(); i++) {
      Box box = boxes.get(i);
      assertThat(boxes.subList(0, i).stream().filter(box::overlaps).findAny())
          .as("what %s overlaps", box)
          .isEmpty();
    }
  }

  private static Picture picture(Network network) {
    Document document = new Document(network);
    return new Diagram(document, new Selection(document)).picture();
  }

  /** Buses join earlier ones nearby, some by two circuits; the last is an island. */
  private static Network laidOut(int size) {
    Random random = new Random(size);
    Network network = Elements.network("random", 100);
    for (int i = 0; i < size; i++) {
      Bus bus = Elements.addBus(network, "B" + i, 110);
      Elements.addLoad(network, "" + i, bus, 1, 0);
      Elements.addMeter(network, "v" + i, MeterType.V, bus);
      for (int link = 0; i > 0 && (size < 3 || i < size - 1) && link < 1 + i % 2; link++) {
        Elements.addLine(
            network,
            i + "-" + link,
            network.getBuses().get(Math.max(0, i - 1 - random.nextInt(6))),
            bus);
      }
    }
    AutoLayout.complete(network, Cancellation.NEVER);
    return network;
  }
}
