package org.truebus.model.edit.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.eclipse.emf.ecore.EClass;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Element;
import org.truebus.model.Equipment;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Indication;
import org.truebus.model.IndicationType;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.MeterUnit;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Point;
import org.truebus.model.Switch;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.Transformer;
import org.truebus.model.support.TapRange;

/** Makes elements that are not yet in a network, with values from which one can start. */
public final class NewElements {
  private static final NetworkFactory FACTORY = NetworkFactory.eINSTANCE;
  private static final double REACTANCE = 0.1;

  private NewElements() {}

  public static Point point(double x, double y) {
    Point point = FACTORY.createPoint();
    point.setX(x);
    point.setY(y);
    return point;
  }

  /** The first bus is the reference; a later one takes the voltage level of the last. */
  public static Bus bus(Network network, Point position) {
    Bus bus = FACTORY.createBus();
    bus.setPosition(position);
    List<Bus> others = network.getBuses();
    if (others.isEmpty()) {
      bus.setType(BusType.REFERENCE);
    } else {
      bus.setBaseKv(others.get(others.size() - 1).getBaseKv());
    }
    return bus;
  }

  public static Branch branch(EClass type, Bus from, Bus to) {
    Branch branch = (Branch) FACTORY.create(type);
    branch.setFrom(from);
    branch.setTo(to);
    if (branch instanceof ImpedanceBranch impedance) {
      impedance.setX(REACTANCE);
    }
    return branch;
  }

  /**
   * A three-winding transformer: its star point, its legs from the highest voltage down, and
   * itself.
   */
  public static List<Element> threeWindings(List<Bus> buses, Point position) {
    List<Bus> sides =
        buses.stream().sorted(Comparator.comparingDouble(Bus::getBaseKv).reversed()).toList();
    Bus star = FACTORY.createBus();
    star.setStarPoint(true);
    star.setBaseKv(sides.get(0).getBaseKv());
    star.setPosition(position);
    ThreeWindingTransformer group = FACTORY.createThreeWindingTransformer();
    group.setFirst((Transformer) branch(Literals.TRANSFORMER, sides.get(0), star));
    group.setSecond((Transformer) branch(Literals.TRANSFORMER, star, sides.get(1)));
    group.setThird((Transformer) branch(Literals.TRANSFORMER, star, sides.get(2)));
    return List.of(star, group.getFirst(), group.getSecond(), group.getThird(), group);
  }

  /** A point that reports the present status of a branch's end, of a switch, or of equipment. */
  public static Indication status(Element host, Bus end) {
    Indication point = FACTORY.createIndication();
    point.setType(IndicationType.STATUS);
    boolean closed;
    if (host instanceof Branch branch) {
      point.setBranch(branch);
      point.setBus(branch instanceof Switch ? null : end);
      closed =
          branch instanceof Switch
              ? branch.isFromClosed() && branch.isToClosed()
              : end == branch.getFrom() ? branch.isFromClosed() : branch.isToClosed();
    } else {
      point.setEquipment((Equipment) host);
      closed = point.getEquipment().isInService();
    }
    point.setValue(closed ? 1 : 0);
    return point;
  }

  /** A point that reports the present tap: its position, or its ratio if it has no steps. */
  public static Indication tap(Transformer transformer) {
    Indication point = FACTORY.createIndication();
    point.setType(IndicationType.TAP);
    point.setBranch(transformer);
    boolean stepped = TapRange.of(transformer).isPresent();
    point.setUnit(stepped ? MeterUnit.DEFAULT : MeterUnit.PU);
    point.setValue(stepped ? transformer.getTapPosition() : transformer.getRatio());
    return point;
  }

  public static Equipment equipment(EClass type, Bus bus) {
    Equipment equipment = (Equipment) FACTORY.create(type);
    equipment.setBus(bus);
    return equipment;
  }

  /** A meter with a usual accuracy and no reading. */
  public static Meter meter(Network network, MeterType type, Bus bus, Optional<Branch> branch) {
    Meter meter = FACTORY.createMeter();
    meter.setType(type);
    meter.setBus(bus);
    branch.ifPresent(meter::setBranch);
    if (type == MeterType.I) {
      meter.setUnit(MeterUnit.PU);
    }
    meter.setSigma(
        switch (type) {
          case V -> 0.004;
          case VA, IA -> 0.05;
          case P, Q -> network.getBaseMva() / 100;
          case I -> 0.01;
        });
    return meter;
  }
}
