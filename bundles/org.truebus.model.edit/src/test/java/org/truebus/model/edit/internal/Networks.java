package org.truebus.model.edit.internal;

import java.util.List;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Element;
import org.truebus.model.Meter;
import org.truebus.model.MeterType;
import org.truebus.model.Network;
import org.truebus.model.support.Elements;

/** The network that the tests edit: a triangle with a generator, a load and two meters. */
final class Networks {
  private Networks() {}

  static Document triangle() {
    Network network = Elements.network("triangle", 100);
    for (int i = 1; i <= 3; i++) {
      Elements.addBus(network, "" + i, 110).setPosition(NewElements.point(100 * i, 0));
    }
    List<Bus> buses = network.getBuses();
    buses.get(0).setType(BusType.REFERENCE);
    for (int i = 0; i < 3; i++) {
      Elements.addLine(network, "L" + (i + 1), buses.get(i), buses.get((i + 1) % 3)).setX(0.1);
    }
    Elements.addGenerator(network, "G", buses.get(0), 50, 0).setRegulatedBus(buses.get(1));
    Elements.addLoad(network, "D", buses.get(1), 50, 10);
    Elements.addMeter(network, "v3", MeterType.V, buses.get(2));
    Elements.addMeter(network, "p12", MeterType.P, buses.get(0))
        .setBranch(network.getBranches().get(0));
    for (Meter meter : network.getMeters()) {
      meter.setValue(1);
      meter.setSigma(0.01);
    }
    return new Document(network);
  }

  static List<String> ids(List<? extends Element> elements) {
    return elements.stream().map(Element::getId).toList();
  }
}
