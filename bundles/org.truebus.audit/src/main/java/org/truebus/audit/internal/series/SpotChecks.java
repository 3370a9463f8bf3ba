package org.truebus.audit.internal.series;

import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.engine.result.NetworkChange;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.study.Progress;

/**
 * The full estimate, with the files as given, of scans at even intervals. It tells how far the
 * day's results could be trusted, and where and when the network was not as reported. The meters
 * that look at such a place say nothing about their own calibration.
 */
public final class SpotChecks {
  /** A tap or an impedance that is wrong in this share of the checks is for calibration to mend. */
  private static final double LASTING = 0.75;

  private final Grid grid;
  private final TreeMap<Integer, Set<Doubt>> doubts = new TreeMap<>();
  private final Availability availability = new Availability();
  private final Map<String, Integer> branches = new HashMap<>();

  /** A branch, or the injection of a bus, that may not be as the model has it. */
  private record Doubt(boolean isBranch, int index, boolean isParameter) {}

  /** Checks so many of the scans, or all if there are no more. */
  public SpotChecks(Recording recording, Grid grid, Pipeline pipeline, int count, Progress progress)
      throws IOException {
    this.grid = grid;
    grid.branches().forEach(branch -> branches.put(branch.id(), branches.size()));
    long last = recording.size() - 1L;
    Set<Integer> chosen =
        IntStream.range(0, count)
            .mapToObj(k -> (int) (k * last / Math.max(1, count - 1)))
            .collect(Collectors.toSet());
    recording.replay(
        "Estimating with the files as given",
        progress,
        (number, scan) -> {
          if (chosen.contains(number)) {
            availability
                .estimate(pipeline, scan, progress)
                .ifPresent(result -> doubts.put(number, doubtsIn(result, scan.size())));
          } else {
            pipeline.prepare(scan);
          }
        });
    Map<Doubt, Long> counts =
        doubts.values().stream()
            .flatMap(Set::stream)
            .collect(Collectors.groupingBy(doubt -> doubt, Collectors.counting()));
    doubts
        .values()
        .forEach(
            some ->
                some.removeIf(
                    doubt -> doubt.isParameter() && counts.get(doubt) >= LASTING * doubts.size()));
  }

  private Set<Doubt> doubtsIn(ScanResult result, int ownMeters) {
    Set<Doubt> found = new HashSet<>();
    for (NetworkChange change : result.changes()) {
      if (change.source() == NetworkChange.Source.CORRECTION) {
        doubtOf(change).ifPresent(found::add);
      }
    }
    for (Finding finding : result.findings()) {
      if (finding.kind() == Finding.Kind.TOPOLOGY && finding.subject() == Finding.Subject.BUS) {
        IntStream.range(0, grid.branchCount())
            .filter(k -> touches(grid.branch(k), finding.element()))
            .forEach(k -> found.add(new Doubt(true, k, false)));
      }
    }
    result.badMeters().stream()
        .filter(bad -> bad.meter() >= ownMeters)
        .forEach(
            zero -> found.add(new Doubt(false, result.scan().meter(zero.meter()).bus(), false)));
    return found;
  }

  private boolean touches(Branch branch, String bus) {
    return grid.bus(branch.from()).id().equals(bus) || grid.bus(branch.to()).id().equals(bus);
  }

  private Optional<Doubt> doubtOf(NetworkChange change) {
    if (change.subject() == Finding.Subject.BRANCH) {
      boolean isStatus =
          change.property() == NetworkChange.Property.FROM_CLOSED
              || change.property() == NetworkChange.Property.TO_CLOSED;
      return Optional.of(new Doubt(true, branches.get(change.element()), !isStatus));
    }
    return grid.equipment().stream()
        .filter(
            each ->
                each.id().equals(change.element())
                    && each.kind().name().equals(change.subject().name()))
        .findFirst()
        .map(each -> new Doubt(false, each.bus(), false));
  }

  public Availability availability() {
    return availability;
  }

  /** What the checks before and after a scan doubt. */
  private Stream<Doubt> around(int number) {
    return Stream.of(doubts.floorEntry(number), doubts.ceilingEntry(number))
        .filter(Objects::nonNull)
        .flatMap(check -> check.getValue().stream());
  }

  BitSet doubtedBranches(int number) {
    BitSet doubted = new BitSet();
    around(number).filter(Doubt::isBranch).forEach(doubt -> doubted.set(doubt.index()));
    return doubted;
  }

  /** A scan without the readings in whose equations a doubted element has a part. */
  public Scan withoutDoubted(int number, Scan scan) {
    BitSet doubted = doubtedBranches(number);
    BitSet buses = new BitSet();
    around(number).filter(doubt -> !doubt.isBranch()).forEach(doubt -> buses.set(doubt.index()));
    doubted.stream()
        .mapToObj(grid::branch)
        .forEach(
            branch -> {
              buses.set(branch.from());
              buses.set(branch.to());
            });
    double[] values = scan.values();
    for (int i = 0; i < values.length; i++) {
      Meter meter = scan.meter(i);
      if (meter.isFlow()
          ? doubted.get(meter.branch())
          : !meter.type().isVoltage() && buses.get(meter.bus())) {
        values[i] = Double.NaN;
      }
    }
    return scan.withValues(values);
  }
}
