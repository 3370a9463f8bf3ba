package org.truebus.io;

import java.util.Comparator;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.Shunt;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;
import org.truebus.model.support.TapRange;

/** The way back from {@link GridMapping}. What the solution has not changed keeps every digit. */
final class SolvedMapping {
  private final Network network;
  private final Grid before;
  private final Grid solved;
  private final double base;

  private SolvedMapping(Network recorded, Grid solved) {
    network = EcoreUtil.copy(recorded);
    before = GridMapping.toGrid(recorded);
    this.solved = solved;
    base = solved.baseMva();
  }

  /** A copy of a network, changed to a grid that was solved from it. */
  static Network toNetwork(Network recorded, Grid solved) {
    SolvedMapping mapping = new SolvedMapping(recorded, solved);
    if (solved.branchCount() != mapping.before.branchCount()
        || solved.busCount() < mapping.before.busCount()) {
      throw new IllegalArgumentException("the solved case is not one of this network");
    }
    // The switching state of a study case would hide the solved one.
    mapping.network.setActiveCase(null);
    IntStream.range(0, solved.busCount()).forEach(mapping::setBus);
    IntStream.range(0, solved.branchCount()).forEach(mapping::setBranch);
    mapping.setEquipment();
    return mapping.network;
  }

  private Bus bus(int index) {
    return network.getBuses().get(index);
  }

  private void setBus(int index) {
    var now = solved.bus(index);
    boolean added = index >= before.busCount();
    if (added) {
      addBusbar(index);
    }
    if (added || !now.equals(before.bus(index))) {
      bus(index).setVm(now.vm());
      bus(index).setVa(Math.toDegrees(now.va()));
      bus(index)
          .setType(
              switch (now.role()) {
                case PV -> BusType.PV;
                case REFERENCE -> BusType.REFERENCE;
                case PQ, STAR_POINT -> BusType.PQ;
              });
    }
  }

  /** The second busbar of a split bus is like the bus that its branches have left. */
  private void addBusbar(int index) {
    Bus bar = NetworkFactory.eINSTANCE.createBus();
    for (int k = 0; k < solved.branchCount(); k++) {
      if (solved.branch(k).from() == index || solved.branch(k).to() == index) {
        bar =
            EcoreUtil.copy(
                bus(
                    solved.branch(k).from() == index
                        ? before.branch(k).from()
                        : before.branch(k).to()));
        break;
      }
    }
    Set<String> taken = network.getBuses().stream().map(Bus::getId).collect(Collectors.toSet());
    bar.setId(
        Stream.iterate(solved.bus(index).id(), id -> id + "'")
            .filter(id -> !taken.contains(id))
            .findFirst()
            .orElseThrow());
    bar.setBaseKv(solved.bus(index).baseKv());
    bar.setStarPoint(false);
    bar.setPosition(null);
    network.getBuses().add(bar);
  }

  private void setBranch(int index) {
    var was = before.branch(index);
    var now = solved.branch(index);
    Branch branch = network.getBranches().get(index);
    branch.setFromClosed(now.fromClosed());
    branch.setToClosed(now.toClosed());
    moveEnd(branch, bus(was.from()), bus(now.from()));
    moveEnd(branch, bus(was.to()), bus(now.to()));
    boolean tapped = now.ratio() != was.ratio() || now.shift() != was.shift();
    if (tapped) {
      Transformer transformer = branch instanceof Transformer own ? own : asTransformer(branch);
      setTap(transformer, now);
      setSection(transformer, was.section(), now.section(), now.ratio());
    } else if (branch instanceof ImpedanceBranch pi && !now.section().equals(was.section())) {
      setSection(pi, was.section(), now.section(), now.ratio());
    }
  }

  /** The meters and status points of a branch's end go with it. */
  private void moveEnd(Branch branch, Bus from, Bus to) {
    if (from.equals(to)) {
      return;
    }
    if (branch.getFrom().equals(from)) {
      branch.setFrom(to);
    } else {
      branch.setTo(to);
    }
    network.getMeters().stream()
        .filter(it -> branch.equals(it.getBranch()) && from.equals(it.getBus()))
        .forEach(it -> it.setBus(to));
    network.getIndications().stream()
        .filter(it -> branch.equals(it.getBranch()) && from.equals(it.getBus()))
        .forEach(it -> it.setBus(to));
  }

  /** A case may give a transformer at its nominal ratio as a line. */
  private Transformer asTransformer(Branch line) {
    Transformer transformer = NetworkFactory.eINSTANCE.createTransformer();
    line.eClass().getEAllStructuralFeatures().stream()
        .filter(transformer.eClass().getEAllStructuralFeatures()::contains)
        .forEach(feature -> transformer.eSet(feature, line.eGet(feature)));
    EcoreUtil.UsageCrossReferencer.find(line, network).forEach(use -> use.set(transformer));
    EcoreUtil.replace(line, transformer);
    return transformer;
  }

  /** The positions keep their meaning, so a ratio between two of them leaves an offset. */
  private static void setTap(Transformer transformer, org.truebus.core.grid.Branch now) {
    double shift = Math.toDegrees(now.shift());
    Optional<TapRange> range = TapRange.of(transformer);
    if (!transformer.getTapTable().isEmpty()) {
      transformer.setTapPosition(now.tapChanger().position());
    } else if (range.isPresent()) {
      double steps =
          transformer.getTapStep() == 0
              ? (shift - transformer.getShift()) / transformer.getShiftStep()
              : (now.ratio() - transformer.getRatio()) / transformer.getTapStep();
      double at = transformer.getTapPosition() + transformer.getTapOffset() + steps;
      int position =
          (int) Math.max(range.get().lowest(), Math.min(range.get().highest(), Math.rint(at)));
      transformer.setTapPosition(position);
      transformer.setTapOffset(unlessRoundOff(at - position, 0));
    }
    transformer.setRatio(now.ratio());
    transformer.setShift(unlessRoundOff(shift, transformer.getShift()));
  }

  /** The charging follows the to side, and the terminal shunts take what is left. */
  private static void setSection(
      ImpedanceBranch branch, PiSection was, PiSection now, double ratio) {
    branch.setR(now.r());
    branch.setX(now.x());
    double g = branch.getG() * (was.gTo() == 0 ? 1 : now.gTo() / was.gTo());
    double b = branch.getB() * (was.bTo() == 0 ? 1 : now.bTo() / was.bTo());
    branch.setG(g);
    branch.setB(b);
    branch.setGTo(unlessRoundOff(now.gTo() - g / 2, branch.getGTo()));
    branch.setBTo(unlessRoundOff(now.bTo() - b / 2, branch.getBTo()));
    branch.setGFrom(unlessRoundOff((now.gFrom() - g / 2) / (ratio * ratio), branch.getGFrom()));
    branch.setBFrom(unlessRoundOff((now.bFrom() - b / 2) / (ratio * ratio), branch.getBFrom()));
  }

  private static double unlessRoundOff(double value, double old) {
    return Math.abs(value - old) < 1e-12 ? old : value;
  }

  private void setEquipment() {
    Set<EquipmentId> recorded =
        before.equipment().stream().map(it -> it.key()).collect(Collectors.toSet());
    var unchanged = new HashSet<>(before.equipment());
    EquipmentIndex index = new EquipmentIndex(network);
    solved.outOfService().forEach(unit -> index.find(unit.key()).setInService(false));
    for (var unit : solved.inService()) {
      Equipment target =
          recorded.contains(unit.key()) ? index.find(unit.key()) : add(unit.key(), bus(unit.bus()));
      target.setInService(true);
      if (!unchanged.contains(unit)) {
        target.setBus(bus(unit.bus()));
        setValues(target, unit);
      }
    }
  }

  private Equipment add(EquipmentId key, Bus bus) {
    return switch (key.kind()) {
      case LOAD -> Elements.addLoad(network, key.id(), bus, 0, 0);
      case GENERATOR -> Elements.addGenerator(network, key.id(), bus, 0, 0);
      case SHUNT -> Elements.addShunt(network, key.id(), bus, 0, 0);
    };
  }

  private void setValues(Equipment target, org.truebus.core.grid.Equipment unit) {
    if (target instanceof Load load && unit instanceof org.truebus.core.grid.Load now) {
      load.setP(unlessRoundOff(base * now.pAt(0), 0));
      load.setQ(unlessRoundOff(base * now.qAt(0), 0));
      load.setPCurrent(base * now.response().pCurrent());
      load.setQCurrent(base * now.response().qCurrent());
      load.setPImpedance(base * now.response().pImpedance());
      load.setQImpedance(base * now.response().qImpedance());
    } else if (target instanceof Generator generator
        && unit instanceof org.truebus.core.grid.Generator now) {
      generator.setP(unlessRoundOff(base * now.p(), generator.getP()));
      generator.setQ(unlessRoundOff(base * now.q(), generator.getQ()));
      generator.setVoltageSetpoint(now.voltage());
      generator.setQMin(unlessRoundOff(base * now.minQ(), generator.getQMin()));
      generator.setQMax(unlessRoundOff(base * now.maxQ(), generator.getQMax()));
    } else if (target instanceof Shunt bank && unit instanceof org.truebus.core.grid.Shunt now) {
      bank.setG(base * now.g());
      bank.setB(base * now.b());
      Comparator<Integer> byMiss =
          Comparator.comparingDouble(
              count ->
                  Math.hypot(
                      now.withSections(count).g() - now.g(),
                      now.withSections(count).b() - now.b()));
      bank.setSectionsInService(
          IntStream.rangeClosed(0, now.sections().size()).boxed().min(byMiss).orElseThrow());
    }
  }
}
