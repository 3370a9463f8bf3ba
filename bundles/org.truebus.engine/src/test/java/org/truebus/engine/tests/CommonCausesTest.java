package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.Pipeline;

/** Where one thing is wrong, that thing is named, and nothing else is made up. */
public class CommonCausesTest implements Cases {
  private final Grid grid = mesh(14);
  private final Scan clean = Metering.withNoise(new Metering(grid).full().exact(), new Random(1));

  private static List<String> messages(ScanResult result) {
    return result.findings().stream().map(Finding::message).toList();
  }

  @Test
  void namesAZeroInjectionAtABusThatHasALoad() {
    Scan scan = new Metering(Sketch.of("AB BC CD DA").loads("BCD").grid()).full().exact();
    Grid recorded = Sketch.of("AB BC CD DA").loads("BD").grid();

    ScanResult result = Estimates.byDefault(recorded).zeroInjection(true).build().estimate(scan);

    assertThat(result.buses().get(2).p()).isCloseTo(0, within(1e-6));
    assertThat(Estimates.findings(result, Kind.PARAMETER)).isEmpty();
    Finding finding = Estimates.findings(result, Kind.PLAUSIBILITY).get(0);
    assertThat(finding.message()).contains("exact reading", "bus C");
    assertThat(finding.value()).isCloseTo(-30, within(0.01));
  }

  @Test
  void badMetersBesideATrueZeroInjectionDoNotPutItInDoubt() {
    int bus =
        IntStream.range(0, grid.busCount())
            .filter(b -> grid.inService().stream().noneMatch(unit -> unit.bus() == b))
            .findFirst()
            .orElseThrow();
    List<Branch> around =
        grid.branches().stream().filter(b -> b.from() == bus || b.to() == bus).toList();
    String injection = "p:" + grid.bus(around.get(around.size() - 1).farBus(bus)).id();
    String flow = "q:" + grid.bus(around.get(0).from()).id() + "/" + around.get(0).id();
    Scan scan = Metering.withError(clean, Metering.index(clean, injection), 30);
    scan = Metering.withError(scan, Metering.index(clean, flow), 30);

    ScanResult result = Estimates.byDefault(grid).zeroInjection(true).build().estimate(scan);

    assertThat(Estimates.badMeters(result)).containsExactly(injection, flow);
    assertThat(result.findings()).isEmpty();
  }

  /** Beside much line charging reversed flows do not balance, so only the injections are named. */
  protected String reversedQ() {
    return "The Q (injection )?readings";
  }

  @Test
  void namesReactivePowerThatIsReversedEverywhere() {
    ScanResult result =
        Estimates.estimate(grid, Metering.scaled(clean, m -> m.type() == MeterType.Q, -1));

    assertThat(messages(result)).anyMatch(text -> text.matches(reversedQ() + " .* wrong sign.*"));
    assertThat(Estimates.findings(result, Kind.PARAMETER)).isEmpty();
  }

  @Test
  void loadsThatExportAreNoMistake() {
    Grid sunny = Sketch.of("AB BC").load('B', -0.3, -0.1).load('C', -0.3, -0.1).grid();
    Grid recorded = Sketch.of("AB BC").loads("BC").grid();

    assertThat(Estimates.estimate(recorded, new Metering(sunny).full().exact()).findings())
        .isEmpty();
  }

  @Test
  void saysWhenTooManyMetersAreSetAside() {
    Scan scan = clean.withSigmas(Arrays.stream(clean.sigmas()).map(s -> s / 100).toArray());

    assertThat(messages(Estimates.estimate(grid, scan)))
        .anyMatch(text -> text.contains("too small"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"wls", "tracking", "sequential", "line-flow", "kalman", "lav"})
  void aScanOfZerosOrOfNonsenseIsNotSolved(String estimator) {
    Random random = new Random(2);
    double[] nonsense = clean.values();
    Arrays.setAll(
        nonsense,
        i -> nonsense[i] * (clean.meter(i).type().isPower() ? 30 * random.nextGaussian() : 1));
    Pipeline pipeline = Estimates.TRUEBUS.pipeline(grid, estimator).build();

    ScanResult zeros = pipeline.estimate(Metering.scaled(clean, m -> true, 0));

    assertThat(zeros.status()).isEqualTo(Status.DIVERGED);
    assertThat(messages(zeros).get(0)).startsWith("Every voltmeter reads about zero");
    assertThat(pipeline.estimate(clean.withValues(nonsense)).status()).isNotEqualTo(Status.SOLVED);
    assertThat(pipeline.estimate(clean).status()).isEqualTo(Status.SOLVED);
  }

  @Test
  void unusedVoltmetersExposeAWrongReferenceVoltage() {
    Pipeline lineFlow = Estimates.TRUEBUS.pipeline(grid, "line-flow").build();

    assertThat(lineFlow.estimate(clean).findings()).isEmpty();
    assertThat(
            messages(
                lineFlow.estimate(Metering.withError(clean, Metering.index(clean, "v:1"), 15))))
        .anyMatch(text -> text.startsWith("The voltage level is in doubt"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {50, 100})
  void ofTwoMetersThatCheckOnlyEachOtherTheAbsurdOneIsBad(double factor) {
    Grid line = Sketch.of("AB").load('B', 0.05, 0.02).grid();
    Scan scan = new Metering(line).add("v:A pq:A/AB pq:A/AB'").exact();

    ScanResult result =
        Estimates.estimate(line, Metering.scaled(scan, m -> m.id().equals("p:A/AB"), factor));

    assertThat(Estimates.badMeters(result)).containsExactly("p:A/AB");
  }

  @Test
  void sigmasThatAreTooSmallThroughoutALargeNetworkAreOneFinding() {
    Grid large = mesh(1354);
    Scan scan = readings(large);
    double[] sigmas = Arrays.stream(scan.sigmas()).map(s -> s / 10).toArray();

    assertThat(messages(Estimates.estimate(large, scan.withSigmas(sigmas))))
        .singleElement()
        .asString()
        .contains("as their sigmas allow");
  }

  @Test
  void aSpurWithoutVoltageOrPowerMayBeOpen() {
    Grid idle = Sketch.of("AB").line("BC", 0.01, 0.06, 0).loads("B").grid();
    Scan scan = Metering.scaled(new Metering(idle).full().exact(), m -> m.id().equals("v:C"), 0);

    assertThat(Estimates.findings(Estimates.estimate(idle, scan), Kind.TOPOLOGY))
        .extracting(Finding::element)
        .containsExactly("BC");
  }

  @Test
  void anErrorThatCannotBeTracedToOneMeterIsNotPutDownToALine() {
    Grid chain = Sketch.of("AB BC").loads("BC").grid();
    Scan exact = new Metering(chain).add("v:A v:B pq:A/AB pq:B/AB v:C pq:C").exact();

    for (int meter = 0; meter < exact.size(); meter++) {
      ScanResult result = Estimates.estimate(chain, Metering.withError(exact, meter, -30));

      assertThat(result.findings())
          .as(exact.meter(meter).id())
          .noneMatch(f -> f.kind() == Kind.PARAMETER || f.kind() == Kind.TOPOLOGY);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.025, 0.9})
  void twoVoltmetersThatDisagreeAcrossATransformerShowItsTap(double ratio) {
    Grid real = new Sketch().transformer("AB", ratio, 0).loads("B").grid();
    Grid recorded = new Sketch().transformer("AB", 1, 0).loads("B").grid();

    ScanResult result =
        Estimates.estimate(recorded, new Metering(real).full().add("pq:B/AB").exact());

    assertThat(result.badMeters()).isEmpty();
    assertThat(Estimates.findings(result, Kind.PARAMETER))
        .singleElement()
        .satisfies(tap -> assertThat(tap.value()).isCloseTo(ratio, within(1e-4)));
  }
}
