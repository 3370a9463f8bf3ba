package org.truebus.core.internal.equations;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.BranchFlow;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.grid.Topology;
import org.truebus.core.grid.TwoPort;
import org.truebus.sparse.internal.BlockMatrix;
import org.truebus.sparse.internal.RowPattern;

/**
 * The meter equations with three more unknowns for each branch: the relative errors of its R, X and
 * B. Each has a row of its own that holds it near zero. Eliminating them would give the readings
 * the covariance R + DΣDᵀ, which is dense; carried along, they keep the gain sparse.
 *
 * <p>A branch's first block holds R and X. A second, if it has charging, holds B and a spare.
 */
public final class UncertainBranches {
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
    RowPattern certain = equations.pattern();
    firstColumn = new int[topology.grid().branchCount() + 1];
    firstColumn[0] = certain.columns();
    for (int k = 0; k < topology.grid().branchCount(); k++) {
      int blocks = charging(topology.grid().branch(k)) == 0 ? 1 : 2;
      firstColumn[k + 1] = firstColumn[k] + (topology.isSeries(k) ? blocks : 0);
    }
    RowPattern.Builder rows = new RowPattern.Builder(certain.columns() + count() / 2);
    for (int port = 0; port < layout.portCount(); port++) {
      for (int e = certain.start(port); e < certain.end(port); e++) {
        rows.add(certain.column(e));
      }
      for (int k = 0; k < layout.branchCount(port); k++) {
        int branch = layout.branch(port, k);
        for (int column = firstColumn[branch]; column < firstColumn[branch + 1]; column++) {
          rows.add(column);
        }
      }
      rows.endRow();
    }
    for (int block = 0; block < count() / 2; block++) {
      rows.add(certain.columns() + block);
      rows.endRow();
    }
    RowPattern pattern = rows.build();
    analyses = earlier.map(other -> other.orNew(pattern)).orElseGet(() -> new Analyses(pattern));
  }

  /** The number of further unknowns. They follow the state. */
  public int count() {
    return 2 * (firstColumn[firstColumn.length - 1] - firstColumn[0]);
  }

  /**
   * Adds the further rows and columns to a linearization, for branches that are on record as given.
   */
  public Linearization widen(Linearization at, State state, List<Branch> recorded) {
    Linearization wide = new Linearization(equations, analyses);
    System.arraycopy(at.values, 0, wide.values, 0, at.values.length);
    RowPattern certain = equations.pattern();
    BlockMatrix h = at.jacobian;
    for (int port = 0; port < layout.portCount(); port++) {
      int entry = analyses.pattern.start(port);
      for (int e = certain.start(port); e < certain.end(port); e++) {
        wide.jacobian.set(entry++, h.get(e, 0, 0), h.get(e, 0, 1), h.get(e, 1, 0), h.get(e, 1, 1));
      }
      int sign = layout.sign(port);
      for (int k = 0; k < layout.branchCount(port); k++) {
        for (PowerBlock block : slopes(layout.branch(port, k), layout.bus(port), state)) {
          wide.jacobian.set(
              entry++,
              sign * at.response(2 * port, block.p0(), block.q0()),
              sign * at.response(2 * port, block.p1(), block.q1()),
              sign * at.response(2 * port + 1, block.p0(), block.q0()),
              sign * at.response(2 * port + 1, block.p1(), block.q1()));
        }
      }
    }
    for (int k = 0; k < firstColumn.length - 1; k++) {
      Branch now = topology.grid().branch(k);
      Branch then = recorded.get(k);
      double[] errors = {
        error(now.section().r(), then.section().r()),
        error(now.section().x(), then.section().x()),
        error(charging(now), charging(then)),
        0
      };
      for (int block = 0; block < firstColumn[k + 1] - firstColumn[k]; block++) {
        int row = layout.portCount() + firstColumn[k] - firstColumn[0] + block;
        wide.jacobian.set(analyses.pattern.start(row), 1, 0, 0, 1);
        System.arraycopy(errors, 2 * block, wide.values, 2 * row, 2);
      }
    }
    return wide;
  }

  /** On a log scale, on which no step can change a sign. */
  private static double error(double now, double recorded) {
    return now == recorded || !(now / recorded > 0) ? 0 : Math.log(now / recorded);
  }

  private static double charging(Branch branch) {
    return branch.section().bFrom() + branch.section().bTo();
  }

  /**
   * The derivatives of the power into a branch at a bus. That into its impedance z changes by dS =
   * -S·conj(dz / z).
   */
  public List<PowerBlock> slopes(int index, int bus, State state) {
    if (firstColumn[index] == firstColumn[index + 1]) {
      return List.of();
    }
    Branch branch = topology.grid().branch(index);
    PiSection pi = branch.section();
    BranchFlow flow = state.flow(index);
    boolean atFrom = bus == branch.from();
    double vm = state.vm(bus) / (atFrom ? branch.ratio() : 1);
    double charged = -(atFrom ? pi.bFrom() : pi.bTo()) * vm * vm;
    double p = atFrom ? flow.pFrom() - pi.gFrom() * vm * vm : flow.pTo() - pi.gTo() * vm * vm;
    double q = (atFrom ? flow.qFrom() : flow.qTo()) - charged;
    double g = TwoPort.seriesG(branch);
    double b = TwoPort.seriesB(branch);
    double re = p * g + q * b;
    double im = q * g - p * b;
    PowerBlock series =
        new PowerBlock(firstColumn[index], -re * pi.r(), -im * pi.x(), -im * pi.r(), re * pi.x());
    return charging(branch) == 0
        ? List.of(series)
        : List.of(series, new PowerBlock(firstColumn[index] + 1, 0, 0, charged, 0));
  }

  /** The grid after a step of the state and the further unknowns. */
  public Grid adjusted(double[] step) {
    List<Branch> branches = new ArrayList<>(topology.grid().branches());
    for (int k = 0; k < branches.size(); k++) {
      int at = 2 * firstColumn[k];
      if (firstColumn[k + 1] > firstColumn[k]) {
        PiSection pi = branches.get(k).section();
        double b = charging(branches.get(k)) == 0 ? 1 : Math.exp(step[at + 2]);
        branches.set(
            k,
            branches
                .get(k)
                .withSection(
                    new PiSection(
                        pi.r() * Math.exp(step[at]),
                        pi.x() * Math.exp(step[at + 1]),
                        pi.gFrom(),
                        pi.bFrom() * b,
                        pi.gTo(),
                        pi.bTo() * b)));
      }
    }
    return topology.grid().withBranches(branches);
  }
}
