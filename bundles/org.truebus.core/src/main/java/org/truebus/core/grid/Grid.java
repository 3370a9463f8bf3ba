package org.truebus.core.grid;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * An immutable, balanced network in per unit and radians. Buses and branches are referred to by
 * their index in these lists. The lists of loads, shunts and generators hold those in service.
 *
 * @param baseMva the three-phase power that is 1 pu
 * @param outOfService the other loads, shunts and generators, which a scan may switch in
 */
public record Grid(
    String name,
    double baseMva,
    List<Bus> buses,
    List<Branch> branches,
    List<Load> loads,
    List<Shunt> shunts,
    List<Generator> generators,
    List<Equipment> outOfService) {

  /**
   * Copies the lists, so that the grid cannot change.
   *
   * @throws IllegalArgumentException if two elements of a kind have one id, or one names a bus that
   *     is not there
   */
  public Grid {
    buses = List.copyOf(buses);
    branches = List.copyOf(branches);
    loads = List.copyOf(loads);
    shunts = List.copyOf(shunts);
    generators = List.copyOf(generators);
    outOfService = List.copyOf(outOfService);
    List<Equipment> all = new ArrayList<>(generators);
    all.addAll(loads);
    all.addAll(shunts);
    all.addAll(outOfService);
    GridRules.check(buses, branches, all);
  }

  /** A grid without equipment that is out of service. */
  public Grid(
      String name,
      double baseMva,
      List<Bus> buses,
      List<Branch> branches,
      List<Load> loads,
      List<Shunt> shunts,
      List<Generator> generators) {
    this(name, baseMva, buses, branches, loads, shunts, generators, List.of());
  }

  public Bus bus(int index) {
    return buses.get(index);
  }

  public Branch branch(int index) {
    return branches.get(index);
  }

  public int busCount() {
    return buses.size();
  }

  public int branchCount() {
    return branches.size();
  }

  /** This grid with other branches. */
  public Grid withBranches(List<Branch> others) {
    return new Grid(name, baseMva, buses, others, loads, shunts, generators, outOfService);
  }

  /** This grid with one branch replaced. */
  public Grid withBranch(int index, Branch replacement) {
    List<Branch> changed = new ArrayList<>(branches);
    changed.set(index, replacement);
    return withBranches(changed);
  }

  /** This grid with other loads and generation. */
  public Grid withSchedule(List<Load> newLoads, List<Generator> newGenerators) {
    return new Grid(name, baseMva, buses, branches, newLoads, shunts, newGenerators, outOfService);
  }

  /** This grid with other buses. */
  public Grid withBuses(List<Bus> others) {
    return new Grid(name, baseMva, others, branches, loads, shunts, generators, outOfService);
  }

  /** The generators, loads and shunts in service, in that order. */
  public List<Equipment> inService() {
    List<Equipment> all = new ArrayList<>(generators);
    all.addAll(loads);
    all.addAll(shunts);
    return all;
  }

  /** All generators, loads and shunts: those in service, then the others. */
  public List<Equipment> equipment() {
    List<Equipment> all = inService();
    all.addAll(outOfService);
    return all;
  }

  /** The keys of the equipment that is out of service, in a new set. */
  public Set<EquipmentId> outOfServiceKeys() {
    return outOfService.stream().map(Equipment::key).collect(Collectors.toCollection(HashSet::new));
  }

  /** This grid with other equipment, of which some is in service. */
  public Grid withEquipment(List<Equipment> all, Predicate<Equipment> isInService) {
    List<Equipment> on = all.stream().filter(isInService).toList();
    return new Grid(
        name,
        baseMva,
        buses,
        branches,
        only(Load.class, on),
        only(Shunt.class, on),
        only(Generator.class, on),
        all.stream().filter(isInService.negate()).toList());
  }

  private static <T> List<T> only(Class<T> kind, List<Equipment> all) {
    return all.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
