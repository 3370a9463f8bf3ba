package org.truebus.core.grid;

import java.util.ArrayList;
import java.util.List;

/**
 * An immutable, balanced network in per unit and radians. Buses and branches are referred to by
 * their index in these lists. Loads, shunts and generators that are out of service are left out.
 *
 * @param baseMva the three-phase power that is 1 pu
 */
public record Grid(
    String name,
    double baseMva,
    List<Bus> buses,
    List<Branch> branches,
    List<Load> loads,
    List<Shunt> shunts,
    List<Generator> generators) {

  /** Copies the lists, so that the grid cannot change. */
  public Grid {
    buses = List.copyOf(buses);
    branches = List.copyOf(branches);
    loads = List.copyOf(loads);
    shunts = List.copyOf(shunts);
    generators = List.copyOf(generators);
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
    return new Grid(name, baseMva, buses, others, loads, shunts, generators);
  }

  /** This grid with one branch replaced. */
  public Grid withBranch(int index, Branch replacement) {
    List<Branch> changed = new ArrayList<>(branches);
    changed.set(index, replacement);
    return withBranches(changed);
  }

  /** This grid with other loads and generation. */
  public Grid withSchedule(List<Load> newLoads, List<Generator> newGenerators) {
    return new Grid(name, baseMva, buses, branches, newLoads, shunts, newGenerators);
  }
}
