package org.truebus.baddata.iterativecorrection.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.truebus.baddata.support.Accusation;
import org.truebus.baddata.support.Examination;
import org.truebus.baddata.support.Procedure;
import org.truebus.baddata.support.Separable;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * Zou's scheme III (1991, section 2.4). Every meter stays in the estimate. The readings of the
 * suspects are replaced by their estimates, again and again, until they settle; those that have
 * then moved by more than noise explains are bad.
 */
public final class IterativeCorrection implements BadDataScheme {
  private static final Option<Integer> CORRECTIONS =
      Option.integer("corrections", 100, 1, 1000, "Correct the suspects at most this many times");

  /** The corrections have settled when none moves by this share of a sigma. */
  private static final double SETTLED = 0.05;

  @Override
  public List<Option<?>> options() {
    return List.of(Examination.SUSPECT_THRESHOLD, CORRECTIONS, Procedure.REVIEW);
  }

  @Override
  public Session open(Settings settings) {
    double low = settings.get(Examination.SUSPECT_THRESHOLD);
    int limit = settings.get(CORRECTIONS);
    return Procedure.correcting(settings, examination -> accuse(examination, low, limit));
  }

  /** Too many suspects make every correction too uncertain; then the worse half is tried alone. */
  private static List<Accusation> accuse(Examination examination, double low, int limit) {
    Separable separable = examination.separableSuspects(low);
    int[] suspects = separable.meters();
    List<Accusation> bad = List.of();
    for (int count = suspects.length; count > 0 && bad.isEmpty(); count /= 2) {
      bad =
          correct(examination, Arrays.copyOf(suspects, count), separable.inflations(count), limit);
      if (examination.size(suspects[0]) <= examination.threshold()) {
        // Not even the worst would fail alone.
        break;
      }
    }
    return bad;
  }

  /** Suspects that are corrected together are no witnesses to each other, so each varies more. */
  private static List<Accusation> correct(
      Examination examination, int[] suspects, double[] inflations, int limit) {
    double[] corrected = corrected(examination, suspects, limit);
    List<Accusation> bad = new ArrayList<>();
    for (int k = 0; k < suspects.length; k++) {
      int meter = suspects[k];
      double change = corrected[meter] - examination.problem().value(meter);
      // A good meter that is corrected alone changes by its residual over its redundancy.
      double deviation =
          examination.sigma(meter)
              * Math.sqrt(inflations[k] / examination.residuals().redundancy(meter));
      if (Math.abs(change) > examination.threshold() * deviation) {
        bad.add(examination.correction(meter, change, Math.abs(change) / deviation));
      }
    }
    return bad;
  }

  private static double[] corrected(Examination examination, int[] suspects, int limit) {
    double[] values = examination.problem().scan().values();
    Optional<double[]> misfits = Optional.of(examination.misfits());
    for (int round = 1; misfits.isPresent(); round++) {
      double largest = 0;
      for (int meter : suspects) {
        values[meter] -= misfits.get()[meter] * examination.sigma(meter);
        largest = Math.max(largest, Math.abs(misfits.get()[meter]));
      }
      boolean done = largest < SETTLED || round == limit;
      misfits = done ? Optional.empty() : examination.misfitsWithValues(values);
    }
    return values;
  }
}
