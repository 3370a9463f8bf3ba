package org.truebus.diagram.internal.station;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.truebus.diagram.internal.scene.Box;
import org.truebus.diagram.internal.scene.Plan;
import org.truebus.diagram.internal.scene.Route;
import org.truebus.diagram.internal.scene.Vec;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;

/**
 * Lays out a network with one mark for each station: on the map if most have coordinates, and
 * otherwise amid the station's buses on the drawing.
 */
public final class Overview {
  private static final double USUAL_LINE = 220;
  private static final double CELL = 70;
  private static final double HALF_MARK = 10;
  private static final double CIRCUIT_GAP = 5;
  private static final double LARGEST_SHEET = 5e4;

  private final Stations stations;

  /** By each station's main bus. */
  private final Map<Bus, Vec> places = new LinkedHashMap<>();

  private Overview(Stations stations) {
    this.stations = stations;
  }

  public static Plan of(Stations stations, Predicate<Element> shown) {
    Overview overview = new Overview(stations);
    if (isMap(stations)) {
      overview.project();
    } else {
      stations
          .all()
          .forEach(
              station ->
                  overview.places.put(
                      station.main(),
                      mean(
                          station.buses().stream()
                              .map(bus -> Vec.of(bus.getPosition()))
                              .toList())));
    }
    overview.separate();
    return overview.plan(shown);
  }

  public static boolean isMap(Stations stations) {
    return 2 * stations.all().stream().flatMap(station -> onEarth(station).stream()).count()
        > stations.all().size();
  }

  /** In Mercator's projection, with north at the top. */
  private static Optional<Vec> onEarth(Station station) {
    return station
        .site()
        .filter(site -> Math.abs(site.getLatitude()) < 90 && Math.abs(site.getLongitude()) <= 360)
        .map(
            site ->
                new Vec(
                    Math.toRadians(site.getLongitude()),
                    -Math.log(Math.tan(Math.toRadians(45 + site.getLatitude() / 2)))));
  }

  private void project() {
    stations
        .all()
        .forEach(station -> onEarth(station).ifPresent(at -> places.put(station.main(), at)));
    Box map =
        places.values().stream().map(at -> Box.spanning(at, at)).reduce(Box::union).orElseThrow();
    double[] lengths =
        stations.all().stream()
            .filter(station -> places.containsKey(station.main()))
            .flatMapToDouble(
                station ->
                    neighbours(station).stream().mapToDouble(places.get(station.main())::distance))
            .filter(length -> length > 0)
            .sorted()
            .toArray();
    double extent = Math.max(1e-9, Math.max(map.width(), map.height()));
    double scale =
        Math.min(
            LARGEST_SHEET / extent,
            USUAL_LINE / (lengths.length == 0 ? extent : lengths[lengths.length / 2]));
    places.replaceAll((bus, at) -> at.minus(map.centre()).times(scale));
    for (Station station : stations.all()) {
      if (!places.containsKey(station.main())) {
        places.put(station.main(), mean(neighbours(station)));
      }
    }
  }

  private List<Vec> neighbours(Station station) {
    return station.branches().stream()
        .flatMap(branch -> Stream.of(branch.getFrom(), branch.getTo()))
        .map(bus -> stations.of(bus).main())
        .filter(main -> main != station.main())
        .map(places::get)
        .filter(Objects::nonNull)
        .toList();
  }

  private static Vec mean(List<Vec> points) {
    return points.stream().reduce(Vec.ZERO, Vec::plus).times(1.0 / Math.max(1, points.size()));
  }

  /** Gives each station a cell of its own, the first free one on a spiral around its place. */
  private void separate() {
    Set<List<Long>> taken = new HashSet<>();
    places.replaceAll(
        (bus, at) -> {
          for (int step = 0; ; step++) {
            double radius = Math.sqrt(step) / 2;
            long column = Math.round(at.x() / CELL + radius * Math.cos(2.4 * step));
            long row = Math.round(at.y() / CELL + radius * Math.sin(2.4 * step));
            if (taken.add(List.of(column, row))) {
              return new Vec(column, row).times(CELL);
            }
          }
        });
  }

  private Plan plan(Predicate<Element> shown) {
    Plan plan = Plan.blank();
    Map<Set<Bus>, Integer> circuits = new HashMap<>();
    for (Station station : stations.all()) {
      Vec at = places.get(station.main());
      station.buses().stream()
          .filter(shown)
          .findFirst()
          .ifPresent(
              bus -> {
                plan.bars()
                    .put(
                        bus,
                        new Route(
                            List.of(
                                at.plus(Vec.RIGHT, -HALF_MARK), at.plus(Vec.RIGHT, HALF_MARK))));
                plan.titles().put(bus, station.name());
                plan.marks().add(bus);
              });
      for (Branch branch : station.branches()) {
        Bus far = stations.of(branch.getTo()).main();
        if (far != station.main() && shown.test(branch)) {
          int circuit = circuits.merge(Set.of(station.main(), far), 1, Integer::sum);
          double shift =
              Math.min(HALF_MARK, circuit / 2 * CIRCUIT_GAP) * (circuit % 2 == 0 ? 1 : -1);
          plan.wires()
              .put(
                  branch,
                  new Route(
                      List.of(at.plus(Vec.RIGHT, shift), places.get(far).plus(Vec.RIGHT, shift))));
        }
      }
    }
    return plan;
  }
}
