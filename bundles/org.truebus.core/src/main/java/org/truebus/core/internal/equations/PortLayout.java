package org.truebus.core.internal.equations;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.Units;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/**
 * Groups meters by what they look at. A <em>port</em> is one complex quantity: a node's voltage, or
 * the power or current into the network at a bus or a branch end, or the power of one unit or bank.
 * Its two real parts are its <em>channels</em>, 2p and 2p + 1. Any number of meters may read one
 * channel.
 */
public final class PortLayout {
  /** The channel of a meter on a dead bus, an open branch end or equipment out of service. */
  public static final int NONE = -1;

  private static final int LONGEST_SORTED = 12;

  /** The quantity at a port. */
  public enum Kind {
    /** Angle, then magnitude. */
    VOLTAGE,
    /** Active, then reactive. */
    POWER,
    /** Angle, then magnitude. */
    CURRENT
  }

  private final Topology topology;
  private final Meter[] firstMeter;
  private final Kind[] kind;
  private final int[] node;
  private final int[] channelOfMeter;
  private final Map<EquipmentId, Integer> equipmentKeys = new HashMap<>();
  private final Map<Integer, EquipmentTerms> equipmentOfPort = new HashMap<>();

  public PortLayout(Topology switched, List<Meter> meters) {
    for (Meter meter : meters) {
      meter.equipment().ifPresent(key -> equipmentKeys.putIfAbsent(key, equipmentKeys.size()));
    }
    topology = switched.withMetered(equipmentKeys.keySet());
    int places = topology.grid().busCount() + 2 * topology.grid().branchCount();
    int[] portOfKey = new int[topology.nodeCount() + 2 * places + equipmentKeys.size()];
    Arrays.fill(portOfKey, NONE);
    Meter[] first = new Meter[meters.size()];
    channelOfMeter = new int[meters.size()];
    int ports = 0;
    for (int i = 0; i < channelOfMeter.length; i++) {
      Meter meter = meters.get(i);
      if (!isEnergized(meter)) {
        channelOfMeter[i] = NONE;
        continue;
      }
      int key = key(meter, places);
      if (portOfKey[key] == NONE) {
        first[ports] = meter;
        portOfKey[key] = ports++;
      }
      boolean isFirstPart = meter.type().isAngle() || meter.type() == MeterType.P;
      channelOfMeter[i] = 2 * portOfKey[key] + (isFirstPart ? 0 : 1);
    }
    firstMeter = sortedByLength(Arrays.copyOf(first, ports));
    kind = new Kind[ports];
    Arrays.setAll(kind, port -> kindOf(firstMeter[port].type()));
    node = new int[ports];
    Arrays.setAll(node, port -> topology.node(bus(port)));
    for (int port = 0; port < ports && !equipmentKeys.isEmpty(); port++) {
      if (firstMeter[port].equipment().isPresent()) {
        equipmentOfPort.put(port, terms(firstMeter[port]).orElseThrow());
      }
    }
  }

  private Optional<EquipmentTerms> terms(Meter meter) {
    Units units = topology.units();
    return meter
        .equipment()
        .flatMap(key -> units.find(meter.bus(), key))
        .flatMap(found -> EquipmentTerms.of(units, found));
  }

  /** Renumbers the ports so that like ones follow each other: loops over them then branch alike. */
  private Meter[] sortedByLength(Meter[] ports) {
    int[] next = new int[LONGEST_SORTED + 2];
    for (Meter port : ports) {
      next[length(port) + 1]++;
    }
    for (int k = 1; k < next.length; k++) {
      next[k] += next[k - 1];
    }
    Meter[] sorted = new Meter[ports.length];
    int[] renumbered = new int[ports.length];
    for (int port = 0; port < ports.length; port++) {
      renumbered[port] = next[length(ports[port])]++;
      sorted[renumbered[port]] = ports[port];
    }
    for (int i = 0; i < channelOfMeter.length; i++) {
      int channel = channelOfMeter[i];
      channelOfMeter[i] = channel == NONE ? NONE : 2 * renumbered[channel / 2] + channel % 2;
    }
    return sorted;
  }

  private int length(Meter port) {
    if (port.type().isVoltage()) {
      return 0;
    }
    return port.isFlow() ? 1 : Math.min(LONGEST_SORTED, topology.degree(port.bus()));
  }

  private boolean isEnergized(Meter meter) {
    if (meter.equipment().isPresent()) {
      return terms(meter).isPresent();
    }
    return meter.isFlow()
        ? topology.isEnergized(meter.branch(), meter.bus())
        : topology.isLive(meter.bus());
  }

  private int key(Meter meter, int places) {
    if (meter.type().isVoltage()) {
      return topology.node(meter.bus());
    }
    if (meter.equipment().isPresent()) {
      return topology.nodeCount() + 2 * places + equipmentKeys.get(meter.equipment().get());
    }
    int place = meter.bus();
    if (meter.isFlow()) {
      Branch branch = topology.grid().branch(meter.branch());
      if (meter.bus() != branch.from() && meter.bus() != branch.to()) {
        throw new IllegalArgumentException(
            "meter " + meter.id() + " is not at an end of branch " + branch.id());
      }
      int end = meter.bus() == branch.from() ? 0 : 1;
      place = topology.grid().busCount() + 2 * meter.branch() + end;
    }
    return topology.nodeCount() + (meter.type().isPower() ? 0 : places) + place;
  }

  private static Kind kindOf(MeterType type) {
    if (type.isVoltage()) {
      return Kind.VOLTAGE;
    }
    return type.isPower() ? Kind.POWER : Kind.CURRENT;
  }

  public Topology topology() {
    return topology;
  }

  public int portCount() {
    return kind.length;
  }

  public int channelCount() {
    return 2 * kind.length;
  }

  public int meterCount() {
    return channelOfMeter.length;
  }

  public int channel(int meter) {
    return channelOfMeter[meter];
  }

  public Kind kind(int port) {
    return kind[port];
  }

  public boolean isAngle(int channel) {
    return channel % 2 == 0 && kind[channel / 2] != Kind.POWER;
  }

  public int bus(int port) {
    return firstMeter[port].bus();
  }

  public int node(int port) {
    return node[port];
  }

  /** Whether a port holds the whole injection of its bus, if only as one of its terms. */
  public boolean isInjection(int port) {
    return !isFlow(port) && kind[port] != Kind.VOLTAGE && sign(port) != 0;
  }

  public boolean isFlow(int port) {
    return firstMeter[port].isFlow();
  }

  /** The terms of a port on one unit or bank. */
  public Optional<EquipmentTerms> equipment(int port) {
    return equipmentOfPort.isEmpty()
        ? Optional.empty()
        : Optional.ofNullable(equipmentOfPort.get(port));
  }

  /** The factor on the flows and shunts in a port: 1, except on equipment. */
  public int sign(int port) {
    EquipmentTerms terms = equipmentOfPort.isEmpty() ? null : equipmentOfPort.get(port);
    return terms == null ? 1 : terms.injectionSign();
  }

  /** How many branches share the flow at a port: one for a flow, and none for a voltage. */
  public int branchCount(int port) {
    if (kind[port] == Kind.VOLTAGE || sign(port) == 0) {
      return 0;
    }
    return isInjection(port) ? topology.degree(bus(port)) : 1;
  }

  /** The k-th of those branches. */
  public int branch(int port, int k) {
    return isInjection(port) ? topology.branchAt(bus(port), k) : firstMeter[port].branch();
  }
}
