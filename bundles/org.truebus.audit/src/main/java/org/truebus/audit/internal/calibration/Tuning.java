package org.truebus.audit.internal.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.TapChanger;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;

/**
 * The errors of the meters and branches, as far as they are known, and the means to take them out
 * of a scan and a grid. The errors are numbered: two for each meter, then four for each branch.
 */
public final class Tuning {
  private final Grid recorded;
  private final List<Meter> meters;
  private final double[] givenSigmas;
  final double[] errors;

  /** By which each meter's sigma is multiplied. */
  final double[] factors;

  /** No errors. */
  public Tuning(Grid recorded, List<Meter> meters, IntToDoubleFunction givenSigma) {
    this.recorded = recorded;
    this.meters = meters;
    givenSigmas = IntStream.range(0, meters.size()).mapToDouble(givenSigma).toArray();
    errors = new double[2 * meters.size() + 4 * recorded.branchCount()];
    factors = new double[meters.size()];
    Arrays.fill(factors, 1);
  }

  /** The same errors with other sigmas. */
  public Tuning withSigmaFactors(IntToDoubleFunction factor) {
    Tuning copy = new Tuning(recorded, meters, this::givenSigma);
    System.arraycopy(errors, 0, copy.errors, 0, errors.length);
    Arrays.setAll(copy.factors, factor);
    return copy;
  }

  public Grid recorded() {
    return recorded;
  }

  public List<Meter> meters() {
    return meters;
  }

  /** The number of errors. */
  public int size() {
    return errors.length;
  }

  /** The number of an error of a meter or branch. */
  public int index(Quantity quantity, int element) {
    return quantity.isOfMeter()
        ? 2 * element + quantity.ordinal()
        : 2 * meters.size() + 4 * element + quantity.ordinal() - 2;
  }

  public Quantity quantity(int index) {
    int beyond = index - 2 * meters.size();
    if (beyond >= 0) {
      return Quantity.OF_BRANCH.get(beyond % 4);
    }
    return index % 2 == 0 ? Quantity.GAIN : Quantity.OFFSET;
  }

  /** The meter or branch that an error belongs to. */
  public int element(int index) {
    return index < 2 * meters.size() ? index / 2 : (index - 2 * meters.size()) / 4;
  }

  /** Whether there can be such an error. An angle has no gain, and a line no tap. */
  public boolean exists(int index) {
    Quantity quantity = quantity(index);
    int element = element(index);
    if (!quantity.isOfMeter()) {
      return quantity.isOn(recorded.branch(element));
    }
    return givenSigmas[element] > 0
        && !(quantity == Quantity.GAIN && meters.get(element).type().isAngle());
  }

  public double error(Quantity quantity, int element) {
    return errors[index(quantity, element)];
  }

  public double givenSigma(int meter) {
    return givenSigmas[meter];
  }

  public double sigmaFactor(int meter) {
    return factors[meter];
  }

  /** The right reading is the given one × multiplier + correction. */
  public double multiplier(int meter) {
    return 1 + errors[2 * meter];
  }

  /** In per unit or radians. */
  public double correction(int meter) {
    return errors[2 * meter + 1] * givenSigmas[meter];
  }

  /** A scan as the tuned meter file gives it. */
  public Scan apply(Scan scan) {
    double[] values = scan.values();
    double[] sigmas = scan.sigmas();
    Arrays.setAll(values, i -> values[i] * multiplier(i) + correction(i));
    Arrays.setAll(sigmas, i -> sigmas[i] * factors[i]);
    return scan.withValues(values)
        .withSigmas(sigmas)
        .withIndications(scan.indications().stream().map(this::apply).toList());
  }

  private Indication apply(Indication said) {
    boolean isRatio =
        said.kind() == Indication.Kind.TAP_RATIO
            && said.branch() >= 0
            && said.branch() < recorded.branchCount();
    return isRatio ? said.withValue(said.value() + error(Quantity.TAP, said.branch())) : said;
  }

  /** The tuned network. */
  public Grid grid() {
    return recorded.withBranches(
        IntStream.range(0, recorded.branchCount()).mapToObj(this::branch).toList());
  }

  private Branch branch(int index) {
    Branch branch = recorded.branch(index);
    for (Quantity quantity : Quantity.OF_BRANCH) {
      branch =
          error(quantity, index) == 0 ? branch : quantity.change(branch, error(quantity, index));
    }
    return withStepsMoved(branch, error(Quantity.TAP, index));
  }

  private static Branch withStepsMoved(Branch b, double by) {
    TapChanger old = b.tapChanger();
    List<TapChanger.Step> steps =
        old.steps().stream()
            .map(
                s ->
                    new TapChanger.Step(
                        s.ratio() + by, s.shift(), s.rScale(), s.xScale(), s.gScale(), s.bScale()))
            .toList();
    TapChanger moved =
        new TapChanger(old.lowest(), old.position(), steps, old.gOutside(), old.bOutside());
    return new Branch(
        b.id(),
        b.name(),
        b.circuit(),
        b.kind(),
        b.from(),
        b.to(),
        b.section(),
        b.ratio(),
        b.shift(),
        b.fromClosed(),
        b.toClosed(),
        b.rating(),
        moved);
  }
}
