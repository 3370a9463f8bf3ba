package org.truebus.io;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.EquipmentId.Kind;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.Load;
import org.truebus.model.Network;

/** Finds the generators, loads and shunts of the model by the ids that computations give them. */
final class EquipmentIndex {
  private final Network network;
  private final Map<EquipmentId, Equipment> byId = new HashMap<>();

  EquipmentIndex(Network network) {
    this.network = network;
  }

  /** Empty for null, which is how the model says that there is no equipment. */
  static Optional<EquipmentId> id(Equipment equipment) {
    Kind kind =
        equipment instanceof Generator
            ? Kind.GENERATOR
            : equipment instanceof Load ? Kind.LOAD : Kind.SHUNT;
    return Optional.ofNullable(equipment).map(it -> new EquipmentId(kind, it.getId()));
  }

  Equipment find(EquipmentId id) {
    if (byId.isEmpty()) {
      Stream.of(network.getGenerators(), network.getLoads(), network.getShunts())
          .flatMap(List::stream)
          .forEach(equipment -> byId.put(id(equipment).orElseThrow(), equipment));
    }
    Equipment found = byId.get(id);
    if (found == null) {
      throw new IllegalArgumentException("the network has no " + id);
    }
    return found;
  }
}
