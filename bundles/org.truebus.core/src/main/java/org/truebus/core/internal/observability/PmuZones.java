package org.truebus.core.internal.observability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.internal.equations.PortLayout.Kind;

/**
 * What some meters leave for PMUs to do. A <em>zone</em> is a group of nodes whose voltages are
 * known against each other, so one phasor gives them all. A node with a known injection ties the
 * zones around it by one equation, a <em>balance</em>.
 */
final class PmuZones {
  private static final int KNOWN = -1;

  private final int[] zoneOfNode;
  private final int count;
  private final List<int[]> balances = new ArrayList<>();

  PmuZones(PortLayout layout, BitSet meters, PmuSites sites) {
    Topology topology = layout.topology();
    Evidence evidence = new Evidence(layout, meters);
    Determined determined = new Determined(layout, evidence, Coupling.THROUGH_RESISTANCE);
    BitSet wanting = new BitSet();
    for (int node = 0; node < topology.nodeCount(); node++) {
      if (!determined.angle(node)) {
        wanting.set(topology.island(node));
      }
    }
    Map<List<Long>, Integer> zones = new HashMap<>();
    zoneOfNode = new int[topology.nodeCount()];
    for (int node = 0; node < zoneOfNode.length; node++) {
      int island = topology.island(node);
      // An island's first PMU takes the place of its reference, which then no longer fixes an
      // angle.
      boolean isClocked =
          !evidence.references.get(topology.angleIndex(topology.referenceBus(island)));
      zoneOfNode[node] =
          !wanting.get(island) || isClocked && determined.angle(node)
              ? KNOWN
              : zones.computeIfAbsent(
                  List.of((long) island, determined.islandKey(node)), key -> zones.size());
    }
    count = zones.size();
    BitSet injections = injections(layout, evidence);
    for (int node = 0; node < zoneOfNode.length && count > 0; node++) {
      int own = zoneOfNode[node];
      if (sites.buses(node).stream().allMatch(injections::get)
          && Arrays.stream(sites.around(node)).anyMatch(other -> zoneOfNode[other] != own)) {
        balances.add(of(sites.around(node)));
      }
    }
  }

  /** The buses at which both parts of the injection are known. */
  private static BitSet injections(PortLayout layout, Evidence evidence) {
    BitSet buses = new BitSet();
    for (int port = 0; port < layout.portCount(); port++) {
      if (layout.kind(port) != Kind.VOLTAGE
          && layout.isInjection(port)
          && layout.equipment(port).filter(terms -> terms.states().length > 0).isEmpty()
          && evidence.decisive.get(2 * port)
          && evidence.decisive.get(2 * port + 1)) {
        buses.set(layout.bus(port));
      }
    }
    return buses;
  }

  int count() {
    return count;
  }

  /** The zones of some nodes, once each. A node that is known already is in none. */
  int[] of(int[] nodes) {
    int[] zones = new int[nodes.length];
    Arrays.setAll(zones, k -> zoneOfNode[nodes[k]]);
    Arrays.sort(zones);
    int size = 0;
    for (int zone : zones) {
      if (zone != KNOWN && (size == 0 || zones[size - 1] != zone)) {
        zones[size++] = zone;
      }
    }
    return Arrays.copyOf(zones, size);
  }

  /** The zones in each balance. */
  int[][] balances() {
    return balances.toArray(int[][]::new);
  }

  /** For each zone, the indices of the lists that hold it. */
  int[][] holding(int[][] lists) {
    int[] sizes = new int[count];
    Arrays.stream(lists).flatMapToInt(Arrays::stream).forEach(zone -> sizes[zone]++);
    int[][] holders = new int[count][];
    Arrays.setAll(holders, zone -> new int[sizes[zone]]);
    for (int k = lists.length - 1; k >= 0; k--) {
      for (int zone : lists[k]) {
        holders[zone][--sizes[zone]] = k;
      }
    }
    return holders;
  }
}
