package org.truebus.baddata.perturbation.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.truebus.baddata.support.Examination;

/**
 * Small uniform changes of all readings.
 *
 * @param share the largest change, as a share of the reading
 * @param limit the largest change in sigmas, so that a large, precise reading is not made bad
 */
record Perturbations(int count, double share, double limit, int seed) {

  /** The misfits of each perturbed estimate that converges. The seed and the scan decide them. */
  List<double[]> misfits(Examination examination) {
    Random random = new Random(seed);
    List<double[]> runs = new ArrayList<>();
    for (int run = 0; run < count; run++) {
      double[] values = examination.problem().scan().values();
      for (int meter : examination.problem().metersInUse().toArray()) {
        double most = Math.min(share * Math.abs(values[meter]), limit * examination.sigma(meter));
        values[meter] += most * random.nextDouble(-1, 1);
      }
      examination.misfitsWithValues(values).ifPresent(runs::add);
    }
    return runs;
  }
}
