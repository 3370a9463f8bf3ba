package org.truebus.model.edit.internal;

import java.util.List;
import java.util.Optional;
import org.eclipse.emf.ecore.EClass;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Equipment;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.MeterUnit;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.Point;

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
