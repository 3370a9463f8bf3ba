package org.truebus.format.pgm.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.format.pgm.internal.Components.Component;
import org.truebus.io.Channel;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterTable;
import org.truebus.io.text.Losses;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.Quality;

/** Pairs the meters at each place into sensors: P with Q, and a magnitude with its angle. */
final class SensorWriter {
  /** Stands for the sigma of an exact reading, in pu: zero would switch a sensor off. */
  private static final double EXACT = 1e-7;

  private final Network network;
  private final Components components;
  private final Map<Element, Integer> ids;
  private final Losses losses;
  private final Map<Meter, Reading> perUnit = new HashMap<>();

  private record Place(Bus bus, Optional<Branch> branch) {}

  SensorWriter(Network network, Components components, Map<Element, Integer> ids, Losses losses) {
    this.network = network;
    this.components = components;
    this.ids = ids;
    this.losses = losses;
  }

  /**
   * Writes the sensors.
   *
   * @param passive the buses without appliances
   * @return those of them whose injection is exactly zero, which the format says by silence
   */
  Set<Bus> write(Grid grid, Set<Bus> passive) {
    Set<Bus> exact = new HashSet<>();
    byPlace(MeterMapping.toTable(network, grid))
        .forEach(
            (place, meters) -> {
              List<Meter> p = ofType(meters, MeterType.P);
              List<Meter> q = ofType(meters, MeterType.Q);
              if (place.branch().isEmpty()
                  && passive.contains(place.bus())
                  && isZero(p)
                  && isZero(q)) {
                exact.add(place.bus());
              } else {
                writePowers(place, p, q);
              }
              writeVoltages(place.bus(), ofType(meters, MeterType.V), ofType(meters, MeterType.VA));
              writeCurrents(place, meters, p.isEmpty() && q.isEmpty());
            });
    return exact;
  }

  private Map<Place, List<Meter>> byPlace(MeterTable table) {
    Scan scan = table.scan();
    Map<Place, List<Meter>> places = new LinkedHashMap<>();
    int index = -1;
    for (Meter meter : network.getMeters()) {
      index += meter.isEnabled() ? 1 : 0;
      if (!meter.isEnabled() || scan.isLost(index) || !meter.getBus().isInService()) {
        losses.add("disabled, dead or without a reading, and left out", meter);
        continue;
      }
      if (meter.getEquipment() != null || meter.getQuality() == Quality.BAD) {
        losses.add("flagged bad or on a single generator, load or shunt, and left out", meter);
        continue;
      }
      if (meter.getQuality() != Quality.GOOD
          || !Channel.DIRECT.equals(table.rows().get(index).channel())) {
        losses.add(
            "written as the reading used, without its quality, scaling, device or address", meter);
      }
      if (meter.getBiasSigma() > 0
          || Double.isFinite(meter.getMin())
          || Double.isFinite(meter.getMax())) {
        losses.add("a sensor has no bias or limits", meter);
      }
      perUnit.put(meter, new Reading(scan.value(index), scan.sigma(index)));
      Optional<Branch> branch =
          scan.meter(index).isFlow() ? Optional.of(meter.getBranch()) : Optional.empty();
      places
          .computeIfAbsent(new Place(meter.getBus(), branch), unused -> new ArrayList<>())
          .add(meter);
    }
    return places;
  }

  private static List<Meter> ofType(List<Meter> meters, MeterType type) {
    return meters.stream().filter(meter -> meter.getType() == type).toList();
  }

  private boolean isZero(List<Meter> meters) {
    return meters.size() == 1
        && perUnit.get(meters.get(0)).value() == 0
        && perUnit.get(meters.get(0)).sigma() == 0;
  }

  private Component sensor(String kind, Place place) {
    Terminal terminal =
        place
            .branch()
            .map(
                branch ->
                    branch.getFrom().equals(place.bus())
                        ? Terminal.BRANCH_FROM
                        : Terminal.BRANCH_TO)
            .orElse(Terminal.NODE);
    return components
        .add(kind)
        .with(
            "measured_object",
            ids.get(place.branch().isPresent() ? place.branch().get() : place.bus()))
        .with("measured_terminal_type", terminal.ordinal());
  }

  private static void put(Component sensor, String quantity, Reading reading) {
    sensor.with(quantity + "_measured", reading.value()).with(quantity + "_sigma", reading.sigma());
  }

  private void writePowers(Place place, List<Meter> p, List<Meter> q) {
    for (int i = 0; i < Math.max(p.size(), q.size()); i++) {
      Component sensor = sensor("sym_power_sensor", place);
      putPower(sensor, "p", Extras.ID, p.stream().skip(i).findFirst());
      putPower(sensor, "q", Extras.SECOND_ID, q.stream().skip(i).findFirst());
      if (i >= Math.min(p.size(), q.size())) {
        losses.add(
            "a sensor has both P and Q, so the missing one is 0 with a sigma of 1e15",
            (i < p.size() ? p : q).get(i));
      }
    }
  }

  private void putPower(Component sensor, String quantity, String label, Optional<Meter> meter) {
    if (meter.isEmpty()) {
      put(sensor, quantity, new Reading(0, Reading.NO_SIGMA));
      return;
    }
    Reading reading = perUnit.get(meter.get());
    if (reading.sigma() == 0) {
      losses.add("a sensor cannot be exact, and gets a sigma of 1e-7 pu", meter.get());
      reading = new Reading(reading.value(), EXACT);
    }
    put(sensor, quantity, reading.times(1e6 * network.getBaseMva()));
    sensor.with(label, meter.get().getId()).withText(Extras.NAME, meter.get().getName());
  }

  private void writeVoltages(Bus bus, List<Meter> sizes, List<Meter> angles) {
    for (int i = 0; i < sizes.size(); i++) {
      Reading size = perUnit.get(sizes.get(i));
      Component sensor = components.add("sym_voltage_sensor").with("measured_object", ids.get(bus));
      put(sensor, "u", size.times(ComponentWriter.volts(bus)));
      sensor.with(Extras.ID, sizes.get(i).getId()).withText(Extras.NAME, sizes.get(i).getName());
      if (i < angles.size()) {
        Reading angle = perUnit.get(angles.get(i));
        sensor
            .with("u_angle_measured", angle.value())
            .with(Extras.SECOND_ID, angles.get(i).getId());
        if (Math.abs(angle.sigma() / size.sigma() - 1) > 1e-6) {
          losses.add(
              "an angle gets the sigma of its magnitude, changing the estimate", angles.get(i));
        }
      }
    }
    angles.stream()
        .skip(sizes.size())
        .forEach(angle -> losses.add("an angle without a magnitude is left out", angle));
  }

  private void writeCurrents(Place place, List<Meter> meters, boolean withoutPowers) {
    List<Meter> sizes = ofType(meters, MeterType.I);
    List<Meter> angles = ofType(meters, MeterType.IA);
    int pairs =
        withoutPowers && place.branch().isPresent() ? Math.min(sizes.size(), angles.size()) : 0;
    double amperes =
        1e6 * network.getBaseMva() / (Math.sqrt(3) * ComponentWriter.volts(place.bus()));
    for (int i = 0; i < pairs; i++) {
      Component sensor = sensor("sym_current_sensor", place).with("angle_measurement_type", 1);
      put(sensor, "i", perUnit.get(sizes.get(i)).times(amperes));
      put(sensor, "i_angle", perUnit.get(angles.get(i)));
      sensor.with(Extras.ID, sizes.get(i).getId()).with(Extras.SECOND_ID, angles.get(i).getId());
    }
    String reason =
        "left out: a current sensor needs a magnitude, an angle, and a branch end with no power sensor";
    Stream.concat(sizes.stream().skip(pairs), angles.stream().skip(pairs))
        .forEach(meter -> losses.add(reason, meter));
  }
}
