package org.truebus.core.internal.equations;

import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.State;
import org.truebus.core.grid.TwoPort;

/**
 * One branch whose R, X and B are uncertain, linearized at a state. Its series current I is an
 * unknown of its own. With E the voltage at each side of the impedance z, Ohm's law then holds only
 * as well as z is known:
 *
 * <pre>dE(from) - dE(to) - z·dI = (r·δr + jx·δx)·I</pre>
 *
 * Solved for the relative errors δr and δx, that is two rows whose values should be near zero.
 */
final class UncertainBranch implements BranchErrors {
  /**
   * No direction of the voltage drop is held tighter than this share of it allows, lest r = 0 make
   * a row infinite.
   */
  private static final double FLOOR = 0.05;

  /** The charging at each end errs by itself, so that the whole errs by one sigma. */
  private static final double PER_END = Math.sqrt(2);

  /**
   * The first of its block columns: the current, and then the charging at each end if it has any.
   */
  private final int column;

  private final Branch branch;
  private final State state;
  private final Complex z;
  private final Complex atFrom;
  private final Complex atTo;

  /** The conjugate of the current's direction. */
  private final Complex turn;

  /**
   * The voltage drop for each unit of δr and δx, with the floor, and the share of each that is
   * real.
   */
  private final double perR;

  private final double perX;
  private final double realR;
  private final double realX;

  /** The current for each unit of its unknown. It gives the two rows a determinant of 1. */
  private final double unit;

  /** With a current that is small for this network, which stands in for that of an idle branch. */
  UncertainBranch(int column, Branch branch, State state, double smallCurrent) {
    this.column = column;
    this.branch = branch;
    this.state = state;
    z = new Complex(TwoPort.seriesG(branch), TwoPort.seriesB(branch)).reciprocal();
    atFrom =
        ComplexUtils.polar2Complex(
            Math.abs(state.vm(branch.from())) / Math.abs(branch.ratio()),
            state.va(branch.from()) - state.va(branch.to()) - branch.shift());
    atTo = new Complex(state.vm(branch.to()));
    Complex current = atFrom.subtract(atTo).divide(z);
    double size = current.abs();
    turn = size == 0 ? Complex.ONE : current.conjugate().divide(size);
    double floor = FLOOR * z.abs() * (size + smallCurrent);
    double dropR = branch.section().r() * size;
    double dropX = branch.section().x() * size;
    perR = Math.sqrt(dropR * dropR + floor * floor);
    perX = Math.sqrt(dropX * dropX + floor * floor);
    realR = dropR / perR;
    realX = dropX / perX;
    unit = Math.sqrt(perR * perX) / z.abs();
  }

  static int blockCount(Branch branch) {
    return branch.section().bFrom() == 0 && branch.section().bTo() == 0 ? 1 : 3;
  }

  /** The column of the charging at the end at a bus, given the branch's first. */
  static int chargingColumn(int first, Branch branch, int bus) {
    return first + (bus == branch.from() ? 1 : 2);
  }

  /**
   * The derivatives of the power into the end at a bus: by that bus's voltage, by the current, and
   * by any charging there.
   */
  @Override
  public List<PowerBlock> power(int bus) {
    boolean isFrom = bus == branch.from();
    PiSection pi = branch.section();
    Complex voltage = isFrom ? atFrom : atTo.negate();
    Complex series = voltage.multiply(atFrom.subtract(atTo).divide(z).conjugate());
    double squared = Math.pow(voltage.abs(), 2);
    double shuntP = (isFrom ? pi.gFrom() : pi.gTo()) * squared;
    double shuntQ = -(isFrom ? pi.bFrom() : pi.bTo()) * squared;
    double vm = state.vm(bus);
    PowerBlock own =
        new PowerBlock(
            state.topology().node(bus),
            -series.getImaginary(),
            (series.getReal() + 2 * shuntP) / vm,
            series.getReal(),
            (series.getImaginary() + 2 * shuntQ) / vm);
    Complex e = voltage.multiply(unit);
    PowerBlock current =
        new PowerBlock(column, e.getReal(), e.getImaginary(), e.getImaginary(), -e.getReal());
    return blockCount(branch) == 1
        ? List.of(own, current)
        : List.of(
            own,
            current,
            new PowerBlock(chargingColumn(column, branch, bus), 0, 0, PER_END * shuntQ, 0));
  }

  /**
   * The derivatives of δr and δx, in the places of P and Q: by the two voltages, and by the
   * current.
   */
  @Override
  public List<PowerBlock> errors() {
    return List.of(
        error(
            state.topology().node(branch.from()),
            atFrom.multiply(Complex.I),
            atFrom.divide(state.vm(branch.from()))),
        error(
            state.topology().node(branch.to()),
            atTo.multiply(Complex.I).negate(),
            atTo.divide(-state.vm(branch.to()))),
        error(column, z.multiply(-unit), z.multiply(Complex.I).multiply(-unit)));
  }

  private PowerBlock error(int of, Complex firstDrop, Complex secondDrop) {
    Complex first = firstDrop.multiply(turn);
    Complex second = secondDrop.multiply(turn);
    return new PowerBlock(
        of,
        first.getReal() / perR,
        second.getReal() / perR,
        first.getImaginary() / perX,
        second.getImaginary() / perX);
  }

  @Override
  public void offsets(Branch recorded, double[] into, int at) {
    PiSection now = branch.section();
    PiSection then = recorded.section();
    into[at] = realR * logRatio(now.r(), then.r());
    into[at + 1] = realX * logRatio(now.x(), then.x());
    if (blockCount(branch) > 1) {
      into[at + 2] = logRatio(now.bFrom(), then.bFrom()) / PER_END;
      into[at + 4] = logRatio(now.bTo(), then.bTo()) / PER_END;
    }
  }

  /** The impedance of an idle branch has no effect on any reading, so no row holds it. */
  @Override
  public double weigh(double[] ofErrors, int source, double[] into, int at) {
    double ofR = ofErrors[source];
    double ofX = ofErrors[source + 1];
    into[at] = realR * ofR;
    into[at + 1] = realX * ofX;
    if (blockCount(branch) > 1) {
      into[at + 2] = PER_END * ofErrors[source + 2];
      into[at + 4] = PER_END * ofErrors[source + 3];
    }
    return (1 - realR * realR) * ofR * ofR + (1 - realX * realX) * ofX * ofX;
  }

  /** On a log scale no step can change a sign. */
  private static double logRatio(double now, double recorded) {
    return now == recorded || !(now / recorded > 0) ? 0 : Math.log(now / recorded);
  }

  @Override
  public Branch adjusted(double[] changes, int at) {
    PiSection pi = branch.section();
    boolean charged = blockCount(branch) > 1;
    return branch.withSection(
        new PiSection(
            pi.r() * Math.exp(realR * changes[at]),
            pi.x() * Math.exp(realX * changes[at + 1]),
            pi.gFrom(),
            charged ? pi.bFrom() * Math.exp(PER_END * changes[at + 2]) : 0,
            pi.gTo(),
            charged ? pi.bTo() * Math.exp(PER_END * changes[at + 4]) : 0));
  }
}
