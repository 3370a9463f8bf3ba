package org.truebus.core.grid;

/**
 * A generator. Powers are per unit; an absent limit is infinite.
 *
 * @param bus index of its bus
 * @param voltage set-point in pu, held where the bus is a PV or reference bus
 * @param linearCost cost an hour for each per unit of output
 * @param quadraticCost cost an hour for each per unit of output, squared
 * @param gridForming whether it keeps an island live that has no reference bus
 */
public record Generator(
    int bus,
    double p,
    double q,
    double voltage,
    double minP,
    double maxP,
    double minQ,
    double maxQ,
    double linearCost,
    double quadraticCost,
    String id,
    boolean gridForming)
    implements Equipment {
  /** A generator that can keep an island live. */
  public Generator(
      int bus,
      double p,
      double q,
      double voltage,
      double minP,
      double maxP,
      double minQ,
      double maxQ,
      double linearCost,
      double quadraticCost,
      String id) {
    this(bus, p, q, voltage, minP, maxP, minQ, maxQ, linearCost, quadraticCost, id, true);
  }

  /** A generator without an id. */
  public Generator(
      int bus,
      double p,
      double q,
      double voltage,
      double minP,
      double maxP,
      double minQ,
      double maxQ,
      double linearCost,
      double quadraticCost) {
    this(bus, p, q, voltage, minP, maxP, minQ, maxQ, linearCost, quadraticCost, "");
  }

  @Override
  public EquipmentId.Kind kind() {
    return EquipmentId.Kind.GENERATOR;
  }

  /** A generator without limits or costs. */
  public static Generator of(int bus, double p, double voltage) {
    double none = Double.POSITIVE_INFINITY;
    return new Generator(bus, p, 0, voltage, -none, none, -none, none, 0, 0);
  }

  /** This generator at another output. */
  public Generator withOutput(double newP, double newQ) {
    return new Generator(
        bus,
        newP,
        newQ,
        voltage,
        minP,
        maxP,
        minQ,
        maxQ,
        linearCost,
        quadraticCost,
        id,
        gridForming);
  }

  /** This generator with another set-point, and other reactive limits. */
  public Generator withControl(double newVoltage, double newMinQ, double newMaxQ) {
    return new Generator(
        bus,
        p,
        q,
        newVoltage,
        minP,
        maxP,
        newMinQ,
        newMaxQ,
        linearCost,
        quadraticCost,
        id,
        gridForming);
  }

  @Override
  public Generator at(int otherBus) {
    return new Generator(
        otherBus,
        p,
        q,
        voltage,
        minP,
        maxP,
        minQ,
        maxQ,
        linearCost,
        quadraticCost,
        id,
        gridForming);
  }
}
