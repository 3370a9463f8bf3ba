package org.truebus.testkit.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.truebus.core.grid.Grid;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.Accuracy;
import org.truebus.io.GridMapping;
import org.truebus.io.MeterRow;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.Line;
import org.truebus.model.Network;
import org.truebus.model.support.Elements;
import org.truebus.study.Measurements;
import org.truebus.study.Request;
import org.truebus.study.Study;

/** A ring of five buses with a chord, fully metered over a few scans of rising load. */
public final class SampleCase implements Measurements {
  private static final int BUSES = 5;
  private static final int SCANS = 12;

  private final Network network = ring();
  private final Grid grid = GridMapping.toGrid(network);
  private final MeterTable table = new MeterTable(grid, rows(Sample.of(grid).scan()));
  private int openPasses;

  /** A request with all that a study may take, and with its options at their defaults. */
  public Request request(Study.Meters wanted) {
    TrueBus truebus = new TrueBus().withWarnings(warning -> {});
    Request request =
        Request.of(truebus, grid, table.rows(), Settings.DEFAULTS).withNetwork(network);
    boolean series = wanted == Study.Meters.SERIES || wanted == Study.Meters.OPTIONAL_SERIES;
    return series ? request.withMeasurements(this) : request;
  }

  /** How many passes over the scans have been started and not closed. */
  public int openPasses() {
    return openPasses;
  }

  @Override
  public MeterTable table() {
    return table;
  }

  @Override
  public ScanSource scans() {
    Iterator<Scan> scans = IntStream.range(0, SCANS).mapToObj(this::scan).iterator();
    openPasses++;
    return new ScanSource() {
      @Override
      public Optional<Scan> next() {
        return scans.hasNext() ? Optional.of(scans.next()) : Optional.empty();
      }

      @Override
      public void close() {
        openPasses--;
      }
    };
  }

  private Scan scan(int number) {
    Scan scan = Sample.of(SampleGrids.loaded(grid, 1 + 0.02 * number)).noisy(number).scan();
    double[] readings = scan.values();
    Arrays.setAll(readings, i -> readings[i] * table.scan().meter(i).scale(grid));
    return table.scan(Integer.toString(60 * number), readings);
  }

  private List<MeterRow> rows(Scan exact) {
    List<MeterRow> rows = new ArrayList<>();
    for (int i = 0; i < exact.size(); i++) {
      Meter meter = exact.meter(i);
      double scale = meter.scale(grid);
      rows.add(
          new MeterRow(
              meter.id(),
              meter.type(),
              meter.bus(),
              meter.branch(),
              meter.unit(),
              scale * exact.value(i),
              Accuracy.of(scale * exact.sigma(i)),
              0,
              Double.NaN,
              Double.NaN));
    }
    return rows;
  }

  private static Network ring() {
    Network network = Elements.network("ring", 100);
    List<Bus> buses = network.getBuses();
    for (int number = 1; number <= BUSES; number++) {
      Bus bus = Elements.addBus(network, "" + number, 138);
      Elements.addLoad(network, "" + number, bus, 10 * number, 3 * number);
    }
    for (int k = 0; k <= BUSES; k++) {
      Bus to = buses.get(k < BUSES ? (k + 1) % BUSES : 2);
      Line line = Elements.addLine(network, "" + (k + 1), buses.get(k % BUSES), to);
      line.setR(0.01 + 0.002 * k);
      line.setX(0.05 + 0.01 * k);
    }
    buses.get(0).setType(BusType.REFERENCE);
    Elements.addGenerator(network, "1", buses.get(0), 110, 30);
    Elements.addGenerator(network, "2", buses.get(3), 40, 15);
    return network;
  }
}
