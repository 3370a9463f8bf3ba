package org.truebus.core.grid;

/** A load at the bus with index {@code bus}, consuming {@code p + jq} per unit. */
public record Load(int bus, double p, double q, String id) implements Equipment {
  /** A load without an id. */
  public Load(int bus, double p, double q) {
    this(bus, p, q, "");
  }

  @Override
  public EquipmentId.Kind kind() {
    return EquipmentId.Kind.LOAD;
  }

  /** This load at another power. */
  public Load withPower(double newP, double newQ) {
    return new Load(bus, newP, newQ, id);
  }

  @Override
  public Load at(int otherBus) {
    return new Load(otherBus, p, q, id);
  }
}
