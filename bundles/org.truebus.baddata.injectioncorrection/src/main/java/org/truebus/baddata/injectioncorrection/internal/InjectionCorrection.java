package org.truebus.baddata.injectioncorrection.internal;

import java.util.List;
import java.util.Set;
import org.truebus.baddata.support.Accusation;
import org.truebus.baddata.support.Examination;
import org.truebus.baddata.support.Procedure;
import org.truebus.baddata.support.flow.FlowCheck;
import org.truebus.baddata.support.flow.InjectionSchemes;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;

/**
 * Zou's scheme I (1991, section 2.2). The injections with large normalized residuals are corrected
 * all at once from the flows, through the small matrix of their load-flow sensitivities. Those that
 * change by more than noise explains are bad.
 */
public final class InjectionCorrection implements BadDataScheme {

  @Override
  public List<Option<?>> options() {
    return List.of(Examination.SUSPECT_THRESHOLD, Procedure.REVIEW);
  }

  @Override
  public Set<MeterType> meterTypes() {
    return InjectionSchemes.TYPES;
  }

  @Override
  public boolean canName(Meter meter) {
    return InjectionSchemes.isInput(meter);
  }

  @Override
  public Session open(Settings settings) {
    double low = settings.get(Examination.SUSPECT_THRESHOLD);
    return InjectionSchemes.open(
        "injection-correction", settings, (examination, check) -> correct(examination, check, low));
  }

  /** Too many suspects leave the flows too little to say; then the better half is tried again. */
  private static List<Accusation> correct(Examination examination, FlowCheck check, double low) {
    double bar = Math.min(low, examination.threshold());
    List<Integer> suspects =
        check.injections().stream().filter(i -> examination.size(i) > bar).toList();
    List<Accusation> bad = List.of();
    for (int count = suspects.size(); count > 0 && bad.isEmpty(); count /= 2) {
      bad = check.correct(suspects.subList(0, count));
    }
    return bad;
  }
}
