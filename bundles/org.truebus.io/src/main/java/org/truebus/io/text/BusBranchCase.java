package org.truebus.io.text;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.core.loadflow.Controls;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.GridMapping;
import org.truebus.io.SolvedNetwork;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Equipment;
import org.truebus.model.Generator;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Network;
import org.truebus.model.support.Elements;

/**
 * Prepares a network for programs that know only buses, and branches that are in or out of service.
 * Its load flow keeps its voltages, but for the drop across the reactance that a tie must be given.
 */
public final class BusBranchCase {
  /** In pu. Such programs divide by each impedance, so a switch needs one. */
  public static final double TIE_REACTANCE = 1e-6;

  private final Network network;
  private final Topology topology;
  private final Losses losses;

  private BusBranchCase(Network original, Losses losses) {
    network = EcoreUtil.copy(original);
    topology = Topology.of(GridMapping.toGrid(original));
    this.losses = losses;
  }

  /** A copy in which no branch is open at one end, and only switches have no impedance. */
  public static Network of(Network network, Losses losses) {
    BusBranchCase plain = new BusBranchCase(network, losses);
    IntStream.range(0, network.getBranches().size()).forEach(plain::simplifyBranch);
    return plain.network;
  }

  /**
   * The same, ready to be solved: dead buses are isolated, and each live island has a reference.
   */
  public static Network of(SolvedNetwork solved, Losses losses) {
    BusBranchCase plain = new BusBranchCase(solved.network(), losses);
    IntStream.range(0, solved.network().getBranches().size()).forEach(plain::simplifyBranch);
    plain.isolateDeadBuses();
    plain.markReferences();
    return plain.network;
  }

  /**
   * Numbers buses from 1 to {@code highest}. An id that is such a number is kept, and the other
   * buses get the next free ones.
   */
  public static Map<Bus, Integer> numbers(List<Bus> buses, int highest, Losses losses) {
    if (buses.size() > highest) {
      throw new RefusalException("this format holds at most " + highest + " buses");
    }
    Map<Bus, Integer> numbers = new HashMap<>();
    for (Bus bus : buses) {
      if (bus.getId().matches("[1-9]\\d{0,8}") && Integer.parseInt(bus.getId()) <= highest) {
        numbers.put(bus, Integer.parseInt(bus.getId()));
      }
    }
    Set<Integer> taken = new HashSet<>(numbers.values());
    int next = taken.stream().max(Integer::compare).orElse(0);
    for (Bus bus : buses) {
      while (!numbers.containsKey(bus)) {
        next = next % highest + 1;
        if (taken.add(next)) {
          numbers.put(bus, next);
          losses.add("a bus needs a number", "bus " + bus.getId() + " is " + next);
        }
      }
    }
    return numbers;
  }

  private void simplifyBranch(int index) {
    Branch branch = network.getBranches().get(index);
    var solved = topology.grid().branch(index);
    if (branch.isFromClosed() != branch.isToClosed()) {
      TwoPort y = topology.twoPort(index);
      double g = network.getBaseMva() * (y.gFf() + y.gTt());
      double b = network.getBaseMva() * (y.bFf() + y.bTt());
      if (g != 0 || b != 0) {
        Elements.addShunt(
            network,
            "open-" + branch.getId(),
            branch.isFromClosed() ? branch.getFrom() : branch.getTo(),
            g,
            b);
      }
      Elements.setClosed(branch, false);
      losses.add(
          "open at one end, so written as out of service, with any charging as a bus shunt",
          branch);
    }
    if (branch instanceof ImpedanceBranch pi && solved.section().impedance() == 0) {
      pi.setX(TwoPort.isTie(solved) ? TIE_REACTANCE : -1 / TwoPort.seriesB(solved));
      losses.add("has no impedance, and is given at most 1e-6 pu", branch);
    }
  }

  private void isolateDeadBuses() {
    for (int index = 0; index < network.getBuses().size(); index++) {
      Bus bus = network.getBuses().get(index);
      if (!topology.isLive(index)) {
        if (bus.isInService()) {
          losses.add("dead, so written as isolated, with all that is at it switched off", bus);
        }
        bus.setInService(false);
        bus.setVm(0);
        bus.setVa(0);
      }
    }
    Stream.<List<? extends Equipment>>of(
            network.getLoads(), network.getGenerators(), network.getShunts())
        .flatMap(List::stream)
        .filter(unit -> !unit.getBus().isInService())
        .forEach(unit -> unit.setInService(false));
    network.getBranches().stream()
        .filter(branch -> !branch.getFrom().isInService() || !branch.getTo().isInService())
        .forEach(branch -> Elements.setClosed(branch, false));
  }

  private void markReferences() {
    Set<Bus> generating =
        network.getGenerators().stream()
            .filter(Generator::isInService)
            .map(Generator::getBus)
            .collect(Collectors.toSet());
    network.getBuses().stream()
        .filter(bus -> bus.getType() == BusType.REFERENCE && !generating.contains(bus))
        .forEach(bus -> bus.setType(BusType.PQ));
    Controls.of(topology)
        .slackBuses()
        .forEach(bus -> network.getBuses().get(bus).setType(BusType.REFERENCE));
  }
}
