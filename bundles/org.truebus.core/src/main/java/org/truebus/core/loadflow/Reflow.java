package org.truebus.core.loadflow;

import java.util.Optional;
import org.truebus.core.grid.Topology;

/**
 * Solves changes of one solved grid, such as outages, at a fraction of the cost of a fresh load
 * flow and with the same answers. It keeps the ordering, and all of the Jacobian's factor that a
 * change does not reach. An answer does not depend on what was solved before. Not thread-safe.
 */
public final class Reflow {
  private final LoadFlow base;
  private final boolean reactiveLimits;
  private final Balances kept;

  /** The load flow whose exact Jacobian is factorized, and where. */
  private Optional<LoadFlow> linearized = Optional.empty();

  private Balances inUse;

  /** Starts from a load flow that has converged. */
  public Reflow(LoadFlow base, boolean reactiveLimits) {
    this.base = base;
    this.reactiveLimits = reactiveLimits;
    kept = new Balances(base.state().topology());
    inUse = kept;
  }

  /** Solves the same buses and branches with other statuses, taps, loads or generation. */
  public LoadFlow solve(Topology changed) {
    linearized = Optional.empty();
    return new LoadFlow(
        changed, reactiveLimits, Optional.of(base.state()), Optional.of(kept.on(changed)));
  }

  /** That of the voltage of a live bus, in the base or in a solution of this. */
  public Gradient ofVoltage(LoadFlow solved, int bus) {
    return new Adjoint(solved, linearize(solved)).ofVoltage(bus);
  }

  /** Likewise, that of a weighted sum of the P and the Q into a branch at a bus. */
  public Gradient ofFlow(LoadFlow solved, int branch, int bus, double ofP, double ofQ) {
    return new Adjoint(solved, linearize(solved)).ofFlow(branch, bus, ofP, ofQ);
  }

  private Balances linearize(LoadFlow solved) {
    if (!linearized.equals(Optional.of(solved))) {
      Topology topology = solved.state().topology();
      inUse = kept.on(topology);
      inUse.power(solved.state().vector(), new double[2 * topology.nodeCount()]);
      inUse.factorize(solved.schedule());
      linearized = Optional.of(solved);
    }
    return inUse;
  }
}
