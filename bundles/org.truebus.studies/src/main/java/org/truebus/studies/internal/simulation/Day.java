package org.truebus.studies.internal.simulation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.truebus.core.estimation.MeterEquations;
import org.truebus.core.estimation.Observability;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.io.Accuracy;
import org.truebus.io.MeterRow;
import org.truebus.studies.internal.common.Draws;
import org.truebus.studies.internal.common.Placement;
import org.truebus.studies.internal.common.Truth;
import org.truebus.study.Request;

/** A day of a control centre: its times, its meters on single units, and a lost RTU. */
final class Day {
  static final Option<Boolean> DAY =
      Option.flag(
          "day",
          false,
          "Simulate a day with outages, moving taps, switched banks and a lost RTU, and write it as a historian's export. By default 288 scans");
  static final Option<Integer> OUTAGES =
      Option.integer("outages", 3, 0, 20, "The number of branch outages in such a day");

  private static final int SCANS = 288;
  private static final double SECONDS = 86_400;
  private static final int BUSES_WITH_UNIT_METERS = 5;
  private static final int RTUS_TRIED = 20;

  private final int rtuBus;
  private final int lostFrom;
  private final int lostUntil;

  /** The RTU is silent from 10:00 to 11:00, and its first readings after that are suspect. */
  Day(Truth base, Switchings switchings, Draws draws) {
    lostFrom = switchings.scanAt(10);
    lostUntil = Math.max(lostFrom + 1, switchings.scanAt(11));
    List<Integer> buses = base.exact().meters().stream().map(Meter::bus).distinct().toList();
    List<Integer> tried = draws.sample(buses, Math.min(buses.size(), RTUS_TRIED));
    MeterEquations equations = MeterEquations.of(base.state().topology(), base.exact().meters());
    rtuBus =
        tried.stream()
            .filter(
                bus ->
                    Observability.of(equations, flagged(base.exact(), bus, Quality.BAD))
                        .isComplete())
            .findFirst()
            .orElse(tried.get(0));
  }

  /** The request with the scans of one day, where the user has not chosen others. */
  static Request withDefaults(Request request, Option<Integer> scans) {
    Map<String, String> given = new HashMap<>(request.settings().given());
    int count = given.containsKey(scans.key()) ? request.get(scans) : SCANS;
    given.put(scans.key(), Integer.toString(count));
    given.putIfAbsent(
        Clock.INTERVAL.key(), Double.toString(Math.floor(1000 * SECONDS / count) / 1000));
    given.putIfAbsent(Clock.START.key(), "2026-01-05T00:00:00Z");
    return request.withSettings(new Settings(given));
  }

  /**
   * The meters of a day. Each has one sigma for all scans, since an export carries none. Unless the
   * user has chosen the meters, the units of some buses get their own.
   */
  static Truth metered(Request request, Truth base) {
    Grid grid = base.grid();
    List<MeterRow> rows = new ArrayList<>(base.rows());
    if (!Placement.isGiven(request)) {
      Map<Integer, List<Equipment>> byBus = new TreeMap<>();
      grid.inService().stream()
          .filter(unit -> !unit.id().isEmpty() && base.state().topology().isLive(unit.bus()))
          .forEach(unit -> byBus.computeIfAbsent(unit.bus(), bus -> new ArrayList<>()).add(unit));
      List<Equipment> units =
          byBus.values().stream()
              .sorted(Comparator.comparingInt(here -> -here.size()))
              .limit(BUSES_WITH_UNIT_METERS)
              .flatMap(List::stream)
              .toList();
      rows.addAll(Placement.onUnits(request, base.state(), units));
    }
    Scan exact = Truth.of(base.state(), rows).exact();
    for (int i = 0; i < rows.size(); i++) {
      double sigma = exact.sigma(i) * exact.meter(i).scale(grid);
      rows.set(
          i,
          Placement.withAccuracy(
              rows.get(i),
              Accuracy.of(new BigDecimal(sigma).round(new MathContext(3)).doubleValue())));
    }
    return Truth.of(base.state(), rows);
  }

  /** A scan as the control centre gets it. */
  Scan delivered(Scan scan, int number) {
    if (number < lostFrom || number > lostUntil) {
      return scan;
    }
    return flagged(scan, rtuBus, number < lostUntil ? Quality.BAD : Quality.SUSPECT);
  }

  /** A silent RTU's values are zeros. An exact constraint comes from no RTU. */
  private static Scan flagged(Scan scan, int bus, Quality quality) {
    IntPredicate affected = i -> scan.meter(i).bus() == bus && scan.sigma(i) > 0;
    double[] values = scan.values();
    Arrays.setAll(values, i -> affected.test(i) && quality == Quality.BAD ? 0 : values[i]);
    return scan.withValues(values).withQualities(i -> affected.test(i) ? quality : Quality.GOOD);
  }

  /** What happens to the RTU at a scan, in words. */
  Optional<String> event(int number, Grid grid) {
    return number == lostFrom || number == lostUntil
        ? Optional.of(
            "The RTU of bus "
                + grid.bus(rtuBus).id()
                + (number == lostFrom ? " is lost" : " is back"))
        : Optional.empty();
  }
}
