package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.State;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.run.Pipeline;

/** What a series remembers of its meters, while the load rises by half. */
class StandingFaultsTest {
  private static final int SCANS = 30;

  private final Grid grid = Networks.transmission(30, 2);
  private final State peak = new Metering(grid).truth();
  private final Random random = new Random(1);
  private final Scan last = exact(SCANS - 1);
  private final int meter =
      IntStream.range(0, last.size())
          .filter(i -> last.meter(i).isFlow() && last.meter(i).type() == MeterType.P)
          .boxed()
          .max(Comparator.comparingDouble(i -> Math.abs(last.value(i))))
          .orElseThrow();
  private final String id = last.meter(meter).id();

  private Scan exact(int step) {
    double level = (2 + (double) step / SCANS) / 3;
    Scan scan =
        new Metering(grid, State.of(peak.topology(), peak::vm, bus -> level * peak.va(bus)))
            .full()
            .exact();
    return new Scan("t" + step, scan.meters(), scan.values(), scan.sigmas());
  }

  /** The findings on meters in each scan, after a fault has changed the readings. */
  private List<List<String>> series(ObjIntConsumer<double[]> fault) {
    Pipeline pipeline = Estimates.byDefault(grid).build();
    return IntStream.range(0, SCANS)
        .mapToObj(
            step -> {
              Scan scan = Metering.withNoise(exact(step), random);
              double[] values = scan.values();
              fault.accept(values, step);
              return Estimates.findings(
                      pipeline.estimate(scan.withValues(values)), Finding.Kind.PLAUSIBILITY)
                  .stream()
                  .filter(finding -> finding.subject() == Finding.Subject.METER)
                  .map(Finding::message)
                  .toList();
            })
        .toList();
  }

  @Test
  void aLastingFaultIsOneFindingUntilTheMeterRecovers() {
    List<List<String>> said =
        series((values, step) -> values[meter] *= step >= 4 && step < 12 ? 1.5 : 1);

    assertThat(said.subList(0, 6)).allMatch(List::isEmpty);
    assertThat(said.subList(6, 19))
        .containsOnly(List.of("Meter " + id + " has been bad scan after scan since t4."));
    assertThat(said.subList(19, SCANS).stream().flatMap(List::stream))
        .endsWith("Meter " + id + ", which had been bad since t4, agrees with the others again.")
        .containsOnlyOnce(
            "Meter " + id + ", which had been bad since t4, agrees with the others again.");
    assertThat(said.get(SCANS - 1)).isEmpty();
  }

  @Test
  void errorsThatComeAndGoDoNotStand() {
    assertThat(series((values, step) -> values[meter] *= step % 10 < 2 ? 1.5 : 1))
        .allMatch(List::isEmpty);
  }

  @Test
  void aFrozenReadingIsNoticedWithTheTimeAtWhichItStopped() {
    double stuck = exact(5).value(meter);

    List<List<String>> said =
        series((values, step) -> values[meter] = step >= 5 ? stuck : values[meter]);

    assertThat(said.get(SCANS - 1))
        .singleElement()
        .asString()
        .startsWith("Meter " + id + " is frozen: its reading has not changed since t5,");
  }

  @Test
  void readingsHeldByADeadBandAreNotFrozen() {
    double[] held = exact(0).values();

    assertThat(
            series(
                (values, step) -> {
                  for (int i = 0; i < values.length; i++) {
                    held[i] =
                        Math.abs(values[i] - held[i]) > 1.5 * last.sigma(i) ? values[i] : held[i];
                    values[i] = held[i];
                  }
                }))
        .allMatch(List::isEmpty);
  }

  @Test
  void aFaultOutlastsAChangeInTheListOfMeters() {
    Pipeline pipeline = Estimates.byDefault(grid).build();
    List<Finding> findings = List.of();
    for (int step = 0; step < 4; step++) {
      Scan scan = Metering.withError(exact(step), meter, 30);
      int size = scan.size() - step % 2;
      findings =
          pipeline
              .estimate(
                  new Scan(
                      scan.time(),
                      scan.meters().subList(0, size),
                      Arrays.copyOf(scan.values(), size),
                      Arrays.copyOf(scan.sigmas(), size)))
              .findings();
    }

    assertThat(findings)
        .singleElement()
        .satisfies(
            finding -> {
              assertThat(finding.element()).isEqualTo(id);
              assertThat(finding.value()).isEqualTo(4);
            });
  }
}
