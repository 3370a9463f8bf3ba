package org.truebus.format.psse.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.truebus.io.text.BusBranchCase;
import org.truebus.io.text.Losses;
import org.truebus.io.text.NativeOnly;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.Shunt;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.Transformer;

/** Writes a network as RAW of version 33 or 35, and says what the format cannot hold. */
final class RawWriter {
  private static final int HIGHEST_BUS = 999_997;
  private static final int HIGHEST_AREA = 9999;

  /** What PSS/E has for a limit that is absent, in MW or Mvar. */
  private static final double NO_LIMIT = 9999;

  /** The four owners of a record, with their shares. */
  static final List<Object> OWNERS = List.of(1, 1, 0, 1, 0, 1, 0, 1);

  private final Network network;
  private final boolean devices;
  private final Losses losses;
  private final RawLines lines;
  private final Map<Bus, Integer> numbers;
  private final TransformerWriter transformers;
  private final Identifiers circuits = new Identifiers();
  private final Identifiers loads = new Identifiers();
  private final Identifiers machines = new Identifiers();
  private final Identifiers fixedShunts = new Identifiers();
  private final Identifiers switchedShunts = new Identifiers();
  private final Set<Bus> withBank = new HashSet<>();

  /** The elements whose steps, sections or kind are written. */
  private final Set<Element> held = new HashSet<>();

  /**
   * For a network that has been through {@link BusBranchCase}.
   *
   * @param devices whether a switch is a switching device, and not a line
   */
  RawWriter(Network network, int version, boolean devices, Losses losses) {
    this.devices = devices;
    this.network = network;
    this.losses = losses;
    lines = new RawLines(version, losses);
    List<ThreeWindingTransformer> groups = TransformerWriter.writable(network);
    List<Bus> buses = new ArrayList<>(network.getBuses());
    buses.removeAll(
        groups.stream().map(group -> group.getFirst().getTo()).collect(Collectors.toSet()));
    numbers = BusBranchCase.numbers(buses, HIGHEST_BUS, losses);
    transformers = new TransformerWriter(network, groups, lines, numbers, losses);
  }

  String text() {
    network.getBuses().stream().filter(numbers::containsKey).forEach(this::writeBus);
    network.getLoads().forEach(this::writeLoad);
    network.getGenerators().forEach(this::writeGenerator);
    for (Branch branch : network.getBranches()) {
      if (branch instanceof Transformer transformer) {
        transformers.write(transformer, circuits, held);
      } else {
        writeLine(branch);
      }
    }
    // After the transformers, which leave shunts at their buses.
    network.getShunts().forEach(this::writeShunt);
    network.getMeters().forEach(meter -> losses.add("RAW holds no meters; left out", meter));
    NativeOnly.note(network, losses, held::contains);
    NativeOnly.noteRevived(network, losses);
    losses.report();
    return lines.text(network);
  }

  private void writeBus(Bus bus) {
    int type =
        switch (bus.getType()) {
          case PQ -> 1;
          case PV -> 2;
          case REFERENCE -> 3;
        };
    String name = lines.name(bus, 12);
    if (name.isEmpty() && !bus.getId().equals(numbers.get(bus).toString())) {
      name = RawLines.fit(bus.getId(), 12);
    }
    if (bus.isStarPoint()) {
      losses.add("a star point becomes an ordinary bus, which needs --zero-injection", bus);
    }
    List<Double> limits =
        List.of(bus.getVmMax() > 0 ? bounded(bus.getVmMax()) : NO_LIMIT, bus.getVmMin());
    lines.add(
        Section.BUS,
        numbers.get(bus),
        name,
        bus.getBaseKv(),
        bus.isInService() ? type : 4,
        areaAndZone(bus),
        1,
        bus.getVm(),
        bus.getVa(),
        limits,
        limits);
  }

  private List<Integer> areaAndZone(Bus bus) {
    List<Integer> given = List.of(bus.getArea(), bus.getZone());
    List<Integer> valid =
        given.stream().map(number -> number < 1 || number > HIGHEST_AREA ? 1 : number).toList();
    if (!valid.equals(given)) {
      losses.add("an area or zone outside 1 to " + HIGHEST_AREA + " becomes 1", bus);
    }
    return valid;
  }

  private static double bounded(double limit) {
    return Double.isInfinite(limit) ? Math.copySign(NO_LIMIT, limit) : limit;
  }

  /** The identifier in an id such as 4_1, as the reader makes them; else a new one. */
  private String identifier(Equipment unit, String prefix, Identifiers identifiers) {
    String start = numbers.get(unit.getBus()) + "_" + prefix;
    String id =
        identifiers.next(
            unit.getId().startsWith(start) ? unit.getId().substring(start.length()) : "",
            numbers.get(unit.getBus()));
    if (!unit.getId().equals(start + id)) {
      losses.add("equipment is known by its bus and an identifier; renamed", unit);
    }
    if (!Objects.requireNonNullElse(unit.getName(), "").isEmpty()) {
      losses.add("the names of equipment are left out", unit);
    }
    return id;
  }

  private void writeLoad(Load load) {
    writeLoad(
        load,
        List.of(
            load.getP(),
            load.getQ(),
            load.getPCurrent(),
            load.getQCurrent(),
            load.getPImpedance(),
            -load.getQImpedance()));
  }

  private void writeLoad(Equipment unit, List<Double> parts) {
    lines.add(
        Section.LOAD,
        numbers.get(unit.getBus()),
        identifier(unit, "", loads),
        unit.isInService(),
        areaAndZone(unit.getBus()),
        parts,
        1,
        1,
        0,
        lines.since35(0, 0, 0, ""));
  }

  private void writeGenerator(Generator unit) {
    if (!unit.getCostTerms().isEmpty()) {
      losses.add("costs are left out", unit);
    }
    if (unit.isInService() && unit.getBus().getType() == BusType.PQ) {
      losses.add(
          "PSS/E ignores a machine at a load bus, so it is written as a negative load", unit);
      writeLoad(unit, List.of(-unit.getP(), -unit.getQ(), 0.0, 0.0, 0.0, 0.0));
      return;
    }
    if (unit.getRegulatedBus() != null) {
      losses.add("written as holding the voltage of its own bus, and not of a remote one", unit);
    }
    lines.add(
        Section.GENERATOR,
        numbers.get(unit.getBus()),
        identifier(unit, "", machines),
        List.of(unit.getP(), unit.getQ(), bounded(unit.getQMax()), bounded(unit.getQMin())),
        unit.getVoltageSetpoint(),
        0,
        lines.since35(0),
        unit.getBaseMva() > 0 ? unit.getBaseMva() : network.getBaseMva(),
        List.of(0, 1, 0, 0, 1),
        unit.isInService(),
        List.of(100, bounded(unit.getPMax()), bounded(unit.getPMin())),
        lines.since35(0),
        OWNERS,
        0,
        1);
  }

  /** A switched shunt is locked, so that a load flow leaves it as it is. */
  private void writeShunt(Shunt shunt) {
    int bus = numbers.get(shunt.getBus());
    List<SwitchedShunts.Block> blocks = SwitchedShunts.blocksOf(shunt);
    if (blocks.isEmpty() || !withBank.add(shunt.getBus()) && !lines.is35()) {
      lines.add(
          Section.FIXSHUNT,
          bus,
          identifier(shunt, "", fixedShunts),
          shunt.isInService(),
          shunt.getG(),
          shunt.getB());
      return;
    }
    held.add(shunt);
    lines.add(
        Section.SWSHUNT,
        bus,
        lines.since35(identifier(shunt, "sw", switchedShunts)),
        0,
        0,
        shunt.isInService(),
        List.of(1, 1, 0),
        lines.since35(0),
        100,
        "",
        shunt.getB(),
        blocks.stream().map(block -> List.of(lines.since35(1), block.count(), block.b())).toList());
  }

  private void writeLine(Branch branch) {
    int from = numbers.get(branch.getFrom());
    int to = numbers.get(branch.getTo());
    String circuit = circuits.next(branch.getCircuit(), from, to);
    if (!branch.getId().equals(from + "_" + to + "_" + circuit)) {
      losses.add(TransformerWriter.RENAMED, branch);
    }
    List<Object> key = List.of(from, to, circuit);
    String name = lines.name(branch, lines.is35() ? 40 : 0);
    if (branch instanceof Switch device && devices) {
      int type =
          List.of(SwitchType.UNSPECIFIED, SwitchType.BREAKER, SwitchType.DISCONNECTOR)
                  .indexOf(device.getSwitchType())
              + 1;
      if (type > 0) {
        held.add(device);
      }
      lines.add(
          Section.SYSSWD,
          key,
          BusBranchCase.TIE_REACTANCE,
          lines.ratings(branch),
          branch.isFromClosed(),
          !device.isNormallyOpen(),
          1,
          Math.max(1, type),
          name);
      return;
    }
    List<Double> series = List.of(0.0, BusBranchCase.TIE_REACTANCE, 0.0);
    List<Double> ends = List.of(0.0, 0.0, 0.0, 0.0);
    if (branch instanceof Line line) {
      series = List.of(line.getR(), line.getX(), line.getB());
      ends =
          List.of(
              line.getGFrom() + line.getG() / 2,
              line.getBFrom(),
              line.getGTo() + line.getG() / 2,
              line.getBTo());
    } else {
      losses.add("a switch becomes a line of 1e-6 pu", branch);
    }
    lines.add(
        Section.ACLINE,
        key,
        series,
        lines.since35(name),
        lines.ratings(branch),
        ends,
        branch.isFromClosed(),
        1,
        0,
        OWNERS);
  }
}
