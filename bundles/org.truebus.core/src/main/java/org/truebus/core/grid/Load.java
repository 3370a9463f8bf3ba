package org.truebus.core.grid;

/**
 * A load at the bus with index {@code bus}, consuming {@code p + jq} per unit.
 *
 * @param response how its power changes with the voltage
 */
public record Load(int bus, double p, double q, String id, Response response) implements Equipment {
  /**
   * The parts of a load that are proportional to the voltage and to its square, each at 1 pu.
   *
   * @param vm the voltage at which the load consumes its {@code p + jq}
   */
  public record Response(
      double vm, double pCurrent, double qCurrent, double pImpedance, double qImpedance) {
    /** That of a constant power. */
    public static final Response NONE = new Response(1, 0, 0, 0, 0);

    public boolean isNone() {
      return pCurrent == 0 && qCurrent == 0 && pImpedance == 0 && qImpedance == 0;
    }

    private Response scaled(double byP, double byQ) {
      return isNone()
          ? this
          : new Response(vm, byP * pCurrent, byQ * qCurrent, byP * pImpedance, byQ * qImpedance);
    }
  }

  /** A constant power. */
  public Load(int bus, double p, double q, String id) {
    this(bus, p, q, id, Response.NONE);
  }

  /** A load without an id. */
  public Load(int bus, double p, double q) {
    this(bus, p, q, "");
  }

  @Override
  public EquipmentId.Kind kind() {
    return EquipmentId.Kind.LOAD;
  }

  /** The active power that it consumes at a voltage. */
  public double pAt(double vm) {
    return p + (vm - response.vm) * (response.pCurrent + (vm + response.vm) * response.pImpedance);
  }

  /** The reactive power that it consumes at a voltage. */
  public double qAt(double vm) {
    return q + (vm - response.vm) * (response.qCurrent + (vm + response.vm) * response.qImpedance);
  }

  /** This load at another power. Its parts keep their shares. */
  public Load withPower(double newP, double newQ) {
    return new Load(
        bus, newP, newQ, id, response.scaled(p == 0 ? 1 : newP / p, q == 0 ? 1 : newQ / q));
  }

  /** The same load, with its {@code p + jq} stated at another voltage. */
  public Load statedAt(double vm) {
    Response moved =
        new Response(
            vm, response.pCurrent, response.qCurrent, response.pImpedance, response.qImpedance);
    return response.isNone() ? this : new Load(bus, pAt(vm), qAt(vm), id, moved);
  }

  @Override
  public Load at(int otherBus) {
    return new Load(otherBus, p, q, id, response);
  }
}
