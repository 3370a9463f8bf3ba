package org.truebus.core.estimation;

import java.util.BitSet;
import java.util.Optional;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.grid.Topology;
import org.truebus.core.internal.equations.EquipmentTerms;
import org.truebus.core.internal.equations.PortLayout;
import org.truebus.core.internal.observability.Coupling;
import org.truebus.core.internal.observability.Determined;
import org.truebus.core.internal.observability.ObservablePart;
import org.truebus.core.internal.observability.Redundancy;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;

/**
 * What a set of meters determines. It is decided from their places, in exact arithmetic, so it
 * depends on no weight or tolerance. A meter that looks into an unobservable part is not usable.
 * Immutable.
 */
public final class Observability {
  /** A current this few sigmas from zero has no angle worth fitting. */
  private static final double IDLE = 3;

  final BitSet fixed;
  private final MeterEquations equations;
  private final Coupling coupling;
  private final BitSet usable;
  private final Determined determined;
  private Observability decoupled;
  private Optional<BitSet> lastKept = Optional.empty();
  private BitSet lastAsked = new BitSet();
  private BitSet lastCritical = new BitSet();

  private Observability(MeterEquations equations, BitSet available, Coupling coupling) {
    this.equations = equations;
    this.coupling = coupling;
    ObservablePart part = new ObservablePart(equations.layout, available, coupling);
    usable = part.usableMeters();
    fixed = part.fixedStates();
    determined = part.determined();
  }

  /** What the {@link #available} readings of a scan determine. */
  public static Observability of(MeterEquations equations, Scan scan) {
    return of(equations, available(equations, scan));
  }

  /** What the meters with the given indices determine. */
  public static Observability of(MeterEquations equations, BitSet meters) {
    FlowModel model = equations.topology().flowModel();
    if (!model.isDc()) {
      return new Observability(equations, meters, Coupling.THROUGH_RESISTANCE);
    }
    BitSet modelled = new BitSet();
    meters.stream()
        .filter(i -> equations.meters().get(i).type().isIn(model))
        .forEach(modelled::set);
    return new Observability(equations, modelled, Coupling.NONE);
  }

  /** The meters that have a reading and are energized, but for the angles of idle currents. */
  public static BitSet available(MeterEquations equations, Scan scan) {
    BitSet meters = new BitSet(scan.size());
    BitSet idleAngles = new BitSet();
    PortLayout layout = equations.layout;
    for (int i = 0; i < scan.size(); i++) {
      int channel = layout.channel(i);
      if (channel != PortLayout.NONE && !scan.isLost(i)) {
        meters.set(i);
        boolean isCurrent = layout.kind(channel / 2) == PortLayout.Kind.CURRENT;
        if (isCurrent && channel % 2 == 1 && scan.value(i) < IDLE * scan.sigma(i)) {
          idleAngles.set(channel - 1);
        }
      }
    }
    for (int i = 0; i < scan.size() && !idleAngles.isEmpty(); i++) {
      if (meters.get(i) && idleAngles.get(layout.channel(i))) {
        meters.clear(i);
      }
    }
    return meters;
  }

  /**
   * What is left if active power may tell only of angles, and reactive power only of magnitudes.
   * The rest is known only by way of the branches' resistance, which can be very weak.
   */
  public synchronized Observability decoupled() {
    if (decoupled == null) {
      decoupled =
          coupling == Coupling.NONE ? this : new Observability(equations, usable, Coupling.NONE);
    }
    return decoupled;
  }

  /** The problem of fitting the usable readings of a scan of these meters. */
  public Problem problem(Scan scan) {
    double allowance = topology().flowModel().allowance();
    return new Problem(
        this,
        scan,
        usable,
        allowance == 0 ? ModelError.NONE : new ModelError(allowance, topology().grid().branches()));
  }

  public MeterEquations equations() {
    return equations;
  }

  /** Whether every live bus has a known angle and, unless the model is DC, magnitude. */
  public boolean isComplete() {
    return determined.isComplete();
  }

  /** Whether flows and voltmeters settle every voltage, with no equations to be solved. */
  public boolean isPlain() {
    return determined.isPlain();
  }

  /** Whether a meter has a part in the estimate. */
  public boolean isUsable(int meter) {
    return usable.get(meter);
  }

  public boolean knowsMagnitude(int bus) {
    return isModelled(MeterType.V)
        && topology().isLive(bus)
        && determined.magnitude(topology().node(bus));
  }

  /** Whether a bus's angle is known against the reference, or against the angle meters' clock. */
  public boolean knowsAngle(int bus) {
    return topology().isLive(bus) && determined.angle(topology().node(bus));
  }

  /** Whether the active or reactive flow of a branch is known. An open branch's is. */
  public boolean knowsFlow(int branch, MeterType power) {
    Branch at = topology().grid().branch(branch);
    return isModelled(power)
        && determined.flow(branch, at.from(), part(power))
        && determined.flow(branch, at.to(), part(power));
  }

  /** Whether the active or reactive injection of a bus is known. */
  public boolean knowsInjection(int bus, MeterType power) {
    return isModelled(power) && determined.injection(bus, part(power));
  }

  /** Whether the active or reactive power of equipment in service at a live bus is known. */
  public boolean knowsPower(Equipment equipment, MeterType power) {
    return isModelled(power)
        && EquipmentTerms.of(topology().units(), equipment)
            .filter(terms -> determined.equipment(terms, equipment.bus(), part(power)))
            .isPresent();
  }

  /** Whether it is known what a meter should read, even if it is lost or not usable. */
  public boolean knows(int meter) {
    int channel = equations.layout.channel(meter);
    return channel == PortLayout.NONE
        ? !equations.meters().get(meter).type().isAngle()
        : isModelled(equations.meters().get(meter).type())
            && determined.channel(equations.layout, channel);
  }

  private boolean isModelled(MeterType type) {
    return type.isIn(topology().flowModel());
  }

  /** Whether other meters of the same list leave no more states undetermined. */
  synchronized boolean isKeptBy(BitSet meters) {
    // Bad meters stay bad, so a series asks of the same ones again and again.
    if (!lastKept.equals(Optional.of(meters))) {
      BitSet fixedThen = new ObservablePart(equations.layout, meters, coupling).fixedStates();
      if (fixedThen.cardinality() > fixed.cardinality()) {
        return false;
      }
      lastKept = Optional.of(meters);
    }
    return true;
  }

  /** The critical ones among some meters. A series asks of the same ones again and again. */
  synchronized BitSet criticalAmong(BitSet meters) {
    if (!meters.equals(lastAsked)) {
      lastCritical = new Redundancy(topology(), equations.meters(), meters).criticalMeters();
      lastAsked = meters;
    }
    return (BitSet) lastCritical.clone();
  }

  private static int part(MeterType power) {
    return power == MeterType.P ? 0 : 1;
  }

  private Topology topology() {
    return equations.topology();
  }
}
