package org.truebus.core.grid;

/** What is connected to one bus, and can be switched in and out. */
public sealed interface Equipment permits Generator, Load, Shunt {
  /** The index of its bus. */
  int bus();

  /** Empty in a grid that a program made without ids. */
  String id();

  EquipmentId.Kind kind();

  /** The same at another bus. */
  Equipment at(int otherBus);

  /** Its kind and id, by which meters and status points refer to it. */
  default EquipmentId key() {
    return new EquipmentId(kind(), id());
  }
}
