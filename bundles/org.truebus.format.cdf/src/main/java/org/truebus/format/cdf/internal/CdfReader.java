package org.truebus.format.cdf.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Importer;
import org.truebus.io.importer.TapSteps;
import org.truebus.io.importer.TapSteps.Ladder;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Generator;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Network;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;

/** Builds a network from the cards of a file. */
final class CdfReader {
  private static final int PHASE_SHIFTER = 4;

  private final Cards cards;
  private final Importer importer;
  private final Network network;

  CdfReader(Cards cards, Input input) throws InputException {
    this.cards = cards;
    String title = cards.title().text("title");
    this.importer =
        new Importer(
            title.isEmpty() ? input.baseName() : title,
            cards.title().positive("base"),
            input.log());
    this.network = importer.network();
  }

  Network read() throws InputException {
    for (Entry card : cards.buses()) {
      readBus(card);
    }
    int row = 0;
    for (Entry card : cards.branches()) {
      readBranch(card, Integer.toString(++row));
    }
    clearRepeatedCircuits();
    return importer.finish();
  }

  private void readBus(Entry card) throws InputException {
    Bus bus = importer.addBus(card, "number", card.number("base_kv", 0));
    int type = card.code("type", 0, 3, 0);
    bus.setName(card.text("name"));
    bus.setType(type == 3 ? BusType.REFERENCE : type == 2 ? BusType.PV : BusType.PQ);
    bus.setArea(card.integer("area", 1));
    bus.setZone(card.integer("zone", 1));
    bus.setVm(card.number("voltage", 1));
    bus.setVa(card.number("angle", 0));
    if (type == 1 && card.number("maximum", 0) > 0) {
      bus.setVmMax(card.number("maximum", 0));
      bus.setVmMin(card.number("minimum", 0));
    }
    double p = card.number("load_mw", 0);
    double q = card.number("load_mvar", 0);
    if (p != 0 || q != 0) {
      card.locate(Elements.addLoad(network, bus.getId(), bus, p, q));
    }
    double g = card.number("g", 0) * network.getBaseMva();
    double b = card.number("b", 0) * network.getBaseMva();
    if (g != 0 || b != 0) {
      card.locate(Elements.addShunt(network, bus.getId(), bus, g, b));
    }
    readGenerator(card, bus);
  }

  private void readGenerator(Entry card, Bus bus) throws InputException {
    double p = card.number("generation_mw", 0);
    double q = card.number("generation_mvar", 0);
    boolean regulates = bus.getType() != BusType.PQ;
    if (!regulates && p == 0 && q == 0) {
      return;
    }
    Generator generator = card.locate(Elements.addGenerator(network, bus.getId(), bus, p, q));
    int remote = card.integer("remote_bus", 0);
    boolean local = remote == 0 || Integer.toString(remote).equals(bus.getId());
    if (regulates && !local) {
      importer.losses().add(Importer.REMOTE_CONTROL, generator);
    }
    double desired = local ? card.number("desired_voltage", 0) : 0;
    generator.setVoltageSetpoint(desired > 0 ? desired : bus.getVm() > 0 ? bus.getVm() : 1);
    double max = card.number("maximum", 0);
    double min = card.number("minimum", 0);
    if (regulates && (max != 0 || min != 0)) {
      generator.setQMax(max);
      generator.setQMin(min);
    }
  }

  /** The ratio tells a transformer from a line: published files have taps on lines of type 0. */
  private void readBranch(Entry card, String id) throws InputException {
    Bus from = importer.bus(card, "tap_bus");
    Bus to = importer.farEnd(card, id, from, importer.bus(card, "z_bus"));
    double ratio = card.number("ratio", 0);
    double shift = card.number("angle", 0);
    ImpedanceBranch branch;
    if (ratio == 0 && shift == 0) {
      branch = Elements.addLine(network, id, from, to);
    } else {
      Transformer transformer = Elements.addTransformer(network, id, from, to);
      transformer.setRatio(ratio == 0 ? 1 : ratio);
      transformer.setShift(shift);
      transformer.setTapStep(card.integer("type", 0) == PHASE_SHIFTER ? 0 : card.number("step", 0));
      addSteps(card, transformer);
      branch = transformer;
    }
    card.locate(branch).setCircuit(card.integer("circuit", 0) == 0 ? "" : card.text("circuit"));
    branch.setR(card.number("r", 0));
    branch.setX(card.number("x"));
    branch.setB(card.number("b", 0));
    branch.setRating(card.number("rating", 0));
  }

  /** The limits and the step of a phase shifter are in degrees. */
  private static void addSteps(Entry card, Transformer transformer) throws InputException {
    boolean shifts = card.remark("type", 0) == PHASE_SHIFTER;
    TapSteps.describe(
        card,
        transformer,
        new Ladder(
            card.remark("minimum_tap", 0),
            card.remark("maximum_tap", 0),
            card.remark("step", 0),
            shifts ? 0 : 1),
        shifts ? transformer.getShift() : transformer.getRatio(),
        (blank, setting) -> {
          blank.setRatio(shifts ? transformer.getRatio() : setting);
          blank.setShift(shifts ? setting : transformer.getShift());
        });
  }

  /** Some files call each of two parallel lines circuit 1. Those then count in their order. */
  private void clearRepeatedCircuits() {
    Map<Set<Bus>, List<Branch>> parallel =
        network.getBranches().stream()
            .collect(Collectors.groupingBy(branch -> Set.of(branch.getFrom(), branch.getTo())));
    for (List<Branch> group : parallel.values()) {
      if (group.size() > 1
          && group.stream().map(Branch::getCircuit).distinct().count() < group.size()) {
        group.forEach(branch -> branch.setCircuit(""));
      }
    }
  }
}
