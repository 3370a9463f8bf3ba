package org.truebus.core.loadflow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.sparse.internal.BlockLu;
import org.truebus.sparse.internal.BlockMatrix;
import org.truebus.sparse.internal.KeptLu;
import org.truebus.sparse.internal.RowPattern;

/**
 * The power that the network takes at each node, S = V·conj(YV), with its Jacobian and the factor
 * of that. The pattern and the ordering are those of one topology. They also serve any other that
 * has lost some of its branches or nodes; a lost node keeps an idle row. Not thread-safe.
 */
final class Balances {
  /**
   * The round-off in a node's power, as a share of its admittance. A stiff branch makes it matter.
   */
  private static final double ROUND_OFF = 2e-15;

  private final Topology original;

  /** A row for each node of the original, with its diagonal first. */
  private final RowPattern pattern;

  private final int[] rowOfEntry;

  /** For each branch, its entries (from, to) and (to, from); -1 if it has none. */
  private final int[] entryOfEnd;

  private final BlockMatrix jacobian;
  private final KeptLu factor;

  /** G and B for each entry. */
  private final double[] admittance;

  private final double[] originalAdmittance;

  /** By row: the real and imaginary part of the voltage, and one over its magnitude. */
  private final double[] voltage;

  private final double[] noise;
  private final double[] byRow;

  /** For the topology in use; a row without a node has {@link Topology#NONE}. */
  private final int[] nodeOfRow;

  private final int[] rowOfNode;

  Balances(Topology topology) {
    original = topology;
    Grid grid = topology.grid();
    int n = topology.nodeCount();
    RowPattern.Builder ends = new RowPattern.Builder(n);
    for (int end = 0; end < 2 * grid.branchCount(); end++) {
      if (topology.isSeries(end / 2)) {
        ends.add(topology.node(busAt(grid, end)));
      }
      ends.endRow();
    }
    RowPattern endsAtNode = ends.build().transpose();
    entryOfEnd = new int[2 * grid.branchCount()];
    Arrays.fill(entryOfEnd, -1);
    RowPattern.Builder rows = new RowPattern.Builder(n);
    for (int node = 0; node < n; node++) {
      rows.add(node);
      for (int e = endsAtNode.start(node); e < endsAtNode.end(node); e++) {
        int end = endsAtNode.column(e);
        entryOfEnd[end] = rows.add(topology.node(busAt(grid, end ^ 1)));
      }
      rows.endRow();
    }
    pattern = rows.build();
    rowOfEntry = new int[pattern.entries()];
    for (int row = 0; row < n; row++) {
      Arrays.fill(rowOfEntry, pattern.start(row), pattern.end(row), row);
    }
    jacobian = new BlockMatrix(pattern);
    factor = new BlockLu(pattern).kept();
    admittance = new double[2 * pattern.entries()];
    voltage = new double[3 * n];
    noise = new double[n];
    byRow = new double[2 * n];
    nodeOfRow = IntStream.range(0, n).toArray();
    rowOfNode = nodeOfRow.clone();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      addShunt(bus, topology.shuntG(bus), topology.shuntB(bus));
    }
    for (int k = 0; k < grid.branchCount(); k++) {
      TwoPort y = topology.twoPort(k);
      addBranch(k, y, 1);
      if (topology.isSeries(k)) {
        double own = ROUND_OFF * Math.sqrt(y.gFt() * y.gFt() + y.bFt() * y.bFt());
        noise[topology.node(grid.branch(k).from())] += own;
        noise[topology.node(grid.branch(k).to())] += own;
      }
    }
    originalAdmittance = admittance.clone();
  }

  private static int busAt(Grid grid, int end) {
    return end % 2 == 0 ? grid.branch(end / 2).from() : grid.branch(end / 2).to();
  }

  /** These equations for another topology or, if that does not fit their pattern, new ones. */
  Balances on(Topology other) {
    return place(other) && admit(other) ? this : new Balances(other);
  }

  /** Gives each node the row of its buses; false if nodes have split, merged or come alive. */
  private boolean place(Topology other) {
    if (other.grid().busCount() != original.grid().busCount()
        || other.grid().branchCount() != original.grid().branchCount()
        || other.nodeCount() > original.nodeCount()) {
      return false;
    }
    Arrays.fill(nodeOfRow, Topology.NONE);
    for (int bus = 0; bus < other.grid().busCount(); bus++) {
      int node = other.node(bus);
      int row = original.node(bus);
      if (node == Topology.NONE) {
        continue;
      }
      if (row == Topology.NONE
          || nodeOfRow[row] != (other.bus(node) == bus ? Topology.NONE : node)) {
        return false;
      }
      rowOfNode[node] = row;
      nodeOfRow[row] = node;
    }
    return true;
  }

  /** Exchanges what differs from the original; false if a branch has no place in the pattern. */
  private boolean admit(Topology other) {
    System.arraycopy(originalAdmittance, 0, admittance, 0, admittance.length);
    for (int bus = 0; bus < other.grid().busCount(); bus++) {
      double live = other.isLive(bus) ? 1 : 0;
      addShunt(
          bus,
          live * other.shuntG(bus) - original.shuntG(bus),
          live * other.shuntB(bus) - original.shuntB(bus));
    }
    for (int k = 0; k < other.grid().branchCount(); k++) {
      if (other.twoPort(k) != original.twoPort(k)) {
        Branch was = original.grid().branch(k);
        Branch is = other.grid().branch(k);
        if (is.from() != was.from()
            || is.to() != was.to()
            || other.isSeries(k) && !original.isSeries(k)) {
          return false;
        }
        if (!other.twoPort(k).equals(original.twoPort(k))) {
          addBranch(k, original.twoPort(k), -1);
          addBranch(k, other.twoPort(k), 1);
        }
      }
    }
    return true;
  }

  private void addBranch(int k, TwoPort y, double sign) {
    addShunt(original.grid().branch(k).from(), sign * y.gFf(), sign * y.bFf());
    addShunt(original.grid().branch(k).to(), sign * y.gTt(), sign * y.bTt());
    if (original.isSeries(k)) {
      add(entryOfEnd[2 * k], sign * y.gFt(), sign * y.bFt());
      add(entryOfEnd[2 * k + 1], sign * y.gTf(), sign * y.bTf());
    }
  }

  private void addShunt(int bus, double g, double b) {
    if (original.isLive(bus)) {
      add(pattern.start(original.node(bus)), g, b);
    }
  }

  private void add(int entry, double g, double b) {
    admittance[2 * entry] += g;
    admittance[2 * entry + 1] += b;
  }

  /** The round-off in the power of a node. */
  double noise(int node) {
    return noise[rowOfNode[node]];
  }

  /** Sets the P and Q of each node at a state. */
  void power(double[] x, double[] into) {
    for (int row = 0; row < nodeOfRow.length; row++) {
      int node = nodeOfRow[row];
      double angle = node == Topology.NONE ? 0 : x[2 * node];
      double magnitude = node == Topology.NONE ? 1 : x[2 * node + 1];
      Phasors.set(magnitude, angle, voltage, 3 * row);
      voltage[3 * row + 2] = 1 / magnitude;
    }
    // One loop over all entries: rows of uneven length would defeat branch prediction.
    double[] current = byRow;
    Arrays.fill(current, 0);
    for (int e = 0; e < rowOfEntry.length; e++) {
      double re = voltage[3 * pattern.column(e)];
      double im = voltage[3 * pattern.column(e) + 1];
      current[2 * rowOfEntry[e]] += admittance[2 * e] * re - admittance[2 * e + 1] * im;
      current[2 * rowOfEntry[e] + 1] += admittance[2 * e] * im + admittance[2 * e + 1] * re;
    }
    for (int node = 0; 2 * node < into.length; node++) {
      int row = rowOfNode[node];
      double re = voltage[3 * row];
      double im = voltage[3 * row + 1];
      into[2 * node] = re * current[2 * row] + im * current[2 * row + 1];
      into[2 * node + 1] = im * current[2 * row] - re * current[2 * row + 1];
    }
  }

  /**
   * Factorizes the Jacobian at the state whose {@link #power} was last set. Where an angle or
   * magnitude is held, its row says just that.
   */
  void factorize(Schedule schedule) {
    for (int row = 0; row < nodeOfRow.length; row++) {
      int node = nodeOfRow[row];
      boolean live = node != Topology.NONE;
      double p = live && schedule.isBalanced(node, 0) ? 1 : 0;
      double q = live && schedule.isBalanced(node, 1) ? 1 : 0;
      differentiate(row, p, q);
      double vm = 1 / voltage[3 * row + 2];
      double dp = live ? schedule.slope(node, 0, vm) : 0;
      double dq = live ? schedule.slope(node, 1, vm) : 0;
      jacobian.add(pattern.start(row), 1 - p, -p * dp, 0, 1 - q - q * dq);
    }
    factor.update(jacobian);
  }

  /** Each term T = Vi·conj(Yij·Vj) has dT = jT·(dθi - dθj) + T·(dVi/Vi + dVj/Vj). */
  private void differentiate(int row, double p, double q) {
    double sumP = 0;
    double sumQ = 0;
    for (int e = pattern.start(row); e < pattern.end(row); e++) {
      int far = 3 * pattern.column(e);
      double re = admittance[2 * e] * voltage[far] - admittance[2 * e + 1] * voltage[far + 1];
      double im = admittance[2 * e] * voltage[far + 1] + admittance[2 * e + 1] * voltage[far];
      double termP = voltage[3 * row] * re + voltage[3 * row + 1] * im;
      double termQ = voltage[3 * row + 1] * re - voltage[3 * row] * im;
      double perVolt = voltage[far + 2];
      jacobian.set(e, p * termQ, p * termP * perVolt, -q * termP, q * termQ * perVolt);
      sumP += termP;
      sumQ += termQ;
    }
    double perVolt = voltage[3 * row + 2];
    jacobian.add(pattern.start(row), -p * sumQ, p * sumP * perVolt, q * sumP, q * sumQ * perVolt);
  }

  /** Overwrites two numbers for each node with the solution of J x = b, or of Jᵀ x = b. */
  void solve(double[] b, boolean transposed) {
    Arrays.fill(byRow, 0);
    for (int k = 0; k < b.length; k++) {
      byRow[2 * rowOfNode[k >> 1] + (k & 1)] = b[k];
    }
    if (transposed) {
      factor.solveTransposed(byRow);
    } else {
      factor.solve(byRow);
    }
    for (int k = 0; k < b.length; k++) {
      b[k] = byRow[2 * rowOfNode[k >> 1] + (k & 1)];
    }
  }
}
