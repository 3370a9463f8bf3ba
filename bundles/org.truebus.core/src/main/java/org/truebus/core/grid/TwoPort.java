package org.truebus.core.grid;

import org.apache.commons.math3.complex.Complex;

/**
 * The admittances g + jb of a branch, as it is switched: the current into the from end is
 * Y<sub>ff</sub>V<sub>f</sub> + Y<sub>ft</sub>V<sub>t</sub>, and likewise at the to end. For a tie
 * they hold only its shunts, since its series flow is a state of its own.
 */
public record TwoPort(
    double gFf,
    double bFf,
    double gFt,
    double bFt,
    double gTf,
    double bTf,
    double gTt,
    double bTt) {

  /** A branch that carries nothing. */
  public static final TwoPort OPEN = new TwoPort(0, 0, 0, 0, 0, 0, 0, 0);

  /** Across less than this, in pu, no meter could show a voltage drop. */
  private static final double NO_IMPEDANCE = 1e-9;

  /** The reactance given to an ideal transformer, whose buses cannot share one voltage. */
  private static final double IDEAL_REACTANCE = 1e-7;

  /** The admittances of a branch. */
  public static TwoPort of(Branch branch) {
    if (!branch.closed()) {
      return branch.fromClosed() || branch.toClosed() ? halfOpen(branch) : OPEN;
    }
    PiSection pi = branch.section();
    if (isTie(branch)) {
      return new TwoPort(pi.gFrom(), pi.bFrom(), 0, 0, 0, 0, pi.gTo(), pi.bTo());
    }
    double g = seriesG(branch);
    double b = seriesB(branch);
    double ratio = branch.ratio();
    double cos = (branch.shift() == 0 ? 1 : Math.cos(branch.shift())) / ratio;
    double sin = (branch.shift() == 0 ? 0 : Math.sin(branch.shift())) / ratio;
    return new TwoPort(
        (g + pi.gFrom()) / (ratio * ratio),
        (b + pi.bFrom()) / (ratio * ratio),
        b * sin - g * cos,
        -b * cos - g * sin,
        -g * cos - b * sin,
        g * sin - b * cos,
        g + pi.gTo(),
        b + pi.bTo());
  }

  /** Whether a branch, when it is closed, gives its two buses one voltage. */
  public static boolean isTie(Branch branch) {
    return branch.section().impedance() < NO_IMPEDANCE
        && branch.ratio() == 1
        && branch.shift() == 0;
  }

  /** The series conductance of a branch that is not a tie. */
  public static double seriesG(Branch branch) {
    PiSection pi = branch.section();
    return pi.impedance() < NO_IMPEDANCE ? 0 : pi.r() / (pi.r() * pi.r() + pi.x() * pi.x());
  }

  /** The series susceptance of a branch that is not a tie. */
  public static double seriesB(Branch branch) {
    PiSection pi = branch.section();
    return pi.impedance() < NO_IMPEDANCE
        ? -1 / IDEAL_REACTANCE
        : -pi.x() / (pi.r() * pi.r() + pi.x() * pi.x());
  }

  /**
   * The flow for each radian in the {@link FlowModel#DC} model, of a branch that is not a tie.
   * Where it has no reactance, its resistance stands in.
   */
  public static double dcSusceptance(Branch branch) {
    PiSection pi = branch.section();
    double x = Math.abs(pi.x()) < NO_IMPEDANCE ? pi.r() : pi.x();
    return 1 / ((Math.abs(x) < NO_IMPEDANCE ? IDEAL_REACTANCE : x) * branch.ratio());
  }

  /** The closed end sees its own shunt, and the open end's shunt behind the series impedance. */
  private static TwoPort halfOpen(Branch branch) {
    PiSection pi = branch.section();
    Complex atFrom = new Complex(pi.gFrom(), pi.bFrom());
    Complex atTo = new Complex(pi.gTo(), pi.bTo());
    Complex far = branch.fromClosed() ? atTo : atFrom;
    Complex through = far.divide(far.multiply(new Complex(pi.r(), pi.x())).add(1));
    if (branch.toClosed()) {
      Complex y = atTo.add(through);
      return new TwoPort(0, 0, 0, 0, 0, 0, y.getReal(), y.getImaginary());
    }
    Complex y = atFrom.add(through).divide(branch.ratio() * branch.ratio());
    return new TwoPort(y.getReal(), y.getImaginary(), 0, 0, 0, 0, 0, 0);
  }

  /** The power into both ends at the given voltages, without the series flow of a tie. */
  public BranchFlow flow(double vmFrom, double vmTo, double angleDifference) {
    double cos = vmFrom * vmTo * Math.cos(angleDifference);
    double sin = vmFrom * vmTo * Math.sin(angleDifference);
    return new BranchFlow(
        gFf * vmFrom * vmFrom + gFt * cos + bFt * sin,
        -bFf * vmFrom * vmFrom + gFt * sin - bFt * cos,
        gTt * vmTo * vmTo + gTf * cos - bTf * sin,
        -bTt * vmTo * vmTo - gTf * sin - bTf * cos);
  }
}
