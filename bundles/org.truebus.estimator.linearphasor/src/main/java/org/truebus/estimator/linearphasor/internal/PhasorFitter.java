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
import org.truebus.core.plugin.Memory;
import org.truebus.estimator.linearphasor.internal.Basis.Shape;

/** The work on one series: it keeps the gains of the last few topologies. */
final class PhasorFitter implements Estimator.Session {
  private static final int KEPT = 4;

  private record Use(Basis basis, Scan scan) {}

  private final boolean keepsGains;
  private final Deque<Phasors> known = new ArrayDeque<>();

  /** Those of accepted scans, the latest first. */
  private final Deque<Basis> kept = new ArrayDeque<>();

  /**
   * Those used since. A gain's weights have a small say in the state, so a trial's must not last.
   */
  private final Deque<Use> tried = new ArrayDeque<>();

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
        known.stream()
            .filter(each -> each.areOf(equations, scan))
            .findFirst()
            .orElseGet(() -> new Phasors(equations, scan));
    known.remove(phasors);
    putFirst(known, phasors);
    return phasors;
  }

  private static <T> void putFirst(Deque<T> latest, T item) {
    latest.addFirst(item);
    if (latest.size() > KEPT) {
      latest.removeLast();
    }
  }

  @Override
  public Estimate estimate(Problem problem, Cancellation cancellation) {
    cancellation.check();
    factorizations = 0;
    Phasors phasors = phasors(problem.equations(), problem.scan());
    Problem weighted = problem.withBiasAsNoise();
    Readings readings = new Readings(phasors, weighted);
    Optional<State> state = fit(readings.wholes(), phasors, problem);
    if (readings.hasHalves()) {
      state = state.flatMap(ofWholes -> fit(readings.completedFrom(ofWholes), phasors, problem));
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

  private Optional<State> fit(Frame frame, Phasors phasors, Problem problem) {
    Shape shape = new Shape(phasors.fingerprint(), frame.exact(), Unknowns.held(problem));
    return Stream.concat(
            tried.stream().filter(use -> use.scan() == problem.scan()).map(Use::basis),
            kept.stream())
        .filter(basis -> keepsGains && basis.shape.equals(shape))
        .findFirst()
        .flatMap(basis -> fit(basis, frame, phasors, problem))
        .or(
            () ->
                fit(
                    new Basis(shape, frame, problem.alignedStart().vector()),
                    frame,
                    phasors,
                    problem));
  }

  private Optional<State> fit(Basis basis, Frame frame, Phasors phasors, Problem problem) {
    Optional<State> state =
        basis.gain().orElseGet(() -> factorize(basis, phasors)).fit(frame, problem.topology());
    if (state.isPresent()) {
      tried.removeIf(use -> use.scan() == problem.scan() && use.basis().shape.equals(basis.shape));
      putFirst(tried, new Use(basis, problem.scan()));
    }
    return state;
  }

  private KeptGain factorize(Basis basis, Phasors phasors) {
    factorizations++;
    return basis.factorize(
        phasors,
        Stream.concat(tried.stream().map(Use::basis), kept.stream())
            .flatMap(other -> other.gain().stream())
            .findFirst());
  }

  @Override
  public void accept(Estimate estimate) {
    while (!tried.isEmpty()) {
      Use use = tried.removeLast();
      if (use.scan() == estimate.problem().scan()) {
        kept.removeIf(basis -> basis.shape.equals(use.basis().shape));
        putFirst(kept, use.basis());
      }
    }
  }

  @Override
  public void save(Memory memory) {
    int place = 0;
    for (Basis basis : kept) {
      if (keepsGains) {
        basis.save(memory.part("gain" + place++));
      }
    }
  }

  @Override
  public void restore(Memory memory) {
    kept.clear();
    tried.clear();
    for (int place = 0; place < KEPT; place++) {
      Basis.saved(memory.part("gain" + place)).ifPresent(kept::addLast);
    }
  }
}
