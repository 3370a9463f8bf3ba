package org.truebus.engine.internal.wording;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.Problem;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.core.plugin.Phrases;
import org.truebus.engine.internal.prepare.ImpossibleReadings;
import org.truebus.engine.internal.solve.PoorState;

/** Explains an estimate that failed, or that converged to something not to be trusted. */
public final class FailureFindings {
  private static final int WORST = 5;

  /** An exact reading that is missed by more, in pu, contradicts another. */
  private static final double BROKEN = 1e-6;

  private FailureFindings() {}

  /** Why an estimate failed, with the meters that fit its last state worst, and their buses. */
  public static List<Finding> divergence(Estimate estimate) {
    if (!ImpossibleReadings.isBlackout(estimate.problem().scan())) {
      return List.of(worstMeters(estimate));
    }
    String message =
        "Every voltmeter reads about zero. Either the network has no power, or lost readings were written as 0; leave the value of a lost reading empty.";
    return List.of(Finding.general(Kind.PLAUSIBILITY, message), worstMeters(estimate));
  }

  private static Finding worstMeters(Estimate estimate) {
    Problem problem = estimate.problem();
    State last = estimate.state().isFinite() ? estimate.state() : problem.flatStart();
    double[] residuals = problem.residualsAt(last);
    List<Integer> worst =
        problem
            .metersInUse()
            .filter(i -> !problem.isExact(i))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(residuals[i] / problem.sigma(i))))
            .limit(WORST)
            .toList();
    String message = "The estimate did not converge: " + estimate.failure().orElse("") + ".";
    if (worst.isEmpty()) {
      return Finding.general(Kind.CONVERGENCE, message);
    }
    List<String> ids = worst.stream().map(i -> problem.meter(i).id()).toList();
    List<String> misfits =
        worst.stream()
            .map(
                i ->
                    problem.meter(i).id()
                        + " ("
                        + rounded(Math.abs(residuals[i] / problem.sigma(i)), 3)
                        + ")")
            .toList();
    List<String> buses =
        worst.stream()
            .map(i -> problem.grid().bus(problem.meter(i).bus()).id())
            .distinct()
            .toList();
    message +=
        " The meters that fit worst, with their misfit in sigmas, are %s, at %s."
            .formatted(Phrases.listed(misfits, WORST), Names.buses(buses));
    return Finding.of(Kind.CONVERGENCE, Subject.METER, ids.get(0), message).withMeters(ids);
  }

  /**
   * Says so if most of the voltmeters that an estimator passes over contradict its voltage level.
   *
   * @param judged the meters that it chose, and the bad ones
   */
  public static Optional<Finding> doubtfulLevel(
      Estimate estimate, BitSet judged, double threshold) {
    Problem problem = estimate.problem();
    int[] witnesses =
        problem
            .metersNotInUse()
            .filter(i -> !judged.get(i) && problem.meter(i).type() == MeterType.V)
            .filter(i -> !problem.scan().isLost(i) && problem.equations().isEnergized(i))
            .filter(problem.observability()::knows)
            .toArray();
    List<String> against =
        IntStream.of(witnesses)
            .filter(i -> Math.abs(estimate.residuals().normalized(i)) > threshold)
            .mapToObj(i -> problem.meter(i).id())
            .toList();
    if (against.size() < 2 || 2 * against.size() <= witnesses.length) {
      return Optional.empty();
    }
    String message =
        "The voltage level is in doubt: %s, which this estimator does not use, disagree with it. Check the voltmeter that sets it."
            .formatted(Names.meters(against));
    return Optional.of(Finding.general(Kind.PLAUSIBILITY, message).withMeters(against));
  }

  /** Says that more meters were rejected than can each have a fault of their own. */
  public static Finding tooManyBad(int bad, int readings) {
    String message =
        "%d of the %d readings were set aside, which points to a common cause. The sigmas may be too small, or the readings may be from another network or from different times."
            .formatted(bad, readings);
    return Finding.general(Kind.PLAUSIBILITY, message);
  }

  static Finding poorState(PoorState poor, Grid grid, String estimatorId) {
    String bus = grid.bus(poor.bus()).id();
    String message =
        "The state that %s returned does not fit the readings, least of all at bus %s: its objective is %s, where least squares reaches %s. Do not rely on it."
            .formatted(estimatorId, bus, rounded(poor.objective(), 4), rounded(poor.least(), 4));
    return Finding.of(Kind.CONVERGENCE, Subject.BUS, bus, message);
  }

  static Finding secondSolution(State given, State other) {
    Grid grid = given.topology().grid();
    double[] gap = other.minus(given);
    int node =
        IntStream.range(0, given.topology().nodeCount())
            .boxed()
            .max(Comparator.comparingDouble(n -> Math.hypot(gap[2 * n], gap[2 * n + 1])))
            .orElseThrow();
    int bus = given.topology().bus(node);
    String id = grid.bus(bus).id();
    String message =
        "A second state fits the readings as well, with bus %s at %s instead of %s. More meters there would settle it."
            .formatted(id, voltage(other, bus), voltage(given, bus));
    return Finding.of(Kind.AMBIGUOUS, Subject.BUS, id, message);
  }

  private static String voltage(State state, int bus) {
    return rounded(state.vm(bus), 4)
        + " pu and "
        + rounded(Math.toDegrees(state.va(bus)), 3)
        + " deg";
  }

  /** What is doubtful about a converged state. */
  public static List<Finding> doubts(Estimate estimate) {
    Problem problem = estimate.problem();
    List<Finding> findings = new ArrayList<>();
    List<String> broken =
        problem
            .exactMeters()
            .filter(i -> Math.abs(estimate.residuals().residual(i)) > BROKEN)
            .mapToObj(i -> problem.meter(i).id())
            .toList();
    if (!broken.isEmpty()) {
      String message =
          "Exact readings contradict each other, so %s could not be met. Give them a sigma."
              .formatted(Names.meters(broken));
      findings.add(
          Finding.of(Kind.PLAUSIBILITY, Subject.METER, broken.get(0), message).withMeters(broken));
    }
    if (!estimate.state().isRealistic()) {
      int bus =
          IntStream.range(0, problem.grid().busCount())
              .filter(problem.topology()::isLive)
              .boxed()
              .max(Comparator.comparingDouble(b -> Math.abs(estimate.state().vm(b) - 1)))
              .orElseThrow();
      String id = problem.grid().bus(bus).id();
      String message =
          "The estimate puts bus %s at %s pu, which no working network has. Check the readings there."
              .formatted(id, rounded(estimate.state().vm(bus), 3));
      findings.add(Finding.of(Kind.PLAUSIBILITY, Subject.BUS, id, message));
    }
    return findings;
  }
}
