package org.truebus.engine.internal.wording;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.FlowModel;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.core.plugin.Phrases;

/** Says what the meters cannot see, and why. */
public final class ObservabilityFindings {
  private static final int MOST_AMMETERS = 50;

  private ObservabilityFindings() {}

  /** The findings on an analysis of the available meters of a scan. */
  public static List<Finding> findings(Observability seen, Scan scan, BitSet available) {
    Topology topology = seen.equations().topology();
    List<Finding> findings = new ArrayList<>();
    if (topology.nodeCount() == 0) {
      findings.add(
          Finding.general(Kind.TOPOLOGY, "No bus is live, so there is nothing to estimate."));
    }
    if (seen.isComplete()) {
      return findings;
    }
    if (topology.flowModel().isDc()) {
      about(
              topology,
              bus -> !seen.knowsAngle(bus),
              "The readings of active power do not determine the angle of %s.")
          .ifPresent(findings::add);
      return findings;
    }
    BitSet withVoltmeter = new BitSet();
    available.stream()
        .mapToObj(scan::meter)
        .filter(meter -> meter.type() == MeterType.V)
        .forEach(meter -> withVoltmeter.set(topology.island(topology.node(meter.bus()))));
    IntPredicate levelled = bus -> withVoltmeter.get(topology.island(topology.node(bus)));
    about(
            topology,
            levelled.negate(),
            "No voltage reading is in use in the island of %s, so nothing fixes its voltage level.")
        .ifPresent(findings::add);
    about(
            topology,
            levelled.and(bus -> !seen.knowsMagnitude(bus)),
            "The readings do not determine the voltage of %s.")
        .ifPresent(findings::add);
    about(
            topology,
            bus -> seen.knowsMagnitude(bus) && !seen.knowsAngle(bus),
            "No metered path ties %s to the angle reference: magnitudes are known there, but"
                + " angles are not.")
        .ifPresent(findings::add);
    available.stream()
        .filter(i -> scan.meter(i).type() == MeterType.I && !seen.isUsable(i))
        .limit(MOST_AMMETERS)
        .forEach(i -> findings.add(loneAmmeter(topology.grid(), scan.meter(i))));
    return findings;
  }

  /** Says so if the gaps come of the estimator's choice of meters, and not of the meters. */
  public static Optional<Finding> passedOver(
      String estimatorId, Observability seen, Scan scan, BitSet offered, BitSet bad) {
    if (seen.isComplete()) {
      return Optional.empty();
    }
    BitSet all = Observability.available(seen.equations(), scan);
    all.andNot(bad);
    all.or(offered);
    if (all.equals(offered)) {
      return Optional.empty();
    }
    Observability wider = Observability.of(seen.equations(), all);
    return about(
        seen.equations().topology(),
        bus -> wider.knowsAngle(bus) && !seen.knowsAngle(bus),
        "Readings that "
            + estimatorId.replace("%", "%%")
            + " cannot use would determine %s. An estimator that uses every meter, such as wls,"
            + " sees more.");
  }

  /** Says what a DC estimate leaves out. */
  static Optional<Finding> flowModel(FlowModel model) {
    String message =
        "This estimate is of the DC model, which has no voltage magnitudes, reactive power or losses. Its sigmas and tests "
            + (model.allowance() > 0
                ? "allow for that model's error."
                : "take that model as exact.");
    return model.isDc()
        ? Optional.of(Finding.general(Kind.OBSERVABILITY, message))
        : Optional.empty();
  }

  /** Lists the pseudo-meters that were used, if there are any. */
  public static Optional<Finding> pseudoMeters(List<String> ids) {
    if (ids.isEmpty()) {
      return Optional.empty();
    }
    String message =
        "The case's loads and generation, scaled to the readings, and its set-points serve as pseudo-"
            + Names.meters(ids)
            + ".";
    return Optional.of(Finding.general(Kind.OBSERVABILITY, message).withMeters(ids));
  }

  private static Finding loneAmmeter(Grid grid, Meter meter) {
    String bus = grid.bus(meter.bus()).id();
    String flow =
        meter.isFlow()
            ? "flow in " + Names.branch(grid, meter.branch())
            : "injection at bus " + bus;
    String message =
        "Ammeter %s gives the size of the %s, but its direction is ambiguous. Power meters there would settle it."
            .formatted(meter.id(), flow);
    Finding finding =
        meter.isFlow()
            ? Finding.of(Kind.AMBIGUOUS, Subject.BRANCH, grid.branch(meter.branch()).id(), message)
            : Finding.of(Kind.AMBIGUOUS, Subject.BUS, bus, message);
    return finding.withMeters(List.of(meter.id()));
  }

  static Optional<Finding> about(Topology topology, IntPredicate which, String message) {
    List<String> ids =
        IntStream.range(0, topology.grid().busCount())
            .filter(topology::isLive)
            .filter(which)
            .mapToObj(bus -> topology.grid().bus(bus).id())
            .toList();
    return ids.stream()
        .findFirst()
        .map(
            id ->
                Finding.of(
                    Kind.OBSERVABILITY, Subject.BUS, id, message.formatted(Names.buses(ids))));
  }

  /** Names the readings that their source has flagged, if there are any. */
  public static Optional<Finding> flagged(Scan scan) {
    List<String> parts = new ArrayList<>();
    for (Quality quality : List.of(Quality.BAD, Quality.SUSPECT)) {
      List<String> ids =
          scan.flagged()
              .filter(i -> scan.quality(i) == quality)
              .mapToObj(i -> scan.meter(i).id())
              .toList();
      if (!ids.isEmpty()) {
        String use =
            quality == Quality.BAD
                ? "not used"
                : "used with " + Phrases.rounded(Quality.SUSPECT_WIDENING, 2) + " times the sigma";
        parts.add(
            "Flagged %s at the source, and %s: %s."
                .formatted(quality.code(), use, Names.meters(ids)));
      }
    }
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Finding.general(Kind.OBSERVABILITY, String.join(" ", parts))
                .withMeters(scan.flagged().mapToObj(i -> scan.meter(i).id()).toList()));
  }

  /** Names the buses that are observable only by way of the branches' resistance. */
  public static Optional<Finding> weakSpots(Topology topology, BitSet buses) {
    return buses.isEmpty()
        ? Optional.empty()
        : about(
            topology,
            buses::get,
            "A P or Q meter is missing near %s. Only the resistance of the branches links the readings to the voltage there, which may be too weak for an estimate.");
  }

  static Optional<Finding> vagueFlows(BitSet meters, Scan scan) {
    List<String> ids = meters.stream().mapToObj(i -> scan.meter(i).id()).toList();
    String message =
        "The estimate settled only without %s, where a flow is lost in the meters' noise.";
    return ids.stream()
        .findFirst()
        .map(
            id ->
                Finding.general(Kind.OBSERVABILITY, message.formatted(Names.meters(ids)))
                    .withMeters(ids));
  }

  static Optional<Finding> undirected(int[] ammeters, Scan scan) {
    List<String> ids = IntStream.of(ammeters).mapToObj(i -> scan.meter(i).id()).toList();
    String message =
        "Ammeters give the size of the flow at %s, but the other meters are too vague to fix its direction, which is ambiguous. Power meters there would settle it.";
    return ids.stream()
        .findFirst()
        .map(
            id ->
                Finding.of(Kind.AMBIGUOUS, Subject.METER, id, message.formatted(Names.meters(ids)))
                    .withMeters(ids));
  }
}
