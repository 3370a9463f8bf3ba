package org.truebus.core.grid;

/**
 * A busbar.
 *
 * @param id unique among the buses of a grid
 * @param name for display; may be empty
 * @param baseKv rated line-to-line voltage; 0 when the case is in per unit alone
 * @param role what a load flow holds at this bus; estimation uses only {@link Role#REFERENCE}
 * @param inService false takes the bus out, with all that is connected to it
 * @param vm the case's stored voltage magnitude, pu
 * @param va the case's stored voltage angle, radians
 * @param vmMin the lowest voltage allowed in operation, pu; 0 for no limit
 * @param vmMax the highest; infinite for no limit
 * @param substation the id of its substation; may be empty
 * @param junction whether it lies in a bay of a model that has a bay for all that a busbar feeds
 */
public record Bus(
    String id,
    String name,
    double baseKv,
    Role role,
    boolean inService,
    double vm,
    double va,
    double vmMin,
    double vmMax,
    String substation,
    boolean junction) {

  /** A bus that is no junction. */
  public Bus(
      String id,
      String name,
      double baseKv,
      Role role,
      boolean inService,
      double vm,
      double va,
      double vmMin,
      double vmMax,
      String substation) {
    this(id, name, baseKv, role, inService, vm, va, vmMin, vmMax, substation, false);
  }

  /** A bus without voltage limits or a substation. */
  public Bus(
      String id, String name, double baseKv, Role role, boolean inService, double vm, double va) {
    this(id, name, baseKv, role, inService, vm, va, 0, Double.POSITIVE_INFINITY, "");
  }

  /** The bus types of a load flow. */
  public enum Role {
    /** Active and reactive injection are given. */
    PQ,
    /** Active injection and voltage magnitude are given. */
    PV,
    /** Voltage magnitude and angle are given. */
    REFERENCE,
    /**
     * A PQ bus whose injection is exactly zero: the inner node of a three-winding transformer, or a
     * junction between the switches of a bay.
     */
    STAR_POINT
  }

  /** An unnamed bus in service, at 1 pu, with no rated voltage. */
  public static Bus of(String id, Role role) {
    return new Bus(id, "", 0, role, true, 1, 0);
  }

  /** This bus with another role. */
  public Bus withRole(Role other) {
    return new Bus(id, name, baseKv, other, inService, vm, va, vmMin, vmMax, substation, junction);
  }

  /** This bus with another stored voltage. */
  public Bus withVoltage(double newVm, double newVa) {
    return new Bus(
        id, name, baseKv, role, inService, newVm, newVa, vmMin, vmMax, substation, junction);
  }
}
