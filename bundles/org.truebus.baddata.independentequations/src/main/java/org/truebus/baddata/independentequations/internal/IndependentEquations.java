package org.truebus.baddata.independentequations.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
 * The independent-equations method (Zou 1991, section 2.1). A load flow on the injections is
 * checked against the metered flows. Each bus in turn is taken to be the bad one, and the bus whose
 * corrected P and Q leave the least mismatch is chosen.
 */
public final class IndependentEquations implements BadDataScheme {

  @Override
  public List<Option<?>> options() {
    return List.of(Procedure.REVIEW);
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
    return InjectionSchemes.open(
        "independent-equations", settings, IndependentEquations::correctBestBus);
  }

  private static List<Accusation> correctBestBus(Examination examination, FlowCheck check) {
    Map<Integer, List<Integer>> byBus = new LinkedHashMap<>();
    for (int meter : check.injections()) {
      int bus = examination.problem().meter(meter).bus();
      byBus.computeIfAbsent(bus, unused -> new ArrayList<>()).add(meter);
    }
    return byBus.values().stream()
        .map(meters -> Map.entry(meters, check.objectiveAfter(meters)))
        .min(Map.Entry.comparingByValue())
        .map(best -> check.correct(best.getKey()))
        .orElse(List.of());
  }
}
