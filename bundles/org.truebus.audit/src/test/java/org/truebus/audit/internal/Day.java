package org.truebus.audit.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.truebus.audit.internal.diagnosis.Audit;
import org.truebus.audit.internal.diagnosis.Diagnosis;
import org.truebus.audit.internal.diagnosis.MeterRows;
import org.truebus.audit.internal.diagnosis.MeterVerdict;
import org.truebus.audit.internal.report.AuditReport;
import org.truebus.audit.internal.series.Recording;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.TrueBus;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.study.Progress;
import org.truebus.study.StudyResult;

/** A generated day of readings, into which faults can be planted. */
final class Day {
  final Grid grid;
  final List<Scan> scans = new ArrayList<>();
  private final Random random;
  private Grid recorded;

  /** A reading as a fault makes it. */
  @FunctionalInterface
  interface Distortion {
    double of(int scan, double reading, double sigma);
  }

  /** 96 scans of 20 buses, with the usual daily swing of the load. */
  Day(long seed) {
    this(Networks.transmission(20, seed), seed, 96, 0.25, (scan, grid) -> grid);
  }

  /**
   * A day on which the loads swing by some share.
   *
   * @param actual the network as it truly is in each scan
   */
  Day(Grid grid, long seed, int count, double swing, BiFunction<Integer, Grid, Grid> actual) {
    this.grid = grid;
    recorded = grid;
    random = new Random(seed);
    for (int t = 0; t < count; t++) {
      double level = 1 - swing * (1 + Math.cos(2 * Math.PI * t / count));
      Grid now =
          actual
              .apply(t, grid)
              .withSchedule(
                  grid.loads().stream()
                      .map(load -> scaled(load, level * (1 + swing / 10 * random.nextGaussian())))
                      .toList(),
                  grid.generators().stream()
                      .map(unit -> unit.withOutput(level * unit.p(), 0))
                      .toList());
      Scan exact = metering(now).exact();
      double[] sigmas = Arrays.stream(exact.sigmas()).map(sigma -> sigma / 2).toArray();
      String time = LocalDateTime.of(2026, 3, 10, 0, 0).plusMinutes(15L * t) + ":00";
      scans.add(Metering.withNoise(new Scan(time, exact.meters(), exact.values(), sigmas), random));
    }
  }

  private static Load scaled(Load load, double factor) {
    return load.withPower(factor * load.p(), factor * load.q());
  }

  /** All buses and from ends, and the to ends of the transformers. */
  private static Metering metering(Grid now) {
    Metering metering = new Metering(now).full();
    for (int k = 0; k < now.branchCount(); k++) {
      if (now.branch(k).kind() == Branch.Kind.TRANSFORMER) {
        metering.add(MeterType.P, now.branch(k).to(), k).add(MeterType.Q, now.branch(k).to(), k);
      }
    }
    return metering;
  }

  /** The meters of the largest active flows in lines, each at another bus. */
  List<String> heavyFlows(int count) {
    Scan noon = scans.get(scans.size() / 2);
    Set<Integer> buses = new HashSet<>();
    return IntStream.range(0, noon.size())
        .boxed()
        .filter(
            i ->
                noon.meter(i).isFlow()
                    && noon.meter(i).type() == MeterType.P
                    && grid.branch(noon.meter(i).branch()).kind() == Branch.Kind.LINE)
        .sorted(Comparator.comparingDouble(i -> -Math.abs(noon.value(i))))
        .map(noon::meter)
        .filter(meter -> buses.add(meter.bus()))
        .map(Meter::id)
        .limit(count)
        .toList();
  }

  Meter meter(String id) {
    return scans.get(0).meter(Metering.index(scans.get(0), id));
  }

  Day distort(String id, Distortion distortion) {
    int i = Metering.index(scans.get(0), id);
    for (int t = 0; t < scans.size(); t++) {
      Scan scan = scans.get(t);
      scans.set(t, scan.withValue(i, distortion.of(t, scan.value(i), scan.sigma(i))));
    }
    return this;
  }

  Day freeze(String id, int from) {
    double stuck = scans.get(from).value(Metering.index(scans.get(0), id));
    return distort(id, (scan, reading, sigma) -> scan < from ? reading : stuck);
  }

  Day addNoise(String id, double sigmas) {
    return distort(id, (scan, reading, sigma) -> reading + sigmas * sigma * random.nextGaussian());
  }

  /** The sigmas become guesses, typically off by a factor of 1.3. */
  Day withGuessedSigmas() {
    double[] guesses =
        Arrays.stream(scans.get(0).sigmas())
            .map(sigma -> sigma * Math.exp(0.26 * random.nextGaussian()))
            .toArray();
    scans.replaceAll(scan -> scan.withSigmas(guesses));
    return this;
  }

  /** Every R and X on record is off by about 3%. */
  Day withImperfectModel() {
    recorded =
        recorded.withBranches(
            recorded.branches().stream()
                .map(
                    branch ->
                        branch.withSection(
                            branch
                                .section()
                                .withImpedance(
                                    branch.section().r() * (1 + 0.03 * random.nextGaussian()),
                                    branch.section().x() * (1 + 0.03 * random.nextGaussian()))))
                .toList());
    return this;
  }

  Audit audit() {
    try (Recording recording = new Recording()) {
      recording.record(ScanSource.of(scans), Progress.NONE);
      TrueBus truebus = new TrueBus();
      return Audit.of(
          recording,
          recorded,
          of -> truebus.pipeline(of, "wls"),
          Math.min(12, scans.size()),
          Progress.NONE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Map<String, Diagnosis> faults(Audit audit) {
    return audit.meters().stream()
        .filter(verdict -> verdict.diagnosis().isFault())
        .collect(Collectors.toMap(verdict -> verdict.meter().id(), MeterVerdict::diagnosis));
  }

  static MeterVerdict verdict(Audit audit, String id) {
    return audit.meters().stream()
        .filter(verdict -> verdict.meter().id().equals(id))
        .findFirst()
        .orElseThrow();
  }

  static StudyResult report(Audit audit) {
    return AuditReport.of(audit, new MeterRows(new MeterTable(audit.grid(), List.of())), List.of());
  }

  /** The list of changes. */
  static List<?> changes(Audit audit) {
    return report(audit).data().stream()
        .filter(table -> "changes".equals(table.name()))
        .findFirst()
        .orElseThrow()
        .rows();
  }
}
