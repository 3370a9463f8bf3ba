package org.truebus.diagram.internal.station;

import java.util.List;
import java.util.Optional;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Substation;

/**
 * A substation, or a bus that belongs to none.
 *
 * @param buses the main busbar first, then by falling voltage
 * @param branches all that end at one of the buses
 * @param site its record in the network, if it has one
 */
public record Station(
    String name, List<Bus> buses, List<Branch> branches, Optional<Substation> site) {
  public Bus main() {
    return buses.get(0);
  }
}
