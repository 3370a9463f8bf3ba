package org.truebus.engine.internal.prepare;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.CaseSchedule;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.Units;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.engine.internal.prepare.Forecast.Cause;
import org.truebus.engine.internal.prepare.Forecast.Factor;
import org.truebus.engine.internal.prepare.Forecast.Part;

/**
 * Chooses a scan's forecasts. They are what a load flow is given, so they close any gap: P and Q of
 * a load, P and V of a generator that holds its voltage, and V alone where an island is balanced.
 */
final class Forecasts {
  /** An idle bus is trusted to this share of the mean load. */
  private static final double LEAST_ERROR = 0.01;

  /** In pu. */
  private static final double SET_POINT_ERROR = 0.02;

  private record Place(MeterType type, int bus, Optional<EquipmentId> unit) {}

  private final Observability seen;
  private final Topology topology;
  private final Grid grid;
  private final Extension names;
  private final boolean everywhere;
  private final int[] zones;
  private final double meanLoad;
  private final Set<Place> read = new HashSet<>();
  private final BitSet hasUnitMeter = new BitSet();
  private final List<Forecast> chosen = new ArrayList<>();

  private Forecasts(Observability seen, BitSet available, Extension names, boolean everywhere) {
    this.seen = seen;
    this.names = names;
    this.everywhere = everywhere;
    topology = seen.equations().topology();
    grid = topology.grid();
    zones = Zones.of(seen, available);
    meanLoad = new CaseSchedule(grid).meanLoad();
    for (int i : available.stream().toArray()) {
      Meter meter = seen.equations().meters().get(i);
      if (!meter.isFlow()) {
        read.add(new Place(meter.type(), meter.bus(), meter.equipment()));
      }
      if (meter.equipment().filter(key -> key.kind() != EquipmentId.Kind.SHUNT).isPresent()) {
        hasUnitMeter.set(meter.bus());
      }
    }
  }

  /** Those for the gaps that some meters leave, and those that tell the level elsewhere. */
  static List<Forecast> of(
      Observability seen, BitSet available, Extension names, boolean everywhere) {
    Forecasts forecasts = new Forecasts(seen, available, names, everywhere);
    for (int bus = 0; bus < forecasts.grid.busCount(); bus++) {
      if (forecasts.topology.isLive(bus)) {
        forecasts.addAt(bus);
      }
    }
    forecasts.chosen.removeIf(each -> !each.meter().type().isIn(forecasts.topology.flowModel()));
    return forecasts.chosen;
  }

  private void addAt(int bus) {
    List<Equipment> units =
        topology.units().equipmentAt(bus).stream().filter(it -> !(it instanceof Shunt)).toList();
    boolean singly = hasUnitMeter.get(bus) && units.stream().noneMatch(it -> it.id().isEmpty());
    for (MeterType type : List.of(MeterType.P, MeterType.Q)) {
      if (singly) {
        for (Equipment unit : units) {
          Meter meter = names.named(type, bus, unit.key().toString()).on(unit.key());
          addPower(meter, List.of(unit), Units.sign(unit));
        }
      } else {
        addPower(names.atBus(grid, type, bus), units, 1);
      }
    }
    boolean isNeeded =
        !seen.knowsMagnitude(bus)
            || (everywhere || zones[bus] != Zones.SEEN) && !isMetered(MeterType.Q, bus, units);
    if (holdsVoltage(bus) && isNeeded && !isRead(MeterType.V, bus, Optional.empty())) {
      Part setPoint = new Part(setPoint(bus).orElse(1.0), 0, List.of());
      Meter meter = names.atBus(grid, MeterType.V, bus);
      chosen.add(new Forecast(meter, Zones.SEEN, List.of(setPoint), SET_POINT_ERROR, true));
    }
  }

  /** Adds the forecast for a meter that reads the sum of what some units inject, times a sign. */
  private void addPower(Meter meter, List<Equipment> units, int sign) {
    int bus = meter.bus();
    boolean hasSource = meter.equipment().isEmpty() || units.get(0) instanceof Generator;
    boolean isFree = meter.type() == MeterType.P ? balances(bus) : holdsVoltage(bus);
    boolean isInGap = zones[bus] != Zones.SEEN;
    boolean isWanted =
        (units.isEmpty() ? isInGap : everywhere || isInGap && !feedsLoneSpur(bus))
            && !isMetered(meter.type(), bus, units);
    if (hasSource && isFree || units.isEmpty() && !isWanted) {
      return;
    }
    // A second in-feed takes whatever share of the load the grid behind it gives it.
    boolean isInFeed = hasSource && grid.bus(bus).role() == Bus.Role.REFERENCE;
    double least = meanLoad * (isInFeed ? grid.loads().size() + 1 : LEAST_ERROR);
    List<Part> parts = units.stream().map(unit -> part(unit, meter.type(), sign)).toList();
    chosen.add(new Forecast(meter, zones[bus], parts, least, isWanted));
  }

  /**
   * Whether all that is unknown at a bus is one load at the end of a spur. That load's forecast,
   * once it is scaled to what the two draw together, leaves the rest to this bus.
   */
  private boolean feedsLoneSpur(int bus) {
    int[] beyond =
        IntStream.range(0, topology.degree(bus))
            .map(k -> topology.branchAt(bus, k))
            .filter(k -> !seen.knowsFlow(k, MeterType.P) || !seen.knowsFlow(k, MeterType.Q))
            .map(k -> grid.branch(k).farBus(bus))
            .toArray();
    return seen.knowsAngle(bus)
        && seen.knowsMagnitude(bus)
        && beyond.length == 1
        && topology.degree(beyond[0]) == 1
        && !seen.knowsAngle(beyond[0])
        && !holdsVoltage(beyond[0]);
  }

  private Part part(Equipment unit, MeterType type, int sign) {
    int zone = zones[unit.bus()];
    boolean isActive = type == MeterType.P;
    if (unit instanceof Load load) {
      List<Factor> factors =
          isActive
              ? factors(Cause.DEMAND, zone, Cause.LOCAL_LOAD)
              : factors(Cause.DEMAND, zone, Cause.LOCAL_LOAD, Cause.LOCAL_POWER_FACTOR);
      return new Part(
          -sign * (isActive ? load.p() : load.q()), Math.hypot(load.p(), load.q()), factors);
    }
    Generator source = (Generator) unit;
    boolean isStation = holdsVoltage(unit.bus());
    return new Part(
        sign * (isActive ? source.p() : source.q()),
        Math.hypot(source.p(), isStation ? 0 : source.q()),
        factors(
            isStation ? Cause.DEMAND : Cause.EMBEDDED_GENERATION, zone, Cause.LOCAL_GENERATION));
  }

  private static List<Factor> factors(Cause common, int zone, Cause... local) {
    List<Factor> factors = new ArrayList<>(List.of(new Factor(common, Zones.SEEN)));
    for (int k = 0; k < local.length && zone != Zones.SEEN; k++) {
      factors.add(new Factor(local[k], zone));
    }
    return factors;
  }

  /** Whether the injection of a bus has a reading, or each of some units there has. */
  private boolean isMetered(MeterType type, int bus, List<Equipment> units) {
    return isRead(type, bus, Optional.empty())
        || !units.isEmpty()
            && units.stream().allMatch(unit -> isRead(type, bus, Optional.of(unit.key())));
  }

  private boolean isRead(MeterType type, int bus, Optional<EquipmentId> unit) {
    return read.contains(new Place(type, bus, unit));
  }

  private boolean balances(int bus) {
    return topology.referenceBus(topology.island(topology.node(bus))) == bus;
  }

  private boolean holdsVoltage(int bus) {
    Bus.Role role = grid.bus(bus).role();
    return balances(bus)
        || role == Bus.Role.REFERENCE
        || role == Bus.Role.PV && setPoint(bus).isPresent();
  }

  private Optional<Double> setPoint(int bus) {
    return topology.units().equipmentAt(bus).stream()
        .filter(Generator.class::isInstance)
        .map(unit -> ((Generator) unit).voltage())
        .filter(voltage -> voltage > 0)
        .findFirst();
  }
}
