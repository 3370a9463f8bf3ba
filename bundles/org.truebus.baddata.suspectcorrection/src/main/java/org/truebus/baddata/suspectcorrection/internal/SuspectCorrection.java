package org.truebus.baddata.suspectcorrection.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.truebus.baddata.support.Accusation;
import org.truebus.baddata.support.Examination;
import org.truebus.baddata.support.Procedure;
import org.truebus.core.estimation.Residuals;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * Zou's scheme II (1991, section 2.3). A low threshold divides the meters into suspects and a
 * correction set. The state of the correction set alone gives every suspect a corrected value, and
 * those that change by more than noise explains are bad.
 */
public final class SuspectCorrection implements BadDataScheme {

  @Override
  public List<Option<?>> options() {
    return List.of(Examination.SUSPECT_THRESHOLD, Procedure.REVIEW);
  }

  @Override
  public Session open(Settings settings) {
    double low = settings.get(Examination.SUSPECT_THRESHOLD);
    return Procedure.correcting(settings, examination -> correct(examination, low));
  }

  /** Too many suspects leave the correction set too weak; then the worse half is tried alone. */
  private static List<Accusation> correct(Examination examination, double low) {
    int[] suspects = examination.separableSuspects(low).meters();
    List<Accusation> bad = List.of();
    for (int count = suspects.length; count > 0 && bad.isEmpty(); count /= 2) {
      int[] tried = Arrays.copyOf(suspects, count);
      bad =
          examination
              .estimateWithout(tried)
              .map(rest -> compare(examination, tried, rest.residuals()))
              .orElse(List.of());
    }
    return bad;
  }

  private static List<Accusation> compare(Examination examination, int[] suspects, Residuals rest) {
    return IntStream.of(suspects)
        .filter(i -> Math.abs(rest.normalized(i)) > examination.threshold())
        .mapToObj(i -> examination.correction(i, -rest.residual(i), Math.abs(rest.normalized(i))))
        .toList();
  }
}
