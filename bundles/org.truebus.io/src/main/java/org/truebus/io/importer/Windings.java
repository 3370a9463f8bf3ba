package org.truebus.io.importer;

import org.truebus.model.NetworkFactory;
import org.truebus.model.Transformer;
import org.truebus.model.TransformerNameplate;
import org.truebus.model.Winding;

/** The arithmetic of transformer data sheets that several formats share. */
public final class Windings {
  private Windings() {}

  /**
   * The imaginary part of an impedance or admittance of which tests give the size and the real
   * part. It has the sign of the size, which is negative on some legs of a star equivalent.
   */
  public static double quadrature(double size, double real) {
    return Math.copySign(Math.sqrt(Math.max(0, size * size - real * real)), size);
  }

  /** The three legs of a star, from what is measured between windings 1-2, 2-3 and 3-1. */
  public static double[] star(double... pairs) {
    double half = (pairs[0] + pairs[1] + pairs[2]) / 2;
    return new double[] {half - pairs[1], half - pairs[2], half - pairs[0]};
  }

  /** Gives a leg of a star equivalent that came out as zero the least reactance that is safe. */
  public static void keepApart(Transformer leg) {
    double least = 1e-6;
    if (Math.hypot(leg.getR(), leg.getX()) < 1e-12) {
      leg.setX(least);
    }
  }

  /** Adds a winding to a data sheet, with its short-circuit test against the next one. */
  public static void add(
      TransformerNameplate plate, double mva, double kv, double ukPercent, double lossKw) {
    Winding winding = NetworkFactory.eINSTANCE.createWinding();
    winding.setRatedPower(mva);
    winding.setRatedVoltage(kv);
    winding.setShortCircuitVoltage(ukPercent);
    winding.setLoadLoss(lossKw);
    plate.getWindings().add(winding);
  }
}
