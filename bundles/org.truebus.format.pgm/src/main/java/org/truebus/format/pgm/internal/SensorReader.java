package org.truebus.format.pgm.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.math3.complex.Complex;
import org.truebus.format.pgm.internal.Sites.Site;
import org.truebus.io.InputException;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.io.text.Losses;
import org.truebus.model.Bus;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.support.Elements;

/** Turns sensors into meters, and adds the zero injections that power-grid-model implies. */
final class SensorReader {
  private static final double ROOT3 = Math.sqrt(3);

  /** The doubt of a voltage that has to be taken as rated. */
  private static final double RATED_VOLTAGE_SIGMA = 0.05;

  private final Importer importer;
  private final Network network;
  private final Losses losses;
  private final Sites sites;

  /** In volts, from line to line. */
  private final Map<Bus, Reading> voltages = new HashMap<>();

  private final Map<Site, List<Pair>> atAppliances = new IdentityHashMap<>();

  /** The two quantities of a sensor: P and Q, or a magnitude and its angle. */
  private record Pair(Entry sensor, Site site, Reading first, Reading second) {
    Reading part(MeterType type) {
      return type == MeterType.P ? first : second;
    }
  }

  SensorReader(Importer importer, Sites sites) {
    this.importer = importer;
    this.network = importer.network();
    this.losses = importer.losses();
    this.sites = sites;
  }

  void read(Dataset dataset, List<Entry> powerSensors) throws InputException {
    Map<Bus, List<Pair>> phasors = new LinkedHashMap<>();
    for (Entry sensor : dataset.take("sym_voltage_sensor", "asym_voltage_sensor")) {
      Optional<Site> site = sites.of(sensor, Terminal.NODE);
      if (site.isPresent()) {
        Pair phasor = voltage(sensor, site.get());
        phasors.computeIfAbsent(site.get().bus(), unused -> new ArrayList<>()).add(phasor);
      }
    }
    phasors.values().forEach(this::addVoltages);
    for (Entry sensor : powerSensors) {
      Optional<Site> site = site(sensor);
      if (site.isPresent()) {
        readPower(sensor, site.get());
      }
    }
    for (Entry sensor : dataset.take("sym_current_sensor", "asym_current_sensor")) {
      Optional<Site> site = site(sensor);
      if (site.isPresent()) {
        readCurrent(sensor, site.get());
      }
    }
    boolean metered = !network.getMeters().isEmpty();
    for (Bus bus : network.getBuses()) {
      addInjection(bus, MeterType.P, metered);
      addInjection(bus, MeterType.Q, metered);
    }
  }

  private Optional<Site> site(Entry sensor) throws InputException {
    sensor.number("measured_terminal_type");
    int code = sensor.code("measured_terminal_type", 0, Terminal.values().length - 1, 0);
    Optional<Site> site =
        sensor.isFaulty() ? Optional.empty() : sites.of(sensor, Terminal.values()[code]);
    if (site.isPresent() && !site.get().connected()) {
      losses.add("left out, as its terminal is switched off", sensor.label());
    }
    return site.filter(Site::connected);
  }

  /** The root mean square of a sigma's phases; NaN if it is not given. */
  private static double sigma(Entry sensor, String field) throws InputException {
    double[] phases = sensor.numbers(field);
    if (Arrays.stream(phases).anyMatch(sigma -> sigma <= 0)) {
      sensor.error(field + " must be positive");
    }
    return phases.length == 1
        ? phases[0]
        : Math.sqrt(Arrays.stream(phases).map(s -> s * s).sum() / phases.length);
  }

  private Reading reading(Entry sensor, double value, double sigma) throws InputException {
    if (Double.isNaN(sigma) && !Double.isNaN(value)) {
      sensor.error("it has a reading but no sigma");
    }
    if (sensor.kind().startsWith("asym")) {
      losses.add("unbalanced, and imported as its balanced part", sensor.label());
    }
    return new Reading(value, sigma);
  }

  /** The magnitude and angle of the positive sequence; without angles, the mean magnitude. */
  private static double[] phasor(Entry sensor, String quantity) throws InputException {
    double[] sizes = sensor.numbers(quantity + "_measured");
    double[] angles = sensor.numbers(quantity + "_angle_measured");
    if (sizes.length == 1
        || angles.length != sizes.length
        || Double.isNaN(Arrays.stream(angles).sum())) {
      return new double[] {
        Arrays.stream(sizes).sum() / sizes.length, sizes.length == 1 ? angles[0] : Double.NaN
      };
    }
    Complex sum = Complex.ZERO;
    for (int phase = 0; phase < sizes.length; phase++) {
      sum = sum.add(polar(sizes[phase], angles[phase] + phase * 2 * Math.PI / 3));
    }
    return new double[] {sum.abs() / sizes.length, sum.getArgument()};
  }

  private static Complex polar(double size, double angle) {
    return new Complex(size * Math.cos(angle), size * Math.sin(angle));
  }

  private Pair voltage(Entry sensor, Site site) throws InputException {
    double[] phasor = phasor(sensor, "u");
    // The phases of an unbalanced sensor are measured against neutral.
    Reading size =
        reading(sensor, phasor[0], sigma(sensor, "u_sigma"))
            .times(sensor.kind().startsWith("asym") ? ROOT3 : 1);
    double angleSigma =
        size.isUsable() ? size.sigma() / (1e3 * site.bus().getBaseKv()) : Reading.NO_SIGMA;
    return new Pair(sensor, site, size, new Reading(phasor[1], angleSigma));
  }

  /**
   * power-grid-model averages a node's phasors as complex numbers. Resolving each along and across
   * their mean gives the same estimate, and leaves each its own residual. Those that we wrote were
   * meters, and stay as they are.
   */
  private void addVoltages(List<Pair> sensors) {
    List<Pair> phasors = sensors.stream().filter(pair -> pair.second().isUsable()).toList();
    Complex sum = Complex.ZERO;
    double weights = 0;
    for (Pair pair : phasors) {
      double weight = Math.pow(pair.first().sigma(), -2);
      sum = sum.add(polar(weight * pair.first().value(), pair.second().value()));
      weights += weight;
    }
    for (Pair pair : sensors) {
      Reading size = pair.first();
      Reading angle = pair.second();
      if (phasors.size() > 1
          && angle.isUsable()
          && sum.abs() > 0
          && !pair.sensor().has(Extras.ID)) {
        Complex turned = polar(size.value(), angle.value() - sum.getArgument());
        size = new Reading(turned.getReal(), size.sigma());
        angle =
            new Reading(
                sum.getArgument() + turned.getImaginary() * weights / sum.abs(), angle.sigma());
      }
      if (size.isUsable()) {
        voltages.merge(pair.site().bus(), size, Reading::merge);
      }
      add(pair, MeterType.V, size.times(1e-3 / pair.site().bus().getBaseKv()));
      if (angle.isUsable()) {
        add(pair, MeterType.VA, angle.times(Math.toDegrees(1)));
      }
    }
  }

  private void readPower(Entry sensor, Site site) throws InputException {
    double[] p = sensor.numbers("p_measured");
    double[] q = sensor.numbers("q_measured");
    double pSigma = sigma(sensor, "p_sigma");
    double qSigma = sigma(sensor, "q_sigma");
    if (Double.isNaN(pSigma)) {
      pSigma = sigma(sensor, "power_sigma") / Math.sqrt(2);
      qSigma = pSigma;
    } else if (Double.isInfinite(pSigma + qSigma)) {
      // Either sigma switches the whole sensor off.
      pSigma = Double.POSITIVE_INFINITY;
      qSigma = pSigma;
    }
    addPower(
        new Pair(
            sensor,
            site,
            reading(sensor, Arrays.stream(p).sum(), pSigma * p.length),
            reading(sensor, Arrays.stream(q).sum(), qSigma * q.length)));
  }

  private void addPower(Pair pair) {
    Site site = pair.site();
    int appliances = sites.appliances(site.bus()).size();
    if (site.terminal().isAppliance() && appliances > 1) {
      atAppliances.computeIfAbsent(site, unused -> new ArrayList<>()).add(pair);
    } else if (site.terminal() == Terminal.NODE && appliances == 0) {
      losses.add("left out, as nothing is connected to its node", pair.sensor().label());
    } else {
      for (MeterType type : List.of(MeterType.P, MeterType.Q)) {
        // A sensor that we wrote for one meter names only that one.
        boolean named = pair.sensor().has(type == MeterType.P ? Extras.ID : Extras.SECOND_ID);
        if (named || !pair.sensor().has(Extras.ID) && !pair.sensor().has(Extras.SECOND_ID)) {
          Reading part = pair.part(type);
          add(pair, type, part.times(site.terminal().sign() * 1e-6));
        }
      }
    }
  }

  private void readCurrent(Entry sensor, Site site) throws InputException {
    double[] phasor = phasor(sensor, "i");
    Reading size = reading(sensor, phasor[0], sigma(sensor, "i_sigma"));
    Reading angle = reading(sensor, phasor[1], sigma(sensor, "i_angle_sigma"));
    Pair pair = new Pair(sensor, site, size, angle);
    if (site.branch().isEmpty()) {
      sensor.error("a current sensor must sit on a branch");
    } else if (sensor.code("angle_measurement_type", 0, 1, 0) == 1) {
      add(pair, MeterType.I, size);
      add(pair, MeterType.IA, angle.times(Math.toDegrees(1)));
    } else {
      addPower(asPower(pair));
    }
  }

  /** A current whose angle is measured against its own voltage is a power, given that voltage. */
  private Pair asPower(Pair current) {
    Bus bus = current.site().bus();
    Reading rated = new Reading(1, RATED_VOLTAGE_SIGMA).times(1e3 * bus.getBaseKv());
    Reading u = voltages.getOrDefault(bus, rated);
    losses.add(
        "a current with a local angle is imported as P and Q at the node's %s voltage, which makes the estimate approximate"
            .formatted(voltages.containsKey(bus) ? "measured" : "rated"),
        current.sensor().label());
    Reading i = current.first();
    double s = ROOT3 * u.value() * i.value();
    double along = ROOT3 * Math.hypot(u.value() * i.sigma(), u.sigma() * i.value());
    double across = ROOT3 * u.value() * Math.hypot(i.value(), i.sigma()) * current.second().sigma();
    double cos = Math.cos(current.second().value());
    double sin = Math.sin(current.second().value());
    return new Pair(
        current.sensor(),
        current.site(),
        new Reading(s * cos, Math.hypot(along * cos, across * sin)),
        new Reading(s * sin, Math.hypot(along * sin, across * cos)));
  }

  /** The sensors of a node's appliances give its injection only if none of these lacks one. */
  private void addInjection(Bus bus, MeterType type, boolean metered) {
    List<Site> appliances = sites.appliances(bus);
    List<Entry> sensors = new ArrayList<>();
    Reading sum = new Reading(0, 0);
    for (Site site : appliances) {
      List<Pair> usable =
          atAppliances.getOrDefault(site, List.of()).stream()
              .filter(pair -> pair.part(type).isUsable())
              .toList();
      usable.forEach(pair -> sensors.add(pair.sensor()));
      Reading own =
          usable.stream()
              .map(pair -> pair.part(type))
              .reduce(Reading::merge)
              .orElse(new Reading(Double.NaN, 0));
      sum = sum.plus(own.times(site.terminal().sign()));
    }
    if (!sum.isUsable()) {
      sensors.forEach(
          sensor ->
              losses.add(
                  "left out, as another appliance at its node has no sensor", sensor.label()));
    } else if (!sensors.isEmpty()) {
      String ids =
          sensors.stream().map(sensor -> sensor.text("id")).collect(Collectors.joining("+"));
      sensors.get(0).locate(add(ids + "." + type, type, bus, sum.times(1e-6)));
    } else if (metered && !bus.isStarPoint()) {
      importer.addZeroInjection(type, bus);
    }
  }

  private void add(Pair pair, MeterType type, Reading reading) {
    Entry sensor = pair.sensor();
    boolean second = type == MeterType.Q || type == MeterType.VA || type == MeterType.IA;
    String given = sensor.text(second ? Extras.SECOND_ID : Extras.ID);
    String id = given.isEmpty() ? sensor.text("id") + "." + type : given;
    Meter meter = Extras.describe(add(id, type, pair.site().bus(), reading), sensor);
    pair.site().branch().ifPresent(meter::setBranch);
    meter.setEnabled(!((second ? pair.second() : pair.first()).sigma() >= Reading.NO_SIGMA));
  }

  private Meter add(String id, MeterType type, Bus bus, Reading reading) {
    Meter meter = Elements.addMeter(network, id, type, bus);
    meter.setValue(reading.value());
    meter.setSigma(reading.sigma());
    return meter;
  }
}
