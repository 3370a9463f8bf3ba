package org.truebus.acceptance.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.truebus.acceptance.Shared;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.engine.run.Pipeline;
import org.truebus.history.History;
import org.truebus.history.HistoryWriter;
import org.truebus.history.Rerun;
import org.truebus.history.Retention;
import org.truebus.history.Setup;
import org.truebus.io.GridMapping;
import org.truebus.io.MeterTable;
import org.truebus.io.ScanSource;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Network;
import org.truebus.report.JsonReport;
import org.truebus.report.Part;

/**
 * The example's switching day, spoilt so that a pipeline has much to remember: the impedances are
 * wrong, one meter is biased, one freezes, and a status is sent only when it changes.
 */
final class PoorDay {
  static final Path NETWORK = Shared.project("examples/twelve_bus.m");
  static final Path METERS = Shared.project("examples/twelve_bus-day/meters.csv");
  static final Path READINGS = Shared.project("examples/twelve_bus-day/readings.csv");
  static final Set<Part> ALL = EnumSet.allOf(Part.class);
  static final TrueBus TRUEBUS = new TrueBus().withWarnings(warning -> {});

  private static final int BIASED = 7;
  private static final int FROZEN = 40;

  final Setup setup;
  final List<Scan> scans = new ArrayList<>();

  /** With the model that a seed spoils, and options of {@code estimate}. */
  PoorDay(long seed, Map<String, String> options) throws IOException {
    Network network = TRUEBUS.readNetwork(NETWORK);
    Random random = new Random(seed);
    for (var branch : network.getBranches()) {
      if (branch instanceof ImpedanceBranch line) {
        line.setX(line.getX() * (1 + 0.08 * random.nextGaussian()));
      }
    }
    MeterTable meters = TRUEBUS.readMeters(TRUEBUS.input(METERS), GridMapping.toGrid(network));
    setup = new Setup(network, meters, new Settings(options));
    try (ScanSource day = TRUEBUS.openHistory(TRUEBUS.input(READINGS), meters)) {
      List<Indication> known = List.of();
      for (Scan scan : day.toList()) {
        List<Indication> changes = new ArrayList<>(scan.indications());
        changes.removeAll(known);
        known = scan.indications();
        scans.add(spoilt(scan).withIndications(changes));
      }
    }
  }

  private Scan spoilt(Scan scan) {
    Scan biased = scan.withValue(BIASED, scan.value(BIASED) + 15 * scan.sigma(BIASED));
    return scans.size() < 10 || scan.isLost(FROZEN)
        ? biased
        : biased.withValue(FROZEN, scans.get(9).value(FROZEN));
  }

  Pipeline pipeline() {
    return TRUEBUS.pipeline(setup.meters().grid(), setup.options()).build();
  }

  /** Stores some of its scans as one run of a service would, and gives their results. */
  List<ScanResult> store(Path folder, Retention retention, List<Scan> some) throws IOException {
    Pipeline pipeline = pipeline();
    List<ScanResult> results = new ArrayList<>();
    HistoryWriter writer = HistoryWriter.open(folder, TRUEBUS, setup, pipeline, retention);
    try {
      for (Scan scan : some) {
        results.add(pipeline.estimate(scan));
        writer.append(results.get(results.size() - 1));
        if (writer.fault().isPresent()) {
          throw new IOException(writer.fault().get());
        }
      }
    } finally {
      writer.close();
    }
    return results;
  }

  static List<Rerun.Outcome> rerun(Path folder, History.Range range) throws IOException {
    List<Rerun.Outcome> outcomes = new ArrayList<>();
    Rerun rerun = new Rerun(History.in(folder), range, TRUEBUS);
    for (var next = rerun.next(); next.isPresent(); next = rerun.next()) {
      outcomes.add(next.get());
    }
    return outcomes;
  }

  static String json(ScanResult result, Set<Part> parts) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new JsonReport(out, parts).accept(result);
    return out.toString(UTF_8);
  }

  static String storedJson(Path folder, long id, Set<Part> parts) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    History.in(folder).scan(id).orElseThrow().writeJson(parts, out);
    return out.toString(UTF_8);
  }

  static String untimed(String json) {
    return json.replaceAll("\"timing\":\\{[^}]*}", "");
  }
}
