package org.truebus.model.validation;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Generator;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Line;
import org.truebus.model.Load;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Shunt;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;

/** Finds what keeps a network from being computed, in time proportional to its size. */
public final class NetworkValidator {
  private final Violations violations;
  private final DetailRules details;

  private NetworkValidator(Network network) {
    violations = new Violations(network);
    details = new DetailRules(violations);
  }

  /** All violations, each naming its element. A network without errors can be computed. */
  public static List<Violation> validate(Network network) {
    NetworkValidator validator = new NetworkValidator(network);
    validator.checkNetwork(network);
    return validator.violations.list();
  }

  private void checkNetwork(Network network) {
    violations.requirePositive(network, Literals.NETWORK__BASE_MVA);
    if (network.getBuses().isEmpty()) {
      violations.error(network, Literals.NETWORK__BUSES, "there are no buses");
    }
    check(network.getBuses(), this::checkBus);
    check(network.getBranches(), this::checkBranch);
    check(network.getLoads(), this::checkLoad);
    check(network.getGenerators(), this::checkGenerator);
    check(network.getShunts(), this::checkShunt);
    // A series names meters and points alike by their ids.
    Set<String> tags = new HashSet<>();
    check(network.getMeters(), tags, new MeterRules(violations)::check);
    check(network.getIndications(), tags, new IndicationRules(violations)::check);
    checkDetails(network);
  }

  private void checkDetails(Network network) {
    violations.requirePositive(network, Literals.NETWORK__FREQUENCY);
    check(network.getSubstations(), details::check);
    check(network.getVoltageLevels(), details::check);
    check(network.getThreeWindingTransformers(), details::check);
    check(network.getStudyCases(), details::check);
    violations.requireMemberIfSet(network, Literals.NETWORK__ACTIVE_CASE);
    network.getLineTypes().forEach(details::checkNameplate);
    network.getTransformerTypes().forEach(type -> details.checkNameplate(type, 2, 3));
    network.getSourceData().forEach(details::check);
  }

  private <E extends Element> void check(List<E> elements, Consumer<E> rules) {
    check(elements, new HashSet<>(), rules);
  }

  private <E extends Element> void check(List<E> elements, Set<String> ids, Consumer<E> rules) {
    for (E element : elements) {
      String id = element.getId();
      if (id == null || id.isBlank()) {
        violations.error(element, Literals.ELEMENT__ID, "it has no id");
      } else if (!ids.add(id)) {
        violations.error(element, Literals.ELEMENT__ID, "its id is used twice");
      }
      rules.accept(element);
    }
  }

  /**
   * Whether values are all finite. Nearly all are, and this spares them the checks by reflection,
   * which would take a cold JVM longer than parsing does.
   */
  private static boolean allFinite(double... values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return Double.isFinite(sum);
  }

  private void checkBus(Bus bus) {
    if (bus.getVoltageLevel() != null) {
      violations.requireMember(bus, Literals.BUS__VOLTAGE_LEVEL);
    }
    if (allFinite(bus.getBaseKv(), bus.getVm(), bus.getVa())
        && Math.min(bus.getBaseKv(), bus.getVm()) >= 0) {
      return;
    }
    violations.requireNotNegative(bus, Literals.BUS__BASE_KV, Literals.BUS__VM);
    violations.requireFinite(bus, Literals.BUS__VA);
  }

  private void checkBranch(Branch branch) {
    boolean fromSound = violations.requireMember(branch, Literals.BRANCH__FROM);
    boolean toSound = violations.requireMember(branch, Literals.BRANCH__TO);
    if (fromSound && toSound && branch.getFrom().equals(branch.getTo())) {
      violations.error(
          branch, Literals.BRANCH__TO, "both ends are at " + Elements.label(branch.getTo()));
    }
    violations.requireNotNegative(branch, Literals.BRANCH__RATING);
    if (branch instanceof ImpedanceBranch pi
        && !allFinite(
            pi.getR(),
            pi.getX(),
            pi.getG(),
            pi.getB(),
            pi.getGFrom(),
            pi.getBFrom(),
            pi.getGTo(),
            pi.getBTo())) {
      violations.requireFinite(
          branch,
          Literals.IMPEDANCE_BRANCH__R,
          Literals.IMPEDANCE_BRANCH__X,
          Literals.IMPEDANCE_BRANCH__G,
          Literals.IMPEDANCE_BRANCH__B,
          Literals.IMPEDANCE_BRANCH__GFROM,
          Literals.IMPEDANCE_BRANCH__BFROM,
          Literals.IMPEDANCE_BRANCH__GTO,
          Literals.IMPEDANCE_BRANCH__BTO);
    }
    if (branch instanceof Transformer transformer) {
      checkTransformer(transformer);
    } else if (branch instanceof Line line) {
      details.checkNameplate(line.getNameplate());
    }
  }

  private void checkTransformer(Transformer transformer) {
    violations.requirePositive(transformer, Literals.TRANSFORMER__RATIO);
    violations.requireFinite(
        transformer, Literals.TRANSFORMER__SHIFT, Literals.TRANSFORMER__TAP_STEP);
    details.checkTaps(transformer);
    details.checkNameplate(transformer.getNameplate(), 2, 2);
    boolean transforms = transformer.getRatio() != 1 || transformer.getShift() != 0;
    if (transforms && transformer.getR() == 0 && transformer.getX() == 0) {
      violations.error(
          transformer, Literals.IMPEDANCE_BRANCH__X, "it has a ratio or shift but no impedance");
    }
  }

  private void checkLoad(Load load) {
    violations.requireMember(load, Literals.EQUIPMENT__BUS);
    if (allFinite(
        load.getP(),
        load.getQ(),
        load.getPCurrent(),
        load.getQCurrent(),
        load.getPImpedance(),
        load.getQImpedance())) {
      return;
    }
    violations.requireFinite(
        load,
        Literals.LOAD__P,
        Literals.LOAD__Q,
        Literals.LOAD__PCURRENT,
        Literals.LOAD__QCURRENT,
        Literals.LOAD__PIMPEDANCE,
        Literals.LOAD__QIMPEDANCE);
  }

  private void checkGenerator(Generator generator) {
    violations.requireMember(generator, Literals.EQUIPMENT__BUS);
    violations.requireFinite(generator, Literals.GENERATOR__P, Literals.GENERATOR__Q);
    violations.requireNumber(
        generator,
        Literals.GENERATOR__PMIN,
        Literals.GENERATOR__PMAX,
        Literals.GENERATOR__QMIN,
        Literals.GENERATOR__QMAX);
    if (generator.isInService()) {
      violations.requirePositive(generator, Literals.GENERATOR__VOLTAGE_SETPOINT);
      if (generator.getQMin() > generator.getQMax()) {
        violations.warning(generator, Literals.GENERATOR__QMIN, "qMin is above qMax");
      }
    }
  }

  private void checkShunt(Shunt shunt) {
    violations.requireMember(shunt, Literals.EQUIPMENT__BUS);
    violations.requireFinite(shunt, Literals.SHUNT__G, Literals.SHUNT__B);
    details.checkBlocks(shunt);
  }
}
