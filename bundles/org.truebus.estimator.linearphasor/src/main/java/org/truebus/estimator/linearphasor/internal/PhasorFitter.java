package org.truebus.estimator.linearphasor.internal;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.State;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Finding;

/** The work on one series: it keeps the gains of the last few topologies. */
final class PhasorFitter implements Estimator.Session {
  private static final int KEPT = 4;

  /** A gain, and the scan that it was last used for. */
  private record Use(KeptGain gain, Scan scan) {}

  private final boolean keepsGains;

  /** Those of accepted scans, the latest first. */
  private final Deque<KeptGain> kept = new ArrayDeque<>();

  /**
   * Those used since. A gain's weights have a small say in the state, so a trial's must not last.
   */
  private final Deque<Use> tried = new ArrayDeque<>();

  private Optional<Phasors> last = Optional.empty();
  private int factorizations;

  PhasorFitter(boolean keepsGains) {
    this.keepsGains = keepsGains;
  }

  @Override
  public BitSet select(MeterEquations equations, Scan scan, BitSet available) {
    return phasors(equations, scan).whole(available);
  }

  private Phasors phasors(MeterEquations equations, Scan scan) {
    Phasors phasors =
        Stream.concat(last.stream(), gains(scan).map(KeptGain::phasors))
            .filter(known -> known.areOf(equations, scan))
            .findFirst()
            .orElseGet(
                () -> {
                  Notices.requireVoltagePhasor(scan.meters());
                  return new Phasors(equations, scan);
                });
    last = Optional.of(phasors);
    return phasors;
  }

  private Stream<KeptGain> gains(Scan scan) {
    return Stream.concat(
        tried.stream().filter(use -> use.scan() == scan).map(Use::gain), kept.stream());
  }

  @Override
  public Estimate estimate(Problem problem, Cancellation cancellation) {
    cancellation.check();
    factorizations = 0;
    Phasors phasors = phasors(problem.equations(), problem.scan());
    Problem weighted = problem.withBiasAsNoise();
    Frame frame = new Frame(phasors, weighted);
    Optional<State> state = fit(frame, problem);
    if (frame.hasHalves()) {
      state = state.flatMap(ofWholes -> fit(frame.completedFrom(ofWholes), problem));
    }
    // Where rejections have left a voltage to halves of phasors, no linear equation gives it.
    Estimate estimate =
        state
            .map(found -> Estimate.converged(problem, found, 1))
            .orElseGet(() -> new LeastSquares().solve(weighted, cancellation).withProblem(problem));
    for (Finding notice : phasors.notices()) {
      estimate = estimate.withFinding(notice);
    }
    return estimate.withFactorizations(estimate.factorizations() + factorizations);
  }

  private Optional<State> fit(Frame frame, Problem problem) {
    BitSet held = Unknowns.held(problem);
    Scan scan = problem.scan();
    Optional<KeptGain> known = gains(scan).filter(gain -> gain.hasShapeOf(frame, held)).findFirst();
    Optional<State> state = known.filter(gain -> keepsGains).flatMap(gain -> gain.fit(frame));
    if (state.isPresent()) {
      use(known.get(), scan);
      return state;
    }
    factorizations++;
    KeptGain gain =
        new KeptGain(frame, held, problem.alignedStart(), known.or(() -> gains(scan).findFirst()));
    if (gain.isSingular()) {
      return Optional.empty();
    }
    use(gain, scan);
    return gain.fit(frame).filter(State::isFinite);
  }

  private void use(KeptGain gain, Scan scan) {
    tried.removeIf(use -> use.scan() == scan && use.gain().hasShapeOf(gain));
    tried.addFirst(new Use(gain, scan));
    if (tried.size() > KEPT) {
      tried.removeLast();
    }
  }

  @Override
  public void accept(Estimate estimate) {
    while (!tried.isEmpty()) {
      Use use = tried.removeLast();
      if (use.scan() == estimate.problem().scan()) {
        kept.removeIf(use.gain()::hasShapeOf);
        kept.addFirst(use.gain());
      }
    }
    while (kept.size() > KEPT) {
      kept.removeLast();
    }
  }
}
