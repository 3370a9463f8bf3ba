package org.truebus.baddata.hypothesistest.internal;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.List;
import org.truebus.baddata.support.Accusation;
import org.truebus.baddata.support.Examination;
import org.truebus.baddata.support.JointErrors;
import org.truebus.baddata.support.Procedure;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * Hypothesis-testing identification (Zou 1991, section 1.5). The errors of all suspects are
 * estimated together from their residuals, with no further estimate of the state. Each is then
 * tested against its own variance, and the tests are refined as suspects are cleared.
 */
public final class HypothesisTest implements BadDataScheme {

  @Override
  public List<Option<?>> options() {
    return List.of(Examination.SUSPECT_THRESHOLD, Procedure.REVIEW);
  }

  @Override
  public Session open(Settings settings) {
    double low = settings.get(Examination.SUSPECT_THRESHOLD);
    return Procedure.naming(settings, examination -> test(examination, low));
  }

  private static List<Accusation> test(Examination examination, double low) {
    int[] suspects = examination.separableSuspects(low).meters();
    if (suspects.length == 0) {
      return List.of();
    }
    JointErrors errors = JointErrors.ofMetersInUse(examination.residuals(), suspects);
    errors.refine(examination.threshold());
    return errors.doubted().stream().map(error -> accuse(examination, error)).toList();
  }

  private static Accusation accuse(Examination examination, JointErrors.MeterError error) {
    int meter = error.meter();
    String evidence =
        "estimated error "
            + examination.amount(meter, error.sigmas() * examination.sigma(meter))
            + ", which is "
            + rounded(error.significance(), 3)
            + " standard deviations, above "
            + rounded(examination.threshold(), 3);
    return new Accusation(meter, error.significance(), evidence);
  }
}
