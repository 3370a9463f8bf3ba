package org.truebus.core.internal.equations;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.sparse.internal.BlockMatrix;
import org.truebus.sparse.internal.RowPattern;

/**
 * The meter equations on a model whose branches are uncertain. With D the derivatives by their
 * parameters, the readings have the covariance R + DΣDᵀ, which is dense. So each {@link
 * UncertainBranch} gets unknowns and rows of its own instead, after the state and the ports.
 *
 * <p>A meter then depends on the currents of its branches, and no longer on the voltages at their
 * far ends. That keeps the factor about as sparse as an exact model's.
 */
public final class UncertainBranches {
  /** As a share of the mean. */
  private static final double SMALL_CURRENT = 0.2;

  final Analyses analyses;
  private final PortEquations equations;
  private final PortLayout layout;
  private final Topology topology;

  /** The first block column of each branch, and one past the last. */
  private final int[] firstColumn;

  UncertainBranches(PortEquations equations, Optional<Analyses> earlier) {
    this.equations = equations;
    layout = equations.layout();
    topology = layout.topology();
    Grid grid = topology.grid();
    firstColumn = new int[grid.branchCount() + 1];
    firstColumn[0] = equations.pattern().columns();
    for (int k = 0; k < grid.branchCount(); k++) {
      int blocks = topology.flowModel().isDc() ? 1 : UncertainBranch.blockCount(grid.branch(k));
      firstColumn[k + 1] = firstColumn[k] + (topology.isSeries(k) ? blocks : 0);
    }
    RowPattern.Builder rows = new RowPattern.Builder(firstColumn[grid.branchCount()]);
    for (int port = 0; port < layout.portCount(); port++) {
      addPort(port, rows);
    }
    for (int k = 0; k < grid.branchCount(); k++) {
      for (int column = firstColumn[k]; column < firstColumn[k + 1]; column++) {
        if (column == firstColumn[k]) {
          rows.add(topology.node(grid.branch(k).from()));
          rows.add(topology.node(grid.branch(k).to()));
        }
        rows.add(column);
        rows.endRow();
      }
    }
    RowPattern pattern = rows.build();
    analyses = earlier.map(other -> other.orNew(pattern)).orElseGet(() -> new Analyses(pattern));
  }

  private void addPort(int port, RowPattern.Builder rows) {
    RowPattern exact = equations.pattern();
    IntStream.range(exact.start(port), exact.end(port))
        .filter(e -> isKept(port, e))
        .forEach(e -> rows.add(exact.column(e)));
    for (int k = 0; k < layout.branchCount(port); k++) {
      int index = layout.branch(port, k);
      if (topology.isSeries(index)) {
        rows.add(firstColumn[index]);
      }
      if (firstColumn[index + 1] - firstColumn[index] > 1) {
        rows.add(
            UncertainBranch.chargingColumn(
                firstColumn[index], topology.grid().branch(index), layout.bus(port)));
      }
    }
    rows.endRow();
  }

  /** Whether an entry of a port is other than the voltage of a neighbour. */
  private boolean isKept(int port, int entry) {
    return entry == equations.pattern().start(port)
        || equations.pattern().column(entry) >= topology.nodeCount();
  }

  /** The number of further unknowns, which is also that of the further rows. */
  public int count() {
    return 2 * (firstColumn[firstColumn.length - 1] - firstColumn[0]);
  }

  /** Linearizes the branches at a state. */
  public At at(State state) {
    return new At(state);
  }

  /** The branches, linearized at one state. */
  public final class At {
    private final State state;
    private final BranchErrors[] branches = new BranchErrors[topology.grid().branchCount()];

    private At(State state) {
      this.state = state;
      double mean =
          series()
              .mapToObj(state::flow)
              .mapToDouble(flow -> Math.abs(flow.pFrom()) + Math.abs(flow.qFrom()))
              .average()
              .orElse(0);
      double small = SMALL_CURRENT * (mean > 0 ? mean : 1);
      series()
          .forEach(
              k ->
                  branches[k] =
                      topology.flowModel().isDc()
                          ? new DcBranch(firstColumn[k], k, state, small)
                          : new UncertainBranch(
                              firstColumn[k], topology.grid().branch(k), state, small));
    }

    private IntStream series() {
      return IntStream.range(0, branches.length).filter(topology::isSeries);
    }

    /** The derivatives of the power into a branch at a bus. */
    public List<PowerBlock> flow(int branch, int bus) {
      return topology.isSeries(branch)
          ? branches[branch].power(bus)
          : PowerBlock.ofFlow(state, branch, bus);
    }

    /** A linearization of the exact equations at this state, with the further rows and columns. */
    public Linearization widen(Linearization exact, List<Branch> recorded) {
      Linearization wide = new Linearization(equations, analyses);
      System.arraycopy(exact.values, 0, wide.values, 0, exact.values.length);
      int[] entryOf = new int[analyses.pattern.columns()];
      for (int port = 0; port < layout.portCount(); port++) {
        widenPort(port, exact, wide, entries(port, entryOf));
      }
      series()
          .forEach(
              k -> {
                int row = layout.portCount() + firstColumn[k] - firstColumn[0];
                entries(row, entryOf);
                branches[k]
                    .errors()
                    .forEach(
                        block ->
                            wide.jacobian.add(
                                entryOf[block.column()],
                                block.p0(),
                                block.p1(),
                                block.q0(),
                                block.q1()));
                for (int more = 1; more < firstColumn[k + 1] - firstColumn[k]; more++) {
                  wide.jacobian.set(analyses.pattern.start(row + more), 1, 0, 0, 1);
                }
                branches[k].offsets(recorded.get(k), wide.values, 2 * row);
              });
      return wide;
    }

    private void widenPort(int port, Linearization exact, Linearization wide, int[] entryOf) {
      BlockMatrix h = exact.jacobian;
      int entry = analyses.pattern.start(port);
      for (int e = equations.pattern().start(port); e < equations.pattern().end(port); e++) {
        if (isKept(port, e)) {
          wide.jacobian.set(
              entry++, h.get(e, 0, 0), h.get(e, 0, 1), h.get(e, 1, 0), h.get(e, 1, 1));
        }
      }
      int bus = layout.bus(port);
      for (int k = 0; k < layout.branchCount(port); k++) {
        int index = layout.branch(port, k);
        if (topology.isSeries(index)) {
          PowerBlock.ofFlow(state, index, bus).stream()
              .filter(block -> block.column() == layout.node(port))
              .forEach(
                  block ->
                      add(port, entryOf[block.column()], block, -layout.sign(port), exact, wide));
          branches[index]
              .power(bus)
              .forEach(
                  block ->
                      add(port, entryOf[block.column()], block, layout.sign(port), exact, wide));
        }
      }
    }

    private void add(
        int port, int entry, PowerBlock power, int sign, Linearization exact, Linearization wide) {
      wide.jacobian.add(
          entry,
          sign * exact.response(2 * port, power.p0(), power.q0()),
          sign * exact.response(2 * port, power.p1(), power.q1()),
          sign * exact.response(2 * port + 1, power.p0(), power.q0()),
          sign * exact.response(2 * port + 1, power.p1(), power.q1()));
    }

    /** Notes the entry of each column of a row. */
    private int[] entries(int row, int[] entryOf) {
      for (int e = analyses.pattern.start(row); e < analyses.pattern.end(row); e++) {
        entryOf[analyses.pattern.column(e)] = e;
      }
      return entryOf;
    }

    /**
     * Sets the weights on the further rows from four for each branch: on the relative errors of R,
     * X and the charging at each end. Returns the variance that the rows leave out, for a prior of
     * 1.
     */
    public double weigh(double[] ofErrors, double[] byRow) {
      double unseen = 0;
      for (int k = 0; k < branches.length; k++) {
        if (topology.isSeries(k)) {
          int row = layout.channelCount() + 2 * (firstColumn[k] - firstColumn[0]);
          unseen += branches[k].weigh(ofErrors, 4 * k, byRow, row);
        } else {
          for (int j = 4 * k; j < 4 * k + 4; j++) {
            unseen += ofErrors[j] * ofErrors[j];
          }
        }
      }
      return unseen;
    }

    /** The grid after the further rows have changed by so much. */
    public Grid adjusted(double[] changes) {
      List<Branch> all = new ArrayList<>(topology.grid().branches());
      series()
          .forEach(
              k ->
                  all.set(k, branches[k].adjusted(changes, 2 * (firstColumn[k] - firstColumn[0]))));
      return topology.grid().withBranches(all);
    }
  }
}
