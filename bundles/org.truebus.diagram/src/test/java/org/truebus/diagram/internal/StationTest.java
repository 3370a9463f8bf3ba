package org.truebus.diagram.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.Test;
import org.truebus.diagram.internal.gesture.Diagram;
import org.truebus.diagram.internal.paint.Caption;
import org.truebus.diagram.internal.paint.CaptionPlacer;
import org.truebus.diagram.internal.paint.Colouring;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.diagram.internal.scene.Route;
import org.truebus.diagram.internal.scene.Scene;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.diagram.internal.station.Hidden;
import org.truebus.diagram.internal.station.Place;
import org.truebus.diagram.internal.station.Station;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Line;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.VoltageLevel;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.edit.internal.Selection;
import org.truebus.model.support.Elements;

/** The station view, the overview, layers and colours. */
class StationTest {
  private final Network network = Elements.network("", 100);
  private final Document document = new Document(network);
  private final Diagram diagram = new Diagram(document, new Selection(document));

  @Test
  void noWireMeetsAForeignBusbarAndNoLabelAnotherInRandomStations() {
    Random random = new Random(1);
    for (int site = 0; site < 40; site++) {
      List<Bus> buses = site("S" + site, 1 + random.nextInt(14));
      for (int i = random.nextInt(2 * buses.size()); i > 0; i--) {
        Bus from = buses.get(random.nextInt(buses.size()));
        Bus to = buses.get(random.nextInt(buses.size()));
        if (random.nextBoolean()) {
          Elements.addSwitch(network, "B" + site + "-" + i, from, to);
        } else {
          Elements.addTransformer(network, "T" + site + "-" + i, from, to);
        }
        Elements.addLine(
            network,
            "L" + site + "-" + i,
            to,
            network.getBuses().get(random.nextInt(network.getBuses().size())));
        Elements.addMeter(network, "P" + site + "-" + i, MeterType.P, to)
            .setBranch(network.getBranches().get(network.getBranches().size() - 1));
      }
      Elements.addLoad(network, "D" + site, buses.get(random.nextInt(buses.size())), 1, 0);
      Elements.addGenerator(network, "G" + site, buses.get(random.nextInt(buses.size())), 1, 0);
    }
    Network before = EcoreUtil.copy(network);

    assertThat(diagram.stations().all()).hasSize(40);
    for (Station station : diagram.stations().all()) {
      diagram.goTo(new Place.At(station.main()));
      Scene scene = diagram.scene();
      assertThat(station.buses()).allMatch(bus -> scene.figure(bus).isPresent());
      station.branches().forEach(branch -> assertMeetsOnlyItsEnds(scene, branch));
      List<Caption> labels =
          CaptionPlacer.place(diagram.picture(), scene.bounds().grown(200), 1, List.of());
      assertThat(labels)
          .isNotEmpty()
          .allMatch(
              label ->
                  labels.stream().filter(other -> other.box().overlaps(label.box())).count() == 1);
    }
    assertThat(EcoreUtil.equals(before, network)).isTrue();
  }

  private static void assertMeetsOnlyItsEnds(Scene scene, Branch branch) {
    List<Vec> points = ((Figure.Wire) scene.figure(branch).orElseThrow()).route().points();
    assertThat(
            scene.figures().stream()
                .filter(Figure.Bar.class::isInstance)
                .filter(
                    bar ->
                        IntStream.range(1, points.size())
                            .anyMatch(
                                i ->
                                    !bar.bounds().clip(points.get(i - 1), points.get(i)).isEmpty()))
                .map(Figure::element))
        .hasSameElementsAs(Parts.supports(branch));
  }

  @Test
  void withoutSubstationsBusesAreGroupedByTransformersAndByNamesThatCountFromZero() {
    List<Bus> buses = named("HOUSTON 4 0", "HOUSTON 4 1", "HOUSTON 1 0", "Bus 1", "Bus 2", "Mill");
    Elements.addTransformer(network, "T", buses.get(4), buses.get(5));
    Elements.addLine(network, "L", buses.get(0), buses.get(2));

    assertThat(
            diagram.stations().all().stream()
                .map(station -> station.name() + "/" + station.buses().size()))
        .containsExactly("HOUSTON 4/2", "HOUSTON 1/1", "Bus 1/1", "Bus 2/2");
  }

  @Test
  void findPutsTheBestMatchFirst() {
    named(
        "HOUSTON 1 4",
        "HOUSTON 41 0",
        "EAST HOUSTON 4",
        "HOUSTON 14 0",
        "HOUSTON 4 0",
        "Houston 4");

    assertThat(Parts.search(network, "houston  4", 4))
        .extracting(Element::getName)
        .containsExactly("Houston 4", "HOUSTON 4 0", "EAST HOUSTON 4", "HOUSTON 41 0");
    assertThat(Parts.search(network, "bus 101", 1))
        .extracting(Element::getId)
        .containsExactly("101");
  }

  @Test
  void theOverviewHasAMarkForEachStationWithNorthAtTheTop() {
    List<Bus> south = site("South", 3);
    List<Bus> northEast = site("North-east", 2);
    List<Bus> unknown = site("Unknown", 1);
    Elements.addTransformer(network, "T", south.get(0), south.get(1));
    Line line = Elements.addLine(network, "L", south.get(1), northEast.get(1));
    Elements.addLine(network, "M", unknown.get(0), south.get(0));
    for (int i = 0; i < 2; i++) {
      network.getSubstations().get(i).setLatitude(50 + i);
      network.getSubstations().get(i).setLongitude(8 + i);
    }
    diagram.goTo(Place.Whole.OVERVIEW);

    assertThat(diagram.scene().figures()).hasSize(5);
    assertThat(
            diagram.scene().figures().stream()
                .filter(Figure.Bar.class::isInstance)
                .map(Figure::centre))
        .doesNotHaveDuplicates();
    Route route = ((Figure.Wire) diagram.scene().figure(line).orElseThrow()).route();
    assertThat(route.end().x()).isGreaterThan(route.start().x());
    assertThat(route.end().y()).isLessThan(route.start().y());
  }

  @Test
  void aHiddenLayerTakesAllThatStandsOnItsBuses() {
    List<Bus> buses = named("A", "B", "C");
    buses.get(1).setBaseKv(20);
    buses.get(2).setArea(7);
    Elements.addTransformer(network, "T", buses.get(0), buses.get(1));
    Elements.addLoad(network, "D", buses.get(1), 1, 0);
    Line line = Elements.addLine(network, "L", buses.get(0), buses.get(2));

    diagram.hide(Hidden.NOTHING.toggleLevel(20));
    assertThat(diagram.scene().figures())
        .extracting(Figure::element)
        .containsOnly(line, buses.get(0), buses.get(2));
    diagram.hide(diagram.hidden().toggleArea(7));
    assertThat(diagram.scene().figures()).extracting(Figure::element).containsOnly(buses.get(0));
  }

  @Test
  void coloursFollowTheResultsUntilTheyAreStale() {
    List<Bus> buses = named("A", "B");
    Line line = Elements.addLine(network, "L", buses.get(0), buses.get(1));
    Overlay results = Overlay.blank();
    results.buses().put(buses.get(0), new Overlay.Voltage(Overlay.Sight.SEEN, 1, 0));
    results
        .buses()
        .put(buses.get(1), new Overlay.Voltage(Overlay.Sight.UNOBSERVABLE, Double.NaN, 0));
    results.flows().put(line, new Overlay.Flow(1, 0, -1, 0, 101));
    for (double residual : new double[] {0.1, -3.5, Double.NaN}) {
      results
          .meters()
          .put(
              Elements.addMeter(network, "V" + residual, MeterType.V, buses.get(1)),
              new Overlay.Verdict(Overlay.Mark.GOOD, 1, 1, residual));
    }

    assertThat(Colouring.VOLTAGE.of(results).colours()).containsOnlyKeys(buses.get(0));
    assertThat(Colouring.LOADING.of(results).colours()).isEqualTo(Map.of(line, Colours.BAD));
    assertThat(Colouring.RESIDUAL.of(results).colours())
        .isEqualTo(Map.of(buses.get(1), Colours.BAD));
    assertThat(Colouring.LOADING.of(results.withStale(true)).colours()).isEmpty();
  }

  private List<Bus> named(String... names) {
    for (String name : names) {
      Elements.addBus(network, Integer.toString(100 + network.getBuses().size()), 110)
          .setName(name);
    }
    return network.getBuses();
  }

  private List<Bus> site(String name, int size) {
    VoltageLevel level = NetworkFactory.eINSTANCE.createVoltageLevel();
    level.setId(name);
    level.setSubstation(Elements.addSubstation(network, name));
    network.getVoltageLevels().add(level);
    List<Bus> buses =
        IntStream.range(0, size)
            .mapToObj(i -> Elements.addBus(network, name + "-" + i, 110))
            .toList();
    buses.forEach(bus -> bus.setVoltageLevel(level));
    return buses;
  }
}
