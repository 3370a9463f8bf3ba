package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.groups.Tuple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.core.diagnosis.Change;
import org.truebus.core.diagnosis.Diagnostic;
import org.truebus.core.diagnosis.Effect;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Trouble;
import org.truebus.core.estimation.Estimate;
import org.truebus.core.estimation.LeastSquares;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.fixtures.Sketch;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Bus;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.PiSection;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.Topology;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;

/** Each kind of fault is named as what it is. */
class HypothesesTest {
  private final Grid grid = Networks.transmission(57, 3);
  private final Random random = new Random(1);

  private static List<Tuple> causes(ScanResult result) {
    return result.findings().stream()
        .filter(each -> each.subject() != Subject.METER && each.subject() != Subject.NETWORK)
        .map(each -> Tuple.tuple(each.kind(), each.subject(), each.element()))
        .toList();
  }

  @Test
  void aSplitBusIsNamedAndKeepsOneRow() {
    Topology topology = Topology.of(grid);
    int tried = 0;
    for (int bus = 0; bus < grid.busCount(); bus++) {
      Grid real =
          topology.degree(bus) < 4
              ? grid
              : split(grid, bus, topology.branchAt(bus, 0), topology.branchAt(bus, 2));
      if (real == grid
          || Topology.of(real).nodeCount() < real.busCount()
          || !LoadFlow.solve(real).converged()) {
        continue;
      }
      Metering metering = new Metering(real).full();
      if (Math.abs(metering.truth().va(bus) - metering.truth().va(grid.busCount())) < 0.03) {
        continue;
      }
      tried++;
      Scan scan = seenOnOneBus(grid, Metering.withNoise(metering.exact(), random), bus);

      ScanResult result = Estimates.estimate(grid, scan);

      assertThat(causes(result))
          .extracting(each -> each.toList().subList(1, 3))
          .contains(List.of(Subject.BUS, grid.bus(bus).id()));
      assertThat(result.badMeters()).isEmpty();
      assertThat(result.buses()).hasSize(grid.busCount());
      assertThat(withFixedBusCount(scan).findings())
          .anyMatch(
              finding ->
                  finding.subject() == Subject.BUS
                      && finding.message().endsWith("does not take it so."));
    }
    assertThat(tried).isGreaterThan(2);
  }

  /** Nearly all that such a split does to the readings falls on the exact ones. */
  @Test
  void aSplitBusWithAnExactZeroInjectionIsNamed() {
    Grid whole =
        Sketch.of("AB AC BD CE DF EF AF BC DE")
            .line("AG", 0.0001, 0.001, 0)
            .line("BG", 0.005, 0.04, 0)
            .line("EG", 0.005, 0.05, 0)
            .line("FG", 0.005, 0.07, 0)
            .line("CG", 0.005, 0.05, 0)
            .load('D', 1.5, 0.3)
            .load('E', 1, 0.2)
            .load('F', 2, 0.4)
            .grid();
    int bus = whole.busCount() - 1;
    for (int partner : new int[] {10, 11, 12, 13}) {
      Scan scan = new Metering(split(whole, bus, 9, partner)).full().exact();
      scan = seenOnOneBus(whole, Metering.withNoise(scan, random), bus);
      int[] injections = {Metering.index(scan, "p:G"), Metering.index(scan, "q:G")};
      scan = scan.withValue(injections[0], 0).withValue(injections[1], 0);

      ScanResult result = Estimates.estimate(whole, Metering.withSigma(scan, 0, "p:G", "q:G"));

      assertThat(causes(result)).contains(Tuple.tuple(Kind.TOPOLOGY, Subject.BUS, "G"));
      assertThat(result.badMeters()).isEmpty();
    }
  }

  @Test
  void anEffectSavesOnlyWhatABadMeterDoesNotExplain() {
    Scan clean = new Metering(grid).full().exact();
    Branch line = grid.branch(0);
    String injection = "p:" + grid.bus(line.from()).id();
    int bad = Metering.index(clean, injection + "/" + line.id());
    Effect own = Effect.free(List.of(Change.ofReading(bad, 1)));
    Effect beside = Effect.free(List.of(Change.ofReading(Metering.index(clean, injection), 1)));
    List<Double> seen = new ArrayList<>();
    Diagnostic probe =
        new Diagnostic() {
          @Override
          public List<Hypothesis> propose(Trouble trouble) {
            seen.addAll(List.of(trouble.saving(own), trouble.gain(beside), trouble.saving(beside)));
            return List.of();
          }
        };

    Estimates.byDefault(grid)
        .diagnostics(Map.of("probe", probe))
        .build()
        .estimate(Metering.withError(clean, bad, 25));

    assertThat(seen).hasSize(3);
    assertThat(seen.get(0)).isBetween(1.0, 1.5);
    assertThat(seen.get(1)).isGreaterThan(1);
    assertThat(seen.get(2)).isBetween(0.0, 0.1);
  }

  /** The result of an estimator that keeps a number for each recorded bus. */
  private ScanResult withFixedBusCount(Scan scan) {
    double[] voltages = new double[grid.busCount()];
    Estimator fixed =
        settings ->
            (problem, cancellation) -> {
              Estimate estimate = new LeastSquares().solve(problem, cancellation);
              IntStream.range(0, problem.grid().busCount())
                  .forEach(bus -> voltages[bus] = estimate.state().vm(bus));
              return estimate;
            };
    return Pipeline.builder(grid, "fixed", fixed)
        .badData(
            "largest-residual",
            Estimates.TRUEBUS.plugins().badDataScheme("largest-residual").create())
        .build()
        .estimate(scan);
  }

  private static Grid split(Grid grid, int bus, int... moved) {
    int bar = grid.busCount();
    Grid real =
        grid.withBuses(
            Stream.concat(grid.buses().stream(), Stream.of(Bus.of("bar", Bus.Role.PQ))).toList());
    for (int k : moved) {
      Branch branch = grid.branch(k);
      real =
          real.withBranch(
              k,
              branch.from() == bus
                  ? branch.withEnds(bar, branch.to())
                  : branch.withEnds(branch.from(), bar));
    }
    return real;
  }

  /** The second busbar's flows are on record at the first, and it has no meters of its own. */
  private static Scan seenOnOneBus(Grid grid, Scan scan, int bus) {
    int[] kept =
        IntStream.range(0, scan.size())
            .filter(i -> scan.meter(i).bus() < grid.busCount() || scan.meter(i).isFlow())
            .toArray();
    List<Meter> meters =
        IntStream.of(kept)
            .mapToObj(scan::meter)
            .map(meter -> meter.bus() < grid.busCount() ? meter : meter.at(bus, meter.branch()))
            .toList();
    return new Scan(
        "",
        meters,
        IntStream.of(kept).mapToDouble(scan::value).toArray(),
        IntStream.of(kept).mapToDouble(scan::sigma).toArray());
  }

  @Test
  void anRtuWhoseReadingsAreMixedUpIsOneCause() {
    Scan clean = Metering.withNoise(new Metering(grid).full().exact(), random);
    int bus =
        IntStream.range(0, grid.busCount())
            .boxed()
            .max(
                Comparator.comparingLong(
                    b -> clean.meters().stream().filter(m -> m.bus() == b).count()))
            .orElseThrow();
    double[] values = clean.values();
    Arrays.setAll(
        values,
        i ->
            values[i]
                + (clean.meter(i).bus() == bus
                    ? random.nextDouble(15, 40) * (random.nextBoolean() ? 1 : -1) * clean.sigma(i)
                    : 0));

    ScanResult result = Estimates.estimate(grid, clean.withValues(values));

    assertThat(causes(result))
        .containsExactly(Tuple.tuple(Kind.PLAUSIBILITY, Subject.DEVICE, grid.bus(bus).id()));
    assertThat(result.badMeters())
        .isNotEmpty()
        .allMatch(bad -> clean.meter(bad.meter()).bus() == bus);
  }

  @Test
  void aStatusPointThatMissesAnOutageIsNamed() {
    Grid ring = Sketch.of("AB BC CD DA AC").loads("BCD").grid();
    Scan scan =
        Metering.withNoise(
            new Metering(ring.withBranch(4, ring.branch(4).withStatus(false, false)))
                .full()
                .exact(),
            random);

    ScanResult result =
        Estimates.estimate(
            ring,
            scan.withIndications(
                List.of(Indication.ofBranch("CB-AC", Indication.Kind.STATUS, 4, 1))));

    assertThat(Estimates.findings(result, Kind.TOPOLOGY))
        .singleElement()
        .satisfies(finding -> assertThat(finding.meters()).containsExactly("CB-AC"));
    assertThat(result.grid().branch(4).closed()).isFalse();
    assertThat(result.recordedGrid()).isSameAs(ring);
  }

  @Test
  void twinCircuitsThatNoMeterTellsApartAreAmbiguous() {
    Grid twins =
        Sketch.of("AB BC CA")
            .line("AB2", 0.01, 0.06, 0)
            .change("AB", line -> line.withSection(PiSection.of(0.01, 0.06, 0)))
            .load('B', 2, 0.5)
            .loads("C")
            .grid();
    Grid real = twins.withBranch(0, twins.branch(0).withStatus(false, false));

    ScanResult result =
        Estimates.estimate(
            twins,
            new Metering(real)
                .add("v:A v:B v:C pq:A pq:B pq:C pq:B/BC pq:C/BC pq:C/CA pq:A/CA")
                .exact());

    assertThat(causes(result))
        .containsExactlyInAnyOrder(
            Tuple.tuple(Kind.AMBIGUOUS, Subject.BRANCH, "AB"),
            Tuple.tuple(Kind.AMBIGUOUS, Subject.BRANCH, "AB2"));
    assertThat(result.badMeters()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBankIsFoundOnOrOffAgainstTheRecord(boolean isOn) {
    Grid on = Sketch.of("AB BC CA").loads("BC").capacitor('C', 0.4).grid();
    Grid off = on.withEquipment(on.equipment(), each -> !(each instanceof Shunt));

    ScanResult result =
        Estimates.estimate(isOn ? off : on, new Metering(isOn ? on : off).full().exact());

    assertThat(causes(result))
        .extracting(each -> each.toList().subList(0, 2))
        .containsExactly(List.of(Kind.TOPOLOGY, Subject.SHUNT));
    assertThat(result.grid().shunts()).hasSize(isOn ? 1 : 0);
    assertThat(result.badMeters()).isEmpty();
  }
}
