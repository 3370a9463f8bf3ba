package org.truebus.acceptance.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.truebus.core.grid.Branch;
import org.truebus.core.grid.Equipment;
import org.truebus.core.grid.Grid;
import org.truebus.core.grid.Shunt;
import org.truebus.core.grid.TapChanger;
import org.truebus.core.meter.Scan;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.GridMapping;
import org.truebus.io.Input;
import org.truebus.io.MeterTable;
import org.truebus.io.NetworkReader;
import org.truebus.io.ScanSource;
import org.truebus.io.text.Decimals;

/** Reads meter files and exports for a small network that can switch. */
final class Telemetry {
  /** Branch 1 is a line and 2 a transformer. Generator 2 is out of service. */
  private static final String CASE =
      """
      function mpc = small
      mpc.baseMVA = 100;
      mpc.bus = [1 3 0 0 0 0 1 1 0 220 1 1.1 0.9; 2 1 50 10 0 0 1 1 0 220 1 1.1 0.9
      3 1 20 5 0 30 1 1 0 110 1 1.1 0.9];
      mpc.gen = [1 70 0 99 -99 1 100 1 200 0; 2 0 0 99 -99 1 100 0 200 0];
      mpc.branch = [1 2 0.01 0.1 0 0 0 0 0 0 1 -360 360; 2 3 0 0.1 0 0 0 0 1.02 0 1 -360 360];
      """;

  final List<String> warnings = new ArrayList<>();
  final Grid grid;
  private final Map<String, String> options = new HashMap<>();

  /** The transformer has the positions -1 to 1, and the bank three sections. */
  Telemetry() throws IOException {
    var matpower = (NetworkReader) truebus().plugins().format("matpower").create();
    Grid plain = GridMapping.toGrid(matpower.read(input("case.m", CASE)));
    List<TapChanger.Step> steps =
        IntStream.of(100, 102, 104).mapToObj(r -> new TapChanger.Step(r / 100.0, 0, 1)).toList();
    Branch transformer =
        new Branch(
            "2",
            "",
            "",
            Branch.Kind.TRANSFORMER,
            1,
            2,
            plain.branch(1).section(),
            1.02,
            0,
            true,
            true,
            0,
            new TapChanger(-1, 0, steps, 0, 0));
    Shunt.Section third = new Shunt.Section(0, 0.1);
    List<Equipment> all = new ArrayList<>(plain.equipment());
    all.replaceAll(
        unit ->
            unit instanceof Shunt ? new Shunt(2, 0, 0.3, "3", List.of(third, third, third)) : unit);
    grid =
        plain.withBranch(1, transformer).withEquipment(all, u -> !plain.outOfService().contains(u));
  }

  Telemetry with(String option, String value) {
    options.put(option, value);
    return this;
  }

  TrueBus truebus() {
    return new TrueBus().withWarnings(warnings::add).withReadOptions(new Settings(options));
  }

  Input input(String name, String text) {
    return input(name, text.getBytes(UTF_8));
  }

  Input input(String name, byte[] content) {
    return Input.of(name, content, new Settings(options), w -> warnings.add(w.toString()));
  }

  MeterTable table(String meters) throws IOException {
    return truebus().readMeters(input("m", meters), grid);
  }

  List<Scan> scans(String meters) throws IOException {
    try (ScanSource source = truebus().openScans(input("m", meters), grid)) {
      return source.toList();
    }
  }

  List<Scan> history(String meters, Input export) throws IOException {
    try (ScanSource source = truebus().openHistory(export, table(meters))) {
      return source.toList();
    }
  }

  /** A scan in brief: its time, its readings in pu with - for none, and its indications. */
  static String brief(Scan scan) {
    String readings =
        IntStream.range(0, scan.size())
            .mapToObj(i -> scan.isLost(i) ? "-" : Decimals.format(scan.value(i)))
            .collect(Collectors.joining(" "));
    String said =
        scan.indications().stream()
            .map(point -> " " + point.id() + "=" + Decimals.format(point.value()))
            .collect(Collectors.joining());
    return scan.time() + ": " + readings + said;
  }
}
