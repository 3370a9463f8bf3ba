package org.truebus.format.psse.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.truebus.io.importer.Groups;
import org.truebus.io.text.Losses;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Equipment;
import org.truebus.model.Network;
import org.truebus.model.Switch;

/**
 * Merges the {@link Nodes} of a network that came from RAW, so that its branches keep their ids.
 */
final class MergedNodes {
  private MergedNodes() {}

  /** Changes a network that is about to be written, and returns it. */
  static Network in(Network network, Losses losses) {
    Groups<Bus> joined = new Groups<>();
    for (Branch branch : network.getBranches()) {
      if (isInStation(branch)
          && branch.isFromClosed()
          && branch.getFrom().isInService()
          && branch.getTo().isInService()) {
        joined.join(branch.getFrom(), branch.getTo());
      }
    }
    Map<Bus, Bus> heads = new HashMap<>();
    network.getBuses().stream()
        .filter(bus -> !isNode(bus))
        .forEach(bus -> heads.putIfAbsent(joined.find(bus), bus));
    Map<Bus, Bus> merged = new HashMap<>();
    for (Bus bus : network.getBuses()) {
      if (isNode(bus) && heads.containsKey(joined.find(bus))) {
        merged.put(bus, heads.get(joined.find(bus)));
        losses.add("a substation's node is merged into its bus", bus);
      }
    }
    for (Branch branch : network.getBranches()) {
      branch.setFrom(merged.getOrDefault(branch.getFrom(), branch.getFrom()));
      branch.setTo(merged.getOrDefault(branch.getTo(), branch.getTo()));
    }
    Stream.<List<? extends Equipment>>of(
            network.getLoads(), network.getGenerators(), network.getShunts())
        .flatMap(List::stream)
        .forEach(unit -> unit.setBus(merged.getOrDefault(unit.getBus(), unit.getBus())));
    network
        .getBranches()
        .removeIf(branch -> isInStation(branch) && branch.getFrom().equals(branch.getTo()));
    network.getBuses().removeIf(merged::containsKey);
    return network;
  }

  private static boolean isNode(Bus bus) {
    return bus.isStarPoint() && bus.getId().matches("\\d+n\\d+");
  }

  private static boolean isInStation(Branch branch) {
    return branch instanceof Switch && branch.getId().matches("s\\d+_\\d+_\\d+_.*");
  }
}
