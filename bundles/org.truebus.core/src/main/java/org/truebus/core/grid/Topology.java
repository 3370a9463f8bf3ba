package org.truebus.core.grid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.truebus.core.internal.util.DisjointSets;
import org.truebus.sparse.internal.RowPattern;

/**
 * A grid as it is switched. Buses that are joined by <em>ties</em> (closed switches and branches
 * without impedance) form one <em>node</em>, with one voltage. Nodes that are joined by branches
 * form an <em>island</em>. Only live islands are numbered; a dead bus has no node. Immutable.
 *
 * <p>A state has two numbers for each node, its angle and magnitude, followed by two for each tie,
 * its active and reactive flow, and two for some metered {@link Units}.
 */
public final class Topology {
  /** The node of a dead bus, and the tie number of a branch that is not a tie. */
  public static final int NONE = -1;

  private final Grid grid;
  private final int[] nodeOfBus;
  private final int[] busOfNode;
  private final int[] islandOfNode;
  private final int[] referenceBus;
  private final int[] tieOfBranch;
  private final int tieCount;
  private final TwoPort[] twoPorts;
  private final double[] shunts;
  private final RowPattern branchesAtBus;
  private final Units units;
  private final FlowModel flowModel;

  /** What has not changed since an earlier topology is taken from that. */
  private Topology(Grid grid, BitSet energized, Optional<Topology> earlier) {
    this.grid = grid;
    flowModel = FlowModel.AC;
    DisjointSets nodes = new DisjointSets(grid.busCount());
    DisjointSets islands = new DisjointSets(grid.busCount());
    boolean[] same =
        earlier
            .map(other -> other.seriesKeptBy(grid))
            .orElseGet(() -> new boolean[grid.branchCount()]);
    for (int k = 0; k < same.length; k++) {
      Branch branch = grid.branch(k);
      if (same[k]) {
        islands.join(branch.from(), branch.to());
      } else if (branch.closed() && isInService(branch)) {
        islands.join(branch.from(), branch.to());
        if (TwoPort.isTie(branch)) {
          nodes.join(branch.from(), branch.to());
        }
      }
    }
    branchesAtBus =
        earlier
            .filter(other -> other.hasEndsOf(grid))
            .map(other -> other.branchesAtBus)
            .orElseGet(() -> branchesAtBus(grid));
    LiveIslands live = new LiveIslands(grid, nodes, islands, energized);
    referenceBus = live.references();
    nodeOfBus = new int[grid.busCount()];
    busOfNode = numberNodes(nodes, live);
    islandOfNode = Arrays.stream(busOfNode).map(live::islandOf).toArray();
    tieOfBranch = new int[grid.branchCount()];
    twoPorts =
        earlier
            .map(other -> Arrays.copyOf(other.twoPorts, same.length))
            .orElseGet(() -> new TwoPort[same.length]);
    tieCount = switchBranches(same);
    shunts = new double[2 * grid.busCount()];
    for (Shunt shunt : grid.shunts()) {
      shunts[2 * shunt.bus()] += shunt.g();
      shunts[2 * shunt.bus() + 1] += shunt.b();
    }
    units = new Units(grid, this::isLive, Set.of(), 0);
  }

  private Topology(Topology other, Units units, FlowModel flowModel) {
    this.units = units;
    this.flowModel = flowModel;
    grid = other.grid;
    nodeOfBus = other.nodeOfBus;
    busOfNode = other.busOfNode;
    islandOfNode = other.islandOfNode;
    referenceBus = other.referenceBus;
    tieOfBranch = other.tieOfBranch;
    tieCount = other.tieCount;
    twoPorts = other.twoPorts;
    shunts = other.shunts;
    branchesAtBus = other.branchesAtBus;
  }

  /** The topology in which an island is live if the case gives it a source. */
  public static Topology of(Grid grid) {
    return of(grid, new BitSet());
  }

  /** The same, but an island is also live if one of the given buses shows that it has a voltage. */
  public static Topology of(Grid grid, BitSet energizedBuses) {
    return new Topology(grid, energizedBuses, Optional.empty());
  }

  /** As {@link #of(Grid)}, but sooner for a grid that keeps most of this one's branches. */
  public Topology changedTo(Grid changed) {
    return new Topology(changed, new BitSet(), Optional.of(this));
  }

  /** For each branch of another grid, whether it is the very same series branch as here. */
  private boolean[] seriesKeptBy(Grid other) {
    boolean[] same = new boolean[other.branchCount()];
    if (other.buses() == grid.buses() && same.length == grid.branchCount()) {
      for (int k = 0; k < same.length; k++) {
        same[k] = other.branch(k) == grid.branch(k) && isSeries(k);
      }
    }
    return same;
  }

  private boolean hasEndsOf(Grid other) {
    boolean same = other.busCount() == grid.busCount() && other.branchCount() == grid.branchCount();
    for (int k = 0; same && k < grid.branchCount(); k++) {
      same =
          other.branch(k).from() == grid.branch(k).from()
              && other.branch(k).to() == grid.branch(k).to();
    }
    return same;
  }

  private static RowPattern branchesAtBus(Grid grid) {
    RowPattern.Builder ends = new RowPattern.Builder(grid.busCount());
    for (Branch branch : grid.branches()) {
      ends.add(branch.from());
      ends.add(branch.to());
      ends.endRow();
    }
    return ends.build().transpose();
  }

  /** This topology with the states that meters on the given equipment need. */
  public Topology withMetered(Set<EquipmentId> equipment) {
    if (units.areMetered(equipment)) {
      return this;
    }
    Units metered = new Units(grid, this::isLive, equipment, 2 * (nodeCount() + tieCount));
    return new Topology(this, metered, flowModel);
  }

  /** This topology with other equations for its flows. It starts with those of AC. */
  public Topology under(FlowModel model) {
    return model.equals(flowModel) ? this : new Topology(this, units, model);
  }

  public FlowModel flowModel() {
    return flowModel;
  }

  public Units units() {
    return units;
  }

  private boolean isInService(Branch branch) {
    return grid.bus(branch.from()).inService() && grid.bus(branch.to()).inService();
  }

  private int[] numberNodes(DisjointSets nodes, LiveIslands live) {
    int[] firstBus = new int[grid.busCount()];
    int count = 0;
    for (int bus = 0; bus < grid.busCount(); bus++) {
      if (live.islandOf(bus) == NONE) {
        nodeOfBus[bus] = NONE;
      } else if (nodes.find(bus) == bus) {
        firstBus[count] = bus;
        nodeOfBus[bus] = count++;
      } else {
        nodeOfBus[bus] = nodeOfBus[nodes.find(bus)];
      }
    }
    return Arrays.copyOf(firstBus, count);
  }

  private int switchBranches(boolean[] same) {
    int ties = 0;
    for (int k = 0; k < grid.branchCount(); k++) {
      Branch branch = grid.branch(k);
      if (same[k] && isLive(branch.from())) {
        tieOfBranch[k] = NONE;
        continue;
      }
      boolean energized = isEnergized(k, branch.from()) || isEnergized(k, branch.to());
      twoPorts[k] = energized ? TwoPort.of(branch) : TwoPort.OPEN;
      tieOfBranch[k] = energized && branch.closed() && TwoPort.isTie(branch) ? ties++ : NONE;
    }
    return ties;
  }

  public Grid grid() {
    return grid;
  }

  public int nodeCount() {
    return busOfNode.length;
  }

  public int tieCount() {
    return tieCount;
  }

  public int islandCount() {
    return referenceBus.length;
  }

  /** The length of a state vector. */
  public int stateCount() {
    return 2 * (nodeCount() + tieCount + units.stated().size());
  }

  /** The node of a bus, or {@link #NONE} if it is dead. */
  public int node(int bus) {
    return nodeOfBus[bus];
  }

  public boolean isLive(int bus) {
    return nodeOfBus[bus] != NONE;
  }

  /** The first bus of a node. */
  public int bus(int node) {
    return busOfNode[node];
  }

  /** The island of a node. */
  public int island(int node) {
    return islandOfNode[node];
  }

  /** The bus whose angle an island keeps when it has no angle meter. */
  public int referenceBus(int island) {
    return referenceBus[island];
  }

  /** The number of a branch among the live ties, or {@link #NONE}. */
  public int tie(int branch) {
    return tieOfBranch[branch];
  }

  /** Where a state vector holds the angle of a live bus; its magnitude follows. */
  public int angleIndex(int bus) {
    return 2 * nodeOfBus[bus];
  }

  /** Where a state vector holds the active flow of a tie; its reactive flow follows. */
  public int flowIndex(int branch) {
    return 2 * (nodeCount() + tieOfBranch[branch]);
  }

  /** Whether a branch's end at the given bus is closed on to a live bus. */
  public boolean isEnergized(int branch, int bus) {
    Branch at = grid.branch(branch);
    return (bus == at.from() ? at.fromClosed() : at.toClosed()) && isLive(bus) && isInService(at);
  }

  /** Whether a branch carries power from one live node to another through its impedance. */
  public boolean isSeries(int branch) {
    return twoPorts[branch].gFt() != 0 || twoPorts[branch].bFt() != 0;
  }

  /** The admittances of a branch; all zero if it is dead. */
  public TwoPort twoPort(int branch) {
    return twoPorts[branch];
  }

  /** The conductance of all the shunts at a bus. */
  public double shuntG(int bus) {
    return shunts[2 * bus];
  }

  /** The susceptance of all the shunts at a bus. */
  public double shuntB(int bus) {
    return shunts[2 * bus + 1];
  }

  /** How many branches end at a bus, whether open or closed. */
  public int degree(int bus) {
    return branchesAtBus.end(bus) - branchesAtBus.start(bus);
  }

  /** The k-th of the branches that end at a bus. */
  public int branchAt(int bus, int k) {
    return branchesAtBus.column(branchesAtBus.start(bus) + k);
  }

  /** Whether a state vector means the same under both topologies. */
  public boolean hasSameStates(Topology other) {
    return this == other
        || Arrays.equals(nodeOfBus, other.nodeOfBus)
            && Arrays.equals(tieOfBranch, other.tieOfBranch)
            && units.hasSameStates(other.units);
  }

  /** Each of the given branches that closes no loop with those before it, or with the ties. */
  public BitSet spanningTree(List<Integer> branches) {
    DisjointSets joined = new DisjointSets(nodeCount());
    BitSet tree = new BitSet();
    for (int k : branches) {
      Branch branch = grid().branch(k);
      tree.set(k, isSeries(k) && joined.join(node(branch.from()), node(branch.to())));
    }
    return tree;
  }
}
