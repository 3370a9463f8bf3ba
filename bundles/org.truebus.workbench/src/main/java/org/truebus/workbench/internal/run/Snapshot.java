package org.truebus.workbench.internal.run;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.GridMapping;
import org.truebus.io.MeterMapping;
import org.truebus.io.MeterTable;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Generator;
import org.truebus.model.Load;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.Shunt;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.NewElements;
import org.truebus.model.edit.internal.Parts;
import org.truebus.model.validation.Violation;
import org.truebus.report.table.Numbers;

/**
 * A network as it stood when a run began: its numbers for the engine, and the way back from the ids
 * in a result to the elements on the screen.
 */
public final class Snapshot {
  private final Object state;
  private final Grid grid;
  private final MeterTable table;
  private final Network network;
  private final List<Bus> buses;
  private final List<Branch> branches;
  private final Map<String, Bus> busById;
  private final Map<String, Branch> branchById;
  private final Map<String, Meter> meterById;
  private final Map<String, Generator> generatorById;
  private final Map<String, Load> loadById;
  private final Map<String, Shunt> shuntById;
  private final Set<String> disabled;

  /**
   * Takes a snapshot, on the thread that edits the document.
   *
   * @throws RefusalException if the network has errors
   */
  public Snapshot(Document document) {
    List<Violation> errors = document.violations().stream().filter(Violation::isError).toList();
    if (!errors.isEmpty()) {
      throw new RefusalException(
          "The network has "
              + Numbers.count(errors.size(), "error")
              + " to correct first; Problems lists "
              + (errors.size() == 1 ? "it" : "them")
              + ".\n\n"
              + errors.get(0).message());
    }
    network = document.network();
    state = document.electricalState();
    grid = GridMapping.toGrid(network);
    table = MeterMapping.toTable(network, grid);
    buses = List.copyOf(network.getBuses());
    branches = List.copyOf(network.getBranches());
    busById = byId(buses);
    branchById = byId(branches);
    meterById = byId(network.getMeters());
    generatorById = byId(network.getGenerators());
    loadById = byId(network.getLoads());
    shuntById = byId(network.getShunts());
    disabled =
        Stream.<Element>concat(
                network.getMeters().stream().filter(meter -> !meter.isEnabled()),
                network.getIndications().stream().filter(point -> !point.isEnabled()))
            .map(Element::getId)
            .collect(Collectors.toSet());
  }

  private static <E extends Element> Map<String, E> byId(List<E> elements) {
    return elements.stream().collect(Collectors.toMap(Element::getId, element -> element));
  }

  public Grid grid() {
    return grid;
  }

  public MeterTable table() {
    return table;
  }

  public boolean isStale(Document document) {
    return state != document.electricalState();
  }

  public List<Bus> buses() {
    return buses;
  }

  public List<Branch> branches() {
    return branches;
  }

  /** Empty for a meter that the engine made, or that only a series has. */
  public Optional<Meter> meter(String id) {
    return Optional.ofNullable(meterById.get(id));
  }

  /** The element with an id, as a list of one or none. */
  public List<Element> find(Subject subject, String id) {
    Element found =
        switch (subject) {
          case BUS -> busById.get(id);
          case BRANCH -> branchById.get(id);
          case METER -> meterById.get(id);
          case GENERATOR -> generatorById.get(id);
          case LOAD -> loadById.get(id);
          case SHUNT -> shuntById.get(id);
          case NETWORK, DEVICE -> null;
        };
    return Stream.ofNullable(found).toList();
  }

  public List<Element> find(Subject subject, List<String> ids) {
    return ids.stream().flatMap(id -> find(subject, id).stream()).toList();
  }

  /**
   * A scan from a file, without what comes from the meters and points that the user has disabled.
   */
  public Scan withoutDisabled(Scan scan) {
    double[] values = scan.values();
    Arrays.setAll(values, i -> disabled.contains(scan.meter(i).id()) ? Double.NaN : values[i]);
    return scan.withValues(values)
        .withIndications(
            scan.indications().stream().filter(point -> !disabled.contains(point.id())).toList());
  }

  /** A meter for a place that the engine suggests. It is not in the network. */
  Meter propose(org.truebus.core.meter.Meter place) {
    Optional<Branch> branch =
        place.isFlow() ? Optional.of(branches.get(place.branch())) : Optional.empty();
    return NewElements.meter(
        network, MeterType.valueOf(place.type().name()), buses.get(place.bus()), branch);
  }

  /** Those of the suggested meters that can still be added, and have not been. */
  public List<Meter> stillOpen(List<Meter> suggested) {
    if (suggested.isEmpty()) {
      return suggested;
    }
    Set<Meter> original = new HashSet<>(meterById.values());
    Set<List<Object>> added =
        network.getMeters().stream()
            .filter(meter -> !original.contains(meter))
            .map(Snapshot::place)
            .collect(Collectors.toSet());
    return suggested.stream()
        .filter(meter -> !added.contains(place(meter)))
        .filter(meter -> Parts.supports(meter).stream().allMatch(part -> part.eContainer() != null))
        .toList();
  }

  private static List<Object> place(Meter meter) {
    return List.of(meter.getType(), Parts.supports(meter));
  }
}
