package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.truebus.core.fixtures.Cases;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.MeterCheck;
import org.truebus.engine.run.Pipeline;

/** A break that the model does not know of leaves part of the network without power. */
public class OutageTest implements Cases {
  private static final Grid FEEDER = Sketch.of("AB BC CD DE CF").loads("BCDEF").grid();

  private static Metering broken(Grid grid, int branch) {
    return new Metering(grid.withBranch(branch, grid.branch(branch).withStatus(false, false)));
  }

  private static Scan noisy(Metering metering) {
    return Metering.withNoise(metering.exact(), new Random(1));
  }

  private static List<String> dead(ScanResult result) {
    return result.buses().stream()
        .filter(bus -> bus.state() == BusResult.State.DEAD)
        .map(BusResult::id)
        .toList();
  }

  private static List<String> blamed(ScanResult result) {
    return Estimates.findings(result, Kind.TOPOLOGY).stream().map(Finding::element).toList();
  }

  @Test
  void everyBreakOfAFeederIsFoundAndNoMeterIsBlamed() {
    Grid grid = feeder();
    for (int branch = 0; branch < 32; branch++) {
      Metering metering = broken(grid, branch).full();
      Scan exact = metering.exact();
      double[] sigmas = exact.sigmas();
      Arrays.setAll(sigmas, i -> exact.meter(i).type().isPower() ? 2e-4 : sigmas[i]);
      Scan scan = Metering.withNoise(exact.withSigmas(sigmas), new Random(branch));

      ScanResult result = Estimates.estimate(grid, scan);

      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(blamed(result)).containsExactly(grid.branch(branch).id());
      assertThat(result.badMeters()).isEmpty();
      assertThat(Estimates.voltageError(result, metering.truth())).isLessThan(0.02);
    }
  }

  @Test
  void everyEstimatorFollowsAnOutageAndItsEnd() {
    Scan healthy = noisy(new Metering(FEEDER).full());
    Scan dark = noisy(broken(FEEDER, 1).full());
    for (String id : List.of("wls", "tracking", "sequential", "kalman", "line-flow", "lav")) {
      Pipeline pipeline = Estimates.TRUEBUS.pipeline(FEEDER, id).build();

      assertThat(dead(pipeline.estimate(healthy))).as(id).isEmpty();
      assertThat(dead(pipeline.estimate(dark))).as(id).containsExactly("C", "D", "E", "F");
      assertThat(dead(pipeline.estimate(healthy))).as(id).isEmpty();
    }
  }

  @Test
  void aLineThatIsOpenAtItsFarEndKeepsItsCharging() {
    Grid grid = Sketch.of("AB").line("BC", 0.01, 0.06, 0.3).loads("BC").grid();
    Grid open = grid.withBranch(1, grid.branch(1).withStatus(true, false));

    ScanResult result = Estimates.estimate(grid, noisy(new Metering(open).full()));

    assertThat(dead(result)).containsExactly("C");
    assertThat(result.badMeters()).isEmpty();
  }

  @Test
  void aBusThatMayStillBeLiveIsNotCalledDead() {
    Scan scan = noisy(broken(FEEDER, 2).add("v:A v:E pq:A/AB pq:B/BC pq:C/CF pq:C/CD pq:E"));

    ScanResult result = Estimates.estimate(FEEDER, scan);

    assertThat(dead(result)).containsExactly("E");
    assertThat(Estimates.findings(result, Kind.TOPOLOGY).get(0).message())
        .contains("cut off bus D");
  }

  @Test
  void aRemoteUnitThatSendsZerosIsNoOutage() {
    Scan scan =
        noisy(new Metering(FEEDER).add("v:A pq:A/AB pq:B/BC pq:C/CD pq:D/DE pq:C v:F pq:F"));

    assertThat(dead(Estimates.estimate(FEEDER, Metering.scaled(scan, m -> m.bus() == 5, 0))))
        .isEmpty();
  }

  @Test
  void itsZerosDoNotOutvoteTheMetersAroundIt() {
    Grid grid = mesh(30);
    Metering metering = new Metering(grid).full();
    for (int bus = 0; bus < grid.busCount(); bus++) {
      int failed = bus;
      Scan scan = Metering.scaled(noisy(metering), m -> m.bus() == failed, 0);

      ScanResult result = Estimates.estimate(grid, scan);

      assertThat(result.badMeters()).allMatch(bad -> scan.meter(bad.meter()).bus() == failed);
      assertThat(Estimates.voltageError(result, metering.truth())).isLessThan(0.02);
    }
  }

  @Test
  void anIslandWhoseOnlyVoltmeterFailsLeavesTheOtherSolved() {
    Grid grid = Sketch.of("AB CD").loads("BD").generator('C').grid();
    Scan scan = noisy(new Metering(grid).add("v:A pq:A/AB v:C pq:C/CD"));

    ScanResult result = Estimates.estimate(grid, scan.withValue(Metering.index(scan, "v:C"), 0));

    assertThat(result.status()).isEqualTo(Status.PARTIAL);
    assertThat(Estimates.badMeters(result)).containsExactly("v:C");
  }

  @Test
  void aCheckAndATrustedModelOnlyReportIt() {
    Scan scan = noisy(broken(FEEDER, 3).full());

    ScanResult trusted = Estimates.byDefault(FEEDER).modelErrors(false).build().estimate(scan);

    assertThat(dead(trusted)).isEmpty();
    assertThat(blamed(trusted)).containsExactly("DE");
    assertThat(MeterCheck.run(FEEDER, scan, false).findings())
        .extracting(Finding::element)
        .containsExactly("DE");
  }
}
