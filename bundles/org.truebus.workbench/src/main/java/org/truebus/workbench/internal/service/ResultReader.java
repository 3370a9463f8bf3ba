package org.truebus.workbench.internal.service;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.core.meter.Unit;
import org.truebus.core.plugin.BadMeter;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.ChiSquare;
import org.truebus.engine.result.EquipmentResult;
import org.truebus.engine.result.MeterResult;
import org.truebus.engine.result.NetworkChange;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.result.Timing;
import org.truebus.engine.result.Totals;
import org.truebus.engine.result.Violation;
import org.truebus.io.MeterTable;

/** Reads the results of one network from the JSON of {@code estimate --json}, on any thread. */
public final class ResultReader {
  private final Grid grid;
  private final Map<String, Meter> meterById = new HashMap<>();
  private final Map<String, Integer> busById = new HashMap<>();

  public ResultReader(MeterTable table) {
    grid = table.grid();
    table.rows().forEach(row -> meterById.put(row.id(), row.toMeter(grid)));
    IntStream.range(0, grid.busCount()).forEach(bus -> busById.put(grid.bus(bus).id(), bus));
  }

  /**
   * Reads one result.
   *
   * @throws IOException if it is not one, or is of another network
   */
  public ScanResult read(byte[] json) throws IOException {
    return Fields.read(json, this::result);
  }

  private ScanResult result(Fields all) {
    Status status = all.named("status", Status.values());
    List<Fields> rows = all.rows("meters", row -> row);
    Scan scan = scan(all.text("time"), rows);
    return new ServedResult(
        grid,
        scan,
        all.text("estimator"),
        all.text("badDataScheme"),
        status,
        (int) all.number("iterations"),
        (int) all.number("factorizations"),
        all.number("objective"),
        (int) all.number("degreesOfFreedom"),
        all.object("chiSquare").map(ResultReader::chiSquare),
        all.number("threshold"),
        all.number("modelError"),
        badMeters(all, scan),
        all.texts("pseudoMeters"),
        all.rows("findings", ResultReader::finding),
        all.object("timing")
            .map(it -> new Timing(it.number("estimateMs"), it.number("badDataMs")))
            .orElse(new Timing(Double.NaN, Double.NaN)),
        all.object("totals").map(ResultReader::totals).orElse(Totals.UNKNOWN),
        all.rows("violations", ResultReader::violation),
        all.rows("changes", ResultReader::change),
        inOrder(all, "buses", grid.buses().stream().map(it -> it.id()).toList(), ResultReader::bus),
        inOrder(
            all,
            "branches",
            grid.branches().stream().map(it -> it.id()).toList(),
            ResultReader::branch),
        IntStream.range(0, rows.size())
            .mapToObj(i -> reading(scan.meter(i).id(), rows.get(i)))
            .toList(),
        all.rows("equipment", ResultReader::unit));
  }

  /** The diagram finds rows by their place. They share the grid's ids, which saves memory. */
  private static <R> List<R> inOrder(
      Fields all, String table, List<String> ids, BiFunction<String, Fields, R> maker) {
    List<Fields> rows = all.rows(table, row -> row);
    if (!rows.stream().map(row -> row.text("id")).toList().equals(ids)) {
      throw new IllegalArgumentException("its " + table + " are not those of the served network");
    }
    return IntStream.range(0, ids.size())
        .mapToObj(i -> maker.apply(ids.get(i), rows.get(i)))
        .toList();
  }

  private Scan scan(String time, List<Fields> rows) {
    List<Meter> meters = rows.stream().map(this::meter).toList();
    double[] values = new double[rows.size()];
    Arrays.setAll(values, i -> rows.get(i).number("value") / meters.get(i).scale(grid));
    double[] sigmas = new double[rows.size()];
    Arrays.fill(sigmas, 1);
    Quality[] qualities = Quality.values();
    return new Scan(time, meters, values, sigmas)
        .withQualities(i -> rows.get(i).named("quality", qualities));
  }

  /** The engine adds zero injections and pseudo-meters, with ids such as {@code zero-p-BUS}. */
  private Meter meter(Fields row) {
    String id = row.text("id");
    Meter known = meterById.get(id);
    if (known != null) {
      return known;
    }
    Unit unit = row.code("unit", Unit.values(), Unit::symbol);
    MeterType type = Stream.of(MeterType.values()).filter(unit::fits).findFirst().orElseThrow();
    String[] words = id.split("-", 3);
    return Meter.of(id, type, busById.getOrDefault(words[words.length - 1], 0), Meter.AT_BUS);
  }

  private List<BadMeter> badMeters(Fields all, Scan scan) {
    Map<String, Fields> byId = new HashMap<>();
    all.rows("badData", row -> row).forEach(row -> byId.put(row.text("id"), row));
    List<BadMeter> bad = new ArrayList<>();
    for (int i = 0; i < scan.size(); i++) {
      Fields row = byId.get(scan.meter(i).id());
      if (row != null) {
        double shouldRead = row.number("shouldRead") / scan.meter(i).scale(grid);
        bad.add(new BadMeter(i, Double.NaN, row.text("evidence"), shouldRead));
      }
    }
    return List.copyOf(bad);
  }

  /** Within its limit, only a poor state fails the test. */
  private static ChiSquare chiSquare(Fields test) {
    double statistic = test.number("statistic");
    double limit = test.number("limit");
    return new ChiSquare(statistic, limit, statistic <= limit && !test.flag("passed"));
  }

  private static Finding finding(Fields row) {
    return new Finding(
        row.code("kind", Finding.Kind.values(), Finding.Kind::code),
        row.named("subject", Subject.values()),
        row.text("element"),
        row.text("message"),
        row.number("value"),
        row.texts("meters"));
  }

  private static Totals totals(Fields row) {
    return new Totals(
        row.number("pGeneration"),
        row.number("qGeneration"),
        row.number("pLoad"),
        row.number("qLoad"),
        row.number("pShunt"),
        row.number("qShunt"),
        row.number("pLoss"),
        row.number("qLoss"));
  }

  private static Violation violation(Fields row) {
    return new Violation(
        row.named("kind", Violation.Kind.values()),
        row.named("subject", Subject.values()),
        row.text("element"),
        row.number("value"),
        row.number("limit"),
        row.number("probability"));
  }

  private static NetworkChange change(Fields row) {
    return new NetworkChange(
        row.named("subject", Subject.values()),
        row.text("element"),
        row.code("property", NetworkChange.Property.values(), NetworkChange.Property::code),
        row.number("recorded"),
        row.number("solved"),
        row.named("source", NetworkChange.Source.values()));
  }

  private static BusResult bus(String id, Fields row) {
    return new BusResult(
        id,
        row.number("vm"),
        row.number("va"),
        row.number("p"),
        row.number("q"),
        row.number("vmSigma"),
        row.number("vaSigma"),
        row.named("state", BusResult.State.values()));
  }

  private static BranchResult branch(String id, Fields row) {
    return new BranchResult(
        id,
        row.text("from"),
        row.text("to"),
        row.number("pFrom"),
        row.number("qFrom"),
        row.number("pTo"),
        row.number("qTo"),
        row.number("iFrom"),
        row.number("iTo"));
  }

  private static MeterResult reading(String id, Fields row) {
    return new MeterResult(
        id,
        row.number("value"),
        row.number("estimate"),
        row.number("residual"),
        row.number("normalizedResidual"),
        row.named("status", MeterResult.State.values()));
  }

  private static EquipmentResult unit(Fields row) {
    return new EquipmentResult(
        row.named("kind", EquipmentId.Kind.values()),
        row.text("id"),
        row.text("bus"),
        row.number("p"),
        row.number("q"),
        row.flag("inService"));
  }
}
