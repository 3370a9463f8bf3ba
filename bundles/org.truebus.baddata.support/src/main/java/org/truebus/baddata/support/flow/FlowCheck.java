package org.truebus.baddata.support.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.truebus.baddata.support.Accusation;
import org.truebus.baddata.support.Examination;
import org.truebus.baddata.support.Separable;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;

/**
 * Compares the metered flows of an area with a load flow on its metered injections, and corrects
 * injections until the two agree.
 *
 * <p>The mismatches are weighted by their covariance, which includes the noise of the inputs. What
 * the rim, an injection without a reading, or a flow that is itself bad could explain is left out.
 */
public final class FlowCheck {
  private static final int UNMETERED = -1;
  private static final int CORRECTIONS = 10;

  /** A correction has settled when it changes by less than this share of a sigma. */
  private static final double SETTLED = 0.01;

  /** An error of one sigma must move the weighted mismatches this far to be seen at all. */
  private static final double VISIBLE = 0.01;

  /** The most by which a voltage of the rim may be off, in pu or radians. */
  private static final double RIM_ERROR = 0.05;

  /** A flow is blamed only if this share of what it explains is more than any injection does. */
  private static final double FLOW_HANDICAP = 0.9;

  /** Exact flows, and sigmas far apart, get this share of the largest sigma as their least. */
  private static final double LEAST_SIGMA = 1e-5;

  private final Examination examination;
  private final List<Integer> buses;

  /** The meter that gives each input of the load flow. */
  private final int[] inputs;

  private final List<Integer> checks;
  private final AreaFlow flow;
  private final Weighting weighting;

  /** What an error of one sigma in each meter does to the weighted mismatches. */
  private final Map<Integer, double[]> effects = new LinkedHashMap<>();

  private final double[] mismatch;
  private final Span excused;
  private final double[] unexcused;

  private FlowCheck(Examination examination, Area area, int[] inputs, List<Integer> checks) {
    this.examination = examination;
    this.inputs = inputs;
    this.checks = checks;
    buses = area.innerBuses();
    List<Meter> outputs = checks.stream().map(examination.problem()::meter).toList();
    flow = new AreaFlow(area, outputs, examination.state());
    weighting = weighting();
    List<double[]> byInput = weightedColumns(flow.byInput());
    for (int k = 0; k < inputs.length; k++) {
      if (inputs[k] != UNMETERED) {
        addEffect(inputs[k], Vectors.times(-1, byInput.get(k)));
      }
    }
    for (int k = 0; k < checks.size(); k++) {
      double[] unit = new double[checks.size()];
      unit[k] = 1;
      addEffect(checks.get(k), weighting.apply(unit));
    }
    mismatch = weighted(flow.predict(readings(List.of())));
    excused = withoutBadFlows(unknowns(byInput));
    unexcused = excused.remainder(mismatch);
  }

  /** The check of the area around a bus; empty if no flow is metered there. */
  static Optional<FlowCheck> around(Examination examination, int bus) {
    return Area.around(examination.problem().topology(), bus)
        .flatMap(area -> of(examination, area));
  }

  private static Optional<FlowCheck> of(Examination examination, Area area) {
    Problem problem = examination.problem();
    int[] inputs = new int[2 * area.innerBuses().size()];
    Arrays.fill(inputs, UNMETERED);
    List<Integer> checks = new ArrayList<>();
    IntStream held = problem.metersInUse().filter(i -> area.holds(problem.meter(i)));
    for (int i : examination.worstFirst(held).toArray()) {
      Meter meter = problem.meter(i);
      int input =
          2 * area.innerBuses().indexOf(meter.bus()) + (meter.type() == MeterType.P ? 0 : 1);
      if (InjectionSchemes.isInput(meter) && inputs[input] == UNMETERED) {
        inputs[input] = i;
      } else if (!meter.type().isAngle()) {
        checks.add(i);
      }
    }
    return checks.stream().allMatch(problem::isExact)
        ? Optional.empty()
        : Optional.of(new FlowCheck(examination, area, inputs, checks));
  }

  private Weighting weighting() {
    double[][] spread = flow.byInput().getData();
    double squares = 0;
    for (double[] row : spread) {
      for (int k = 0; k < inputs.length; k++) {
        row[k] *= inputs[k] == UNMETERED ? 0 : examination.sigma(inputs[k]);
      }
      squares += Vectors.dot(row, row);
    }
    double largest = checks.stream().mapToDouble(examination::sigma).max().orElse(0);
    double least = LEAST_SIGMA * Math.max(largest, Math.sqrt(squares));
    return new Weighting(
        spread, checks.stream().mapToDouble(i -> Math.max(least, examination.sigma(i))).toArray());
  }

  private List<double[]> weightedColumns(RealMatrix matrix) {
    return IntStream.range(0, matrix.getColumnDimension())
        .mapToObj(k -> weighting.apply(matrix.getColumn(k)))
        .toList();
  }

  private void addEffect(int meter, double[] ofOnePerUnit) {
    if (!examination.problem().isExact(meter)) {
      effects.put(meter, Vectors.times(examination.sigma(meter), ofOnePerUnit));
    }
  }

  private double[] weighted(RealVector calculated) {
    double[] measured = checks.stream().mapToDouble(examination.problem()::value).toArray();
    Vectors.add(-1, calculated.toArray(), measured);
    return weighting.apply(measured);
  }

  /** The inputs as read. The unmetered and the distrusted get their estimates as dummy values. */
  private double[] readings(List<Integer> distrusted) {
    double[] values = flow.startingInputs();
    for (int k = 0; k < inputs.length; k++) {
      if (inputs[k] != UNMETERED && !distrusted.contains(inputs[k])) {
        values[k] = examination.problem().value(inputs[k]);
      }
    }
    return values;
  }

  private Span unknowns(List<double[]> byInput) {
    Span span = Span.EMPTY;
    for (int k = 0; k < inputs.length; k++) {
      if (inputs[k] == UNMETERED) {
        span = span.with(byInput.get(k), VISIBLE);
      }
    }
    for (double[] byRim : weightedColumns(flow.byRim())) {
      span = span.with(byRim, 1 / RIM_ERROR);
    }
    return span;
  }

  /** Only reliable flows may correct an injection, or a bad one would be blamed on its two ends. */
  private Span withoutBadFlows(Span unknowns) {
    Span reliable = unknowns;
    Span explained = unknowns;
    Set<Integer> flows = new HashSet<>(checks);
    List<Integer> meters = List.copyOf(effects.keySet());
    Unexplained rest = new Unexplained(List.copyOf(effects.values()), mismatch);
    while (true) {
      rest.exclude(explained);
      int best = UNMETERED;
      double most = examination.threshold() * examination.threshold();
      for (int k = 0; k < meters.size(); k++) {
        int meter = meters.get(k);
        double fall = rest.fall(k, VISIBLE) * (flows.contains(meter) ? FLOW_HANDICAP : 1);
        if (fall > most) {
          best = meter;
          most = fall;
        }
      }
      if (best == UNMETERED) {
        return reliable;
      }
      explained = explained.with(effect(best), 0);
      reliable = flows.contains(best) ? reliable.with(effect(best), 0) : reliable;
    }
  }

  private double[] effect(int meter) {
    return effects.containsKey(meter) ? effects.get(meter) : new double[checks.size()];
  }

  /** The buses whose injections are inputs, nearest first. */
  public List<Integer> buses() {
    return buses;
  }

  /** The injection meters that can be corrected, by falling normalized residual. */
  public List<Integer> injections() {
    return examination
        .worstFirst(IntStream.of(inputs).filter(effects::containsKey))
        .boxed()
        .toList();
  }

  /** The weighted sum of the squared mismatches that is left when some injections are corrected. */
  public double objectiveAfter(List<Integer> meters) {
    Span span = Span.EMPTY;
    for (int meter : meters) {
      // The second projection removes the round-off of the first.
      span = span.with(excused.remainder(excused.remainder(effect(meter))), VISIBLE);
    }
    return Math.pow(Vectors.length(span.remainder(unexcused)), 2);
  }

  /**
   * Corrects some injections together: load flow, mismatches, correction, until it settles. Of
   * injections that the flows cannot tell apart, only the first is corrected.
   *
   * @return those whose correction is too large to be noise
   */
  public List<Accusation> correct(List<Integer> suspects) {
    List<Integer> meters = separable(suspects);
    if (meters.isEmpty()) {
      return List.of();
    }
    RealMatrix sensitivity = new Array2DRowRealMatrix(checks.size(), meters.size());
    for (int k = 0; k < meters.size(); k++) {
      sensitivity.setColumn(k, excused.remainder(effect(meters.get(k))));
    }
    RealMatrix inverse = new QRDecomposition(sensitivity).getSolver().getInverse();
    double[] corrected = settle(meters, inverse);
    List<Accusation> bad = new ArrayList<>();
    for (int k = 0; k < meters.size(); k++) {
      int meter = meters.get(k);
      double change = corrected[inputOf(meter)] - examination.problem().value(meter);
      double deviation = examination.sigma(meter) * inverse.getRowVector(k).getNorm();
      if (Math.abs(change) > examination.threshold() * deviation) {
        bad.add(examination.correction(meter, change, Math.abs(change) / deviation));
      }
    }
    return bad;
  }

  private List<Integer> separable(List<Integer> suspects) {
    List<Integer> kept = new ArrayList<>();
    Span span = excused;
    for (int meter : suspects) {
      double alone = Vectors.length(excused.remainder(effect(meter)));
      Span wider = span.with(effect(meter), Math.max(VISIBLE, alone / Math.sqrt(Separable.WELL)));
      if (wider.rank() > span.rank()) {
        kept.add(meter);
      }
      span = wider;
    }
    return kept;
  }

  private double[] settle(List<Integer> meters, RealMatrix inverseSensitivity) {
    double[] values = readings(meters);
    for (int round = 0; round < CORRECTIONS; round++) {
      RealVector calculated = flow.solve(values).orElseGet(() -> flow.predict(values));
      RealVector errors =
          inverseSensitivity.operate(new ArrayRealVector(weighted(calculated), false));
      for (int k = 0; k < meters.size(); k++) {
        values[inputOf(meters.get(k))] -= errors.getEntry(k) * examination.sigma(meters.get(k));
      }
      if (errors.getLInfNorm() < SETTLED) {
        break;
      }
    }
    return values;
  }

  private int inputOf(int meter) {
    return IntStream.range(0, inputs.length)
        .filter(k -> inputs[k] == meter)
        .findFirst()
        .orElseThrow();
  }
}
