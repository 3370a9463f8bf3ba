package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.ScanResult;

/** Wrong taps, impedances and statuses, told apart from bad meters. */
public class ModelErrorsTest implements Cases {
  private static final int TRIALS = 200;

  private final Grid grid = mesh(118);
  private final Metering meters = new Metering(grid).full();
  private final Random random = new Random(1);

  private static List<Finding> modelFindings(ScanResult result) {
    return result.findings().stream()
        .filter(f -> f.kind() == Finding.Kind.PARAMETER || f.kind() == Finding.Kind.TOPOLOGY)
        .toList();
  }

  private Scan noisy() {
    return Metering.withNoise(meters.exact(), random);
  }

  private int[] transformers() {
    return IntStream.range(0, grid.branchCount())
        .filter(k -> grid.branch(k).kind() == Branch.Kind.TRANSFORMER)
        .toArray();
  }

  private Grid withTap(int branch, double factor) {
    return grid.withBranch(
        branch, grid.branch(branch).withTap(factor * grid.branch(branch).ratio(), 0));
  }

  @Test
  void findsATapThatIsFivePercentOff() {
    int[] transformers = transformers();
    int found = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      int k = transformers[trial % transformers.length];
      ScanResult result =
          Estimates.estimate(withTap(k, random.nextBoolean() ? 1.05 : 0.95), noisy());
      List<Finding> findings = modelFindings(result);
      boolean right =
          findings.size() == 1
              && findings.get(0).element().equals(grid.branch(k).id())
              && Math.abs(findings.get(0).value() - grid.branch(k).ratio()) < 0.015;
      found += right && result.badMeters().isEmpty() ? 1 : 0;
    }

    assertThat(found).isGreaterThanOrEqualTo(TRIALS * 90 / 100);
  }

  @Test
  void seldomTakesABadMeterForAModelError() {
    int mistaken = 0;
    for (int trial = 0; trial < 5 * TRIALS; trial++) {
      Scan scan = noisy();
      double sigmas = (random.nextBoolean() ? 1 : -1) * (5 + 45 * random.nextDouble());
      scan = Metering.withError(scan, random.nextInt(scan.size()), sigmas);
      mistaken += modelFindings(Estimates.estimate(grid, scan)).isEmpty() ? 0 : 1;
    }

    assertThat(mistaken).isLessThanOrEqualTo(5 * TRIALS * 2 / 100);
  }

  @Test
  void findsATapTwoStepsOffAndKeepsItsMeters() {
    Sketch sketch = Sketch.of("AB CD AD").transformer("BC", 1.025, 0).loads("BCD");
    Scan scan = new Metering(sketch.grid()).full().add("pq:C/BC").exact();
    ScanResult result =
        Estimates.estimate(
            sketch.change("BC", b -> b.withTap(1, 0)).grid(), Metering.withNoise(scan, random));

    assertThat(result.badMeters()).isEmpty();
    assertThat(modelFindings(result)).extracting(Finding::element).containsExactly("BC");
    assertThat(modelFindings(result).get(0).value()).isCloseTo(1.025, within(0.004));
  }

  @Test
  void findsATapAndABadMeterTogether() {
    int k = transformers()[0];
    Scan scan = Metering.withError(noisy(), 300, 25);
    ScanResult result = Estimates.estimate(withTap(k, 1.05), scan);

    assertThat(Estimates.badMeters(result)).containsExactly(scan.meter(300).id());
    assertThat(modelFindings(result))
        .extracting(Finding::element)
        .containsExactly(grid.branch(k).id());
  }

  @Test
  void findsAWrongReactance() {
    // Across a small angle, any branch of the loop could as well be wrong.
    int k =
        IntStream.range(20, grid.branchCount())
            .filter(
                i -> Math.abs(meters.truth().flow(i).pFrom()) * grid.branch(i).section().x() > 0.04)
            .findFirst()
            .orElseThrow();
    Branch line = grid.branch(k);
    PiSection wrong = line.section().withImpedance(line.section().r(), 2 * line.section().x());
    ScanResult result = Estimates.estimate(grid.withBranch(k, line.withSection(wrong)), noisy());

    assertThat(result.badMeters()).isEmpty();
    assertThat(modelFindings(result)).extracting(Finding::element).containsExactly(line.id());
    assertThat(modelFindings(result).get(0).value())
        .isCloseTo(line.section().x(), withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void findsAWrongStatusOfAnyLoadedBranchInAMesh(boolean isOpen) {
    int tried = 0;
    List<String> missed = new ArrayList<>();
    for (int k = 0; k < grid.branchCount(); k += 3) {
      Grid opened = grid.withBranch(k, grid.branch(k).withStatus(false, false));
      Topology topology = Topology.of(opened);
      if (topology.islandCount() > 1
          || topology.nodeCount() < grid.busCount()
          || Math.abs(meters.truth().flow(k).pFrom()) < 0.15) {
        continue;
      }
      tried++;
      Scan scan =
          isOpen ? Metering.withNoise(new Metering(opened).full().exact(), random) : noisy();
      ScanResult result = Estimates.estimate(isOpen ? grid : opened, scan);
      List<String> byChance = Estimates.badMeters(Estimates.estimate(isOpen ? opened : grid, scan));
      List<String> named = modelFindings(result).stream().map(f -> f.kind() + f.element()).toList();
      if (!named.equals(List.of("TOPOLOGY" + grid.branch(k).id()))
          || !Estimates.badMeters(result).equals(byChance)) {
        missed.add(grid.branch(k).id() + ": " + named + Estimates.badMeters(result));
      }
    }
    assertThat(tried).isGreaterThan(30);
    assertThat(missed).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void findsAWrongStatusOfACoupler(boolean isClosed) {
    Supplier<Sketch> ring = () -> Sketch.of("AB AC CD").loads("BC").load('D', 0.9, 0.3);
    Scan scan = new Metering(ring.get().breaker("BD", isClosed).grid()).full().exact();
    ScanResult result =
        Estimates.estimate(
            ring.get().breaker("BD", !isClosed).grid(), Metering.withNoise(scan, random));

    assertThat(result.badMeters()).isEmpty();
    assertThat(Estimates.findings(result, Finding.Kind.TOPOLOGY))
        .extracting(Finding::element)
        .containsExactly("BD");
  }

  @Test
  void findsALineThatIsOpenAtOneEnd() {
    Grid halfOpen = grid.withBranch(95, grid.branch(95).withStatus(true, false));
    ScanResult result =
        Estimates.estimate(grid, Metering.withNoise(new Metering(halfOpen).full().exact(), random));

    assertThat(result.badMeters()).isEmpty();
    assertThat(modelFindings(result))
        .singleElement()
        .matches(f -> f.message().contains("open at bus " + grid.bus(grid.branch(95).to()).id()));
  }

  @Test
  void estimatesChosenTapsAsStates() {
    List<String> ids = Arrays.stream(transformers()).mapToObj(k -> grid.branch(k).id()).toList();
    int second = transformers()[1];
    Grid stale =
        withTap(transformers()[0], 1.04).withBranch(second, grid.branch(second).withTap(1, 0));
    ScanResult result =
        Estimates.byDefault(stale).estimateTaps(ids).build().estimate(meters.exact());

    assertThat(Estimates.voltageError(result, meters.truth())).isLessThan(1e-6);
    assertThat(result.degreesOfFreedom())
        .isEqualTo(meters.exact().size() - (2 * grid.busCount() - 1) - ids.size());
    assertThat(modelFindings(result))
        .hasSameSizeAs(ids)
        .allMatch(
            f ->
                Math.abs(f.value() - grid.branch(Integer.parseInt(f.element()) - 1).ratio())
                    < 1e-6);
  }
}
