package org.truebus.format.pgm.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.truebus.io.InputException;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Entry;
import org.truebus.model.Branch;
import org.truebus.model.Bus;

/** The places at which sensors can sit, by the id of their component. */
final class Sites {
  private final Map<Key, Site> sites = new HashMap<>();
  private final Map<Bus, List<Site>> appliances = new HashMap<>();

  private record Key(String component, Terminal terminal) {}

  /**
   * A node, an appliance or the end of a branch.
   *
   * @param branch empty but for a flow
   * @param connected false if power-grid-model would ignore a sensor here
   */
  record Site(Terminal terminal, Bus bus, Optional<Branch> branch, boolean connected) {}

  void add(Entry component, Terminal terminal, Bus bus, boolean connected) {
    // Equal appliances at one node are different sites, so sites are compared by identity.
    Site site = new Site(terminal, bus, Optional.empty(), connected);
    sites.put(new Key(component.text("id"), terminal), site);
    if (terminal.isAppliance() && connected) {
      appliances.computeIfAbsent(bus, unused -> new ArrayList<>()).add(site);
    }
  }

  void add(Entry component, Terminal terminal, Branch branch) {
    boolean far = terminal == Terminal.BRANCH_TO;
    Bus bus = far ? branch.getTo() : branch.getFrom();
    boolean closed = far ? branch.isToClosed() : branch.isFromClosed();
    sites.put(
        new Key(component.text("id"), terminal),
        new Site(terminal, bus, Optional.of(branch), closed));
  }

  /** The site of a sensor; empty, with an error, if there is none. */
  Optional<Site> of(Entry sensor, Terminal terminal) throws InputException {
    String object = sensor.text("measured_object");
    Site site = sites.get(new Key(object, terminal));
    if (site == null) {
      String kind = terminal.name().toLowerCase(Locale.ROOT);
      sensor.error("measured_object " + ProblemLog.quote(object) + " has no " + kind + " terminal");
    }
    return Optional.ofNullable(site);
  }

  /** The loads, generators and sources that are connected to a node. */
  List<Site> appliances(Bus bus) {
    return appliances.getOrDefault(bus, List.of());
  }
}
