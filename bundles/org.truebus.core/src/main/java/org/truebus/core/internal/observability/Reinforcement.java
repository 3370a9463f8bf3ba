package org.truebus.core.internal.observability;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Topology;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.sparse.internal.PrimeField;
import org.truebus.sparse.internal.RowSpace;

/**
 * Chooses new meters to check critical ones, as a greedy set cover. A new meter checks a critical
 * one if an error in that one would change what the new one should read.
 */
final class Reinforcement {
  /** Candidates times unknowns. Beyond this, the rest of the critical meters each get a twin. */
  private static final long WORK = 20_000_000;

  private record Candidate(Meter meter, BitSet checks) {}

  private final Topology topology;
  private final List<Meter> meters;
  private final int[] meterOfRow;
  private final BitSet uncheckedRows = new BitSet();

  Reinforcement(Topology topology, List<Meter> meters, BitSet inUse, BitSet critical) {
    this.topology = topology;
    this.meters = meters;
    meterOfRow = inUse.stream().toArray();
    for (int row = 0; row < meterOfRow.length; row++) {
      uncheckedRows.set(row, critical.get(meterOfRow[row]));
    }
  }

  /** Chooses, given the rows of the meters in use over so many unknowns. */
  List<Meter> choose(StructuralRows rows, int unknowns) {
    PriorityQueue<Candidate> queue =
        new PriorityQueue<>(
            Comparator.comparingInt((Candidate c) -> -c.checks().cardinality())
                .thenComparing(c -> c.meter().id()));
    queue.addAll(candidates(rows, unknowns));
    List<Meter> chosen = new ArrayList<>();
    while (!queue.isEmpty()) {
      Candidate best = queue.remove();
      int promised = best.checks().cardinality();
      best.checks().and(uncheckedRows);
      if (best.checks().cardinality() == promised) {
        chosen.add(best.meter());
        uncheckedRows.andNot(best.checks());
      } else if (!best.checks().isEmpty()) {
        queue.add(best);
      }
    }
    uncheckedRows.stream().forEach(row -> chosen.add(twin(meters.get(meterOfRow[row]))));
    return chosen;
  }

  private static Meter twin(Meter meter) {
    Meter twin = Meter.of(meter.id() + "-twin", meter.type(), meter.bus(), meter.branch());
    return meter.equipment().map(twin::on).orElse(twin);
  }

  private List<Candidate> candidates(StructuralRows rows, int unknowns) {
    List<Meter> places = freePlaces();
    for (Meter place : places) {
      rows.addMeter(place);
      rows.endCandidate();
    }
    RowSpace space = rows.analyse();
    long[] errors = new long[meterOfRow.length];
    uncheckedRows.stream().forEach(row -> errors[row] = PrimeField.inverse(row + 2));
    long[] moved = space.fit(errors);
    long[] unseen = space.nullVector();
    int[] critical = uncheckedRows.stream().toArray();
    List<Candidate> candidates = new ArrayList<>();
    for (int k = 0; k < places.size() && (long) candidates.size() * unknowns < WORK; k++) {
      int row = meterOfRow.length + k;
      if (space.evaluate(row, moved) != 0 && space.evaluate(row, unseen) == 0) {
        long[] response = space.response(row);
        BitSet checks = new BitSet();
        for (int other : critical) {
          checks.set(other, space.evaluate(other, response) != 0);
        }
        candidates.add(new Candidate(places.get(k), checks));
      }
    }
    return candidates;
  }

  /** Every voltmeter and power meter that the placement does not have yet. */
  private List<Meter> freePlaces() {
    Grid grid = topology.grid();
    List<Meter> places = new ArrayList<>();
    for (MeterType type : List.of(MeterType.P, MeterType.Q, MeterType.V)) {
      for (int bus = 0; bus < grid.busCount(); bus++) {
        if (topology.isLive(bus)) {
          places.add(NewMeters.atBus(grid, type, bus));
        }
      }
      for (int k = 0; k < grid.branchCount() && type.isPower(); k++) {
        if (topology.isSeries(k)) {
          places.add(NewMeters.flow(grid, type, k, true));
          places.add(NewMeters.flow(grid, type, k, false));
        }
      }
    }
    Set<Place> taken = new HashSet<>();
    for (int meter : meterOfRow) {
      taken.add(Place.of(meters.get(meter)));
    }
    places.removeIf(meter -> taken.contains(Place.of(meter)));
    return places;
  }

  private record Place(MeterType type, int bus, int branch, Optional<EquipmentId> equipment) {
    static Place of(Meter meter) {
      return new Place(meter.type(), meter.bus(), meter.branch(), meter.equipment());
    }
  }
}
