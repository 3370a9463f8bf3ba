package org.truebus.acceptance.baddata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Bus.Role;
import org.truebus.core.grid.Generator;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ScanResult;
import org.truebus.testkit.internal.Sample;

/**
 * The five cases of table 2.1 in Zou (1991), on the five-bus system of Stagg and El-Abiad. The
 * table gives bus 2's generation and the other buses' loads; here they are net injections.
 */
class ZouFiveBusTest {
  /** An injection in MW or Mvar. It reads NaN where the thesis has a 0 for a lost reading. */
  private record Fault(String meter, double reads, double truth) {}

  private static final List<List<Fault>> CASES =
      List.of(
          List.of(new Fault("p at 2", 0, 20), new Fault("p at 3", -25, -45)),
          List.of(new Fault("q at 2", 0, 20), new Fault("q at 3", -10, -15)),
          List.of(new Fault("p at 2", 0, 20), new Fault("q at 2", 5, 20)),
          List.of(new Fault("q at 4", Double.NaN, -5), new Fault("q at 5", -5, -10)),
          List.of(new Fault("p at 2", 0, 20), new Fault("p at 3", Double.NaN, -45)));

  private static final List<String> CORRECTING =
      List.of(
          "independent-equations",
          "injection-correction",
          "suspect-correction",
          "iterative-correction");

  /** The thesis's worst correction is 37.38 MW for 40. */
  private static final double WORST_MW = 2.62;

  static Stream<Arguments> schemesAndCases() {
    return CORRECTING.stream()
        .flatMap(scheme -> CASES.stream().map(faults -> Arguments.of(scheme, faults)));
  }

  static List<List<Fault>> cases() {
    return CASES;
  }

  @ParameterizedTest
  @MethodSource("schemesAndCases")
  void badAndLostInjectionsComeBackAsWellAsInTheThesis(String scheme, List<Fault> faults) {
    Sample sample = withFaults(fiveBuses().noisy(1), faults);

    ScanResult result = Trials.run(scheme, Settings.DEFAULTS, sample);

    assertThat(Trials.named(result)).containsExactlyInAnyOrderElementsOf(misreading(faults));
    for (Fault fault : faults) {
      assertThat(restored(result, fault)).isCloseTo(fault.truth(), within(WORST_MW));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void schemeOneCorrectsThemAllInOnePassFromTheFlows(List<Fault> faults) {
    Sample sample = withFaults(fiveBuses(), faults);

    ScanResult result = Trials.run("injection-correction", Trials.AS_PUBLISHED, sample);

    assertThat(Trials.named(result)).containsExactlyInAnyOrderElementsOf(misreading(faults));
    for (Fault fault : faults) {
      assertThat(restored(result, fault)).isCloseTo(fault.truth(), within(1e-4));
    }
    for (BadMeter bad : result.badMeters()) {
      String id = sample.scan().meter(bad.meter()).id();
      Fault fault = faults.stream().filter(f -> f.meter().equals(id)).findAny().orElseThrow();
      // The slack's voltage comes from the spoilt estimate, and is put right only to first order.
      double correction = Double.parseDouble(bad.evidence().split(" ")[2]);
      assertThat(correction)
          .as(bad.evidence())
          .isCloseTo(fault.truth() - fault.reads(), withinPercentage(1));
    }
  }

  @Test
  void theIndependentEquationsMethodCorrectsOneBusInAPass() {
    String scheme = "independent-equations";
    Sample twoBuses = withFaults(fiveBuses(), CASES.get(0));
    Sample oneBus = withFaults(fiveBuses(), CASES.get(2));

    assertThat(Trials.named(Trials.run(scheme, Trials.AS_PUBLISHED, twoBuses))).hasSize(1);
    assertThat(Trials.named(Trials.run(scheme, Trials.AS_PUBLISHED, oneBus)))
        .containsExactly("p at 2", "q at 2");
  }

  private static List<String> misreading(List<Fault> faults) {
    return faults.stream().filter(fault -> !Double.isNaN(fault.reads())).map(Fault::meter).toList();
  }

  private static double restored(ScanResult result, Fault fault) {
    if (Double.isNaN(fault.reads())) {
      return result.findings().stream()
          .filter(finding -> finding.element().equals(fault.meter()))
          .mapToDouble(Finding::value)
          .findAny()
          .orElseThrow();
    }
    BadMeter bad = result.badMeters().get(Trials.named(result).indexOf(fault.meter()));
    return result.grid().baseMva() * bad.shouldRead();
  }

  private static Sample withFaults(Sample sample, List<Fault> faults) {
    Scan scan = sample.scan();
    for (Fault fault : faults) {
      scan = scan.withValue(Trials.indexOf(sample, fault.meter()), fault.reads() / 100);
    }
    return new Sample(sample.truth(), scan);
  }

  /** Every injection and flow, with errors of up to 2%, and the slack bus's voltage. */
  private static Sample fiveBuses() {
    List<Bus> buses = new ArrayList<>(List.of(new Bus("1", "", 0, Role.REFERENCE, true, 1.06, 0)));
    IntStream.rangeClosed(2, 5).forEach(n -> buses.add(Bus.of("" + n, Role.PQ)));
    List<Branch> lines =
        List.of(
            Branch.line("1-2", 0, 1, 0.02, 0.06, 0.06),
            Branch.line("1-3", 0, 2, 0.08, 0.24, 0.05),
            Branch.line("2-3", 1, 2, 0.06, 0.18, 0.04),
            Branch.line("2-4", 1, 3, 0.06, 0.18, 0.04),
            Branch.line("2-5", 1, 4, 0.04, 0.12, 0.03),
            Branch.line("3-4", 2, 3, 0.01, 0.03, 0.02),
            Branch.line("4-5", 3, 4, 0.08, 0.24, 0.05));
    List<Load> loads =
        List.of(
            new Load(1, -0.2, -0.2),
            new Load(2, 0.45, 0.15),
            new Load(3, 0.4, 0.05),
            new Load(4, 0.6, 0.1));
    List<Generator> slack = List.of(Generator.of(0, 1.3, 1.06));
    Sample all = Sample.of(new Grid("five buses", 100, buses, lines, loads, List.of(), slack));
    Sample sample = all.losing(meter -> meter.type() == MeterType.V && meter.bus() > 0);
    return Trials.withSigmas(
        sample, i -> (0.002 + 0.02 * Math.abs(all.scan().value(i))) / Math.sqrt(3));
  }
}
