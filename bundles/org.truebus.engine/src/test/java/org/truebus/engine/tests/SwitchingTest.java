package org.truebus.engine.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.RecordComponent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.commons.support.ReflectionSupport;
import org.truebus.core.fixtures.Metering;
import org.truebus.core.fixtures.Networks;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Load;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Scan;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Violation;
import org.truebus.engine.run.Pipeline;

/**
 * With exact impedances and true telemetry, a series that switches gives in each scan the result of
 * a fresh run on that scan's own network.
 */
class SwitchingTest {
  private static final int[] SPLIT = {5, 12, 18};
  private static final int RANDOM_SCANS = 60;

  private final Grid recorded = network();
  private final Operator operator = new Operator(recorded);
  private final List<Meter> meters = meters(recorded);
  private final Random random = new Random(1);

  /** Thirty buses and three couplers, with a coupler, a line and a generator out on record. */
  private static Grid network() {
    Operator planner = new Operator(Networks.withCouplers(Networks.transmission(30, 1), SPLIT));
    planner.branch(planner.grid().branchCount() - 1, false);
    planner.branch(4, false);
    planner.equipment(planner.grid().generators().get(1).key(), false);
    return planner.grid();
  }

  /** Full metering, both ends of every third branch, and two units in three. */
  private static List<Meter> meters(Grid grid) {
    Metering metering = new Metering(grid).full();
    for (int k = 0; k < grid.branchCount(); k += 3) {
      metering.add(MeterType.P, grid.branch(k).to(), k).add(MeterType.Q, grid.branch(k).to(), k);
    }
    List<Meter> all = new ArrayList<>(metering.exact().meters());
    List<Equipment> units = grid.equipment();
    for (int k = 0; k < units.size(); k++) {
      for (MeterType type : k % 3 == 0 ? List.<MeterType>of() : List.of(MeterType.P, MeterType.Q)) {
        Equipment unit = units.get(k);
        all.add(
            Meter.of(type.code() + ":" + unit.key(), type, unit.bus(), Meter.AT_BUS)
                .on(unit.key()));
      }
    }
    return List.copyOf(all);
  }

  static Stream<Arguments> methods() {
    return Stream.of("wls", "lav")
        .flatMap(id -> Stream.of(false, true).map(zeros -> Arguments.of(id, zeros)));
  }

  /** Two series under way, of exact and of noisy readings, which the operator's moves reach. */
  private final class Series {
    private final Function<Grid, Pipeline> fresh;
    private final Pipeline exactSeries;
    private final Pipeline noisySeries;
    private int blamedByChance;
    private int scans;

    Series(String estimator, boolean zeros) {
      fresh = grid -> Estimates.TRUEBUS.pipeline(grid, estimator).zeroInjection(zeros).build();
      exactSeries = fresh.apply(recorded);
      noisySeries = fresh.apply(recorded);
      scan("at first");
    }

    /** Estimates the network as it now is. Only what has changed is reported. */
    ScanResult scan(String when) {
      Grid actual = operator.grid();
      List<Indication> said = operator.report();
      Metering metering = new Metering(actual).add(meters);
      Scan noisy = Metering.withNoise(metering.exact(), random);

      ScanResult clean = exactSeries.estimate(metering.exact().withIndications(said));
      ScanResult result = noisySeries.estimate(noisy.withIndications(said));

      assertThat(clean.status()).as(when).isEqualTo(Status.SOLVED);
      assertThat(Estimates.badMeters(clean)).as(when).isEmpty();
      assertThat(clean.findings()).as(when).isEmpty();
      assertThat(Estimates.voltageError(clean, metering.truth())).as(when).isLessThan(1e-6);
      assertSame(when, result, fresh.apply(actual).estimate(noisy));
      blamedByChance += result.badMeters().size();
      assertThat(blamedByChance).as(when).isLessThanOrEqualTo(2 + ++scans / 20);
      return result;
    }

    /** Makes a move, and then takes it back. */
    void thereAndBack(String what, boolean first, Consumer<Boolean> move) {
      move.accept(first);
      scan(what + " set to " + first);
      move.accept(!first);
      scan(what + " set back");
    }
  }

  private static void assertSame(String when, ScanResult result, ScanResult expected) {
    assertThat(result.status()).as(when).isEqualTo(expected.status());
    assertThat(result.degreesOfFreedom()).as(when).isEqualTo(expected.degreesOfFreedom());
    assertThat(Estimates.badMeters(result)).as(when).isEqualTo(Estimates.badMeters(expected));
    assertThat(result.findings().stream().map(f -> f.kind() + f.element()))
        .as(when)
        .isEqualTo(expected.findings().stream().map(f -> f.kind() + f.element()).toList());
    assertThat(Estimates.voltageError(result, expected.state().orElseThrow()))
        .as(when)
        .isLessThan(1e-6);
    assertThat(result.objective()).as(when).isCloseTo(expected.objective(), within(1e-2));
    assertSameRows(when, result.buses(), expected.buses());
    assertSameRows(when, result.branches(), expected.branches());
    assertSameRows(when, result.meters(), expected.meters());
    assertSameRows(when, result.violations(), expected.violations());
    assertSameRows(when, units(result), units(expected));
  }

  private static List<EquipmentResult> units(ScanResult result) {
    return result.equipment().stream()
        .sorted(Comparator.comparing(e -> e.kind() + e.id()))
        .toList();
  }

  /** Numbers agree to 0.01, in MW, Mvar or sigmas; all else agrees exactly. */
  private static void assertSameRows(
      String when, List<? extends Record> rows, List<? extends Record> expected) {
    assertThat(rows).as(when).hasSameSizeAs(expected);
    for (int k = 0; k < rows.size(); k++) {
      for (RecordComponent field : rows.get(k).getClass().getRecordComponents()) {
        Object one = ReflectionSupport.invokeMethod(field.getAccessor(), rows.get(k));
        Object other = ReflectionSupport.invokeMethod(field.getAccessor(), expected.get(k));
        if (!(one instanceof Double a && other instanceof Double b && Math.abs(a - b) < 0.01
            || one.equals(other))) {
          assertThat(rows.get(k)).as(when).isEqualTo(expected.get(k));
        }
      }
    }
  }

  private int[] branches(Branch.Kind kind) {
    return IntStream.range(0, recorded.branchCount())
        .filter(k -> recorded.branch(k).kind() == kind)
        .toArray();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void linesOpenAtOneEndOrBoth(String estimator, boolean zeros) {
    Series series = new Series(estimator, zeros);
    for (int k : branches(Branch.Kind.LINE)) {
      boolean closed = recorded.branch(k).closed();
      switch (k % 4) {
        case 0 -> series.thereAndBack("line " + k, !closed, to -> operator.branch(k, to));
        case 1, 2 ->
            series.thereAndBack("end of " + k, !closed, to -> operator.end(k, k % 4 == 1, to));
        default -> operator.branch(k, closed);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void couplersSplitAndMergeNodes(String estimator, boolean zeros) {
    Series series = new Series(estimator, zeros);
    Set<Integer> nodeCounts = new HashSet<>();
    for (int step = 0; step < 4 * SPLIT.length; step++) {
      int k = branches(Branch.Kind.SWITCH)[step * step / 2 % SPLIT.length];
      operator.branch(k, !operator.grid().branch(k).closed());
      nodeCounts.add(series.scan("step " + step).state().orElseThrow().topology().nodeCount());
    }
    assertThat(nodeCounts).hasSizeGreaterThan(2);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void anAreaRunsAsAnIslandAndIsRestored(String estimator, boolean zeros) {
    Series series = new Series(estimator, zeros);

    operator.border(bus -> bus >= 20 && bus < 30, false);
    assertThat(series.scan("apart").state().orElseThrow().topology().islandCount()).isEqualTo(2);
    series.scan("still apart");
    operator.border(bus -> bus >= 20 && bus < 30, true);
    assertThat(series.scan("restored").changes()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void busesGoDarkAndAreRestored(String estimator, boolean zeros) {
    Series series = new Series(estimator, zeros);
    for (Set<Integer> dark : List.of(Set.of(9), Set.of(21, 22), Set.of(26, 28, 29))) {
      operator.border(dark::contains, false);
      ScanResult result = series.scan(dark + " cut off");

      assertThat(result.violations())
          .filteredOn(violation -> violation.kind() == Violation.Kind.UNSUPPLIED)
          .extracting(Violation::element)
          .containsExactlyInAnyOrderElementsOf(
              dark.stream().map(bus -> recorded.bus(bus).id()).toList());
      operator.border(dark::contains, true);
      assertThat(series.scan(dark + " restored").violations())
          .noneMatch(v -> v.kind() == Violation.Kind.UNSUPPLIED);
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void generatorsLoadsAndBanksGoOutAndComeIn(String estimator, boolean zeros) {
    Series series = new Series(estimator, zeros);
    for (Equipment unit : recorded.equipment()) {
      // The load flow needs its reference generator.
      if (unit.bus() != 0 && (!(unit instanceof Load) || unit.bus() < 10)) {
        series.thereAndBack(
            unit.key().toString(),
            recorded.outOfService().contains(unit),
            to -> operator.equipment(unit.key(), to));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void sectionsAndTapsMove(String estimator, boolean zeros) {
    Series series = new Series(estimator, zeros);
    int[] transformers = branches(Branch.Kind.TRANSFORMER);
    for (int count : new int[] {3, 0, 1, 2}) {
      operator.sections(recorded.shunts().get(0), count);
      series.scan(count + " sections");
      operator.position(transformers[0], 5 * count - 8);
      series.scan("position " + (5 * count - 8));
      operator.tap(transformers[1], 0.96 + 0.02 * count, Math.toRadians(count - 1));
      series.scan("ratio and shift " + count);
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void allOfTheseComeInAnyOrder(String estimator, boolean zeros) {
    Series series = new Series(estimator, zeros);
    int[] lines = branches(Branch.Kind.LINE);
    Deque<Runnable> undo = new ArrayDeque<>();
    for (int scan = 0; scan < RANDOM_SCANS; scan++) {
      int line = lines[random.nextInt(lines.length)];
      int coupler = branches(Branch.Kind.SWITCH)[random.nextInt(SPLIT.length)];
      EquipmentId load = recorded.loads().get(random.nextInt(recorded.loads().size())).key();
      if (undo.size() == 4) {
        undo.remove().run();
      } else if (random.nextBoolean()) {
        boolean atFrom = random.nextBoolean();
        operator.end(line, atFrom, false);
        undo.add(() -> operator.end(line, atFrom, true));
      } else {
        operator.equipment(load, false);
        undo.add(() -> operator.equipment(load, true));
      }
      switch (random.nextInt(4)) {
        case 0 -> operator.branch(coupler, !operator.grid().branch(coupler).closed());
        case 1 -> operator.sections(recorded.shunts().get(1), random.nextInt(4));
        case 2 -> operator.position(branches(Branch.Kind.TRANSFORMER)[2], random.nextInt(9) - 4);
        default -> series.scan("before scan " + scan);
      }
      series.scan("scan " + scan);
    }
  }

  @Test
  void aBadMeterIsStillNamedInTheScanOfASwitching() {
    Pipeline pipeline = Estimates.byDefault(recorded).build();
    pipeline.estimate(new Metering(recorded).add(meters).exact());
    operator.branch(0, false);
    Scan scan =
        new Metering(operator.grid()).add(meters).exact().withIndications(operator.report());

    ScanResult result =
        pipeline.estimate(Metering.withError(scan, Metering.index(scan, "p:2"), 20));

    assertThat(Estimates.badMeters(result)).containsExactly("p:2");
    assertThat(result.grid().branch(0).closed()).isFalse();
  }
}
