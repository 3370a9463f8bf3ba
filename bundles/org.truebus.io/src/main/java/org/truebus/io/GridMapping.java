package org.truebus.io;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.TapChanger;
import org.truebus.model.BankBlock;
import org.truebus.model.BusType;
import org.truebus.model.CostModel;
import org.truebus.model.Equipment;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Network;
import org.truebus.model.Switch;
import org.truebus.model.SwitchType;
import org.truebus.model.TapStep;
import org.truebus.model.Transformer;
import org.truebus.model.VoltageLevel;
import org.truebus.model.support.Islands;
import org.truebus.model.support.TapRange;
import org.truebus.model.validation.NetworkValidator;

/** Turns the model, in engineering units, into the immutable per-unit grid of the computations. */
public final class GridMapping {
  private final double base;
  private final boolean generatorsForm;
  private final Map<org.truebus.model.Bus, Integer> buses;
  private final Set<org.truebus.model.Bus> withUnits = new HashSet<>();

  private GridMapping(Network network) {
    base = network.getBaseMva();
    generatorsForm = !Islands.needReference(network);
    buses = indices(network.getBuses());
    network.getLoads().forEach(load -> withUnits.add(load.getBus()));
    network.getGenerators().forEach(unit -> withUnits.add(unit.getBus()));
  }

  /**
   * The grid of a network in which {@link NetworkValidator} finds no error. Buses and branches keep
   * their places in the network's lists.
   */
  public static Grid toGrid(Network network) {
    GridMapping mapping = new GridMapping(network);
    return new Grid(
        text(network.getName()),
        network.getBaseMva(),
        network.getBuses().stream().map(mapping::bus).toList(),
        network.getBranches().stream().map(mapping::branch).toList(),
        inService(network.getLoads()).map(mapping::load).toList(),
        inService(network.getShunts()).map(mapping::shunt).toList(),
        inService(network.getGenerators()).map(mapping::generator).toList(),
        Stream.<org.truebus.core.grid.Equipment>concat(
                outOfService(network.getGenerators()).map(mapping::generator),
                Stream.concat(
                    outOfService(network.getLoads()).map(mapping::load),
                    outOfService(network.getShunts()).map(mapping::shunt)))
            .toList());
  }

  static <T> Map<T, Integer> indices(List<T> elements) {
    Map<T, Integer> indices = new IdentityHashMap<>(elements.size());
    for (T element : elements) {
      indices.put(element, indices.size());
    }
    return indices;
  }

  private static <T extends Equipment> Stream<T> inService(List<T> equipment) {
    return equipment.stream().filter(Equipment::isInService);
  }

  private static <T extends Equipment> Stream<T> outOfService(List<T> equipment) {
    return equipment.stream().filter(item -> !item.isInService());
  }

  /** An editor may clear a text attribute to null. */
  static String text(String value) {
    return Objects.requireNonNullElse(value, "");
  }

  private Bus bus(org.truebus.model.Bus bus) {
    Bus.Role role =
        switch (bus.getType()) {
          case PQ -> bus.isStarPoint() || isJunction(bus) ? Bus.Role.STAR_POINT : Bus.Role.PQ;
          case PV -> Bus.Role.PV;
          case REFERENCE -> Bus.Role.REFERENCE;
        };
    return new Bus(
        bus.getId(),
        text(bus.getName()),
        bus.getBaseKv(),
        role,
        bus.isInService(),
        storedVoltage(bus),
        Math.toRadians(bus.getVa()),
        bus.getVmMin(),
        bus.getVmMax() > 0 ? bus.getVmMax() : Double.POSITIVE_INFINITY,
        substation(bus),
        role == Bus.Role.STAR_POINT && !bus.isStarPoint());
  }

  /** Nothing can be injected between the switches of a bay, any more than at a star point. */
  private boolean isJunction(org.truebus.model.Bus bus) {
    return !bus.isBusbar() && !withUnits.contains(bus);
  }

  private static String substation(org.truebus.model.Bus bus) {
    VoltageLevel level = bus.getVoltageLevel();
    return level == null || level.getSubstation() == null
        ? ""
        : text(level.getSubstation().getId());
  }

  /** Files store 0 for a bus that was dead or never solved, which is no place to start from. */
  private static double storedVoltage(org.truebus.model.Bus bus) {
    return bus.getVm() > 0 ? bus.getVm() : 1;
  }

  private Branch branch(org.truebus.model.Branch branch) {
    Branch.Kind kind = branch instanceof Switch ? Branch.Kind.SWITCH : Branch.Kind.LINE;
    double ratio = 1;
    double shift = 0;
    TapChanger changer = TapChanger.NONE;
    if (branch instanceof Transformer transformer) {
      kind = Branch.Kind.TRANSFORMER;
      ratio = transformer.getRatio();
      shift = Math.toRadians(transformer.getShift());
      changer = tapChanger(transformer);
    }
    return new Branch(
        branch.getId(),
        text(branch.getName()),
        text(branch.getCircuit()),
        kind,
        buses.get(branch.getFrom()),
        buses.get(branch.getTo()),
        branch instanceof ImpedanceBranch pi ? section(pi, ratio) : PiSection.of(0, 0, 0),
        ratio,
        shift,
        branch.isFromClosed(),
        branch.isToClosed(),
        branch.getRating() / base,
        changer,
        branch instanceof Switch device && device.getSwitchType() == SwitchType.DISCONNECTOR);
  }

  private static TapChanger tapChanger(Transformer transformer) {
    Optional<TapRange> range = TapRange.of(transformer);
    return new TapChanger(
        range.map(TapRange::lowest).orElse(0),
        transformer.getTapPosition(),
        range.map(positions -> steps(transformer, positions)).orElse(List.of()),
        transformer.getGFrom(),
        transformer.getBFrom());
  }

  private static List<TapChanger.Step> steps(Transformer transformer, TapRange range) {
    if (!transformer.getTapTable().isEmpty()) {
      return transformer.getTapTable().stream().map(GridMapping::step).toList();
    }
    return IntStream.rangeClosed(range.lowest(), range.highest())
        .mapToObj(
            at ->
                new TapChanger.Step(
                    TapRange.ratioAt(transformer, at),
                    Math.toRadians(TapRange.shiftAt(transformer, at)),
                    1))
        .toList();
  }

  private static TapChanger.Step step(TapStep step) {
    return new TapChanger.Step(
        step.getRatio(),
        Math.toRadians(step.getShift()),
        step.getRScale(),
        step.getXScale(),
        step.getGScale(),
        step.getBScale());
  }

  /** The model's terminal shunt lies outside the tap, and the section's behind it. */
  private static PiSection section(ImpedanceBranch branch, double ratio) {
    return new PiSection(
        branch.getR(),
        branch.getX(),
        branch.getG() / 2 + branch.getGFrom() * ratio * ratio,
        branch.getB() / 2 + branch.getBFrom() * ratio * ratio,
        branch.getG() / 2 + branch.getGTo(),
        branch.getB() / 2 + branch.getBTo());
  }

  /** The grid states a load at the stored voltage. */
  private Load load(org.truebus.model.Load load) {
    double v = storedVoltage(load.getBus());
    double p = load.getP() + v * (load.getPCurrent() + v * load.getPImpedance());
    double q = load.getQ() + v * (load.getQCurrent() + v * load.getQImpedance());
    Load.Response response =
        new Load.Response(
            v,
            load.getPCurrent() / base,
            load.getQCurrent() / base,
            load.getPImpedance() / base,
            load.getQImpedance() / base);
    return new Load(
        buses.get(load.getBus()),
        p / base,
        q / base,
        text(load.getId()),
        response.isNone() ? Load.Response.NONE : response);
  }

  private Shunt shunt(org.truebus.model.Shunt shunt) {
    List<Shunt.Section> sections = new ArrayList<>();
    for (BankBlock block : shunt.getBlocks()) {
      Shunt.Section section = new Shunt.Section(block.getG() / base, block.getB() / base);
      sections.addAll(Collections.nCopies(block.getCount(), section));
    }
    return new Shunt(
        buses.get(shunt.getBus()),
        shunt.getG() / base,
        shunt.getB() / base,
        text(shunt.getId()),
        sections);
  }

  private Generator generator(org.truebus.model.Generator generator) {
    return new Generator(
        buses.get(generator.getBus()),
        generator.getP() / base,
        generator.getQ() / base,
        generator.getVoltageSetpoint(),
        generator.getPMin() / base,
        generator.getPMax() / base,
        generator.getQMin() / base,
        generator.getQMax() / base,
        cost(generator, 1) * base,
        cost(generator, 2) * base * base,
        text(generator.getId()),
        generatorsForm && generator.getBus().getType() != BusType.PQ);
  }

  /** The cost of a power of the output. A piecewise linear curve gives its mean slope. */
  private static double cost(org.truebus.model.Generator generator, int power) {
    List<Double> terms = generator.getCostTerms();
    int count = terms.size();
    if (generator.getCostModel() == CostModel.POLYNOMIAL && count > power) {
      return terms.get(count - 1 - power);
    }
    if (generator.getCostModel() == CostModel.PIECEWISE_LINEAR && power == 1 && count >= 4) {
      double span = terms.get(count - 2) - terms.get(0);
      return span > 0 ? (terms.get(count - 1) - terms.get(1)) / span : 0;
    }
    return 0;
  }
}
