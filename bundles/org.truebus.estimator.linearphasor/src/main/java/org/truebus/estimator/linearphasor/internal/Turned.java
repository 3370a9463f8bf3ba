package org.truebus.estimator.linearphasor.internal;

import java.util.Arrays;
import java.util.List;
import org.truebus.core.grid.Angles;

/**
 * A frame, turned back to an earlier one. Off nominal frequency all phasors of an island turn
 * together, and their errors with them, so this leaves their weights as they were.
 *
 * @param turns by how much each island had turned
 * @param cos of the angle that is left between each phasor and its earlier direction
 */
record Turned(Frame frame, double[] turns, double[] cos, double[] sin) {

  static Turned to(Frame base, Frame frame, Phasors phasors) {
    double[] turns = new double[phasors.topology().islandCount()];
    Arrays.setAll(turns, island -> turn(base, frame, phasors.voltagesOf(island)));
    double[] cos = new double[frame.count()];
    double[] sin = new double[frame.count()];
    for (int p = 0; p < cos.length; p++) {
      double left =
          Angles.wrap(frame.angle()[p] - turns[phasors.get(p).island()] - base.angle()[p]);
      cos[p] = Math.cos(left);
      sin[p] = Math.sin(left);
    }
    return new Turned(frame, turns, cos, sin);
  }

  /** A median, so that one bad clock has no say. */
  private static double turn(Frame base, Frame frame, List<Integer> voltages) {
    double[] turns = new double[voltages.size()];
    int count = 0;
    double re = 0;
    double im = 0;
    for (int p : voltages) {
      if (frame.isWhole(p) && base.isWhole(p)) {
        turns[count] = frame.angle()[p] - base.angle()[p];
        re += Math.cos(turns[count]);
        im += Math.sin(turns[count++]);
      }
    }
    double mean = Math.atan2(im, re);
    Arrays.setAll(turns, k -> Angles.wrap(turns[k] - mean));
    Arrays.sort(turns, 0, count);
    return count == 0 ? 0 : mean + turns[count / 2];
  }

  /**
   * The parts along and across the earlier directions, less those given. Zero if it is left out.
   */
  double[] less(double[] rows) {
    double[] z = new double[rows.length];
    for (int p = 0; p < cos.length; p++) {
      if (!frame.isAbsent(p) || frame.exact().get(p)) {
        z[2 * p] = frame.magnitude()[p] * cos[p] - rows[2 * p];
        z[2 * p + 1] = frame.magnitude()[p] * sin[p] - rows[2 * p + 1];
      }
    }
    return z;
  }
}
